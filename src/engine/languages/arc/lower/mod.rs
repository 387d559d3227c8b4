//! Lowers forms to the core, expanding macros and special syntax on the way.
//!
//! The built-in macros are [`Form`]s, which lower directly and so depend on no global name.

mod accum;
mod binding;
mod control;
mod loops;
mod places;
mod ports;
mod quote;
mod special;

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use foldhash::HashMap;

use super::library::builtin;
use super::name_of;
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{Expr, Lexical, Machine, Place, Var, wrong_arity};
use crate::engine::kernel::list;
use crate::engine::limits::nest;
use crate::engine::value::{Tag, Text, Value};

/// A macro that a program defined. Its one field is the function that expands it.
pub static MACRO: Tag = Tag::with_identity("mac");

/// The forms that keep their meaning when a program gives their name a value.
const PRIMITIVE: [&str; 5] = ["assign", "fn", "if", "quote", "quasiquote"];

/// A special form or a built-in macro. As a value, it is the token of its tag.
pub struct Form {
    pub tag: Tag,
    arity: RangeInclusive<usize>,
    lower: fn(&mut Lowering<'_>, &[Value]) -> Result<Expr>,
}

impl Form {
    const fn new(
        name: &'static str,
        arity: RangeInclusive<usize>,
        lower: fn(&mut Lowering<'_>, &[Value]) -> Result<Expr>,
    ) -> Self {
        Self { tag: Tag::new(name), arity, lower }
    }
}

/// Every form.
pub fn forms() -> impl Iterator<Item = &'static Form> {
    [
        accum::FORMS,
        quote::FORMS,
        binding::FORMS,
        control::FORMS,
        loops::FORMS,
        places::FORMS,
        ports::FORMS,
        special::FORMS,
    ]
    .into_iter()
    .flatten()
}

/// The form of this name.
pub fn form(name: &str) -> Option<&'static Form> {
    static BY_NAME: LazyLock<HashMap<&str, &Form>> =
        LazyLock::new(|| forms().map(|form| (form.tag.name, form)).collect());
    BY_NAME.get(name).copied()
}

/// Lowers a form that no other encloses.
pub fn top_level(machine: &mut Machine, form: &Value) -> Result<Expr> {
    Lowering { machine, scope: Lexical::default(), label: None }.expr(form)
}

struct Lowering<'a> {
    machine: &'a mut Machine,
    scope: Lexical<Local>,
    /// The innermost variable that is being given a value, after which a function is named.
    label: Option<Text>,
}

enum Local {
    Variable(Var),
    /// The name by which an `afn` or an `rfn` calls itself.
    Function(Var),
    /// The function that an `accum` binds, and the stack that it adds to.
    Collector {
        function: Var,
        stack: Var,
    },
}

/// What the head of a list makes of it.
enum Head {
    Form(&'static Form),
    /// The list stands for this other form.
    Expands(Value),
    Callee,
}

impl Lowering<'_> {
    fn expr(&mut self, form: &Value) -> Result<Expr> {
        nest(|| match form {
            Value::Symbol(name) => match special::expand(name)? {
                Some(expansion) => self.expr(&expansion),
                None => Ok(self.local(name).unwrap_or_else(|| self.global(name))),
            },
            Value::Bool(_) => Ok(self.local("t").unwrap_or_else(|| Expr::constant(true))),
            Value::Chars(_) => Ok(call("copy", [Expr::constant(form.clone())])),
            Value::Pair(pair) => self.compound(&pair.head(), &pair.tail()),
            _ => Ok(Expr::constant(form.clone())),
        })
    }

    fn exprs(&mut self, forms: &[Value]) -> Result<Vec<Expr>> {
        forms.iter().map(|form| self.expr(form)).collect()
    }

    /// A form that may be left out, and is then `nil`.
    fn expr_or_nil(&mut self, form: Option<&Value>) -> Result<Expr> {
        self.expr(form.unwrap_or(&Value::Nil))
    }

    fn body(&mut self, forms: &[Value]) -> Result<Expr> {
        self.exprs(forms).map(Expr::sequence)
    }

    /// Lowers the value for `name`, which names the functions inside it if it is a variable.
    fn labelled(
        &mut self,
        name: &Value,
        lower: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let Value::Symbol(name) = name else { return lower(self) };
        let outer = self.label.replace(name.clone());
        let value = lower(self);
        self.label = outer;
        value
    }

    /// The value for `name`, which is `nil` if it is left out.
    fn value_for(&mut self, name: &Value, form: Option<&Value>) -> Result<Expr> {
        self.labelled(name, |lower| lower.expr_or_nil(form))
    }

