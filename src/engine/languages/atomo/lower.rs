//! Lowers messages to the core. Programs define no methods, so each selector is resolved here.

use super::library::LIBRARY;
use super::library::errors::{MISMATCH, UNKNOWN_SELECTOR};
use super::library::messages::{self, HOLE, PARTICLE, RECORD, TUPLE};
use super::reader::tree::{Block, Message, Node};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{Expr, Lambda, Machine, OpenScopes, Pattern, Surplus, Var};
use crate::engine::limits::{Deep, nest};
use crate::engine::value::{Text, Value};

/// The operators that are not methods.
pub const FORMS: [&str; 5] = ["=", "&&", "||", "<<", ">>"];

pub fn program(machine: &mut Machine, nodes: &[Node]) -> Result<Expr> {
    let mut lowering = Lowering { machine, scopes: OpenScopes::default(), locals: Vec::new() };
    let body = lowering.body(nodes)?;
    if lowering.locals.is_empty() {
        return Ok(body);
    }
    Ok(Lambda { locals: lowering.locals, ..Lambda::default() }.with_body(body).call([]))
}

struct Lowering<'a> {
    machine: &'a mut Machine,
    scopes: OpenScopes,
    /// The variables of the scopes that have ended in the function being lowered.
    locals: Vec<Var>,
}

impl Lowering<'_> {
    fn body(&mut self, nodes: &[Node]) -> Result<Expr> {
        let Some((last, steps)) = nodes.split_last() else {
            return Ok(Expr::constant(messages::tuple([])));
        };
        let mut steps = steps.iter().map(|step| self.step(step)).collect::<Result<Vec<_>>>()?;
        steps.push(self.expr(last)?);
        Ok(Expr::sequence(steps))
    }

    /// An expression whose value is dropped, so a pattern may take a list apart in place.
    fn step(&mut self, node: &Node) -> Result<Expr> {
        match node.as_send() {
            Some(("=", [pattern, value])) => self.binding(pattern, value, |_| Expr::nil()),
            _ => self.expr(node),
        }
    }

    fn exprs(&mut self, nodes: &[Node]) -> Result<Vec<Expr>> {
        nodes.iter().map(|node| self.expr(node)).collect()
    }

    fn expr(&mut self, node: &Node) -> Result<Expr> {
        nest(|| match node {
            Node::Literal(value) => Ok(Expr::constant(value.clone())),
            Node::Name(name) => self.machine.untraced(|machine| self.scopes.read(machine, name)),
            Node::Hole => Err(syntax("`_` stands only in a pattern, or for a part of a particle")),
            Node::List(elements) => Ok(Expr::array(self.exprs(elements)?)),
            Node::Tuple(elements) => {
                Ok(Expr::native(&RECORD, after([Value::Token(&TUPLE)], self.exprs(elements)?)))
            }
            Node::Block(block) => self.block(block),
            Node::Send(message) => self.send(message),
            Node::Particle(message) => self.particle(message),
        })
    }

    fn send(&mut self, Message { selector, parts }: &Message) -> Result<Expr> {
        self.machine.note_use(selector);
        Ok(match (selector.as_str(), parts.as_slice()) {
            ("=", [pattern, value]) => self.binding(pattern, value, Var::get)?,
            ("<<", [list, element]) => self.update(list, "push:", element)?,
            (">>", [element, list]) => self.update(list, "cons:", element)?,
            ("&&", [left, right]) => self.expr(left)?.and(self.expr(right)?),
            ("||", [left, right]) => self.expr(left)?.or(self.expr(right)?),
            ("if:then:else:", [Node::Literal(_), test, Node::Block(yes), Node::Block(no)])
                if yes.params.is_empty() && no.params.is_empty() =>
            {
                Expr::branch(self.expr(test)?, self.inline(yes)?, self.inline(no)?)
            }
            ("call:", [callee, Node::Tuple(args)]) => self.expr(callee)?.call(self.exprs(args)?),
            ("call:", [callee, arg]) if is_never_a_tuple(arg) => {
                self.expr(callee)?.call([self.expr(arg)?])
            }
            _ => dispatch(selector, self.exprs(parts)?),
        })
    }

    /// `list = list selector element`.
    fn update(&mut self, list: &Node, selector: &str, element: &Node) -> Result<Expr> {
        let Node::Name(name) = list else {
            return Err(syntax("`<<` and `>>` need the name of a list"));
        };
        let longer = dispatch(selector, vec![self.expr(list)?, self.expr(element)?]);
        Ok(self.scopes.place(self.machine, name).assign(longer))
    }

    fn particle(&mut self, Message { selector, parts }: &Message) -> Result<Expr> {
        self.machine.note_use(selector);
        let part = |node: &Node| match node {
            Node::Hole => Ok(Expr::constant(HOLE)),
            _ => self.expr(node),
        };
        let parts = parts.iter().map(part).collect::<Result<_>>()?;
        let [selector, method] = messages::heading(selector);
        Ok(Expr::native(&RECORD, after([Value::Token(&PARTICLE), selector, method], parts)))
    }

    fn block(&mut self, block: &Block) -> Result<Expr> {
        let outer_locals = std::mem::take(&mut self.locals);
        self.scopes.enter_function();
        let (mut params, mut steps) = (Vec::new(), Vec::new());
        for param in &block.params {
            params.push(match pattern(param, &mut |name| self.scopes.declare(name))? {
                Pattern::Bind(var) => var,
                pattern => {
                    let subject = Var::new();
                    steps.push(require(&pattern, param, &subject, Expr::nil())?);
                    subject
                }
            });
        }
        steps.push(self.body(&block.body)?);
        let mut locals = std::mem::replace(&mut self.locals, outer_locals);
        locals.extend(self.scopes.leave_function());
        let head = Lambda { locals, surplus: Surplus::Ignore, ..Lambda::new(params) };
        Ok(head.with_body(Expr::sequence(steps)))
    }

    /// A block that runs where it stands, at most once in a call. Its scope shares that call's frame.
    fn inline(&mut self, block: &Block) -> Result<Expr> {
        self.scopes.enter_function();
        let body = self.body(&block.body);
        self.locals.extend(self.scopes.leave_function());
        body
    }

    /// `written = value`. After a pattern, `result` makes the whole's value from the one matched.
    fn binding(&mut self, written: &Node, value: &Node, result: fn(&Var) -> Expr) -> Result<Expr> {
        self.machine.note_use("=");
        let value = self.expr(value)?;
        if let Node::Name(name) = written {
            return Ok(self.scopes.place(self.machine, name).assign(value));
        }
        let (subject, mut steps) = (Var::new(), Vec::new());
        let pattern = pattern(written, &mut |name| {
            let part = Var::new();
            steps.push(self.scopes.place(self.machine, name).assign(part.get()));
            part
        })?;
        steps.push(result(&subject));
        let matched = require(&pattern, written, &subject, Expr::sequence(steps))?;
        Ok(Expr::sequence([subject.bind(value), matched]))
    }
}

