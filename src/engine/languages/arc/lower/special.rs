//! Special syntax inside symbols (`f:g`, `~f`, `a.b`, `a!b`, `f&g`), and the forms behind it.

use super::super::library::{car, uniq};
use super::super::{reader, symbol};
use super::{Form, Lowering, builtin, operands_of};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Expr};
use crate::engine::kernel::{fold, list};
use crate::engine::limits::tick;
use crate::engine::value::Value;

pub static FORMS: &[Form] = &[
    Form::new("compose", 0..=ANY, |lower, functions| lower.composition(functions)),
    Form::new("complement", 1..=1, |lower, args| {
        lower.composition(&[builtin("no"), args[0].clone()])
    }),
];

/// The form that a symbol abbreviates, split at its loosest operator; `None` for a plain name.
pub fn expand(name: &str) -> Result<Option<Value>> {
    if !name.bytes().any(|byte| matches!(byte, b':' | b'~' | b'.' | b'!' | b'&')) {
        return Ok(None);
    }
    let operand = |text: &str| match text {
        "" => Err(Error::new(Kind::Syntax, "special syntax lacks an operand").about(symbol(name))),
        _ => tick().and_then(|()| reader::atom(text)),
    };
    let joined = |head, operator| {
        Ok(Value::cons(symbol(head), list::of(fold::map(name.split(operator), operand)?)?))
    };
    let expansion = match name.strip_prefix('~') {
        _ if name.contains(':') => joined("compose", ':'),
        Some("") => Ok(symbol("no")),
        Some(negated) => list::of([symbol("complement"), operand(negated)?]),
        None if name.contains(['.', '!']) => chain(name, operand),
        None if name.contains('&') => joined("andf", '&'),
        None => return Ok(None),
    };
    expansion.map(Some)
}

/// `a.b!c` as `((a b) 'c)`.
fn chain(name: &str, operand: impl Fn(&str) -> Result) -> Result {
    let mut parts = name.split(['.', '!']);
    let first = operand(parts.next().filter(|first| !first.is_empty()).unwrap_or("get"))?;
    name.matches(['.', '!']).zip(parts).try_fold(first, |callee, (operator, part)| {
        let part = operand(part)?;
        list::of([callee, if operator == "!" { list::of([symbol("quote"), part])? } else { part }])
    })
}

impl Lowering<'_> {
    /// Rewrites a call of a composition or a complement as nested calls, which macros can join.
    pub(super) fn unfold_head(&mut self, head: &Value, operands: &Value) -> Result<Option<Value>> {
        let (name, functions) = if let Some(functions) = operands_of("compose", head) {
            ("compose", list::items(&functions)?)
        } else if let Some(negated) = operands_of("complement", head) {
            ("complement", vec![builtin("no"), car(&negated)?].into())
        } else {
            return Ok(None);
        };
        self.machine.note_use(name);
        nested_calls(&functions, |innermost| Ok(Value::cons(innermost, operands.clone()))).map(Some)
    }

    fn composition(&mut self, functions: &[Value]) -> Result<Expr> {
        let args = uniq(self.machine);
        let apply = |innermost| list::of([builtin("apply"), innermost, args.clone()]);
        self.function(&args, &[nested_calls(functions, apply)?], None)
    }
}

/// `(f (g CALL))` for the functions `f`, `g` and `h`, where `call` makes `CALL` from `h`.
fn nested_calls(functions: &[Value], call: impl FnOnce(Value) -> Result) -> Result {
    let Some((innermost, outer)) = functions.split_last() else { return call(builtin("idfn")) };
    fold::right(outer.iter().cloned(), call(innermost.clone())?, |parts| list::of(parts.to_vec()))
}
