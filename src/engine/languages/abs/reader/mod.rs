//! Reads ABS text into a syntax tree, by precedence climbing.

mod literal;
mod tokens;
pub mod tree;

pub use self::literal::{as_in_code, literal};
pub use self::tokens::ESCAPES;
use self::tokens::Token;
use self::tree::{ForIn, Function, Method, Node, Param, Target, Tree};
use crate::engine::cursor::Cursor;
use crate::engine::error::Result;
use crate::engine::limits::nest;
use crate::engine::value::Text;

/// Reads the statements of a whole program.
pub fn program(source: &str) -> Result<Vec<Tree>> {
    let cursor = Cursor::new(source);
    let mut reader = Reader {
        token: Token::End,
        start: cursor,
        end: cursor,
        opens_line: false,
        bracketed: false,
        uses_arguments: false,
    };
    reader.advance()?;
    let program = reader.statements()?;
    match reader.token {
        Token::End => Ok(program),
        _ => Err(reader.start.error("this `}` closes nothing")),
    }
}

/// How tightly an operator holds its operands, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Any,
    Logic,
    Equality,
    Order,
    Sum,
    Product,
    Range,
    Not,
    Postfix,
    Sign,
}

/// The level of a symbol that can follow an expression.
fn level(symbol: &str) -> Option<Level> {
    Some(match symbol {
        "&&" | "||" | "&" | "|" | "^" | "<<" | ">>" => Level::Logic,
        "==" | "!=" | "~" | "in" | "!in" => Level::Equality,
        "+=" | "-=" | "*=" | "/=" | "%=" | "**=" => Level::Equality,
        "<" | "<=" | ">" | ">=" | "<=>" => Level::Order,
        "+" | "-" => Level::Sum,
        "*" | "/" | "%" | "**" => Level::Product,
        ".." => Level::Range,
        "(" | "[" | "." | "?." => Level::Postfix,
        _ => return None,
    })
}

struct Reader<'a> {
    /// The next token, which lies between `start` and `end`.
    token: Token<'a>,
    start: Cursor<'a>,
    end: Cursor<'a>,
    opens_line: bool,
    /// Whether a bracket is open in this statement, so that no other can start.
    bracketed: bool,
    /// Whether the innermost function has had a `...` so far.
    uses_arguments: bool,
}

