//! Compiles an [`Expr`] to instructions.
//!
//! Code is compiled from its end to its start. So the target of a forward jump is always known, and
//! the first read met is a variable's last use.

mod calls;

use std::rc::Rc;

use super::code::{
    Builtin, Instruction, Join, Label, Operand, Routine, SMALL_FRAME, Site, Source, Target,
};
use super::expr::{Abstraction, Expr, Home, Lambda, Node, Place, Surplus};
use super::variables::{Live, Variables, own_slot};
use super::{Function, Native, analyse};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::limits::{charge, with_stack};
use crate::engine::value::Value;

/// Room for the instructions of most examples, so that their code is not moved as it grows.
const USUAL_PROGRAM: usize = 7;

/// Compiles a program as a function of no arguments.
pub fn program(body: &Expr) -> Result<Rc<Function>> {
    let mut compiler = Compiler::new(0, analyse::program(body)?);
    compiler.code.reserve(USUAL_PROGRAM);
    compiler.compile(body, Sink::Return)?;
    Ok(Function::compiled(compiler.finish(&Lambda::default()), Box::default()))
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq)]
enum Sink {
    Discard,
    Slot(usize),
    Return,
}

/// Where `break` and `continue` go.
#[derive(Clone, Copy)]
struct Exits {
    end: Label,
    step: Label,
}

/// The state of compiling one function.
struct Compiler {
    code: Vec<Instruction>,
    variables: Variables,
    /// The first temporary that is free.
    top: usize,
    slots: usize,
    innermost_loop: Option<Exits>,
}

impl Compiler {
    fn new(level: usize, variables: usize) -> Self {
        // Slot 0 takes the result, so it is never a temporary.
        let top = variables.max(1);
        let (code, variables) = (Vec::new(), Variables::new(level));
        Self { code, variables, top, slots: top, innermost_loop: None }
    }

    fn finish(self, head: &Lambda) -> Rc<Routine> {
        charge(size_of_val(&self.code[..]));
        let is_call = |instruction: &Instruction| {
            matches!(instruction, Instruction::Call { .. } | Instruction::TailCall { .. })
        };
        Rc::new(Routine {
            is_small_leaf: self.slots <= SMALL_FRAME && !self.code.iter().any(is_call),
            exact_count: if head.surplus == Surplus::Gather {
                usize::MAX
            } else {
                head.params.len()
            },
            name: head.name.clone(),
            code: self.code,
            slots: self.slots,
            params: head.params.len(),
            required: head.required,
            surplus: head.surplus,
        })
    }

    fn compile(&mut self, expr: &Expr, sink: Sink) -> Result<()> {
        let top = self.top;
        with_stack(|| self.node(expr.simplified(), sink))?;
        self.top = top;
        Ok(())
    }

    fn here(&self) -> Label {
        self.code.len()
    }

    fn emit(&mut self, instruction: Instruction) {
        self.code.push(instruction);
    }

    fn jump(&mut self, label: Label) {
        if label != self.here() {
            self.emit(Instruction::Jump(label));
        }
    }

    /// The first of `count` free temporaries, which stay free.
    fn temporaries(&mut self, count: usize) -> usize {
        self.slots = self.slots.max(self.top + count.max(1));
        self.top
    }

    /// Where an expression that ends here leaves its value.
    fn join(&mut self, sink: Sink) -> Join {
        match sink {
            Sink::Discard => Join { end: self.here(), to: self.temporaries(1) },
            Sink::Slot(to) => Join { end: self.here(), to },
            Sink::Return => Join { end: 0, to: 0 },
        }
    }

    /// The slot for the value of the instruction that is emitted next.
    fn destination(&mut self, sink: Sink) -> usize {
        let Join { end, to } = self.join(sink);
        self.jump(end);
        to
    }

