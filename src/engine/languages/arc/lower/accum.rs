//! The forms that bind a function which adds to a total.
//!
//! The items of an `accum` are a stack: a slot with a list of them, newest first.

use super::{Form, Local, Steps, assign, call, consuming};
use crate::engine::eval::{ANY, Expr, Lambda, Native, Var};
use crate::engine::kernel::list;
use crate::engine::value::{Slot, Value};

pub static FORMS: &[Form] = &[
    Form::new("accum", 1..=ANY, |lower, args| {
        let mut steps = Steps::default();
        let stack = steps.hold(Expr::native(&NEW_STACK, []));
        let function = steps.hold(unary(|item| push(&stack, item)));
        let collector = Local::Collector { function: function.clone(), stack: stack.clone() };
        lower.name_local(&args[0], collector)?;
        steps.run(lower.body(&args[1..])?);
        // Binding the name afresh lets go of the function, and so of its hold on the stack.
        steps.run(function.bind(Expr::nil()));
        Ok(steps.giving(consuming(&stack, |stack| Expr::native(&OLDEST_FIRST, [stack]))))
    }),
    Form::new("summing", 1..=ANY, |lower, args| {
        let mut steps = Steps::default();
        let count = steps.hold(Expr::constant(0));
        let more = assign(&count, call("+", [count.get(), Expr::constant(1)]));
        let function = unary(|counts| Expr::branch(counts, more, Expr::nil()));
        steps.run(lower.with_bound(&args[0], function, &args[1..])?);
        Ok(steps.giving(count.get()))
    }),
];

static NEW_STACK: Native =
    Native::new("accum", 0..=0, |_, _| Ok(Value::Slot(Slot::new(Value::Nil))));

static PUSH: Native = Native::new("accum", 2..=2, |_, args| {
    let item = args[1].take();
    let stack = args[0].slot()?;
    let items = Value::cons(item, stack.replace(Value::Nil));
    stack.replace(items.clone()).discard();
    Ok(items)
});

/// Unless the function has outlived its `accum`, nothing else holds the cells, and they are reused.
static OLDEST_FIRST: Native = Native::new("accum", 1..=1, |_, args| {
    let mut items = args[0].slot()?.get();
    args[0] = Value::Nil;
    list::drain(&mut items).reverse()
});

/// A call of an `accum`'s function by its name, which needs no call while the name means that.
pub fn add(function: &Var, stack: &Var, item: Expr) -> Expr {
    let mut steps = Steps::default();
    let item = steps.hold(item);
    steps.giving(
        function.unless_assigned(push(stack, item.get()), function.get().call([item.get()])),
    )
}

fn push(stack: &Var, item: Expr) -> Expr {
    Expr::native(&PUSH, [stack.get(), item])
}

fn unary(body: impl FnOnce(Expr) -> Expr) -> Expr {
    let parameter = Var::new();
    Lambda::new(vec![parameter.clone()]).with_body(body(parameter.get()))
}
