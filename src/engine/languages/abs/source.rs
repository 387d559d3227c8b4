//! The text of a function, which ABS rebuilds from the syntax tree: every operator in parentheses,
//! strings without their quotes, and statements run together.

use super::printer;
use super::reader::tree::{ForIn, Function, Node, Target, Tree};
use crate::engine::error::Result;
use crate::engine::kernel::text::append;
use crate::engine::limits::nest;
use crate::engine::value::Text;

/// What `str` gives for the function.
pub fn of(function: &Function) -> Result<Text> {
    let mut writer = Writer(String::new());
    writer.function(function)?;
    Ok(writer.0.into())
}

/// The name of a parameter that has no default, given the text of its function. Such parameters
/// come first, so no comma of a default comes before them.
pub fn parameter(function: &str, index: usize) -> Option<&str> {
    function.split(['(', ',', ')']).nth(index + 1).map(str::trim_start)
}

struct Writer(String);

impl Writer {
    fn text(&mut self, text: &str) -> Result<()> {
        append(&mut self.0, text)
    }

    /// Writes `layout` with one of `trees` in place of each `_`.
    fn fill<const N: usize>(&mut self, layout: &str, trees: [&Tree; N]) -> Result<()> {
        let mut trees = trees.into_iter();
        layout.split('_').try_for_each(|text| {
            self.text(text)?;
            trees.next().map_or(Ok(()), |tree| self.tree(tree))
        })
    }

    fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        parts: &[T],
        write: fn(&mut Self, &T) -> Result<()>,
    ) -> Result<()> {
        self.text(open)?;
        for (index, part) in parts.iter().enumerate() {
            self.text(if index == 0 { "" } else { ", " })?;
            write(self, part)?;
        }
        self.text(close)
    }

    fn function(&mut self, Function { name, params, body, .. }: &Function) -> Result<()> {
        self.text(&name.as_ref().map_or("f".to_owned(), |name| format!("f {name}")))?;
        self.list(["(", ")"], params, |writer, param| {
            writer.text(&param.name)?;
            param.default.iter().try_for_each(|default| writer.fill(" = _", [default]))
        })?;
        self.fill(" {_}", [body])
    }

    fn target(&mut self, target: &Target) -> Result<()> {
        match target {
            Target::Variable(name) => self.text(name),
            Target::Element(subject, index) => self.fill("(_[_])", [subject, index]),
            Target::Property(subject, name) => {
                self.fill("(_.", [subject])?;
                self.text(&format!("{name})"))
            }
        }
    }

    fn for_in(&mut self, ForIn { key, value, subject, body, if_empty }: &ForIn) -> Result<()> {
        let key = key.as_ref().map(|key| format!("{key}, ")).unwrap_or_default();
        self.text(&format!("for {key}{value}"))?;
        self.fill(" in __", [subject, body])?;
        if_empty.iter().try_for_each(|block| self.fill("else_", [block]))
    }

    fn tree(&mut self, tree: &Tree) -> Result<()> {
        nest(|| self.node(tree))
    }

    fn node(&mut self, node: &Node) -> Result<()> {
        match node {
            Node::Constant(value) => self.text(&printer::text(value)?),
            Node::Template(parts) | Node::Block(parts) => {
                parts.iter().try_for_each(|part| self.tree(part))
            }
            Node::Mention(name) => self.text(&format!("${name}")),
            Node::Arguments => self.text("..."),
            Node::Array(elements) => self.list(["[", "]"], elements, Self::tree),
            Node::Hash(parts) => {
                self.list(["{", "}"], parts.as_chunks().0, |writer, [key, value]| {
                    writer.fill("_:_", [key, value])
                })
            }
            Node::Function(function) => self.function(function),
            Node::Read(target) => self.target(target),
            Node::OptionalProperty(subject, name) => {
                self.fill("(_?.", [subject])?;
                self.text(&format!("{name})"))
            }
            Node::Slice { subject, start, end } => self.fill("(_[_:_])", [subject, start, end]),
            Node::Call(callee, args) => {
                self.tree(callee)?;
                self.list(["(", ")"], args, Self::tree)
            }
            Node::Method(method) => {
                self.fill(if method.is_optional { "_?." } else { "_." }, [&method.receiver])?;
                self.text(&method.name)?;
                self.list(["(", ")"], &method.args, Self::tree)
            }
            Node::Prefix(symbol, operand) => self.fill(&format!("({symbol}_)"), [operand]),
            Node::Infix(symbol, left, right) => {
                self.fill(&format!("(_ {symbol} _)"), [left, right])
            }
            Node::Assign(target, value) => {
                self.target(target)?;
                self.fill(" = _;", [value])
            }
            Node::Update(symbol, target, operand) => {
                self.text("(")?;
                self.target(target)?;
                self.fill(&format!(" {symbol}= _)"), [operand])
            }
            Node::Destructure(names, value) => {
                self.list(["", ""], names, |writer, name| writer.text(name))?;
                self.fill(" = _;", [value])
            }
            Node::If { test, then, otherwise } => match **otherwise {
                Node::Constant(_) => self.fill("if_ _", [test, then]),
                Node::If { .. } => self.fill("if_ _else _", [test, then, otherwise]),
                _ => self.fill("if_ _else iftrue _", [test, then, otherwise]),
            },
            Node::While { test, body } => self.fill("while_ _", [test, body]),
            Node::For { counter, start, test, step, body } => {
                self.text(&format!("for {counter}"))?;
                self.fill(" = _;;_;_;_", [start, test, step, body])
            }
            Node::ForIn(each) => self.for_in(each),
            Node::Break => self.text("break;"),
            Node::Continue => self.text("continue;"),
            Node::Return(value) => self.fill("return _;", [value]),
        }
    }
}
