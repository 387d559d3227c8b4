//! Code that can only be lowered while the program runs: the operand of `eval` or `macroexpand`, and
//! a call of a macro that `define` binds.
//!
//! Such a site passes on every local in sight. The form becomes a function of those, which the site
//! keeps for as long as the form and the macros stay the same.

use super::template::is_quoted;
use super::{Binding, Form, Lowering, MACRO, Origin, unquoted_closure};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Depth, Expr, Lambda, Machine, Native, Var};
use crate::engine::kernel::fold;
use crate::engine::limits::nest;
use crate::engine::value::{Entries, Slot, Tag, Value};

pub static FORMS: &[Form] = &[
    ("eval", 1..=1, |code, args| code.lower(&args[0]).map(|form| code.site(&EVAL, form))),
    ("macroexpand", 1..=1, |code, args| {
        code.lower(&args[0]).map(|form| code.site(&MACROEXPAND, form))
    }),
    ("contextGet", 2..=2, |code, args| match (args[0].str()?.as_str(), args[1].str()?) {
        ("value", name) => Ok(code.name(name)),
        (context, name) => Ok(code.name(&format!("{context}.{name}"))),
    }),
];

/// The names of the locals, the name of the definition, and a slot for `[form macros… function]`.
static SITE: Tag = Tag::with_identity("site");

/// Each takes a site, a form, and the values of the site's locals.
const fn at_site(name: &'static str, run: fn(&mut Machine, &mut [Value]) -> Result) -> Native {
    Native::new(name, 2..=ANY, run).needs(Depth::Everything).lazy(2..=ANY)
}

static EXPAND: Native = at_site("macro", |machine, args| run(machine, args, Origin::Document));
static EVAL: Native = at_site("eval", |machine, args| run(machine, args, Origin::Eval));
static MACROEXPAND: Native = at_site("macroexpand", |machine, args| {
    let mut code = Lowering::new(machine, Origin::Document);
    for (name, value) in macros(args)? {
        code.scope.add(name.str()?, Binding::Known(value));
    }
    code.expand_all(&args[1])
});

impl Lowering<'_> {
    pub(super) fn expand_later(&self, form: &Value) -> Expr {
        self.site(&EXPAND, Expr::constant(form.clone()))
    }

    fn site(&self, native: &'static Native, form: Expr) -> Expr {
        let locals = self.scope.bindings();
        let names = locals.iter().map(|(name, _)| Value::Str(name.clone())).collect();
        let site =
            Value::record(&SITE, [names, self.my_name.clone(), Value::Slot(Slot::new(Value::Nil))]);
        let values = locals.iter().map(|(_, binding)| binding.read());
        Expr::native(native, Vec::from_iter([Expr::constant(site), form].into_iter().chain(values)))
    }

    /// The form with every macro call in it expanded. Special forms stay as they are.
    fn expand_all(&mut self, form: &Value) -> Result {
        nest(|| match form {
            Value::Array(_) if is_quoted(form) => Ok(form.clone()),
            Value::Array(array) => {
                if let [Value::Str(name), args @ ..] = &**array.items()
                    && let Some(Binding::Known(expander)) = self.find_macro(name)?
                {
                    let expansion = self.expand(name, &expander, args)?;
                    return self
                        .expand_all(&expansion)
                        .map_err(|error| error.while_expanding(name));
                }
                Ok(fold::map(array.iter(), |part| self.expand_all(&part))?.into())
            }
            Value::Table(table) => {
                let entries = table.entries();
                let expanded =
                    entries.iter().map(|(key, value)| Ok((key.clone(), self.expand_all(value)?)));
                Ok(expanded.collect::<Result<Entries>>()?.into())
            }
            _ if form.is_function() => Err(unquoted_closure(form)),
            _ => Ok(form.clone()),
        })
    }
}

fn site_of(args: &[Value]) -> Result<&[Value; 3]> {
    let fields = args[0].fields(&SITE).and_then(|fields| fields.as_array());
    fields.ok_or_else(|| Error::not("a site", &args[0]))
}

/// The names and values of a site's locals.
fn locals(args: &[Value]) -> Result<impl Iterator<Item = (Value, Value)>> {
    Ok(site_of(args)?[0].array()?.iter().zip(args[2..].iter().cloned()))
}

fn macros(args: &[Value]) -> Result<impl Iterator<Item = (Value, Value)>> {
    Ok(locals(args)?.filter(|(name, _)| is_macro(name)))
}

fn is_macro(name: &Value) -> bool {
    matches!(name, Value::Str(name) if name.starts_with(MACRO))
}

fn run(machine: &mut Machine, args: &mut [Value], origin: Origin) -> Result {
    let cache = site_of(args)?[2].slot()?;
    let mut key =
        Vec::from_iter([args[1].clone()].into_iter().chain(macros(args)?.map(|(_, value)| value)));
    let function = match cache.get() {
        Value::Array(kept) if kept.iter().zip(&key).all(|(old, new)| old.is(new)) => {
            kept.get(key.len())
        }
        _ => None,
    };
    let function = function.map_or_else(|| compile(machine, args, origin), Ok)?;
    key.push(function.clone());
    cache.replace(key.into());
    machine.tail_call(function, args[2..].iter_mut().map(Value::take))
}

fn compile(machine: &mut Machine, args: &[Value], origin: Origin) -> Result {
    let mut code = Lowering::new(machine, origin);
    code.my_name = site_of(args)?[1].clone();
    let mut params = Vec::new();
    for (name, value) in locals(args)? {
        let param = Var::new();
        params.push(param.clone());
        let binding = match value {
            _ if !is_macro(&name) => Binding::Var(param),
            _ if origin == Origin::Eval => continue,
            Value::Pending(_) => Binding::Var(param),
            expander => Binding::Known(expander),
        };
        code.scope.add(name.str()?, binding);
    }
    let function = Lambda::new(params).with_body(code.lower(&args[1])?);
    machine.evaluate(&function)
}
