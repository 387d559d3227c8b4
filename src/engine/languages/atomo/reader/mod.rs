//! Reads source text into a tree of messages.

mod tokens;
pub mod tree;

pub use self::tokens::ESCAPES;
use self::tokens::{Token, Tokens, is_operator};
use self::tree::{Block, Message, Node};
use super::library::messages::SCOPE;
use crate::engine::error::Result;
use crate::engine::limits::{Deep, nest};

/// The expressions of a program.
pub fn program(source: &str) -> Result<Vec<Node>> {
    Reader::new(source)?.sequence(&Token::End, "`,` or the end of the code")
}

/// The value of text that is exactly one literal.
pub fn literal(text: &str) -> Result {
    let mut reader = Reader::new(text)?;
    let node = reader.expression(0)?;
    reader.expect(&Token::End, "the end of the value")?;
    node.constant()
}

/// An operator's level, and the lowest level that its right operand may hold.
fn precedence(operator: &str) -> (u8, u8) {
    match operator {
        "=" => (0, 0),
        "||" => (2, 2),
        "&&" => (3, 3),
        "==" | "/=" | "<" | "<=" | ">" | ">=" => (4, 5),
        "." | "->" => (5, 5),
        ".." | "<<" | ">>" => (5, 6),
        "+" | "-" => (6, 7),
        "*" | "/" | "%" => (7, 8),
        "^" => (8, 8),
        _ => (9, 10),
    }
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    /// The column at which the current expression began. A line to the right of it continues it.
    margin: usize,
}

impl<'a> Reader<'a> {
    fn new(source: &'a str) -> Result<Self> {
        let mut tokens = Tokens::new(source)?;
        tokens.starts_line = false;
        Ok(Self { tokens, margin: 0 })
    }

