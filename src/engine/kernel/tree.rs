//! Arrays inside arrays, and lists inside lists.

use super::{fold, list};
use crate::engine::error::Result;
use crate::engine::limits::nest;
use crate::engine::value::{Array, Items, Value};

/// Adds the elements of an array or a list to `flat`, a dotted tail included. Those that are of the
/// same kind as `tree` are opened in their turn, to `levels` levels.
pub fn flatten(tree: &Value, levels: usize, flat: &mut Items) -> Result<()> {
    let mut add = |element: &Value| match (tree, element) {
        (Value::Array(_), Value::Array(_)) | (Value::Pair(_), Value::Pair(_) | Value::Nil)
            if levels > 0 =>
        {
            nest(|| flatten(element, levels - 1, flat))
        }
        _ => flat.push(element.clone()),
    };
    if let Value::Array(array) = tree {
        return array.items().iter().try_for_each(add);
    }
    let mut elements = list::iter(tree);
    elements.try_for_each(|element| add(&element))?;
    match elements.into_rest()? {
        Value::Nil => Ok(()),
        tail => flat.push(tail),
    }
}

/// A new array or list with what `copy_element` makes of each element, which may be to copy that in
/// its turn. An array keeps its default, and a list its dotted tail. Any other value is itself.
pub fn copy(tree: &Value, copy_element: fn(&Value) -> Result) -> Result {
    match tree {
        Value::Array(array) => {
            let copies = nest(|| fold::map(array.items().iter(), copy_element))?;
            Ok(Value::Array(Array::with_default(copies, array.default().clone())))
        }
        Value::Pair(_) => {
            let mut elements = list::iter(tree);
            let copies = nest(|| fold::map(&mut elements, |element| copy_element(&element)))?;
            list::onto(copies, elements.into_rest()?)
        }
        _ => Ok(tree.clone()),
    }
}
