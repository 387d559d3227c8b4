//! The forms that read from a string, or print into one.

use super::{Form, Steps, call};
use crate::engine::eval::{ANY, Expr};

pub static FORMS: &[Form] = &[
    Form::new("w/instring", 2..=ANY, |lower, args| {
        let port = call("instring", [lower.expr(&args[1])?]);
        lower.with_bound(&args[0], port, &args[2..])
    }),
    Form::new("w/outstring", 1..=ANY, |lower, args| {
        lower.with_bound(&args[0], call("outstring", []), &args[1..])
    }),
    Form::new("w/stdin", 1..=ANY, |lower, args| {
        Ok(reading(lower.expr(&args[0])?, lower.body(&args[1..])?))
    }),
    Form::new("w/stdout", 1..=ANY, |lower, args| {
        Ok(writing(lower.expr(&args[0])?, lower.body(&args[1..])?))
    }),
    Form::new("fromstring", 1..=ANY, |lower, args| {
        Ok(reading(call("instring", [lower.expr(&args[0])?]), lower.body(&args[1..])?))
    }),
    Form::new("tostring", 0..=ANY, |lower, body| {
        let mut steps = Steps::default();
        let port = steps.hold(call("outstring", []));
        steps.run(writing(port.get(), lower.body(body)?));
        Ok(steps.giving(call("inside", [port.get()])))
    }),
];

fn reading(port: Expr, body: Expr) -> Expr {
    call("call-w/stdin", [port, body.thunk()])
}

fn writing(port: Expr, body: Expr) -> Expr {
    call("call-w/stdout", [port, body.thunk()])
}
