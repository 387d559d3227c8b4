//! Arrays: making, copying, indexing, changing and traversing them.

use super::super::{VOID, name_of};
use super::numbers::integer;
use super::unspecified;
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Intrinsic, Machine, Native};
use crate::engine::kernel::{build, list, search, slice, tree};
use crate::engine::limits::{reserve, tick};
use crate::engine::value::{Array, Items, Value, Word};

pub static NATIVES: &[Native] = &[
    Native::new("array?", 1..=1, |_, args| Ok(matches!(args[0], Value::Array(_)).into())),
    Native::new("make-array", 1..=ANY, make_array),
    Native::new("copy-array", 1..=ANY, copy_array),
    Native::new("list->array", 1..=1, |_, args| Ok(list::items(&args[0])?.into())),
    Native::new("array->list", 1..=1, to_list),
    Native::new("array", 0..=ANY, |_, args| Ok(Items::copy_of(args)?.into())),
    Native::new("array-length", 1..=1, |_, args| Ok(Value::Int(args[0].array()?.len() as i64))),
    Native::new("array-ref", 2..=2, |_, args| get(args[0].array()?, integer(&args[1])?))
        .intrinsic(Intrinsic::Index),
    Native::new("array-set!", 3..=3, |_, args| set(args[0].array()?, &args[1], &args[2])),
    Native::new("array-push!", 2..=2, |_, args| {
        unspecified(args[0].array()?.store(args[1].clone(), Items::push))
    }),
    Native::new("array-unshift!", 2..=2, |_, args| {
        unspecified(args[0].array()?.store(args[1].clone(), Items::push_front))
    }),
    Native::new("array-pop!", 1..=1, |_, args| {
        let last = args[0].array()?.items_mut().pop();
        last.ok_or_else(|| Error::new(Kind::Range, "the array is empty"))
    }),
    Native::new("array-shift!", 1..=1, |_, args| {
        Ok(args[0].array()?.items_mut().pop_front().unwrap_or(Value::Nil))
    }),
    Native::new("array-fill!", 2..=2, |_, args| {
        args[0].array()?.store(args[1].clone(), |items, filler| items.fill(filler));
        unspecified(Ok(()))
    }),
    Native::new("array-find-eq?", 2..=ANY, find_eq),
    Native::new("array-for-each-set", 2..=2, for_each_set),
    Native::new("fold-array", 3..=3, fold_array),
];

/// `array.index`
pub static INDEX: Native =
    Native::new("index", 2..=2, |_, args| get(indexable(&args[0])?, integer(&args[1])?))
        .intrinsic(Intrinsic::Index);

/// `array.index = value`
pub static SET_INDEX: Native =
    Native::new("index", 3..=3, |_, args| set(indexable(&args[0])?, &args[1], &args[2]));

/// Evaluates a literal.
pub static COPY: Native = Native::new("quote", 1..=1, |_, args| deep_copy(&args[0]));

/// Makes the list for a `& rest` parameter.
pub static TO_LIST: Native = Native::new("&", 1..=1, to_list);

/// `for`, given the sequence and the body as a function.
pub static FOR_EACH: Native = Native::new("for", 2..=2, |machine, args| {
    let snapshot = match &args[0] {
        Value::Array(array) => Items::copy_of(&array.items())?,
        other => list::items(other)?,
    };
    for element in snapshot.iter() {
        machine.call(&args[1], &mut [element.clone()])?;
    }
    Ok(Value::Token(&VOID))
});

const VALUE_ERROR: Kind = Kind::Named("^rt-parameter-value-error");

fn make_array(_: &mut Machine, args: &mut [Value]) -> Result {
    let default = args.get(1).cloned().unwrap_or(false.into());
    let items = build::repeat(std::slice::from_ref(&default), size(&args[0])?)?;
    Ok(Value::Array(Array::with_default(items, default)))
}

