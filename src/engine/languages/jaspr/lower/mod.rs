//! Lowers forms to the core: names, calls and macro calls here, special forms in the files beside.

mod bind;
mod control;
mod late;
mod pattern;
mod template;

use std::cell::Cell;
use std::ops::RangeInclusive;
use std::rc::Rc;

use compact_str::CompactString;

use super::library::LIBRARY;
use super::library::calls::{INDEX, OBJECT};
use super::library::fibers::OBSERVE;
use super::library::signals::{self, RAISE};
use super::reader::QUOTE;
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{Depth, Expr, Lambda, Lexical, Machine, Var, check_arity};
use crate::engine::limits::nest;
use crate::engine::value::{Table, Text, Value};

/// What starts the name of a macro, which keeps it apart from a value of the same name.
pub const MACRO: &str = "macro.";
/// The name of the running function's arguments.
const ARGUMENTS: &str = "$args";

/// A special form: its name, how many operands it takes, and its lowering.
type Form = (&'static str, RangeInclusive<usize>, fn(&mut Lowering<'_>, &[Value]) -> Result<Expr>);

fn forms() -> impl Iterator<Item = &'static Form> {
    [template::FORMS, control::FORMS, bind::FORMS, pattern::FORMS, late::FORMS]
        .into_iter()
        .flatten()
}

/// The names of the special forms.
pub fn form_names() -> impl Iterator<Item = &'static str> {
    forms().map(|(name, ..)| *name)
}

/// Where code comes from, which decides what its names can mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Document,
    /// The operand of `eval`, in which a program's own macros are not expanded.
    Eval,
    /// The library, which sees none of a document's definitions.
    Prelude,
}

/// What a local name means.
#[derive(Clone)]
enum Binding {
    Var(Var),
    /// A macro whose value is at hand.
    Known(Value),
    Defined(Rc<Defined>),
    /// The array of these parameters.
    Arguments(Vec<Var>),
    /// A `loopAs` function, which takes the values of these keys as separate arguments.
    Loop(Var, Table),
}

/// A name that `define` binds. Code that comes before its value reads a promise of it instead.
#[derive(Default)]
struct Defined {
    value: Var,
    promise: Var,
    is_bound: Cell<bool>,
    is_promised: Cell<bool>,
}

impl Binding {
    fn read(&self) -> Expr {
        match self {
            Self::Var(var) => var.get(),
            Self::Known(value) => Expr::constant(value.clone()),
            Self::Defined(defined) if defined.is_bound.get() => defined.value.get(),
            Self::Defined(defined) => {
                defined.is_promised.set(true);
                Expr::native(&OBSERVE, [defined.promise.get()])
            }
            Self::Arguments(params) => Expr::array(Vec::from_iter(params.iter().map(Var::get))),
            Self::Loop(worker, keys) => {
                let state = Var::new();
                let part =
                    |key: &Value| Expr::native(&INDEX, [state.get(), Expr::constant(key.clone())]);
                let call = worker.get().call(Vec::from_iter(keys.entries().keys().map(part)));
                Lambda::new(vec![state]).with_body(call)
            }
        }
    }
}

pub struct Lowering<'a> {
    machine: &'a mut Machine,
    origin: Origin,
    scope: Lexical<Binding>,
    /// The name of the definition being lowered, or `null`.
    my_name: Value,
    /// The name under which the next function can call itself.
    own_name: Option<Text>,
}

impl<'a> Lowering<'a> {
    pub fn new(machine: &'a mut Machine, origin: Origin) -> Self {
        Self { machine, origin, scope: Lexical::default(), my_name: Value::Nil, own_name: None }
    }

    pub fn sequence(&mut self, forms: &[Value]) -> Result<Expr> {
        match forms {
            [only] => self.lower(only),
            _ => self.all(forms).map(Expr::sequence),
        }
    }

    /// Lowers the value of a definition.
    pub fn named(&mut self, name: &Text, form: &Value) -> Result<Expr> {
        let outer = std::mem::replace(&mut self.my_name, Value::Str(name.clone()));
        let expr = self.lower(form);
        self.my_name = outer;
        expr
    }

    fn lower(&mut self, form: &Value) -> Result<Expr> {
        match form {
            Value::Str(name) if !name.is_empty() => Ok(self.name(name)),
            Value::Array(array) => match array.items().split_first() {
                Some((callee, args)) => nest(|| self.compound(form, callee, args)),
                None => Ok(Expr::constant(form.clone())),
            },
            Value::Table(table) if table.len() > 0 => nest(|| self.object(table, Self::lower)),
            _ if form.is_function() => Err(unquoted_closure(form)),
            _ => Ok(Expr::constant(form.clone())),
        }
    }

    fn all(&mut self, forms: &[Value]) -> Result<Vec<Expr>> {
        forms.iter().map(|form| self.lower(form)).collect()
    }

