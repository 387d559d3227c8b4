//! Quotation: constant data, and templates with holes.

use super::super::library::{car, join};
use super::super::name_of;
use super::{Form, Lowering, call};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Expr, Native};
use crate::engine::limits::{nest, tick};
use crate::engine::value::Value;

pub static FORMS: &[Form] = &[
    Form::new("quote", 1..=1, |_, args| Ok(Expr::constant(args[0].clone()))),
    Form::new("quasiquote", 1..=1, |lower, args| lower.template(&args[0], 1)),
    Form::new("obj", 0..=ANY, |lower, args| {
        let entries = args.chunks(2).map(|entry| {
            Ok(call("list", [Expr::constant(entry[0].clone()), lower.expr_or_nil(entry.get(1))?]))
        });
        Ok(call("listtab", [call("list", entries.collect::<Result<Vec<_>>>()?)]))
    }),
];

/// Joins lists, and ends them in the last argument.
static SPLICE: Native = Native::new("quasiquote", 1..=ANY, |_, args| {
    let last = args.len() - 1;
    join(&args[..last], args[last].clone())
});

/// A list of two that the reader makes from a backquote or a comma.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Quasiquote,
    Unquote,
    Splice,
}

fn marked(form: &Value) -> Option<(Mark, Value)> {
    let Value::Pair(pair) = form else { return None };
    let mark = match name_of(&pair.head())? {
        "quasiquote" => Mark::Quasiquote,
        "unquote" => Mark::Unquote,
        "unquote-splicing" => Mark::Splice,
        _ => return None,
    };
    let Value::Pair(operands) = pair.tail() else { return None };
    operands.tail().is_nil().then(|| (mark, operands.head()))
}

impl Lowering<'_> {
    /// `level` counts the backquotes around `form` that no comma has cancelled.
    fn template(&mut self, form: &Value, level: usize) -> Result<Expr> {
        nest(|| match marked(form) {
            Some((Mark::Unquote, hole)) if level == 1 => self.expr(&hole),
            Some((Mark::Splice, _)) if level == 1 => {
                Err(Error::new(Kind::Syntax, "`,@` has no list to splice into"))
            }
            Some((mark, inside)) => {
                let level = if mark == Mark::Quasiquote { level + 1 } else { level - 1 };
                let operands = self.list_template(Value::cons(inside, Value::Nil), level)?;
                Ok(call("cons", [Expr::constant(car(form)?), operands]))
            }
            None if matches!(form, Value::Pair(_)) => self.list_template(form.clone(), level),
            None => Ok(Expr::constant(form.clone())),
        })
    }

    fn list_template(&mut self, mut rest: Value, level: usize) -> Result<Expr> {
        let mut pieces = Vec::new();
        while let (Value::Pair(cell), None) = (&rest, marked(&rest)) {
            tick()?;
            pieces.push(match marked(&cell.head()) {
                Some((Mark::Splice, hole)) if level == 1 => self.expr(&hole)?,
                _ => call("list", [self.template(&cell.head(), level)?]),
            });
            rest = cell.tail();
        }
        pieces.push(self.template(&rest, level)?);
        Ok(Expr::native(&SPLICE, pieces))
    }
}
