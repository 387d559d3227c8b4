//! The forms that sequence, choose and escape.

use std::slice;

use super::super::symbol;
use super::{Form, Lowering, Steps, call};
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Expr, Native, Var};
use crate::engine::value::Value;

pub static FORMS: &[Form] = &[
    Form::new("do", 0..=ANY, |lower, body| lower.body(body)),
    Form::new("do1", 0..=ANY, |lower, args| {
        let mut steps = Steps::default();
        let first = steps.hold(lower.expr_or_nil(args.first())?);
        steps.run(lower.body(args.get(1..).unwrap_or_default())?);
        Ok(steps.giving(first.get()))
    }),
    Form::new("if", 0..=ANY, |lower, args| lower.conditional(args, Lowering::expr)),
    Form::new("when", 1..=ANY, |lower, args| {
        Ok(Expr::branch(lower.expr(&args[0])?, lower.body(&args[1..])?, Expr::nil()))
    }),
    Form::new("unless", 1..=ANY, |lower, args| {
        Ok(Expr::branch(lower.expr(&args[0])?, Expr::nil(), lower.body(&args[1..])?))
    }),
    Form::new("aif", 1..=ANY, |lower, args| lower.conditional(args, Lowering::naming_it)),
    Form::new("awhen", 1..=ANY, |lower, args| {
        Ok(Expr::branch(lower.naming_it(&args[0])?, lower.body(&args[1..])?, Expr::nil()))
    }),
    Form::new("iflet", 3..=ANY, |lower, args| {
        let (test, then) = lower.test_and_bind(&args[0], &args[1], slice::from_ref(&args[2]))?;
        Ok(Expr::branch(test, then, lower.conditional(&args[3..], Lowering::expr)?))
    }),
    Form::new("whenlet", 2..=ANY, |lower, args| {
        let (test, then) = lower.test_and_bind(&args[0], &args[1], &args[2..])?;
        Ok(Expr::branch(test, then, Expr::nil()))
    }),
    Form::new("case", 1..=ANY, |lower, args| {
        let mut steps = Steps::default();
        let subject = steps.hold(lower.expr(&args[0])?);
        Ok(steps.giving(lower.cases(&subject, &args[1..])?))
    }),
    Form::new("caselet", 2..=ANY, |lower, args| {
        let value = lower.expr(&args[1])?;
        let subject = lower.declare(&args[0])?;
        Ok(Expr::sequence([subject.bind(value), lower.cases(&subject, &args[2..])?]))
    }),
    Form::new("check", 2..=ANY, |lower, args| {
        let mut steps = Steps::default();
        let subject = steps.hold(lower.expr(&args[0])?);
        let passes = lower.expr(&args[1])?.call([subject.get()]);
        Ok(steps.giving(Expr::branch(passes, subject.get(), lower.expr_or_nil(args.get(2))?)))
    }),
    Form::new("rand-choice", 1..=ANY, |lower, choices| {
        let mut steps = Steps::default();
        let drawn = steps.hold(call("rand", [Expr::constant(choices.len() as i64)]));
        let tests = (0..choices.len()).map(|index| is(&drawn, Expr::constant(index as i64)));
        Ok(steps.giving(first_that_holds(tests.zip(lower.exprs(choices)?), Expr::nil())))
    }),
    Form::new("and", 0..=ANY, |lower, args| Ok(all(lower.exprs(args)?))),
    Form::new("aand", 0..=ANY, |lower, args| {
        Ok(all(args.iter().map(|test| lower.naming_it(test)).collect::<Result<_>>()?))
    }),
    Form::new("nor", 0..=ANY, |lower, args| Ok(call("no", [any(lower.exprs(args)?)]))),
    Form::new("or", 0..=ANY, |lower, args| Ok(any(lower.exprs(args)?))),
    Form::new("in", 1..=ANY, |lower, args| {
        let mut steps = Steps::default();
        let subject = steps.hold(lower.expr(&args[0])?);
        let choices = lower.exprs(&args[1..])?.into_iter();
        Ok(steps.giving(any(choices.map(|choice| is(&subject, choice)).collect())))
    }),
    Form::new("errsafe", 1..=1, |lower, args| {
        Ok(Expr::native(&OR_NIL, [lower.expr(&args[0])?.thunk()]))
    }),
    Form::new("after", 1..=ANY, |lower, args| {
        Ok(call("protect", [lower.expr(&args[0])?.thunk(), lower.body(&args[1..])?.thunk()]))
    }),
    Form::new("point", 1..=ANY, |lower, args| lower.point(&args[0], &args[1..])),
    Form::new("catch", 0..=ANY, |lower, body| lower.point(&symbol("throw"), body)),
];

static OR_NIL: Native = Native::new("errsafe", 1..=1, |machine, args| {
    let result = machine.call(&args[0], &mut []);
    result.or_else(|error| if error.is_catchable() { Ok(Value::Nil) } else { Err(error) })
});

fn is(subject: &Var, other: Expr) -> Expr {
    call("is", [subject.get(), other])
}

fn all(tests: Vec<Expr>) -> Expr {
    Expr::chain(tests, |test, rest| Expr::branch(test, rest, Expr::nil()), true.into())
}

fn any(options: Vec<Expr>) -> Expr {
    Expr::chain(options, Expr::or, Value::Nil)
}

fn first_that_holds(
    clauses: impl DoubleEndedIterator<Item = (Expr, Expr)>,
    otherwise: Expr,
) -> Expr {
    clauses.rfold(otherwise, |otherwise, (test, then)| Expr::branch(test, then, otherwise))
}

/// Keeps `value` in `var`, and gives it.
fn kept(var: &Var, value: Expr) -> Expr {
    Expr::sequence([var.bind(value), var.get()])
}

impl Lowering<'_> {
    /// Lowers tests that alternate with their results, and may end in a result for no match.
    fn conditional(
        &mut self,
        forms: &[Value],
        test: impl Fn(&mut Self, &Value) -> Result<Expr>,
    ) -> Result<Expr> {
        let (clauses, otherwise) = forms.as_chunks();
        let clauses =
            clauses.iter().map(|[first, then]| Ok((test(self, first)?, self.expr(then)?)));
        let clauses = clauses.collect::<Result<Vec<_>>>()?;
        Ok(first_that_holds(clauses.into_iter(), self.body(otherwise)?))
    }

    /// Lowers keys that alternate with their results.
    fn cases(&mut self, subject: &Var, forms: &[Value]) -> Result<Expr> {
        self.conditional(forms, |_, key| Ok(is(subject, Expr::constant(key.clone()))))
    }

    /// Runs `body` with `name` bound to a function that leaves it.
    fn point(&mut self, name: &Value, body: &[Value]) -> Result<Expr> {
        Ok(call("ccc", [self.function(&Value::cons(name.clone(), Value::Nil), body, None)?]))
    }

    fn naming_it(&mut self, test: &Value) -> Result<Expr> {
        let test = self.expr(test)?;
        Ok(kept(&self.declare(&symbol("it"))?, test))
    }

    /// The code for `test`, and for `body` with `pattern` bound to the test's value.
    pub(super) fn test_and_bind(
        &mut self,
        pattern: &Value,
        test: &Value,
        body: &[Value],
    ) -> Result<(Expr, Expr)> {
        let result = Var::new();
        Ok((kept(&result, self.expr(test)?), self.with_bound(pattern, result.get(), body)?))
    }
}
