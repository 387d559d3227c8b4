//! The built-in macros, each a function from forms to a form.
//!
//! An expansion names built-ins under `p.`, so it means the same whatever a program has bound.

use super::super::reader::QUOTE;
use super::super::{form, is_true};
use super::bad_args;
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::value::{Entries, Value};

pub static NATIVES: &[Native] = &[
    Native::new("quote", 1..=1, |_, args| Ok(form![QUOTE, args[0].take()])).lazy(0..=0),
    Native::new("gensym!", 0..=0, |machine, _| Ok(gensym(machine))),
    Native::new("macro.if", 0..=ANY, |_, args| Ok(conditional(args))),
    Native::new("macro.unless", 2..=2, |_, args| {
        Ok(conditional(&[args[0].take(), Value::Nil, args[1].take()]))
    }),
    Native::new("macro.assert", 2..=2, |_, args| {
        Ok(conditional(&[args[0].take(), Value::Nil, form!["p.raise", args[1].take()]]))
    }),
    Native::new("macro.comment", 0..=ANY, |_, _| Ok(Value::Nil)),
    Native::new(r"macro.\ macro.λ", 0..=ANY, |_, args| Ok(form!["p.fn-", "_", args.to_vec()])),
    Native::new(r"macro.\x macro.λx", 0..=ANY, |_, args| Ok(form!["p.fn-", "x", args.to_vec()])),
    Native::new(r"macro.\y macro.λy", 0..=ANY, |_, args| Ok(form!["p.fn-", "y", args.to_vec()])),
    Native::new(r"macro.\z macro.λz", 0..=ANY, |_, args| Ok(form!["p.fn-", "z", args.to_vec()])),
    Native::new(r"macro.\xy macro.λxy", 0..=ANY, |_, args| {
        Ok(form!["p.fn-", "x", "y", args.to_vec()])
    }),
    Native::new("macro.-> macro.→", 1..=ANY, |_, args| {
        Ok(thread(args[0].clone(), &args[1..], 1))
    }),
    Native::new("macro.->> macro.↠", 1..=ANY, |_, args| {
        Ok(thread(args[0].clone(), &args[1..], ANY))
    }),
    Native::new(r"macro.\-> macro.λ→", 0..=ANY, |machine, args| {
        Ok(threading_function(machine, args, 1))
    }),
    Native::new(r"macro.\->> macro.λ↠", 0..=ANY, |machine, args| {
        Ok(threading_function(machine, args, ANY))
    }),
    Native::new("macro.any=?", 1..=ANY, |machine, args| {
        let name = gensym(machine);
        let tests = args[1..].iter().map(|other| form!["p.=", name.clone(), other.clone()]);
        let any = Value::from_iter(["p.or".into()].into_iter().chain(tests));
        Ok(form!["p.let", name, args[0].take(), any])
    }),
    Native::new("macro.case=", 1..=ANY, |machine, args| {
        let name = gensym(machine);
        for [case, _] in args[1..].as_chunks_mut().0 {
            *case = form!["p.=", name.clone(), case.take()];
        }
        Ok(form!["p.let", name, args[0].take(), conditional(&args[1..])])
    }),
    Native::new("macro.doTimes", 2..=2, |machine, args| {
        let (again, left) = (gensym(machine), gensym(machine));
        let state = |count| Entries::from_iter([(left.clone(), count)]);
        let step = form![
            "p.await",
            args[1].take(),
            form![again.clone(), state(form!["p.dec", left.clone()])]
        ];
        let body = conditional(&[form!["p.pos?", left.clone()], step]);
        Ok(form!["p.loopAs", again, state(args[0].take()), body])
    }),
    Native::new("macro.catch", 1..=ANY, |machine, args| handled(machine, "p.catchWith", args)),
    Native::new("macro.resume", 1..=ANY, |machine, args| handled(machine, "p.resumeWith", args)),
];

/// A name that no program has written: the reader would normalise its last character away.
pub fn gensym(machine: &mut Machine) -> Value {
    format!("gensym{}ª", machine.serial()).into()
}

/// Tests and their branches, then perhaps a default. A branch that cannot be reached is left out.
fn conditional(forms: &[Value]) -> Value {
    let (clauses, default) = forms.as_chunks();
    clauses.iter().rfold(default.first().cloned().unwrap_or_default(), |otherwise, [test, then]| {
        match test {
            Value::Str(_) | Value::Array(_) | Value::Table(_) if is_true(test) => {
                form!["p.if", test.clone(), then.clone(), otherwise]
            }
            constant if is_true(constant) => then.clone(),
            _ => otherwise,
        }
    })
}

/// Makes `value` an argument of each step in turn, at `place` or as near as it can be.
fn thread(value: Value, steps: &[Value], place: usize) -> Value {
    steps.iter().fold(value, |value, step| {
        let mut call = match step {
            Value::Array(call) if call.get(0).is_some_and(|callee| callee != QUOTE.into()) => {
                call.items().to_vec()
            }
            callee => vec![callee.clone()],
        };
        call.insert(place.min(call.len()), value);
        call.into()
    })
}

fn threading_function(machine: &mut Machine, steps: &[Value], place: usize) -> Value {
    let name = gensym(machine);
    form!["p.fn-", name.clone(), thread(name, steps, place)]
}

/// Runs `args[0]` under a handler made of the clauses after it, which passes other signals on.
fn handled(machine: &mut Machine, install: &str, args: &[Value]) -> Result {
    if args.len().is_multiple_of(2) {
        return Err(bad_args("expected an odd number of arguments"));
    }
    let name = gensym(machine);
    let mut case = vec!["p.case".into(), name.clone()];
    case.extend(args[1..].iter().cloned().chain(["_".into(), form!["p.raise", name.clone()]]));
    Ok(form![install, form!["p.fn-", name, case], args[0].clone()])
}
