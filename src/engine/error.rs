//! Why code failed, in terms that each language then puts in its own words.

use std::borrow::Cow;
use std::ops::{Deref, DerefMut};

use super::value::Value;

/// The result of anything that can raise or pass a limit.
pub type Result<T = Value> = std::result::Result<T, Error>;

/// A failure. It is one pointer wide, so that a [`Result`] is no larger than a [`Value`].
#[derive(Debug)]
pub struct Error(Box<Details>);

/// What is known of an [`Error`].
#[derive(Debug)]
pub struct Details {
    pub kind: Kind,
    pub message: Cow<'static, str>,
    /// The value at fault, or the value raised.
    pub culprit: Option<Value>,
    /// The library function that failed, and its arguments.
    pub call: Option<(&'static str, Vec<Value>)>,
    /// The fewest arguments that would do, if the kind is [`Kind::Arity`].
    pub required: usize,
    /// The name of the compiled function that was given the wrong number of arguments.
    pub callee: Option<String>,
    /// Whether the language has had its chance to resume; callers further out only pass it on.
    pub signalled: bool,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Code that does not parse, or a form of the wrong shape.
    Syntax,
    /// A name with no value; the culprit is the name.
    Unbound,
    /// An argument of the wrong type.
    Type,
    /// The wrong number of arguments.
    Arity,
    /// A call of something that is no function.
    NotCallable,
    /// An index or a size out of range.
    Range,
    /// A division by zero, or the like.
    Arithmetic,
    /// An error that only one language has, under that language's name for it.
    Named(&'static str),
    /// A value that the program raised; it is the culprit.
    Raised,
    /// The running fiber was cancelled. It unwinds to the nearest one that was not.
    Cancelled,
    /// A jump out of the calls in progress. The culprit says where to, and with what value.
    Escape,
    /// A limit, a deadlock, or something the engine does not do. No program can catch it.
    Stopped,
}

impl Error {
    #[cold]
    pub fn new(kind: Kind, message: impl Into<Cow<'static, str>>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            kind,
            message,
            culprit: None,
            call: None,
            required: 0,
            callee: None,
            signalled: false,
        }))
    }

    /// A [`Kind::Type`] error, where `expected` reads like "an array".
    #[cold]
    pub fn not(expected: &str, culprit: &Value) -> Self {
        Self::new(Kind::Type, format!("not {expected}")).about(culprit.clone())
    }

    /// The error for a name that has no value.
    pub fn unbound(name: &str) -> Self {
        Self::new(Kind::Unbound, "unknown name").about(Value::symbol(name))
    }

    /// The error for calling a value that is no function.
    pub fn not_callable(callee: &Value) -> Self {
        Self::new(Kind::NotCallable, "not a function").about(callee.clone())
    }

    /// The error that carries a value raised by the program.
    pub fn raised(value: Value) -> Self {
        Self::new(Kind::Raised, "").about(value)
    }

    /// The error for a part of a language that the engine leaves out.
    pub fn unsupported(what: &str) -> Self {
        Self::new(Kind::Stopped, format!("{what} is not supported by the built-in engine"))
    }

    /// Names the value at fault.
    #[must_use]
    pub fn about(mut self, culprit: Value) -> Self {
        self.culprit = Some(culprit);
        self
    }

    /// Names the function or form that failed, unless one inside it has been named.
    #[must_use]
    pub fn in_call(mut self, name: &'static str, args: &[Value]) -> Self {
        if !self.signalled && self.is_catchable() {
            self.call.get_or_insert_with(|| (name, args.to_vec()));
        }
        self
    }

    /// Blames a passed limit on the innermost macro that was being expanded.
    #[must_use]
    pub fn while_expanding(mut self, name: &str) -> Self {
        const CAUSE: &str = "while expanding the macro";
        if self.kind == Kind::Stopped && !self.message.contains(CAUSE) {
            self.message = format!("{} {CAUSE} `{name}`", self.message).into();
        }
        self
    }

    /// Whether a program's own error handling may see this error.
    pub fn is_catchable(&self) -> bool {
        !matches!(self.kind, Kind::Stopped | Kind::Cancelled | Kind::Escape)
    }
}

impl Deref for Error {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Error {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}