    /// The next token of the current expression.
    fn peek(&self) -> &Token<'a> {
        let cut_off = self.tokens.starts_line && self.tokens.column <= self.margin;
        if cut_off { &Token::End } else { &self.tokens.token }
    }

    fn eat(&mut self, token: &Token<'_>) -> Result<bool> {
        let found = self.tokens.token == *token;
        if found {
            self.tokens.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, token: &Token<'_>, what: &str) -> Result<()> {
        if self.eat(token)? { Ok(()) } else { Err(self.tokens.start.expected(what)) }
    }

    /// Runs `read` with the margin at the next token.
    fn aligned<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::replace(&mut self.margin, self.tokens.column);
        self.tokens.starts_line = false;
        let result = read(self);
        self.margin = outer;
        result
    }

    /// Expressions between separators or line breaks, and then `close`.
    fn sequence(&mut self, close: &Token<'_>, what: &str) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        while !self.eat(close)? {
            nodes.push(self.aligned(|reader| reader.expression(0))?);
            let separated = self.eat(&Token::Mark(','))? || self.tokens.starts_line;
            if self.tokens.token != *close && (!separated || self.tokens.token == Token::End) {
                return Err(self.tokens.start.expected(what));
            }
        }
        Ok(nodes)
    }

    /// Operands joined by operators of the level `lowest` and above.
    fn expression(&mut self, lowest: u8) -> Result<Node> {
        nest(|| {
            let receiver = match self.peek() {
                Token::Keyword(_) => Node::Literal(SCOPE),
                _ => self.chain()?,
            };
            let operand = self.keywords(receiver)?;
            self.operators(operand, lowest)
        })
    }

    /// Each operator puts `left` one level deeper in the tree, so each counts as nesting.
    fn operators(&mut self, left: Node, lowest: u8) -> Result<Node> {
        if let Token::Operator(operator) = *self.peek()
            && let (level, right) = precedence(operator)
            && level >= lowest
        {
            self.tokens.advance()?;
            let send = Node::send(operator, vec![left, self.expression(right)?]);
            return nest(|| self.operators(send, lowest));
        }
        Ok(left)
    }

    /// The keyword message to `receiver`, if one comes next.
    fn keywords(&mut self, receiver: Node) -> Result<Node> {
        if !matches!(self.peek(), Token::Keyword(_)) {
            return Ok(receiver);
        }
        let (mut selector, mut parts) = (String::new(), vec![receiver]);
        while let Token::Keyword(keyword) = *self.peek() {
            self.tokens.advance()?;
            selector.push_str(keyword);
            parts.push(self.chain()?);
        }
        Ok(Node::send(selector, parts))
    }

    /// A primary, and the unary and parenthesised messages that follow it.
    fn chain(&mut self) -> Result<Node> {
        let primary = self.primary()?;
        self.links(primary)
    }

    fn links(&mut self, receiver: Node) -> Result<Node> {
        let send = match self.peek() {
            Token::Name(_) => self.message(receiver)?,
            Token::Mark('(') => self.parenthesised(|reader| reader.message(receiver))?,
            _ => return Ok(receiver),
        };
        nest(|| self.links(send))
    }

    fn parenthesised(&mut self, read: impl FnOnce(&mut Self) -> Result<Node>) -> Result<Node> {
        self.expect(&Token::Mark('('), "`(`")?;
        let node = nest(|| self.aligned(read))?;
        self.expect(&Token::Mark(')'), "`)`")?;
        Ok(node)
    }

    /// One message of any kind, whose receiver has been read or is left out.
    fn message(&mut self, receiver: Node) -> Result<Node> {
        match *self.peek() {
            Token::Keyword(_) => self.keywords(receiver),
            Token::Name(name) => {
                self.tokens.advance()?;
                Ok(Node::send(name, vec![receiver]))
            }
            Token::Operator(operator) => {
                self.tokens.advance()?;
                Ok(Node::send(operator, vec![receiver, self.expression(0)?]))
            }
            _ => Err(self.tokens.start.expected("a message")),
        }
    }

    fn primary(&mut self) -> Result<Node> {
        let start = self.tokens.start;
        if *self.peek() == Token::End && self.tokens.token != Token::End {
            return Err(start.expected("a value on the same line, or on an indented one"));
        }
        Ok(match self.tokens.advance()? {
            Token::Literal(value) => Node::Literal(value),
            Token::Name("_") => Node::Hole,
            Token::Name(name) => Node::Name(name.into()),
            Token::Selector(selector) => bare_particle(selector),
            Token::Mark('@') => self.parenthesised(Self::particle)?,
            Token::Mark('{') => self.block()?,
            Token::Mark('[') => {
                Node::List(Deep::new(self.sequence(&Token::Mark(']'), "`,` or `]`")?))
            }
            Token::Mark('(') => {
                match <[Node; 1]>::try_from(self.sequence(&Token::Mark(')'), "`,` or `)`")?) {
                    Ok([grouped]) => grouped,
                    Err(elements) => Node::Tuple(Deep::new(elements)),
                }
            }
            _ => return Err(start.expected("a value")),
        })
    }

    /// What stands between `@(` and `)`.
    fn particle(&mut self) -> Result<Node> {
        let start = self.tokens.start;
        let node = match self.peek() {
            Token::Keyword(_) | Token::Operator(_) => self.message(Node::Hole)?,
            _ => self.expression(0)?,
        };
        match node {
            Node::Send(message) => Ok(Node::Particle(message)),
            Node::Name(name) => Ok(bare_particle(&name)),
            _ => Err(start.error("a particle must hold a message")),
        }
    }

    fn block(&mut self) -> Result<Node> {
        let mut params = Vec::new();
        if self.has_params()? {
            while !self.eat(&Token::Mark('|'))? {
                params.push(self.aligned(Self::primary)?);
            }
        }
        let body = self.sequence(&Token::Mark('}'), "`,` or `}`")?;
        Ok(Node::Block(Deep::new(Block { params, body })))
    }

    /// Whether a `|` comes before any brace, which no pattern holds.
    fn has_params(&self) -> Result<bool> {
        let mut ahead = self.tokens.clone();
        while !matches!(ahead.token, Token::Mark('|' | '{' | '}') | Token::End) {
            ahead.advance()?;
        }
        Ok(ahead.token == Token::Mark('|'))
    }
}

/// The particle whose receiver and arguments are all holes.
fn bare_particle(selector: &str) -> Node {
    let arguments = if is_operator(selector) { 1 } else { selector.matches(':').count() };
    let parts = (0..=arguments).map(|_| Node::Hole).collect();
    Node::Particle(Deep::new(Message { selector: selector.to_owned(), parts }))
}
