//! The builtins on arrays that take no function.

use std::mem::discriminant;
use std::num::NonZero;

use super::{elements, error, hashes, join, number, shown};
use crate::engine::error::{Error, Result};
use crate::engine::eval::Native;
use crate::engine::kernel::{build, fold, set, slice, sort, tree};
use crate::engine::limits::tick;
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("len", 1..=1, |_, args| match &args[0] {
        Value::Array(array) => Ok(number(array.len())),
        Value::Str(text) => Ok(number(text.len())),
        other => Err(Error::not("an array or a string", other)),
    }),
    Native::new("keys", 1..=1, |_, args| match &args[0] {
        Value::Array(array) => Ok(build::progression(0.0, 1.0, array.len())?.into()),
        Value::Table(hash) => Ok(hash.entries().keys().cloned().collect()),
        other => Err(Error::not("an array or a hash", other)),
    }),
    Native::new("push", 2..=2, |_, args| {
        args[0].array()?.store(args[1].clone(), Items::push)?;
        Ok(args[0].take())
    }),
    Native::new("pop", 1..=2, |_, args| match args {
        [array] => Ok(array.array()?.items_mut().pop().unwrap_or_default()),
        _ => hashes::pop(&args[0], &args[1]),
    }),
    Native::new("shift", 1..=1, |_, args| {
        Ok(args[0].array()?.items_mut().pop_front().unwrap_or_default())
    }),
    Native::new("reverse", 1..=1, |_, args| match &args[0] {
        Value::Str(text) => Ok(text.chars().rev().collect::<String>().into()),
        Value::Array(_) => build::edit(&mut args[0], |items| items.reverse()),
        other => Err(Error::not("an array or a string", other)),
    }),
    Native::new("shuffle", 1..=1, |machine, args| {
        build::edit(&mut args[0], |items| machine.random().shuffle(items))
    }),
    Native::new("sort", 1..=1, |_, args| {
        check_sortable(&args[0])?;
        Ok(sorted(args[0].take_items()?)?.into())
    }),
    Native::new("chunk", 2..=2, |_, args| {
        let items = elements(&args[0])?;
        Ok(slice::chunks(&items, chunk_size(&args[1])?, |chunk| Ok(chunk.into()))?.into())
    }),
    Native::new("flatten", 1..=1, |_, args| flatten(&args[0], 1)),
    Native::new("flatten_deep", 1..=1, |_, args| flatten(&args[0], usize::MAX)),
    Native::new("join", 1..=2, |_, args| {
        let separator = args.get(1).map(Value::str).transpose()?;
        join(&elements(&args[0])?, separator.map_or("", |separator| separator))
    }),
    Native::new("unique", 1..=1, |_, args| Ok(set::unique(&elements(&args[0])?)?.into())),
    Native::new("diff", 2..=2, |_, args| as_sets(args, set::without)),
    Native::new("diff_symmetric", 2..=2, |_, args| as_sets(args, set::symmetric_difference)),
    Native::new("intersect", 2..=2, |_, args| as_sets(args, set::common)),
    Native::new("union", 2..=2, |_, args| {
        as_sets(args, |left, right| {
            let mut all = Items::copy_of(left)?;
            all.extend_from_slice(&set::without(right, left)?).map(|()| all)
        })
    }),
    Native::new("sum", 1..=1, |_, args| {
        let add = |sum: f64, term: &Value| tick().and(term.float()).map(|term| sum + term);
        Ok(elements(&args[0])?.iter().try_fold(0.0, add)?.into())
    }),
    Native::new("min", 1..=1, |_, args| extreme(&args[0], f64::lt)),
    Native::new("max", 1..=1, |_, args| extreme(&args[0], f64::gt)),
];

/// Sorts numbers, or strings by their bytes.
pub fn sorted(mut items: Items) -> Result<Items> {
    sort::sort(&mut items, |later, earlier| match (later, earlier) {
        (Value::Float(later), Value::Float(earlier)) => Ok(later.get() < earlier.get()),
        _ => Ok(later.str()?.as_str() < earlier.str()?.as_str()),
    })?;
    Ok(items)
}

fn check_sortable(array: &Value) -> Result<()> {
    match &elements(array)?[..] {
        [first, rest @ ..] if rest.iter().any(|it| discriminant(it) != discriminant(first)) => {
            let rule =
                "argument to 'sort' must be an homogeneous array (elements of the same type)";
            Err(error(format!("{rule}, got {}", shown(array))))
        }
        [] | [Value::Float(_) | Value::Str(_), ..] => Ok(()),
        _ => Err(Error::not("an array of numbers or of strings", array)),
    }
}

fn chunk_size(size: &Value) -> Result<NonZero<usize>> {
    let number = size.float()?;
    NonZero::new(number as usize).filter(|_| number.fract() == 0.0).ok_or_else(|| {
        error(format!("argument to chunk must be a positive integer, got '{}'", shown(size)))
    })
}

fn flatten(array: &Value, levels: usize) -> Result {
    let mut flat = Items::default();
    array.array()?;
    tree::flatten(array, levels, &mut flat)?;
    Ok(flat.into())
}

fn as_sets(args: &[Value], combine: fn(&[Value], &[Value]) -> Result<Items>) -> Result {
    Ok(combine(&elements(&args[0])?, &elements(&args[1])?)?.into())
}

fn extreme(array: &Value, beats: fn(&f64, &f64) -> bool) -> Result {
    let items = elements(array)?;
    let best = fold::best(items.iter(), |next, leader| {
        tick()?;
        Ok(beats(&next.float()?, &leader.float()?))
    })?;
    best.map_or(Ok(Value::Nil), |best| Ok(best.float()?.into()))
}
