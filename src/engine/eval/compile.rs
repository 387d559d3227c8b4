//! Compiles an [`Expr`]: decides where each variable is found, and which calls are tail calls.
//!
//! Operands are compiled last to first, so that the first read met is a variable's last use.

use std::rc::Rc;

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::code::{Code, Jump};
use super::expr::{Abstraction, Expr, Home, Lambda, Node, Place, Surplus, Var};
use super::function::Routine;
use super::nodes::{self, Position, Target};
use super::{Function, analyse, call};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::language::Language;
use crate::engine::limits::with_stack;
use crate::engine::value::Value;

/// Code nested this deep checks that there is stack left.
const LEVELS_PER_STACK_CHECK: usize = 24;

/// Compiles a program as a function of no arguments.
pub fn program(body: &Expr, language: &'static dyn Language) -> Result<Rc<Function>> {
    let slots = analyse::program(body)?;
    let body = Compiler::new(language, 0, 0).compile(body, Position::Tail)?;
    let routine = Routine { body, slots, params: 0, required: 0, surplus: Surplus::Refuse };
    Ok(Function::compiled(Rc::new(routine), Box::default()))
}

/// The slots that may be read later. Those past the last bit always may.
#[derive(Clone, Copy)]
struct Live(u128);

impl Live {
    const NONE: Self = Self(0);
    const ALL: Self = Self(u128::MAX);

    fn bit(slot: usize) -> u128 {
        if slot < u128::BITS as usize { 1 << slot } else { 0 }
    }

    /// Notes a read, and says whether it is the last.
    fn read(&mut self, slot: usize) -> bool {
        let last = !self.0 & Self::bit(slot) != 0;
        self.0 |= Self::bit(slot);
        last
    }

    fn overwrite(&mut self, slot: usize) {
        self.0 &= !Self::bit(slot);
    }
}

/// The state of compiling one function.
struct Compiler {
    language: &'static dyn Language,
    level: usize,
    depth: usize,
    loops: usize,
    live: Live,
    captures: IndexMap<usize, Var, FixedState>,
}

impl Compiler {
    fn new(language: &'static dyn Language, level: usize, depth: usize) -> Self {
        Self { language, level, depth, loops: 0, live: Live::NONE, captures: IndexMap::default() }
    }

    fn compile(&mut self, expr: &Expr, position: Position) -> Result<Code> {
        let node = expr.simplified();
        self.depth += 1;
        let code = if self.depth.is_multiple_of(LEVELS_PER_STACK_CHECK) {
            with_stack(|| self.node(node, position)).map(nodes::stack_check)
        } else {
            self.node(node, position)
        };
        self.depth -= 1;
        code
    }

    fn operand(&mut self, expr: &Expr) -> Result<Code> {
        self.compile(expr, Position::Operand)
    }

    fn operands(&mut self, exprs: &[Expr]) -> Result<Vec<Code>> {
        let mut codes = Vec::with_capacity(exprs.len());
        for expr in exprs.iter().rev() {
            codes.push(self.operand(expr)?);
        }
        codes.reverse();
        Ok(codes)
    }

    fn node(&mut self, node: &Node, position: Position) -> Result<Code> {
        Ok(match node {
            Node::Constant(value) => Code::Constant(value.clone()),
            Node::Global(global) => Code::Global(global.clone()),
            Node::Peek(global) => nodes::peek(global.clone()),
            Node::Get(var) => self.read(var),
            Node::GetOr(var, otherwise) => {
                let otherwise = self.maybe(otherwise, Position::Operand)?;
                nodes::get_or(self.read(var), otherwise)
            }
            Node::Bind(var, value) => self.bind(var, value)?,
            Node::Assign(place, value) => {
                let target = self.target(place);
                if let Target::Local(slot) = target {
                    self.live.overwrite(slot);
                }
                nodes::assign(target, self.operand(value)?, position)
            }
            Node::Update { place, current, combine, operand } => {
                let current = self.maybe(current, Position::Operand)?;
                let target = self.target(place);
                if let Target::Local(slot) = target {
                    self.live.read(slot);
                }
                nodes::update(target, current, combine, self.operand(operand)?, position)
            }
            Node::Sequence(steps) => self.sequence(steps, position)?,
            Node::If(test, then, otherwise) => {
                let after = self.live;
                let then = self.compile(then, position)?;
                let live_in_then = std::mem::replace(&mut self.live, after);
                let otherwise = self.compile(otherwise, position)?;
                self.live.0 |= live_in_then.0;
                nodes::branch(self.operand(test)?, then, otherwise)
            }
            Node::After(first, then) => {
                let then = self.compile(then, position)?;
                nodes::after(self.operand(first)?, then)
            }
            Node::Loop { test, body, step } => self.repeat(test, body, step)?,
            Node::Break => self.leave_iteration(|| Jump::Break)?,
            Node::Continue => self.leave_iteration(|| Jump::Continue)?,
            Node::Return(value) => {
                self.live = Live::NONE;
                let value = self.compile(value, Position::Tail)?;
                if position == Position::Tail { value } else { nodes::leave_function(value) }
            }
            Node::Lambda(function) => self.function(function)?,
            Node::Call(callee, args) => {
                let args = self.operands(args)?;
                call::compile(self.operand(callee)?, args, position, self.language)
            }
            Node::Array(elements) => nodes::array(self.operands(elements)?),
        })
    }