fn copy_array(_: &mut Machine, args: &mut [Value]) -> Result {
    args[0].array()?;
    let copy_element = match args.get(1).map(name_of) {
        None | Some(Some("deep")) => deep_copy,
        Some(Some("shallow")) => share,
        Some(_) => return Err(Error::not("'deep or 'shallow", &args[1])),
    };
    // The extra room cannot be observed, so it is only checked.
    args.get(2).map(size).transpose()?;
    tree::copy(&args[0], copy_element)
}

fn share(element: &Value) -> Result {
    Ok(element.clone())
}

/// Copies arrays at any depth, strings, and the cells of a list but not its elements.
fn deep_copy(value: &Value) -> Result {
    tick()?;
    match value {
        Value::Array(_) => tree::copy(value, deep_copy),
        Value::Str(text) => reserve::<u8>(text.len()).map(|()| text.as_str().into()),
        Value::Pair(_) => tree::copy(value, share),
        _ if value.is_function() => Err(Error::new(VALUE_ERROR, "cannot copy a function")),
        _ => Ok(value.clone()),
    }
}

fn to_list(_: &mut Machine, args: &mut [Value]) -> Result {
    list::of(args[0].array()?.iter())
}

fn get(array: &Array, index: i64) -> Result {
    let element = slice::position(index, array.len()).and_then(|position| array.get(position));
    element.ok_or_else(|| out_of_bounds(index, array.len()))
}

fn set(array: &Array, index: &Value, value: &Value) -> Result {
    let index = integer(index)?;
    unspecified(array.store(value.clone(), |items, value| {
        match slice::position(index, items.len()) {
            Some(position) => items[position] = value,
            None if index == items.len() as i64 => items.push(value)?,
            None => return Err(out_of_bounds(index, items.len())),
        }
        Ok(())
    }))
}

fn find_eq(_: &mut Machine, args: &mut [Value]) -> Result {
    let items = args[0].array()?.items();
    let start = args.get(2).map_or(Ok(0), integer)?;
    let skipped = usize::try_from(start).ok().filter(|&at| at < items.len() || items.is_empty());
    let skipped = skipped.ok_or_else(|| out_of_bounds(start, items.len()))?;
    let found = search::find(items.iter().skip(skipped), |element| Ok(element.is(&args[1])))?;
    Ok(Value::Int(found.map_or(-1, |(offset, _)| start + offset as i64)))
}

fn for_each_set(machine: &mut Machine, args: &mut [Value]) -> Result {
    let (array, visit) = (args[0].array()?, function(&args[1])?);
    let default = match array.default() {
        Value::Unset => &Value::Bool(Word::FALSE),
        given => given,
    };
    unspecified((0..array.len() as i64).try_for_each(|index| match get(array, index)? {
        element if element == *default => tick(),
        element => machine.call(visit, &mut [index.into(), element]).map(drop),
    }))
}

fn fold_array(machine: &mut Machine, args: &mut [Value]) -> Result {
    let (array, combine) = (args[0].array()?, function(&args[1])?);
    (0..array.len() as i64).try_fold(args[2].clone(), |accumulator, index| {
        machine.call(combine, &mut [index.into(), get(array, index)?, accumulator])
    })
}

fn size(number: &Value) -> Result<usize> {
    usize::try_from(integer(number)?).map_err(|_| {
        Error::new(Kind::Named("^rt-array-error"), "a size cannot be negative")
            .about(number.clone())
    })
}

fn function(value: &Value) -> Result<&Value> {
    if value.is_function() { Ok(value) } else { Err(Error::not("a function", value)) }
}

fn indexable(value: &Value) -> Result<&Array> {
    value.array().map_err(|_| Error::new(VALUE_ERROR, "not an array").about(value.clone()))
}

fn out_of_bounds(index: i64, length: usize) -> Error {
    Error::new(Kind::Range, format!("index {index} is out of bounds for a length of {length}"))
}
