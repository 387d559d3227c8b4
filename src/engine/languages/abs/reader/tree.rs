//! The syntax tree of ABS.

use crate::engine::limits::Deep;
use crate::engine::value::{Text, Value};

pub type Tree = Deep<Node>;

/// A statement or an expression.
pub enum Node {
    Constant(Value),
    /// A string that mentions variables, as its pieces.
    Template(Vec<Tree>),
    /// A `$name` in a string.
    Mention(Text),
    Array(Vec<Tree>),
    /// Keys and values in turn.
    Hash(Vec<Tree>),
    /// `...`
    Arguments,
    Function(Function),
    Read(Target),
    /// `subject?.name`
    OptionalProperty(Tree, Text),
    Slice {
        subject: Tree,
        start: Tree,
        end: Tree,
    },
    Call(Tree, Vec<Tree>),
    Method(Method),
    Prefix(&'static str, Tree),
    Infix(&'static str, Tree, Tree),
    Assign(Target, Tree),
    /// A compound assignment, with its operator less the `=`.
    Update(&'static str, Target, Tree),
    Destructure(Vec<Text>, Tree),
    Block(Vec<Tree>),
    If {
        test: Tree,
        then: Tree,
        otherwise: Tree,
    },
    While {
        test: Tree,
        body: Tree,
    },
    For {
        counter: Text,
        start: Tree,
        test: Tree,
        step: Tree,
        body: Tree,
    },
    ForIn(ForIn),
    Break,
    Continue,
    Return(Tree),
}

/// Something that can be read and assigned.
pub enum Target {
    Variable(Text),
    Element(Tree, Tree),
    Property(Tree, Text),
}

pub struct Function {
    pub name: Option<Text>,
    pub params: Vec<Param>,
    pub body: Tree,
    /// Whether `...` occurs in it, outside any inner function.
    pub uses_arguments: bool,
}

/// `receiver.name(args)`
pub struct Method {
    pub receiver: Tree,
    pub name: Text,
    pub args: Vec<Tree>,
    /// Whether it is written with `?.`.
    pub is_optional: bool,
}

pub struct Param {
    pub name: Text,
    pub default: Option<Tree>,
}

/// `for key, value in subject { body } else { if_empty }`
pub struct ForIn {
    pub key: Option<Text>,
    pub value: Text,
    pub subject: Tree,
    pub body: Tree,
    pub if_empty: Option<Tree>,
}

impl From<Node> for Tree {
    fn from(node: Node) -> Self {
        Self::new(node)
    }
}

impl Node {
    pub const NULL: Self = Self::Constant(Value::Nil);
}