/// Sends a message whose `parts` are the receiver and the arguments.
fn dispatch(selector: &str, parts: Vec<Expr>) -> Expr {
    match LIBRARY.get(selector) {
        Some(method) => Expr::native(method, parts),
        None => Expr::native(&UNKNOWN_SELECTOR, after([selector.into()], parts)),
    }
}

/// The pattern that `node` spells, in which `variable` gives each name its variable.
fn pattern(node: &Node, variable: &mut dyn FnMut(&Text) -> Var) -> Result<Pattern> {
    let mut all = |nodes: &[Node]| {
        nest(|| nodes.iter().map(|node| pattern(node, variable)).collect::<Result<Vec<_>>>())
    };
    Ok(match node {
        Node::Hole => Pattern::Any,
        Node::Name(name) => Pattern::Bind(variable(name)),
        Node::Literal(value) => Pattern::Equal(value.clone()),
        Node::Particle(message) => {
            let mut fields = Vec::from(messages::heading(&message.selector).map(Pattern::Equal));
            fields.extend(all(&message.parts)?);
            Pattern::Record(&PARTICLE, Deep::new(fields))
        }
        Node::List(elements) => Pattern::array(all(elements)?, None),
        Node::Tuple(elements) => Pattern::Record(&TUPLE, Deep::new(all(elements)?)),
        _ if let Some((".", head_and_rest)) = node.as_send() => {
            let mut parts = all(head_and_rest)?;
            let rest = parts.pop();
            Pattern::array(parts, rest)
        }
        _ => {
            let kinds =
                "a pattern is a name, a literal, a list, a tuple, a particle or `(p . rest)`";
            return Err(syntax(kinds));
        }
    })
}

/// Runs `matched` if `subject` fits `pattern`, and otherwise raises, showing it as `written`.
fn require(pattern: &Pattern, written: &Node, subject: &Var, matched: Expr) -> Result<Expr> {
    let failed = Expr::native(&MISMATCH, [Expr::constant(quote(written)?), subject.get()]);
    Pattern::select([(pattern, subject)], matched, failed)
}

/// A value that prints as the pattern `node` is written.
fn quote(node: &Node) -> Result {
    let all = |nodes: &[Node]| nest(|| nodes.iter().map(quote).collect::<Result<Vec<_>>>());
    Ok(match node {
        Node::Hole => HOLE,
        Node::Name(name) => Value::Symbol(name.clone()),
        Node::List(elements) => all(elements)?.into(),
        Node::Tuple(elements) => messages::tuple(all(elements)?),
        Node::Particle(message) => messages::particle(&message.selector, all(&message.parts)?),
        _ if let Some((_, [head, rest])) = node.as_send() => {
            nest(|| Ok(Value::cons(quote(head)?, quote(rest)?)))?
        }
        _ => node.constant()?,
    })
}

/// Whether an argument can be passed without asking at run time if it must be spread.
fn is_never_a_tuple(node: &Node) -> bool {
    matches!(node, Node::Literal(_) | Node::List(_))
        || matches!(node.as_send(), Some(("+" | "-" | "*" | "/" | "tail", _)))
}

/// The arguments `constants`, followed by `others`.
fn after<const N: usize>(constants: [Value; N], others: Vec<Expr>) -> Vec<Expr> {
    constants.into_iter().map(Expr::constant).chain(others).collect()
}

fn syntax(message: &'static str) -> Error {
    Error::new(Kind::Syntax, message)
}
