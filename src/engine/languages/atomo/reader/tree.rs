//! The syntax tree of Atomo.

use super::super::library::messages::{self, ASSOCIATION, HOLE};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::limits::{Deep, nest};
use crate::engine::value::{Text, Value};

/// An expression. A pattern is written as one, too.
pub enum Node {
    Literal(Value),
    Name(Text),
    /// `_`, in a particle or a pattern.
    Hole,
    List(Deep<Vec<Node>>),
    Tuple(Deep<Vec<Node>>),
    Block(Deep<Block>),
    Send(Deep<Message>),
    Particle(Deep<Message>),
}

pub struct Block {
    pub params: Vec<Node>,
    pub body: Vec<Node>,
}

pub struct Message {
    /// A name, an operator, or all the keywords run together.
    pub selector: String,
    /// The receiver, then the arguments.
    pub parts: Vec<Node>,
}

impl Node {
    pub(super) fn send(selector: impl Into<String>, parts: Vec<Self>) -> Self {
        Self::Send(Deep::new(Message { selector: selector.into(), parts }))
    }

    /// The selector and the parts of a message that is sent.
    pub fn as_send(&self) -> Option<(&str, &[Self])> {
        if let Self::Send(message) = self {
            Some((&message.selector, &message.parts))
        } else {
            None
        }
    }

    /// The data that the node spells out, with nothing to run.
    pub fn constant(&self) -> Result {
        let all = |nodes: &[Self]| nodes.iter().map(Self::constant).collect::<Result<Vec<_>>>();
        let part = |node: &Self| if let Self::Hole = node { Ok(HOLE) } else { node.constant() };
        nest(|| match self {
            Self::Literal(value) => Ok(value.clone()),
            Self::List(elements) => Ok(all(elements)?.into()),
            Self::Tuple(elements) => Ok(messages::tuple(all(elements)?)),
            Self::Particle(message) => {
                let parts = message.parts.iter().map(part).collect::<Result<Vec<_>>>()?;
                Ok(messages::particle(&message.selector, parts))
            }
            _ if let Some(("->", sides)) = self.as_send() => {
                Ok(Value::record(&ASSOCIATION, all(sides)?))
            }
            _ => Err(Error::new(Kind::Syntax, "expected a literal")),
        })
    }
}