impl<'a> Reader<'a> {
    fn advance(&mut self) -> Result<Token<'a>> {
        self.opens_line = tokens::skip_space(&mut self.end);
        self.start = self.end;
        Ok(std::mem::replace(&mut self.token, tokens::token(&mut self.end)?))
    }

    fn at(&self, symbol: &str) -> bool {
        matches!(self.token, Token::Symbol(next) if next == symbol)
    }

    fn at_block_end(&self) -> bool {
        self.at("}") || matches!(self.token, Token::End)
    }

    fn eat(&mut self, symbol: &str) -> Result<bool> {
        if self.at(symbol) { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.start.expected(&format!("`{symbol}`"))) }
    }

    fn name(&mut self) -> Result<Text> {
        let Token::Name(name) = self.token else { return Err(self.start.expected("a name")) };
        self.advance().map(|_| name.into())
    }

    /// Reads what lies between an opening symbol, which has been read, and `close`.
    fn enclosed<T>(
        &mut self,
        bracketed: bool,
        close: &str,
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outside = std::mem::replace(&mut self.bracketed, bracketed);
        let read = inside(self)?;
        self.bracketed = outside;
        self.expect(close).map(|()| read)
    }

    /// Reads parts separated by commas up to `close`. Only a hash may end in a comma.
    fn list<T>(&mut self, close: &str, part: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.enclosed(true, close, |reader| {
            let mut parts = Vec::new();
            let mut more = !reader.at(close);
            while more {
                parts.push(part(reader)?);
                more = reader.eat(",")? && !(close == "}" && reader.at(close));
            }
            Ok(parts)
        })
    }

    fn block(&mut self) -> Result<Tree> {
        self.expect("{")?;
        Ok(Node::Block(self.enclosed(false, "}", Self::statements)?).into())
    }

    fn statements(&mut self) -> Result<Vec<Tree>> {
        let mut statements = Vec::new();
        while !self.at_block_end() {
            if !self.eat(";")? {
                statements.push(self.statement()?.into());
            }
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Result<Node> {
        if self.eat("return")? {
            let bare = self.at(";") || self.at_block_end();
            return Ok(Node::Return(if bare { Node::NULL.into() } else { self.expression()? }));
        }
        match self.operand(Level::Any)? {
            Node::Read(Target::Variable(first)) if self.at(",") => {
                let mut names = vec![first];
                while self.eat(",")? {
                    names.push(self.name()?);
                }
                self.expect("=")?;
                Ok(Node::Destructure(names, self.expression()?))
            }
            left if self.at("=") => Ok(Node::Assign(self.assigned(left)?, self.expression()?)),
            expression => Ok(expression),
        }
    }

    /// Reads the operator of an assignment to `left`.
    fn assigned(&mut self, left: Node) -> Result<Target> {
        match left {
            Node::Read(target) => self.advance().map(|_| target),
            _ => Err(self.start.error("only a name, an element or a property can be assigned")),
        }
    }

    fn expression(&mut self) -> Result<Tree> {
        Ok(self.operand(Level::Any)?.into())
    }

    /// Reads an expression whose operators all hold tighter than `outer`.
    fn operand(&mut self, outer: Level) -> Result<Node> {
        nest(|| {
            let mut left = self.primary()?;
            while let Token::Symbol(symbol) = self.token
                && let Some(level) = level(symbol).filter(|&level| level > outer)
                && !(self.opens_line && !self.bracketed && matches!(symbol, "(" | "["))
            {
                left = self.extend(left, symbol, level)?;
            }
            Ok(left)
        })
    }

    fn extend(&mut self, left: Node, symbol: &'static str, level: Level) -> Result<Node> {
        if let "+=" | "-=" | "*=" | "/=" | "%=" | "**=" = symbol {
            let operator = symbol.trim_end_matches('=');
            return Ok(Node::Update(operator, self.assigned(left)?, self.operand(level)?.into()));
        }
        self.advance()?;
        let left = left.into();
        match symbol {
            "(" => Ok(Node::Call(left, self.list(")", Self::expression)?)),
            "[" => self.enclosed(true, "]", |reader| reader.subscript(left)),
            "." | "?." => self.member(left, symbol == "?."),
            _ => Ok(Node::Infix(symbol, left, self.operand(level)?.into())),
        }
    }

    fn subscript(&mut self, subject: Tree) -> Result<Node> {
        let start =
            if self.at(":") { Node::Constant(0.0.into()).into() } else { self.expression()? };
        if !self.eat(":")? {
            return Ok(Node::Read(Target::Element(subject, start)));
        }
        let end = if self.at("]") { Node::NULL.into() } else { self.expression()? };
        Ok(Node::Slice { subject, start, end })
    }

    fn member(&mut self, receiver: Tree, is_optional: bool) -> Result<Node> {
        let name = match self.token {
            Token::Symbol(keyword) if keyword.starts_with(char::is_alphabetic) => {
                self.advance().map(|_| keyword.into())?
            }
            _ => self.name()?,
        };
        Ok(if (self.bracketed || !self.opens_line) && self.eat("(")? {
            let args = self.list(")", Self::expression)?;
            Node::Method(Method { receiver, name, args, is_optional })
        } else if is_optional {
            Node::OptionalProperty(receiver, name)
        } else {
            Node::Read(Target::Property(receiver, name))
        })
    }

    fn primary(&mut self) -> Result<Node> {
        let start = self.start;
        Ok(match self.advance()? {
            Token::Name(name) => Node::Read(Target::Variable(name.into())),
            Token::Number(number) => Node::Constant(number.into()),
            Token::Str(text) => tokens::template(&text)?,
            Token::Symbol("null") => Node::NULL,
            Token::Symbol(truth @ ("true" | "false")) => Node::Constant((truth == "true").into()),
            Token::Symbol(sign @ ("-" | "+")) => {
                Node::Prefix(sign, self.operand(Level::Sign)?.into())
            }
            Token::Symbol(not @ ("!" | "~")) => Node::Prefix(not, self.operand(Level::Not)?.into()),
            Token::Symbol("...") => {
                self.uses_arguments = true;
                Node::Arguments
            }
            Token::Symbol("(") => self.enclosed(true, ")", |reader| reader.operand(Level::Any))?,
            Token::Symbol("[") => Node::Array(self.list("]", Self::expression)?),
            Token::Symbol("{") => Node::Hash(self.list("}", Self::pair)?.into_flattened()),
            Token::Symbol("f") => self.function()?,
            Token::Symbol("if") => self.conditional()?,
            Token::Symbol("while") => Node::While { test: self.expression()?, body: self.block()? },
            Token::Symbol("for") => self.for_loop()?,
            Token::Symbol("break") => Node::Break,
            Token::Symbol("continue") => Node::Continue,
            Token::Symbol(_) | Token::End => return Err(start.expected("an expression")),
        })
    }

    fn pair(&mut self) -> Result<[Tree; 2]> {
        let key = self.expression()?;
        self.expect(":")?;
        Ok([key, self.expression()?])
    }

    fn function(&mut self) -> Result<Node> {
        let name = if matches!(self.token, Token::Name(_)) { Some(self.name()?) } else { None };
        let start = self.start;
        if !self.eat("(")? {
            return Err(start.expected("`(`, as `f` starts a function"));
        }
        let outer = std::mem::take(&mut self.uses_arguments);
        let params = self.list(")", |reader| {
            let name = reader.name()?;
            Ok(Param { name, default: reader.eat("=")?.then(|| reader.expression()).transpose()? })
        })?;
        if !params.is_sorted_by_key(|param| param.default.is_some()) {
            return Err(start.error("parameters with a default must come last"));
        }
        let body = self.block()?;
        let uses_arguments = std::mem::replace(&mut self.uses_arguments, outer);
        Ok(Node::Function(Function { name, params, body, uses_arguments }))
    }

    fn conditional(&mut self) -> Result<Node> {
        let (test, then) = (self.expression()?, self.block()?);
        let otherwise = if !self.eat("else")? {
            Node::NULL.into()
        } else if self.eat("if")? {
            nest(|| self.conditional())?.into()
        } else {
            self.block()?
        };
        Ok(Node::If { test, then, otherwise })
    }

    fn for_loop(&mut self) -> Result<Node> {
        let first = self.name()?;
        if self.eat("=")? {
            let start = self.expression()?;
            self.expect(";")?;
            let test = self.expression()?;
            self.expect(";")?;
            let step = self.statement()?.into();
            return Ok(Node::For { counter: first, start, test, step, body: self.block()? });
        }
        let (key, value) = if self.eat(",")? { (Some(first), self.name()?) } else { (None, first) };
        self.expect("in")?;
        let (subject, body) = (self.expression()?, self.block()?);
        let if_empty = self.eat("else")?.then(|| self.block()).transpose()?;
        Ok(Node::ForIn(ForIn { key, value, subject, body, if_empty }))
    }
}