    fn node(&mut self, node: &Node, sink: Sink) -> Result<()> {
        if sink == Sink::Discard && matches!(node, Node::Get(_)) {
            return Ok(());
        }
        if let Some(from) = self.variables.operand(node) {
            self.copy(from, sink);
            return Ok(());
        }
        match node {
            Node::Constant(_) | Node::UnlessAssigned(..) => {
                unreachable!("it is an operand, or simplified away")
            }
            Node::Global(global) => {
                let to = self.destination(sink);
                self.emit(Instruction::Global { to, global: global.clone() });
            }
            Node::Peek(global) => self.peek(&Place::Global(global.clone()), sink),
            Node::Get(var) => self.peek(&Place::Local(var.clone()), sink),
            Node::GetOr(var, otherwise) => {
                let Join { end, to } = self.join(sink);
                self.maybe(|compiler| compiler.compile(otherwise, sink))?;
                let read = Node::Get(var.clone());
                self.with_operand(&read, |from| Instruction::CopyIfSet { to, from, then: end })?;
            }
            Node::Bind(var, value) => {
                self.copy(Operand::constant(Value::Nil), sink);
                if var.is_boxed() {
                    self.emit(Instruction::Box { slot: own_slot(var) });
                }
                self.assign_slot(own_slot(var), value)?;
            }
            Node::Assign(place, value) => self.assign(place, value, sink)?,
            Node::Update { place, current, combine, operand } => {
                self.copy(Operand::constant(Value::Nil), sink);
                self.update(place, current, combine, operand)?;
            }
            Node::Sequence(steps) => match steps.split_last() {
                Some((last, steps)) => {
                    self.compile(last, sink)?;
                    steps.iter().rev().try_for_each(|step| self.compile(step, Sink::Discard))?;
                }
                None => self.copy(Operand::constant(Value::Nil), sink),
            },
            Node::If(test, then, otherwise) => {
                let (test, then, otherwise) = match negated(test) {
                    Some(opposite) => (opposite, otherwise, then),
                    None => (test, then, otherwise),
                };
                let (join, after) = (self.join(sink), self.variables.live);
                self.compile(otherwise, sink)?;
                let otherwise = self.here();
                let live_otherwise = std::mem::replace(&mut self.variables.live, after);
                if sink != Sink::Return {
                    self.jump(join.end);
                }
                self.compile(then, sink)?;
                self.variables.live.include(live_otherwise);
                self.branch(test, otherwise, join)?;
            }
            Node::After(first, then) => {
                let join = self.join(sink);
                self.compile(then, sink)?;
                self.with_operand(first.simplified(), |value| Instruction::Await { value, join })?;
            }
            Node::Loop { test, body, step } => {
                self.copy(Operand::constant(Value::Nil), sink);
                self.repeat(test, body, step)?;
            }
            Node::Break => self.leave_iteration(|exits| exits.end)?,
            Node::Continue => self.leave_iteration(|exits| exits.step)?,
            Node::Return(value) => {
                self.variables.live = Live::NONE;
                self.compile(value, Sink::Return)?;
            }
            Node::Lambda(function) => self.function(function, sink)?,
            Node::Call(callee, args) => self.call(callee.simplified(), args, sink)?,
            Node::Array(elements) => {
                let site = self.site(elements.len(), sink);
                self.emit(Instruction::Array(site));
                self.arguments(elements)?;
            }
        }
        Ok(())
    }

    fn copy(&mut self, from: Operand, sink: Sink) {
        if sink != Sink::Discard || matches!(from.source, Source::SlotOr(_)) {
            let to = self.destination(sink);
            self.emit(Instruction::Copy { to, from });
        }
    }

    fn peek(&mut self, place: &Place, sink: Sink) {
        let (to, place) = (self.destination(sink), self.variables.target(place));
        self.emit(Instruction::Peek { to, place });
    }

    /// Emits an instruction that uses the value of `node`, and before it any code for that.
    fn with_operand(
        &mut self,
        node: &Node,
        instruction: impl FnOnce(Operand) -> Instruction,
    ) -> Result<()> {
        if let Some(operand) = self.variables.operand(node) {
            self.emit(instruction(operand));
            return Ok(());
        }
        let slot = self.temporaries(1);
        self.emit(instruction(Operand::take(slot)));
        self.compute(node, slot)
    }

    /// Compiles code that fills the temporary `slot`, and leaves those below it alone.
    fn compute(&mut self, node: &Node, slot: usize) -> Result<()> {
        let top = std::mem::replace(&mut self.top, slot);
        with_stack(|| self.node(node, Sink::Slot(slot)))?;
        self.top = top;
        Ok(())
    }

    /// Compiles code that may not run, so what it overwrites stays live.
    fn maybe(&mut self, compile: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let after = self.variables.live;
        compile(self)?;
        self.variables.live.include(after);
        Ok(())
    }

    fn assign_slot(&mut self, slot: usize, value: &Expr) -> Result<()> {
        self.variables.live.overwrite(slot);
        self.compile(value, Sink::Slot(slot))
    }

