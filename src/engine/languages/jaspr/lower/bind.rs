//! The special forms that bind plain names: definitions, functions and loops.

use std::rc::Rc;

use super::super::library::fibers::{FULFIL, PROMISE};
use super::super::reader::is_word;
use super::{ARGUMENTS, Binding, Defined, Form, Lowering, MACRO};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Expr, Lambda, Surplus, Var};
use crate::engine::value::{Table, Text, Value};

pub static FORMS: &[Form] = &[
    ("define", 2..=2, |code, args| code.define(&args[0], |code| code.lower(&args[1]))),
    ("closure", 2..=2, |code, args| {
        code.define(&args[0], |code| code.variadic(|code, _| code.lower(&args[1])))
    }),
    ("fn*", 2..=2, |code, args| {
        code.variadic(|code, arguments| {
            code.bind(&args[0], arguments)?;
            code.lower(&args[1])
        })
    }),
    ("fn-", 1..=ANY, |code, args| {
        let (names, body) = args.split_at(args.len() - 1);
        code.function(names.len(), |code, params| {
            names.iter().zip(params).try_for_each(|(name, param)| code.bind(name, param))?;
            code.sequence(body)
        })
    }),
    ("loopAs", 3..=3, |code, args| code.loop_as(&args[0], object(&args[1])?, &args[2])),
    ("myName", 0..=0, |code, _| Ok(Expr::constant(code.my_name.clone()))),
];

/// The forms that make a function, and do nothing else.
const FUNCTION_FORMS: [&str; 3] = ["fn", "fn-", "fn*"];

impl Lowering<'_> {
    /// Gives a variable a name.
    fn bind(&mut self, name: &Value, var: &Var) -> Result<()> {
        self.scope.add(valid_name(name)?, Binding::Var(var.clone()));
        Ok(())
    }

    /// A function of `count` arguments.
    pub(super) fn function(
        &mut self,
        count: usize,
        body: impl FnOnce(&mut Self, &[Var]) -> Result<Expr>,
    ) -> Result<Expr> {
        let params = Vec::from_iter(std::iter::repeat_with(Var::new).take(count));
        let arguments = Binding::Arguments(params.clone());
        self.lambda(Lambda::new(params), arguments, body)
    }

    /// A function of any number of arguments, which `body` gets as an array.
    pub(super) fn variadic(
        &mut self,
        body: impl FnOnce(&mut Self, &Var) -> Result<Expr>,
    ) -> Result<Expr> {
        let all = Var::new();
        let head =
            Lambda { params: vec![all.clone()], surplus: Surplus::Gather, ..Lambda::default() };
        self.lambda(head, Binding::Var(all), |code, params| body(code, &params[0]))
    }

    fn lambda(
        &mut self,
        mut head: Lambda,
        arguments: Binding,
        body: impl FnOnce(&mut Self, &[Var]) -> Result<Expr>,
    ) -> Result<Expr> {
        self.scoped(|code| {
            if let Some(name) = code.own_name.take() {
                code.scope.add(&name, Binding::Var(head.this.insert(Var::new()).clone()));
            }
            code.scope.add(&ARGUMENTS.into(), arguments);
            let body = body(code, &head.params)?;
            Ok(head.with_body(body))
        })
    }

    /// Binds names that all see one another. Functions come first, so few need a promise.
    fn define(
        &mut self,
        bindings: &Value,
        body: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let bindings = object(bindings)?.entries();
        self.scoped(|code| {
            let mut definitions = Vec::new();
            for (key, form) in bindings.iter() {
                let Some(name) = defined_name(key)? else { continue };
                let defined = Rc::new(Defined::default());
                code.scope.add(&name, Binding::Defined(defined.clone()));
                definitions.push((name, defined, form, false));
            }
            for (.., form, is_function) in &mut definitions {
                *is_function = code.makes_function(form)?;
            }
            definitions.sort_by_key(|(.., is_function)| !is_function);
            let mut steps = Vec::new();
            for (name, defined, form, is_function) in &definitions {
                code.own_name = is_function.then(|| name.clone());
                steps.push(defined.value.bind(code.named(name, form)?));
                defined.is_bound.set(true);
                if defined.is_promised.get() {
                    steps.push(Expr::native(&FULFIL, [defined.promise.get(), defined.value.get()]));
                }
            }
            steps.push(body(code)?);
            let promised = definitions
                .iter()
                .map(|(_, defined, ..)| defined)
                .filter(|it| it.is_promised.get());
            let promises = promised.map(|defined| defined.promise.bind(Expr::native(&PROMISE, [])));
            Ok(Expr::sequence(Vec::from_iter(promises.chain(steps))))
        })
    }

    fn makes_function(&mut self, form: &Value) -> Result<bool> {
        let Value::Array(form) = form else { return Ok(false) };
        let Some(Value::Str(head)) = form.get(0) else { return Ok(false) };
        Ok(FUNCTION_FORMS.contains(&head.as_str()) && self.find_macro(&head)?.is_none())
    }

    fn loop_as(&mut self, name: &Value, start: &Table, body: &Value) -> Result<Expr> {
        let entries = start.entries();
        let args: Vec<_> = entries.values().map(|form| self.lower(form)).collect::<Result<_>>()?;
        let worker = self.scoped(|code| {
            let this = Var::new();
            code.scope.add(valid_name(name)?, Binding::Loop(this.clone(), start.clone()));
            let params = Vec::from_iter(entries.keys().map(|_| Var::new()));
            entries.keys().zip(&params).try_for_each(|(key, param)| code.bind(key, param))?;
            Ok(Lambda { this: Some(this), ..Lambda::new(params) }.with_body(code.lower(body)?))
        });
        Ok(worker?.call(args))
    }

    /// A call of a `loopAs` function on a literal with the loop's keys, which builds no object.
    pub(super) fn loop_step(&mut self, name: &str, args: &[Value]) -> Option<Result<Expr>> {
        let (Binding::Loop(worker, start), [Value::Table(next)]) = (self.scope.find(name)?, args)
        else {
            return None;
        };
        let forms: Vec<_> =
            start.entries().keys().map(|key| next.get(key)).collect::<Option<_>>()?;
        let worker = worker.get();
        (forms.len() == next.len()).then(|| Ok(worker.call(self.all(&forms)?)))
    }
}

fn object(form: &Value) -> Result<&Table> {
    form.table().map_err(|_| Error::not("an object", form))
}

/// Whether a program may bind this name.
pub fn is_name(text: &str) -> bool {
    is_word(text) && !text.contains('.') && !text.starts_with('$')
}

fn valid_name(name: &Value) -> Result<&Text> {
    let text = name.str()?;
    if is_name(text) { Ok(text) } else { Err(bad_name(name)) }
}

/// The name that a key of `define` binds. A check binds none.
fn defined_name(key: &Value) -> Result<Option<Text>> {
    let text = key.str()?;
    let name = text.find('.').map_or(&**text, |dot| &text[dot + 1..]);
    match &text[..text.len() - name.len()] {
        _ if !is_name(name) => Err(bad_name(key)),
        "" | MACRO => Ok(Some(text.clone())),
        "value." => Ok(Some(name.into())),
        "check." => Ok(None),
        _ => Err(bad_name(key)),
    }
}

fn bad_name(name: &Value) -> Error {
    Error::new(Kind::Named("BadName"), "not a name that can be bound").about(name.clone())
}