    /// Compiles code that may not run, so what it overwrites stays live.
    fn maybe(&mut self, expr: &Expr, position: Position) -> Result<Code> {
        let after = self.live;
        let code = self.compile(expr, position);
        self.live.0 |= after.0;
        code
    }

    fn sequence(&mut self, steps: &[Expr], position: Position) -> Result<Code> {
        let Some((last, steps)) = steps.split_last() else {
            return Ok(Code::Constant(Value::Nil));
        };
        let last = self.compile(last, position)?;
        let mut codes = Vec::with_capacity(steps.len());
        for step in steps.iter().rev() {
            codes.push(self.compile(step, Position::Statement)?);
        }
        codes.retain(|code| !matches!(code, Code::Constant(_)));
        codes.reverse();
        Ok(nodes::sequence(codes, last))
    }

    fn repeat(&mut self, test: &Expr, body: &Expr, step: &Expr) -> Result<Code> {
        // The next iteration may read anything.
        self.live = Live::ALL;
        let step = self.compile(step, Position::Statement)?;
        self.loops += 1;
        let body = self.compile(body, Position::Statement)?;
        self.loops -= 1;
        self.live = Live::ALL;
        Ok(nodes::repeat(self.operand(test)?, body, step))
    }

    fn leave_iteration(&mut self, jump: fn() -> Jump) -> Result<Code> {
        if self.loops == 0 {
            return Err(Error::new(Kind::Syntax, "`break` or `continue` outside a loop"));
        }
        self.live = Live::ALL;
        Ok(Code::new(move |machine, _| Err(machine.jump(jump()))))
    }

    fn bind(&mut self, var: &Var, value: &Expr) -> Result<Code> {
        let slot = own_slot(var);
        self.live.overwrite(slot);
        let value = self.operand(value)?;
        let value = if var.is_boxed() { nodes::boxed(value) } else { value };
        Ok(nodes::assign(Target::Local(slot), value, Position::Statement))
    }

    fn read(&mut self, var: &Var) -> Code {
        let holder = self.holder(var);
        if var.is_boxed() { nodes::unboxed(holder) } else { holder }
    }

    /// The code for what a closure would capture: the value, or the slot of a boxed variable.
    fn holder(&mut self, var: &Var) -> Code {
        match var.0.home.get() {
            Home::Nowhere => Code::Constant(Value::Unset),
            _ if var.0.level.get() != self.level => {
                Code::Captured(self.captures.insert_full(Rc::as_ptr(&var.0).addr(), var.clone()).0)
            }
            Home::This => Code::new(|_, frame| Ok(Value::Function(frame.function.clone()))),
            Home::Slot(slot) if self.live.read(slot) && !var.is_boxed() => Code::Move(slot),
            Home::Slot(slot) => Code::Local(slot),
        }
    }

    fn target(&mut self, place: &Place) -> Target {
        match place {
            Place::Global(global) => Target::Global(global.clone()),
            Place::Local(var) if var.is_boxed() => Target::Boxed(self.holder(var)),
            Place::Local(var) => Target::Local(own_slot(var)),
        }
    }

    fn function(&mut self, Abstraction { head, body, slots }: &Abstraction) -> Result<Code> {
        let Lambda { params, locals, required, surplus, .. } = head;
        let mut inner = Self::new(self.language, self.level + 1, self.depth);
        let body = inner.compile(body, Position::Tail)?;
        let boxed = params.iter().chain(locals).filter(|var| var.is_boxed()).map(own_slot);
        let prologue = boxed.map(|slot| {
            nodes::assign(Target::Local(slot), nodes::boxed(Code::Move(slot)), Position::Statement)
        });
        let routine = Routine {
            body: nodes::sequence(prologue.collect(), body),
            slots: slots.get(),
            params: params.len(),
            required: *required,
            surplus: *surplus,
        };
        let captures = inner.captures.values().map(|var| self.holder(var)).collect();
        Ok(nodes::function(Rc::new(routine), captures))
    }
}

fn own_slot(var: &Var) -> usize {
    match var.0.home.get() {
        Home::Slot(slot) => slot,
        Home::Nowhere | Home::This => unreachable!("a lowering assigned an undeclared variable"),
    }
}