    fn assign(&mut self, place: &Place, value: &Expr, sink: Sink) -> Result<()> {
        let place = self.variables.target(place);
        if let Target::Slot(slot) = place {
            self.copy(Operand::slot(slot), sink);
            return self.assign_slot(slot, value);
        }
        if sink != Sink::Discard {
            let to = self.destination(sink);
            self.emit(Instruction::Peek { to, place: place.clone() });
        }
        self.with_operand(value.simplified(), |from| Instruction::Store { place, from })
    }

    /// The instruction does it all, unless the place is `Unset`; the code after it is for that case.
    fn update(
        &mut self,
        place: &Place,
        current: &Expr,
        combine: &'static Native,
        operand: &Expr,
    ) -> Result<()> {
        let (then, place) = (self.here(), self.variables.target(place));
        if let Target::Slot(slot) = place {
            self.variables.live.read(slot);
        }
        let held = self.temporaries(3);
        let direct = self.variables.operand(operand.simplified());
        let from = direct.clone().unwrap_or(Operand::take(held));
        let site = Site { base: held + 1, count: 2, to: held + 1, is_tail: false };
        self.emit(Instruction::Store { place: place.clone(), from: Operand::take(site.to) });
        self.emit(Instruction::Builtin {
            builtin: Builtin { native: combine, global: None },
            site,
        });
        self.emit(Instruction::Copy { to: site.base + 1, from: from.clone() });
        self.compute(current.simplified(), site.base)?;
        self.emit(Instruction::Update { place, combine, operand: from, then });
        if direct.is_none() { self.compute(operand.simplified(), held) } else { Ok(()) }
    }

    fn branch(&mut self, test: &Expr, otherwise: Label, join: Join) -> Result<()> {
        let at = self.here();
        self.with_operand(test.simplified(), |test| Instruction::Branch { test, otherwise, join })?;
        if let Node::Call(..) = test.simplified()
            && let Some(operation) = self.code[at + 1].predicate()
        {
            operation.otherwise = Some(otherwise);
        }
        Ok(())
    }

    fn repeat(&mut self, test: &Expr, body: &Expr, step: &Expr) -> Result<()> {
        let (end, join) = (self.here(), self.join(Sink::Discard));
        self.emit(Instruction::Repeat(end));
        // The next iteration may read anything.
        self.variables.live = Live::ALL;
        self.compile(step, Sink::Discard)?;
        let outer = self.innermost_loop.replace(Exits { end, step: self.here() });
        self.compile(body, Sink::Discard)?;
        self.innermost_loop = outer;
        self.variables.live = Live::ALL;
        self.branch(test, end, join)?;
        self.code[end] = Instruction::Repeat(self.here());
        Ok(())
    }

    fn leave_iteration(&mut self, exit: fn(Exits) -> Label) -> Result<()> {
        let outside = || Error::new(Kind::Syntax, "`break` or `continue` outside a loop");
        self.jump(exit(self.innermost_loop.ok_or_else(outside)?));
        self.variables.live = Live::ALL;
        Ok(())
    }

    fn function(
        &mut self,
        Abstraction { head, body, slots }: &Abstraction,
        sink: Sink,
    ) -> Result<()> {
        let mut inner = Self::new(self.variables.level + 1, slots.get());
        inner.compile(body, Sink::Return)?;
        let locals = head.locals.iter().filter(|var| var.0.home.get() != Home::Nowhere);
        for var in head.params.iter().chain(locals.clone()).filter(|var| var.is_boxed()) {
            inner.emit(Instruction::Box { slot: own_slot(var) });
        }
        locals
            .for_each(|var| inner.copy(Operand::constant(Value::Unset), Sink::Slot(own_slot(var))));
        let to = self.destination(sink);
        let captures = inner.variables.captured().map(|var| self.variables.holder(var)).collect();
        self.emit(Instruction::Function { to, routine: inner.finish(head), captures });
        Ok(())
    }
}

/// What `test` is the negation of, if it is one.
fn negated(test: &Expr) -> Option<&Expr> {
    let is = |expr: &Expr, truth: bool| matches!(expr.simplified(), Node::Constant(Value::Bool(value)) if value.get() == truth);
    match test.simplified() {
        Node::If(opposite, then, otherwise) if is(then, false) && is(otherwise, true) => {
            Some(opposite)
        }
        _ => None,
    }
}
