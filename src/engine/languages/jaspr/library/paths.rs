//! Reads and replaces the element at a path of indexes and keys.

use super::objects::{table, take_entries};
use super::{bad_args, signals, whole};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::kernel::slice;
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("get", 1..=ANY, |machine, args| {
        follow(machine, Value::Nil, args, |_, _, trail| trail.found())
    }),
    Native::new("has?", 1..=ANY, |machine, args| {
        follow(machine, Value::Nil, args, |_, _, trail| Ok(trail.found().is_ok().into()))
    }),
    Native::new("getOr", 2..=ANY, |machine, args| {
        follow(machine, args[0].clone(), &args[1..], |_, default, trail| {
            Ok(trail.found().unwrap_or(default))
        })
    })
    .lazy(0..=0),
    Native::new("put", 2..=ANY, |machine, args| {
        follow(machine, args[0].clone(), &args[1..], |_, value, trail| trail.replace(Some(value)))
    })
    .lazy(0..=0),
    Native::new("update", 2..=ANY, |machine, args| {
        follow(machine, args[0].clone(), &args[1..], |machine, function, trail| {
            let value = machine.call(&function, &mut [trail.found()?])?;
            trail.replace(Some(value))
        })
    }),
    Native::new("delete", 2..=ANY, |machine, args| {
        follow(machine, Value::Nil, args, |_, _, trail| match trail.found() {
            Ok(_) => trail.replace(None),
            Err(_) => Ok(trail.values[0].clone()),
        })
    }),
];

/// A path, and the values along as much of it as exists, starting with the whole structure.
struct Trail {
    path: Vec<Value>,
    values: Vec<Value>,
}

/// Makes the result from the function's own operand and the trail.
type Finish = fn(&mut Machine, Value, Trail) -> Result;

/// Follows the path in `args` into the structure that ends them.
fn follow(machine: &mut Machine, operand: Value, args: &[Value], finish: Finish) -> Result {
    let (path, structure) = args.split_at(args.len() - 1);
    if let Some(wrong) = path.iter().find(|key| whole(key).is_none() && key.str().is_err()) {
        return Err(bad_args("not an integer or a string").about(wrong.clone()));
    }
    Trail { path: path.to_vec(), values: Vec::new() }.extend(
        machine,
        structure[0].clone(),
        operand,
        finish,
    )
}

impl Trail {
    fn extend(
        mut self,
        machine: &mut Machine,
        mut value: Value,
        operand: Value,
        finish: Finish,
    ) -> Result {
        loop {
            let key = self.path.get(self.values.len());
            if key.is_some() && !machine.has_arrived(&mut value) {
                return machine.then(value, move |machine, value| {
                    self.extend(machine, value, operand, finish)
                });
            }
            let next = key.and_then(|key| element(&value, key));
            self.values.push(value);
            match next {
                Some(next) => value = next,
                None => return finish(machine, operand, self),
            }
        }
    }

    fn found(&self) -> Result {
        self.values.get(self.path.len()).cloned().ok_or_else(|| self.missing())
    }

    fn missing(&self) -> Error {
        let fields = [("path", self.path.clone().into()), ("in", self.values[0].clone())];
        Error::raised(signals::object("NoKey", "no such path", fields))
    }

    /// The structure with another element at the path, or none. Only an object's key may be new.
    fn replace(self, element: Option<Value>) -> Result {
        if self.values.len() < self.path.len() {
            return Err(self.missing());
        }
        let mut steps = self.path.iter().zip(&self.values);
        let whole = steps.try_rfold(element, |element, (key, container)| {
            if let (Some(at), Value::Array(array)) = (position(container, key), container) {
                let mut items = array.items().to_vec();
                items.splice(at..=at, element);
                return Ok(Some(Items::from(items).into()));
            }
            let entries = key.str().and_then(|_| take_entries(&mut container.clone()));
            let mut entries = entries.map_err(|_| self.missing())?;
            match element {
                Some(element) => entries.insert(key.clone(), element),
                None => _ = entries.remove(key),
            }
            Ok::<_, Error>(Some(entries.into()))
        });
        Ok(whole?.unwrap_or_default())
    }
}

#[inline]
fn position(array: &Value, index: &Value) -> Option<usize> {
    let Value::Array(array) = array else { return None };
    slice::position(whole(index)?, array.len())
}

/// The element of an array or an object, if it has that index or key.
#[inline]
pub fn element(container: &Value, key: &Value) -> Option<Value> {
    match container {
        Value::Array(array) => array.get(position(container, key)?),
        _ => table(container).ok()?.get(key),
    }
}