    fn compound(&mut self, head: &Value, operands: &Value) -> Result<Expr> {
        match self.classify(head, operands)? {
            Head::Expands(expansion) => self.expr(&expansion),
            Head::Callee => self.call(head, &list::items(operands)?),
            Head::Form(form) => {
                self.machine.note_use(form.tag.name);
                let operands = list::items(operands)?;
                if !form.arity.contains(&operands.len()) {
                    let mut error = wrong_arity(&form.arity, &operands);
                    error.call = Some((form.tag.name, Vec::new()));
                    return Err(error);
                }
                let block = self.scope.enter();
                let expr = (form.lower)(self, &operands);
                self.scope.leave(block);
                expr
            }
        }
    }

    fn call(&mut self, callee: &Value, args: &[Value]) -> Result<Expr> {
        if let (Value::Symbol(name), [item]) = (callee, args)
            && let Some(Local::Collector { function, stack }) = self.scope.find(name)
        {
            let (function, stack) = (function.clone(), stack.clone());
            return Ok(accum::add(&function, &stack, self.expr(item)?));
        }
        Ok(self.expr(callee)?.call(self.exprs(args)?))
    }

    /// At the head of a list a macro outranks a local variable, so the scope plays no part.
    fn classify(&mut self, head: &Value, operands: &Value) -> Result<Head> {
        let Value::Symbol(name) = head else {
            return Ok(self.unfold_head(head, operands)?.map_or(Head::Callee, Head::Expands));
        };
        if let Some(head) = special::expand(name)? {
            return Ok(Head::Expands(Value::cons(head, operands.clone())));
        }
        let global = self.machine.globals.find(name).filter(|_| !PRIMITIVE.contains(&&**name));
        let value = global.map_or(Value::Unset, |global| global.get());
        if let Some([expander]) = value.fields(&MACRO) {
            self.machine.note_use(name);
            return self.machine.call(expander, &mut list::items(operands)?).map(Head::Expands);
        }
        let built_in = match value {
            Value::Unset => form(name),
            Value::Token(tag) => form(tag.name),
            _ => None,
        };
        Ok(built_in.map_or(Head::Callee, Head::Form))
    }

    fn local(&self, name: &str) -> Option<Expr> {
        self.scope.find(name).map(|local| match local {
            Local::Variable(var)
            | Local::Function(var)
            | Local::Collector { function: var, .. } => var.get(),
        })
    }

    fn global(&mut self, name: &str) -> Expr {
        Expr::global(self.machine.global(name))
    }

    /// Brings a variable into scope until the end of the form being lowered.
    fn declare(&mut self, name: &Value) -> Result<Var> {
        let var = Var::new();
        self.name_local(name, Local::Variable(var.clone()))?;
        Ok(var)
    }

    fn name_local(&mut self, name: &Value, local: Local) -> Result<()> {
        let name = match name {
            Value::Symbol(name) => name.clone(),
            _ => name_of(name).ok_or_else(|| Error::not("a name", name))?.into(),
        };
        self.scope.add(&name, local);
        Ok(())
    }

    /// The variable that an assignment to `name` changes.
    fn variable(&mut self, name: &Value) -> Result<Place> {
        let fixed = || Error::new(Kind::Type, "cannot be assigned").about(name.clone());
        let Value::Symbol(name) = name else { return Err(fixed()) };
        match self.scope.find(name) {
            Some(Local::Variable(var) | Local::Collector { function: var, .. }) => {
                Ok(Place::Local(var.clone()))
            }
            Some(Local::Function(_)) => Err(fixed()),
            None => Ok(Place::Global(self.machine.globals.get(name))),
        }
    }
}

/// Code that runs in order, and holds values for the code after it.
#[derive(Default)]
struct Steps(Vec<Expr>);

impl Steps {
    fn run(&mut self, step: Expr) {
        self.0.push(step);
    }

    /// Evaluates `value` once, into a variable that no program can name.
    fn hold(&mut self, value: Expr) -> Var {
        let var = Var::new();
        self.run(var.bind(value));
        var
    }

    fn hold_all(&mut self, values: Vec<Expr>) -> Vec<Var> {
        values.into_iter().map(|value| self.hold(value)).collect()
    }

    fn giving(mut self, result: Expr) -> Expr {
        self.run(result);
        Expr::sequence(self.0)
    }
}

/// Calls a library function, whatever the program has done to its name.
fn call(name: &'static str, args: impl Into<Vec<Expr>>) -> Expr {
    Expr::constant(builtin(name)).call(args)
}

/// What `finish` makes of a variable that has no further use. Binding it afresh moves the value out,
/// even inside a loop, so that it can stay unshared.
fn consuming(var: &Var, finish: impl FnOnce(Expr) -> Expr) -> Expr {
    Expr::sequence([var.bind(finish(var.get())), var.get()])
}

fn assign(var: &Var, value: Expr) -> Expr {
    Place::Local(var.clone()).assign(value)
}

/// The operands of a list that starts with the symbol `head`.
fn operands_of(head: &str, form: &Value) -> Option<Value> {
    let Value::Pair(pair) = form else { return None };
    (name_of(&pair.head()) == Some(head)).then(|| pair.tail())
}
