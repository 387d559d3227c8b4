//! The forms that repeat.

use super::super::library::{PASSES, as_list};
use super::super::symbol;
use super::{Form, Lowering, Steps, assign, call, consuming};
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Expr, Native, Var};
use crate::engine::value::Value;

pub static FORMS: &[Form] = &[
    Form::new("while", 1..=ANY, |lower, args| {
        Ok(Expr::repeat(lower.expr(&args[0])?, lower.body(&args[1..])?, Expr::nil()))
    }),
    Form::new("until", 1..=ANY, |lower, args| {
        let unfinished = call("no", [lower.expr(&args[0])?]);
        Ok(Expr::repeat(unfinished, lower.body(&args[1..])?, Expr::nil()))
    }),
    Form::new("whilet", 2..=ANY, |lower, args| {
        let (test, body) = lower.test_and_bind(&args[0], &args[1], &args[2..])?;
        Ok(Expr::repeat(test, body, Expr::nil()))
    }),
    Form::new("whiler", 3..=ANY, |lower, args| {
        let mut steps = Steps::default();
        let var = lower.declare(&args[0])?;
        steps.run(var.bind(Expr::nil()));
        let end = steps.hold(lower.expr(&args[2])?);
        let is_end = Expr::native(&PASSES, [end.get(), assign(&var, lower.expr(&args[1])?)]);
        Ok(steps.giving(Expr::repeat(call("no", [is_end]), lower.body(&args[3..])?, Expr::nil())))
    }),
    Form::new("loop", 3..=ANY, |lower, args| {
        let (start, test) = (lower.expr(&args[0])?, lower.expr(&args[1])?);
        let (body, update) = (lower.body(&args[3..])?, lower.expr(&args[2])?);
        Ok(Expr::sequence([start, Expr::repeat(test, body, update)]))
    }),
    Form::new("drain", 1..=ANY, |lower, args| {
        let mut steps = Steps::default();
        let (results, next) = (steps.hold(Expr::nil()), Var::new());
        let fetch = next.bind(lower.expr(&args[0])?);
        let goes_on = call("isnt", [next.get(), lower.expr_or_nil(args.get(1))?]);
        let keep = assign(&results, call("cons", [next.get(), results.get()]));
        steps.run(Expr::repeat(Expr::sequence([fetch, goes_on]), keep, Expr::nil()));
        Ok(steps.giving(consuming(&results, |results| call("rev", [results]))))
    }),
    Form::new("for", 3..=ANY, |lower, args| lower.counting(UP, args)),
    Form::new("down", 3..=ANY, |lower, args| lower.counting(DOWN, args)),
    Form::new("repeat", 1..=ANY, |lower, args| {
        Ok(times(lower.expr(&args[0])?, lower.body(&args[1..])?))
    }),
    Form::new("n-of", 2..=2, |lower, args| {
        let mut steps = Steps::default();
        let (count, results) = (lower.expr(&args[0])?, steps.hold(Expr::nil()));
        let more = call("cons", [lower.expr(&args[1])?, results.get()]);
        steps.run(times(count, assign(&results, more)));
        Ok(steps.giving(consuming(&results, |results| call("rev", [results]))))
    }),
    Form::new("forlen", 2..=ANY, |lower, args| {
        let sequence = lower.expr(&args[1])?;
        Ok(indexes(&lower.declare(&args[0])?, sequence, lower.body(&args[2..])?))
    }),
    Form::new("on", 2..=ANY, |lower, args| {
        let mut steps = Steps::default();
        let sequence = steps.hold(lower.expr(&args[1])?);
        let index = lower.declare(&symbol("index"))?;
        let body = lower.with_bound(&args[0], sequence.get().call([index.get()]), &args[2..])?;
        Ok(steps.giving(indexes(&index, sequence.get(), body)))
    }),
    Form::new("each", 2..=ANY, |lower, args| lower.each(args, Expr::nil())),
    Form::new("noisy-each", 3..=ANY, |lower, args| {
        let mut steps = Steps::default();
        let (period, count) = (steps.hold(lower.expr(&args[0])?), steps.hold(Expr::constant(0)));
        let counted = assign(&count, call("+", [count.get(), Expr::constant(1)]));
        let is_due = call("multiple", [counted, period.get()]);
        let dot = Expr::branch(is_due, call("pr", [Expr::constant('.')]), Expr::nil());
        steps.run(lower.each(&args[1..], dot)?);
        steps.run(call("prn", []));
        Ok(steps.giving(Expr::constant(true)))
    }),
];

static AS_LIST: Native = Native::new("each", 1..=1, |_, args| as_list(&args[0]));

/// The functions with which a counter moves, and tests that it is short of its bound.
#[derive(Clone, Copy)]
struct Direction {
    step: &'static str,
    within: &'static str,
}

const UP: Direction = Direction { step: "+", within: "<" };
const DOWN: Direction = Direction { step: "-", within: ">" };

impl Direction {
    /// Runs `body` from `first` until `counter` is a whole step past `last`.
    fn count(self, counter: &Var, first: Expr, last: Expr, body: Expr) -> Expr {
        let next = |number| call(self.step, [number, Expr::constant(1)]);
        let mut steps = Steps::default();
        steps.run(counter.bind(first));
        let bound = steps.hold(next(last));
        let test = call(self.within, [counter.get(), bound.get()]);
        steps.giving(Expr::repeat(test, body, assign(counter, next(counter.get()))))
    }
}

fn times(count: Expr, body: Expr) -> Expr {
    UP.count(&Var::new(), Expr::constant(1), count, body)
}

fn indexes(index: &Var, sequence: Expr, body: Expr) -> Expr {
    let last = call("-", [call("len", [sequence]), Expr::constant(1)]);
    UP.count(index, Expr::constant(0), last, body)
}

impl Lowering<'_> {
    /// Lowers `(pattern sequence . body)`, with `prelude` before each round. Only the rest of a list
    /// is held, so that the cells of one that is not shared are freed as they are passed.
    fn each(&mut self, args: &[Value], prelude: Expr) -> Result<Expr> {
        let mut steps = Steps::default();
        let rest = steps.hold(self.expr(&args[1])?);
        let is_table = call("isa", [rest.get(), Expr::constant(symbol("table"))]);
        let result = steps.hold(Expr::branch(is_table, rest.get(), Expr::nil()));
        steps.run(assign(&rest, Expr::native(&AS_LIST, [rest.get()])));
        let body = self.with_bound(&args[0], call("car", [rest.get()]), &args[2..])?;
        let advance = assign(&rest, call("cdr", [rest.get()]));
        steps.run(Expr::repeat(
            call("acons", [rest.get()]),
            Expr::sequence([prelude, body]),
            advance,
        ));
        Ok(steps.giving(result.get()))
    }

    /// Lowers `(name first last . body)`.
    fn counting(&mut self, direction: Direction, args: &[Value]) -> Result<Expr> {
        let (first, last) = (self.expr(&args[1])?, self.expr(&args[2])?);
        Ok(direction.count(&self.declare(&args[0])?, first, last, self.body(&args[3..])?))
    }
}
