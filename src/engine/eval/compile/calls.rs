//! Compiles calls, each to the cheapest instruction that its callee allows.

use super::super::Intrinsic;
use super::super::code::{Builtin, Instruction, Operand, Operation, Site};
use super::super::expr::{Expr, Node};
use super::{Compiler, Sink};
use crate::engine::error::Result;
use crate::engine::value::Value;

impl Compiler {
    pub(super) fn site(&mut self, count: usize, sink: Sink) -> Site {
        let to = self.destination(sink);
        Site { base: self.temporaries(count), count, to, is_tail: sink == Sink::Return }
    }

    pub(super) fn arguments(&mut self, args: &[Expr]) -> Result<()> {
        let base = self.top;
        args.iter()
            .enumerate()
            .rev()
            .try_for_each(|(at, arg)| self.compute(arg.simplified(), base + at))
    }

    pub(super) fn call(&mut self, callee: &Node, args: &[Expr], sink: Sink) -> Result<()> {
        let builtin = builtin(callee).filter(|builtin| builtin.native.arity.contains(&args.len()));
        let Some(builtin) = builtin else { return self.call_value(callee, args, sink) };
        let site = self.site(args.len(), sink);
        match builtin.native.intrinsic {
            Some(intrinsic) if intrinsic.arity() == args.len() => {
                self.operation(intrinsic, builtin, site, args)
            }
            _ => {
                self.emit(Instruction::Builtin { builtin, site });
                self.arguments(args)
            }
        }
    }

    /// An operand that is at hand is read where it is; any other is computed into its argument's slot.
    fn operation(
        &mut self,
        intrinsic: Intrinsic,
        builtin: Builtin,
        site: Site,
        args: &[Expr],
    ) -> Result<()> {
        let left = args[0].simplified();
        let absent = Node::Constant(Value::Nil);
        let right = args.get(1).map_or(&absent, Expr::simplified);
        let direct_right = self.variables.operand(right);
        let is_stable = direct_right.is_some() || is_stable(left);
        let direct_left = is_stable.then(|| self.variables.operand(left)).flatten();
        let computed = [
            (right, site.base + 1, direct_right.is_none()),
            (left, site.base, direct_left.is_none()),
        ];
        let right = direct_right.unwrap_or(Operand::take(site.base + 1));
        let left = direct_left.unwrap_or(Operand::take(site.base));
        let operation = Operation { left, right, builtin, site, otherwise: None };
        self.emit(Instruction::intrinsic(intrinsic, operation));
        let mut computed = computed.into_iter().filter(|(.., is_needed)| *is_needed);
        computed.try_for_each(|(node, slot, _)| self.compute(node, slot))
    }

    fn call_value(&mut self, callee: &Node, args: &[Expr], sink: Sink) -> Result<()> {
        let direct = is_stable(callee).then(|| self.variables.operand(callee)).flatten();
        let (held, is_computed) = (self.temporaries(1), direct.is_none());
        self.top += usize::from(is_computed);
        let (operand, site) = (direct.unwrap_or(Operand::take(held)), self.site(args.len(), sink));
        self.emit(if site.is_tail {
            Instruction::TailCall { callee: operand, site }
        } else {
            Instruction::Call { callee: operand, site }
        });
        self.arguments(args)?;
        if is_computed { self.compute(callee, held) } else { Ok(()) }
    }
}

fn builtin(callee: &Node) -> Option<Builtin> {
    match callee {
        Node::Constant(Value::Native(native)) => Some(Builtin { native, global: None }),
        Node::Global(global) => {
            Some(Builtin { native: global.builtin()?, global: Some(global.clone()) })
        }
        _ => None,
    }
}

/// Whether `node` gives the same value if it is read after the operands that follow it.
fn is_stable(node: &Node) -> bool {
    match node {
        Node::Get(var) => !var.0.assigned.get(),
        _ => matches!(node, Node::Constant(_)),
    }
}
