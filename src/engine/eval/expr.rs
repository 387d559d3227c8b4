//! The form that every language lowers to.

use std::cell::Cell;
use std::rc::Rc;

use super::{Global, Native};
use crate::engine::limits::Deep;
use crate::engine::value::{Text, Value};

/// A local variable. Its identity is all that matters; the language keeps its name.
#[derive(Clone, Default)]
pub struct Var(pub(super) Rc<Facts>);

/// What is learnt of a variable before it is compiled.
#[derive(Default)]
pub(super) struct Facts {
    /// How many functions enclose its declaration.
    pub level: Cell<usize>,
    pub home: Cell<Home>,
    pub assigned: Cell<bool>,
    pub captured: Cell<bool>,
}

/// Where a variable lives in the function that declares it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Home {
    /// It never has a value.
    #[default]
    Nowhere,
    Slot(usize),
    /// It is the running function.
    This,
}

impl Var {
    pub fn new() -> Self {
        Self::default()
    }

    /// The expression that reads the variable.
    pub fn get(&self) -> Expr {
        Node::Get(self.clone()).into()
    }

    /// Reads the variable, or gives `otherwise` while it is `Unset`.
    pub fn get_or(&self, otherwise: Expr) -> Expr {
        Node::GetOr(self.clone(), otherwise).into()
    }

    /// `shortcut`, which may rely on the value that the variable is bound to, unless code anywhere
    /// assigns it, and then `general`. The other one is never compiled.
    pub fn unless_assigned(&self, shortcut: Expr, general: Expr) -> Expr {
        Node::UnlessAssigned(self.clone(), shortcut, general).into()
    }

    /// Declares the variable; each time this runs it is a new one. It must precede every use.
    pub fn bind(&self, value: Expr) -> Expr {
        Node::Bind(self.clone(), value).into()
    }

    /// Whether closures share the variable through a slot, instead of copying its value.
    pub(super) fn is_boxed(&self) -> bool {
        self.0.assigned.get() && self.0.captured.get()
    }
}

/// Something that can be assigned.
#[derive(Clone)]
pub enum Place {
    Local(Var),
    Global(Rc<Global>),
}

impl Place {
    /// Gives what the place holds, which may be `Unset`.
    pub fn peek(&self) -> Expr {
        match self {
            Self::Local(var) => var.get(),
            Self::Global(global) => Node::Peek(global.clone()).into(),
        }
    }

    /// Stores `value`, and gives it.
    pub fn assign(self, value: Expr) -> Expr {
        Node::Assign(self.assigned(), value).into()
    }

    /// Stores `(combine current operand)`, and gives `Nil`. The value is moved out for the call,
    /// so `combine` can extend a container that nothing else holds. `combine` must not run programs,
    /// and must leave its first argument alone if it fails. `current` is read if the place is `Unset`.
    pub fn update(self, current: Expr, combine: &'static Native, operand: Expr) -> Expr {
        Node::Update { place: self.assigned(), current, combine, operand }.into()
    }

    fn assigned(self) -> Self {
        if let Self::Local(var) = &self {
            var.0.assigned.set(true);
        }
        self
    }
}

/// What a function does with arguments beyond its parameters.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Surplus {
    #[default]
    Refuse,
    Ignore,
    /// The last parameter receives them as an array.
    Gather,
}

/// The head of a function.
#[derive(Default)]
pub struct Lambda {
    /// What the function is called where it is printed.
    pub name: Option<Text>,
    pub params: Vec<Var>,
    /// How many arguments a call needs. Later parameters are `Unset` when theirs is missing.
    pub required: usize,
    pub surplus: Surplus,
    /// Variables that start each call `Unset`.
    pub locals: Vec<Var>,
    /// A variable that holds the function itself, and must not be assigned.
    pub this: Option<Var>,
}

impl Lambda {
    /// A function that takes exactly these parameters.
    pub fn new(params: Vec<Var>) -> Self {
        Self { required: params.len(), params, ..Self::default() }
    }

    /// The expression that makes the function.
    pub fn with_body(self, body: Expr) -> Expr {
        Node::Lambda(Box::new(Abstraction { head: self, body, slots: Cell::new(0) })).into()
    }
}

pub(super) struct Abstraction {
    pub head: Lambda,
    pub body: Expr,
    pub slots: Cell<usize>,
}

/// An expression. Operands run from left to right, and a call in tail position uses no stack.
pub struct Expr(pub(super) Deep<Node>);

