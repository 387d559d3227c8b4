//! Pairs as binary trees. Each walk loops along the tails, so only depth in the heads is nesting.

use super::super::truth;
use super::compare::is;
use crate::engine::error::Result;
use crate::engine::eval::{Machine, Native};
use crate::engine::kernel::{fold, list};
use crate::engine::limits::{nest, tick};
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("treewise", 3..=3, |machine, args| treewise(machine, &args[0], &args[1], &args[2])),
    Native::new("tree-subst", 3..=3, |_, args| substitute(&args[0], &args[1], args[2].clone())),
    Native::new("ontree", 2..=2, |machine, args| {
        visit(machine, &args[0], args[1].clone()).map(|()| Value::Nil)
    }),
    Native::new("dotted", 1..=1, |_, args| {
        let mut elements = list::iter(&args[0]);
        let has_cells = elements.by_ref().count() > 0;
        Ok(truth(!elements.into_rest()?.is_nil() && has_cells))
    }),
];

fn treewise(machine: &mut Machine, join: &Value, base: &Value, tree: &Value) -> Result {
    let mut heads = list::iter(tree);
    let results = fold::map(&mut heads, |head| nest(|| treewise(machine, join, base, &head)))?;
    let last = machine.call(base, &mut [heads.into_rest()?])?;
    fold::right(results.into_iter(), last, |branches| machine.call(join, branches))
}

fn substitute(old: &Value, new: &Value, mut tree: Value) -> Result {
    let mut heads = Items::default();
    while !is(&tree, old) {
        let Value::Pair(node) = &tree else { return list::onto(heads, tree) };
        heads.push(nest(|| substitute(old, new, node.head()))?)?;
        tree = node.tail();
    }
    list::onto(heads, new.clone())
}

fn visit(machine: &mut Machine, function: &Value, mut tree: Value) -> Result<()> {
    loop {
        tick()?;
        machine.call(function, &mut [tree.clone()])?;
        let Value::Pair(node) = &tree else { return Ok(()) };
        nest(|| visit(machine, function, node.head()))?;
        tree = node.tail();
    }
}