    /// Does `work` in a scope of its own.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let block = self.scope.enter();
        let result = work(self);
        self.scope.leave(block);
        result
    }

    fn name(&mut self, name: &str) -> Expr {
        if let Some(binding) = self.scope.find(name) {
            return binding.read();
        }
        self.machine.note_use(name);
        match self.built_in_name(name) {
            Some(bare) => match LIBRARY.get(name).or_else(|| LIBRARY.get(bare)) {
                Some(native) => Expr::constant(native),
                None => Expr::global(self.machine.globals.get(bare)),
            },
            None => Expr::global(self.machine.globals.get(name)),
        }
    }

    /// The name without its module, if it can only mean something built in.
    fn built_in_name<'n>(&self, name: &'n str) -> Option<&'n str> {
        let bare = ["p.", "jaspr.primitive.", "jaspr."]
            .iter()
            .find_map(|module| name.strip_prefix(module));
        bare.or((self.origin == Origin::Prelude).then_some(name))
    }

    fn object(
        &mut self,
        table: &Table,
        mut part: impl FnMut(&mut Self, &Value) -> Result<Expr>,
    ) -> Result<Expr> {
        let entries = table.entries();
        let mut args = vec![Expr::constant(Value::from_iter(entries.keys().cloned()))];
        for value in entries.values() {
            args.push(part(self, value)?);
        }
        Ok(Expr::native(&OBJECT, args))
    }

    fn compound(&mut self, form: &Value, callee: &Value, args: &[Value]) -> Result<Expr> {
        match (callee, args) {
            (Value::Str(name), _) => return self.named_call(form, name, args),
            (Value::Array(array), _) if array.is_empty() => return self.all(args).map(Expr::array),
            (Value::Float(_), [subject]) => {
                return Ok(Expr::native(
                    &INDEX,
                    [self.lower(subject)?, Expr::constant(callee.clone())],
                ));
            }
            _ => {}
        }
        Ok(self.lower(callee)?.call(self.all(args)?))
    }

    fn named_call(&mut self, form: &Value, name: &Text, args: &[Value]) -> Result<Expr> {
        match self.find_macro(name)? {
            Some(Binding::Known(expander)) => {
                let expansion = self.expand(name, &expander, args)?;
                return nest(|| self.lower(&expansion))
                    .map_err(|error| error.while_expanding(name));
            }
            Some(unknown) => return Ok(unknown.read().after(self.expand_later(form))),
            None => {}
        }
        let bare = self.built_in_name(name).unwrap_or(name);
        if let Some((known, arity, lower)) =
            forms().find(|(known, ..)| [name, bare].contains(known))
        {
            self.machine.note_use(name);
            let lowered = check_arity(arity, args).and_then(|()| lower(self, args));
            return lowered.map_err(|error| error.in_call(known, args));
        }
        if name.starts_with('$') && name.as_str() != ARGUMENTS {
            let fields = [("callee", Value::Str(name.clone())), ("args", args.to_vec().into())];
            let signal = signals::object("NoPrimitive", "no such special form", fields);
            return Ok(Expr::native(&RAISE, [Expr::constant(signal)]));
        }
        match self.loop_step(name, args) {
            Some(step) => step,
            None => Ok(self.name(name).call(self.all(args)?)),
        }
    }

    /// The macro of this name. One that a `define` binds has no value until the code runs.
    fn find_macro(&mut self, name: &str) -> Result<Option<Binding>> {
        if name == QUOTE {
            return Ok(None);
        }
        let built_in_name = self.built_in_name(name);
        let mut key = CompactString::const_new(MACRO);
        key.push_str(built_in_name.unwrap_or(name));
        if let (None, Some(local)) = (built_in_name, self.scope.find(&key)) {
            return Ok(Some(local.clone()));
        }
        let expander = if built_in_name.is_some() || self.origin == Origin::Eval {
            // `p.if` is what the macro `if` expands to.
            LIBRARY.get(&key).filter(|_| name != control::IF).map(Value::from)
        } else {
            let global = self.machine.globals.find(&key);
            global.map(|global| self.machine.read_global(&global)).transpose()?
        };
        Ok(expander.map(Binding::Known))
    }

    fn expand(&mut self, name: &str, expander: &Value, args: &[Value]) -> Result {
        self.machine.note_use(name);
        let expansion = self.machine.call(expander, &mut args.to_vec());
        let expansion = expansion.and_then(|form| self.machine.wait(form, Depth::Everything));
        expansion.map_err(|error| error.while_expanding(name))
    }
}

fn unquoted_closure(closure: &Value) -> Error {
    Error::new(Kind::Named("EvalFailed"), "a closure in code must be quoted").about(closure.clone())
}

/// Splits operands that must be pairs and then one more form.
fn pairs_and_last(args: &[Value]) -> Result<(&[[Value; 2]], &Value)> {
    match args.as_chunks() {
        (pairs, [last]) => Ok((pairs, last)),
        _ => Err(super::library::bad_args("expected an odd number of arguments")),
    }
}