pub(super) enum Node {
    Constant(Value),
    Get(Var),
    GetOr(Var, Expr),
    UnlessAssigned(Var, Expr, Expr),
    Global(Rc<Global>),
    Peek(Rc<Global>),
    Bind(Var, Expr),
    Assign(Place, Expr),
    Update { place: Place, current: Expr, combine: &'static Native, operand: Expr },
    Sequence(Vec<Expr>),
    If(Expr, Expr, Expr),
    After(Expr, Expr),
    Loop { test: Expr, body: Expr, step: Expr },
    Break,
    Continue,
    Return(Expr),
    Lambda(Box<Abstraction>),
    Call(Expr, Vec<Expr>),
    Array(Vec<Expr>),
}

impl From<Node> for Expr {
    fn from(node: Node) -> Self {
        Self(Deep::new(node))
    }
}

impl Expr {
    pub fn constant(value: impl Into<Value>) -> Self {
        Node::Constant(value.into()).into()
    }

    pub fn nil() -> Self {
        Self::constant(Value::Nil)
    }

    pub fn global(global: Rc<Global>) -> Self {
        Node::Global(global).into()
    }

    /// Runs each in turn and gives the last one's value, or `Nil` if there is none.
    pub fn sequence(steps: impl Into<Vec<Self>>) -> Self {
        match <[Self; 1]>::try_from(steps.into()) {
            Ok([only]) => only,
            Err(steps) => Node::Sequence(steps).into(),
        }
    }

    /// If `test` is pending, so is the result: the branch runs when the test has arrived.
    pub fn branch(test: Self, then: Self, otherwise: Self) -> Self {
        Node::If(test, then, otherwise).into()
    }

    /// Runs `then` once the value of `self` has arrived.
    pub fn after(self, then: Self) -> Self {
        Node::After(self, then).into()
    }

    /// `self` if it is false, else `other`.
    pub fn and(self, other: Self) -> Self {
        let left = Var::new();
        Self::sequence([left.bind(self), Self::branch(left.get(), other, left.get())])
    }

    /// `self` if it is true, else `other`.
    pub fn or(self, other: Self) -> Self {
        let left = Var::new();
        Self::sequence([left.bind(self), Self::branch(left.get(), left.get(), other)])
    }

    /// Combines `operands` from the right with `join`, such as [`Self::or`]. With none, it is `empty`.
    pub fn chain(operands: Vec<Self>, join: fn(Self, Self) -> Self, empty: Value) -> Self {
        let joined = operands.into_iter().rev().reduce(|rest, first| join(first, rest));
        joined.unwrap_or_else(|| Self::constant(empty))
    }

    /// Runs `body` and then `step` while `test` holds, and gives `Nil`.
    pub fn repeat(test: Self, body: Self, step: Self) -> Self {
        Node::Loop { test, body, step }.into()
    }

    /// Leaves the innermost loop.
    pub fn break_loop() -> Self {
        Node::Break.into()
    }

    /// Goes on to the innermost loop's step.
    pub fn continue_loop() -> Self {
        Node::Continue.into()
    }

    /// Leaves the function, or the program, with the value of `self`.
    pub fn returned(self) -> Self {
        Node::Return(self).into()
    }

    pub fn call(self, args: impl Into<Vec<Self>>) -> Self {
        Node::Call(self, args.into()).into()
    }

    /// Calls a library function, whatever programs have done to its name.
    pub fn native(native: &'static Native, args: impl Into<Vec<Self>>) -> Self {
        Self::constant(native).call(args)
    }

    /// Makes a new array.
    pub fn array(elements: impl Into<Vec<Self>>) -> Self {
        Node::Array(elements.into()).into()
    }

    /// A function of no arguments with `self` as its body.
    pub fn thunk(self) -> Self {
        Lambda::default().with_body(self)
    }

    /// The expression without any reads of variables that never have a value, and without the choices
    /// of [`Var::unless_assigned`].
    pub(super) fn simplified(&self) -> &Node {
        let mut node = &*self.0;
        loop {
            node = match node {
                Node::GetOr(var, otherwise) if var.0.home.get() == Home::Nowhere => &otherwise.0,
                Node::UnlessAssigned(var, _, general) if var.0.assigned.get() => &general.0,
                Node::UnlessAssigned(_, shortcut, _) => &shortcut.0,
                _ => return node,
            };
        }
    }
}
