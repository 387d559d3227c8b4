//! Arrays as sets.

use crate::engine::error::Result;
use crate::engine::eval::{ANY, Depth, Machine, Native};
use crate::engine::kernel::{build, search, set};
use crate::engine::value::{Items, Value};

/// A function that compares values, and so waits for all that is in them.
pub const fn comparing(
    names: &'static str,
    arity: std::ops::RangeInclusive<usize>,
    run: fn(&mut Machine, &mut [Value]) -> Result,
) -> Native {
    Native::new(names, arity, run).needs(Depth::Everything)
}

pub static NATIVES: &[Native] = &[
    comparing("uniq", 1..=1, |_, args| Ok(set::unique(&args[0].array()?.items())?.into())),
    comparing("uniq?", 1..=1, |_, args| {
        let items = args[0].array()?.items();
        Ok((set::unique(&items)?.len() == items.len()).into())
    }),
    comparing("union ∪", 0..=ANY, |_, args| Ok(set::unique(&build::concat(args)?)?.into())),
    comparing("intersection intersect ∩", 0..=ANY, |_, args| {
        pairwise(args, |a, b| set::common(b, a))
    }),
    comparing("difference", 0..=ANY, |_, args| pairwise(args, set::symmetric_difference)),
    comparing("remove", 2..=2, |_, args| {
        Ok(set::without(&args[1].array()?.items(), &args[..1])?.into())
    }),
    comparing("in? ∈", 2..=2, |_, args| occurs(&args[..1], &args[1])),
    comparing("contains? ∋", 2..=2, |_, args| occurs(&args[1..], &args[0])),
    comparing("allIn? subset? ⊂ ⊆", 2..=2, |_, args| is_subset(&args[0], &args[1])),
    comparing("containsAll? superset? ⊃ ⊇", 2..=2, |_, args| is_subset(&args[1], &args[0])),
    comparing("subarray? ⊏ ⊑", 2..=2, |_, args| occurs(&args[0].array()?.items(), &args[1])),
    comparing("superarray? ⊐ ⊒", 2..=2, |_, args| occurs(&args[1].array()?.items(), &args[0])),
];

/// Combines the first two arrays, then the result with the third, and so on.
fn pairwise(arrays: &[Value], combine: fn(&[Value], &[Value]) -> Result<Items>) -> Result {
    let Some((first, others)) = arrays.split_first() else { return Ok(Items::default().into()) };
    let first = Items::copy_of(&first.array()?.items())?;
    Ok(others
        .iter()
        .try_fold(first, |result, next| combine(&result, &next.array()?.items()))?
        .into())
}

fn occurs(run: &[Value], array: &Value) -> Result {
    Ok(search::run_of(&array.array()?.items(), run)?.is_some().into())
}

fn is_subset(part: &Value, whole: &Value) -> Result {
    Ok(set::without(&part.array()?.items(), &whole.array()?.items())?.is_empty().into())
}
