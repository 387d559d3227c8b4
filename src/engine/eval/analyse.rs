//! The pass before compiling: gives each variable a slot, and finds those that closures capture.

use super::expr::{Abstraction, Expr, Home, Node, Place, Var};
use crate::engine::error::Result;
use crate::engine::limits::with_stack;

/// Analyses a program, and gives the number of slots that it needs.
pub fn program(body: &Expr) -> Result<usize> {
    let mut frame = Layout { level: 0, slots: 0 };
    frame.visit(body)?;
    Ok(frame.slots)
}

/// The frame of the function being analysed.
struct Layout {
    level: usize,
    slots: usize,
}

impl Layout {
    fn visit(&mut self, expr: &Expr) -> Result<()> {
        match expr.simplified() {
            Node::Constant(_) | Node::Global(_) | Node::Peek(_) | Node::Break | Node::Continue => {
                Ok(())
            }
            Node::Get(var) => {
                self.mention(var);
                Ok(())
            }
            Node::GetOr(var, value) | Node::Assign(Place::Local(var), value) => {
                self.mention(var);
                self.visit_all([value])
            }
            Node::Bind(var, value) => {
                self.declare(var);
                self.visit_all([value])
            }
            Node::Update { place, current, operand, .. } => {
                if let Place::Local(var) = place {
                    self.mention(var);
                }
                self.visit_all([current, operand])
            }
            Node::Assign(Place::Global(_), value) | Node::Return(value) => self.visit_all([value]),
            Node::Sequence(parts) | Node::Array(parts) => self.visit_all(parts),
            Node::After(first, second) => self.visit_all([first, second]),
            Node::If(a, b, c) | Node::Loop { test: a, body: b, step: c } => {
                self.visit_all([a, b, c])
            }
            Node::Call(callee, args) => self.visit_all(std::iter::once(callee).chain(args)),
            Node::UnlessAssigned(..) => unreachable!("the expression has been simplified"),
            Node::Lambda(function) => self.function(function),
        }
    }

    fn visit_all<'a>(&mut self, parts: impl IntoIterator<Item = &'a Expr>) -> Result<()> {
        with_stack(|| parts.into_iter().try_for_each(|part| self.visit(part)))
    }

    fn function(&self, Abstraction { head, body, slots }: &Abstraction) -> Result<()> {
        let mut inner = Self { level: self.level + 1, slots: 0 };
        let locals = head.locals.iter().filter(|var| var.0.assigned.get());
        head.params.iter().chain(locals).for_each(|var| inner.declare(var));
        if let Some(this) = &head.this {
            this.0.level.set(inner.level);
            this.0.home.set(Home::This);
        }
        inner.visit_all([body])?;
        slots.set(inner.slots);
        Ok(())
    }

    fn declare(&mut self, var: &Var) {
        if var.0.home.get() == Home::Nowhere {
            var.0.level.set(self.level);
            var.0.home.set(Home::Slot(self.slots));
            self.slots += 1;
        }
    }

    fn mention(&self, var: &Var) {
        if var.0.level.get() != self.level {
            var.0.captured.set(true);
        }
    }
}
