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
    Function {
        name: Option<Text>,
        params: Vec<Param>,
        body: Tree,
    },
    Read(Target),
    Slice {
        subject: Tree,
        start: Tree,
        end: Tree,
    },
    Call(Tree, Vec<Tree>),
    Method {
        receiver: Tree,
        name: Text,
        args: Vec<Tree>,
    },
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
