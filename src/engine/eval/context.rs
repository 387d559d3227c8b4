//! What a computation inherits from its caller: dynamic variables, and the fibers it belongs to.

use crate::engine::value::{Pair, Value};

/// A list of `(variable . value)` bindings, innermost first. A fiber is a binding of `Nil` to
/// whether it has been cancelled. Being a value, a context can be kept in other values.
#[derive(Clone, Default)]
pub struct Context(pub Value);

impl Context {
    #[must_use]
    pub fn with(&self, variable: Value, value: Value) -> Self {
        Self(Value::cons(Value::cons(variable, value), self.0.clone()))
    }

    pub fn lookup(&self, variable: &Value) -> Option<Value> {
        self.bindings().find(|binding| binding.head().is(variable)).map(|binding| binding.tail())
    }

    /// The context of a new fiber inside this one.
    #[must_use]
    pub fn fork(&self) -> Self {
        self.with(Value::Nil, false.into())
    }

    /// Cancels the innermost fiber, and with it all that it started.
    pub fn cancel(&self) {
        self.fibers().take(1).for_each(|fiber| fiber.set_tail(true.into()));
    }

    pub fn is_cancelled(&self) -> bool {
        self.fibers().any(|fiber| fiber.tail() == true.into())
    }

    fn fibers(&self) -> impl Iterator<Item = Pair> {
        self.bindings().filter(|binding| binding.head().is_nil())
    }

    fn bindings(&self) -> impl Iterator<Item = Pair> {
        let pair = |value| if let Value::Pair(pair) = value { Some(pair) } else { None };
        std::iter::successors(pair(self.0.clone()), move |cell| pair(cell.tail()))
            .filter_map(move |cell| pair(cell.head()))
    }
}
