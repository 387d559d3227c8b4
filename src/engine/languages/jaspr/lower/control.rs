//! The special forms that decide what runs, when, and in which context.

use super::super::library::{dynamics, fibers, signals};
use super::{ARGUMENTS, Form, Lowering, pairs_and_last};
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Expr, Native, Var};
use crate::engine::value::Value;

/// The conditional with one test.
pub const IF: &str = "p.if";

pub static FORMS: &[Form] = &[
    (IF, 3..=3, |code, args| {
        Ok(Expr::branch(code.lower(&args[0])?, code.lower(&args[1])?, code.lower(&args[2])?))
    }),
    ("and", 0..=ANY, |code, args| code.chain(args, true.into(), Expr::and)),
    ("or", 0..=ANY, |code, args| code.chain(args, false.into(), Expr::or)),
    ("do", 0..=ANY, |code, args| code.sequence(args)),
    ("await", 0..=ANY, |code, args| code.chain(args, Value::Nil, Expr::after)),
    ("p.then", 2..=2, |code, args| code.chain(args, Value::Nil, Expr::after)),
    ("awaitAll", 0..=ANY, |code, args| {
        let vars = Vec::from_iter(args.iter().map(|_| Var::new()));
        let mut steps =
            Vec::from_iter(vars.iter().zip(code.all(args)?).map(|(var, value)| var.bind(value)));
        steps.extend(vars.iter().rev().map(Var::get).reduce(|rest, value| value.after(rest)));
        Ok(Expr::sequence(steps))
    }),
    ("choice", 1..=ANY, |code, args| {
        Ok(Expr::native(
            &fibers::CHOICE,
            Vec::from_iter(code.all(args)?.into_iter().map(Expr::thunk)),
        ))
    }),
    ("catchWith", 2..=2, |code, args| code.with_handler(&signals::CATCH, args)),
    ("resumeWith", 2..=2, |code, args| code.with_handler(&signals::RESUME, args)),
    ("$signalHandler", 0..=0, |_, _| Ok(Expr::constant(Value::Token(&signals::HANDLER)))),
    ("letDynamic", 1..=ANY, |code, args| {
        let (pairs, body) = pairs_and_last(args)?;
        pairs.iter().try_rfold(code.lower(body)?, |body, [variable, value]| {
            Ok(Expr::native(
                &dynamics::BIND,
                [code.lower(variable)?, code.lower(value)?, body.thunk()],
            ))
        })
    }),
    ("assertArgs", 1..=ANY, |code, args| {
        let (pairs, body) = args.as_chunks();
        pairs.iter().try_rfold(code.sequence(body)?, |rest, [test, why]| {
            let details =
                [code.lower(why)?, Expr::constant(code.my_name.clone()), code.name(ARGUMENTS)];
            Ok(Expr::branch(code.lower(test)?, rest, Expr::native(&signals::BAD_ARGS, details)))
        })
    }),
];

impl Lowering<'_> {
    /// Joins forms from the right, or gives `empty` if there are none.
    fn chain(
        &mut self,
        forms: &[Value],
        empty: Value,
        join: fn(Expr, Expr) -> Expr,
    ) -> Result<Expr> {
        let joined = self.all(forms)?.into_iter().rev().reduce(|rest, first| join(first, rest));
        Ok(joined.unwrap_or_else(|| Expr::constant(empty)))
    }

    fn with_handler(&mut self, install: &'static Native, args: &[Value]) -> Result<Expr> {
        Ok(Expr::native(install, [self.lower(&args[0])?, self.lower(&args[1])?.thunk()]))
    }
}
