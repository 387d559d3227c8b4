//! Waits for the pending values inside arrays and tables.

use foldhash::HashSet;

use super::{Machine, Native};
use crate::engine::error::Result;
use crate::engine::limits::tick;
use crate::engine::value::Value;

/// How far into a value nothing may be pending.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// The value itself.
    Surface,
    /// The value and its elements.
    Elements,
    Everything,
}

/// A walk over values that stops at each pending one, and goes on when it has arrived.
#[derive(Default)]
struct Walk {
    unvisited: Vec<(Value, Depth)>,
    visited: HashSet<usize>,
    /// The containers in which pending values are to be replaced at the end.
    holders: Vec<Value>,
}

impl Machine {
    /// Gives `value` once nothing in it is pending, to this depth.
    pub fn settle(&mut self, value: Value, depth: Depth) -> Result {
        if !self.scheduler.any_pending || depth == Depth::Surface {
            return Ok(value);
        }
        let walk = Walk { unvisited: vec![(value.clone(), depth)], ..Walk::default() };
        self.walk(walk, move |machine| machine.then(value, |_, value| Ok(value)))
    }

    #[cold]
    pub(super) fn run_native_when_ready(
        &mut self,
        native: &'static Native,
        args: &mut [Value],
    ) -> Result {
        let mut walk = Walk::default();
        for (index, arg) in args.iter_mut().enumerate() {
            let ready = self.has_arrived(arg) && native.needs == Depth::Surface;
            if !ready && !native.lazy.contains(&index) {
                walk.unvisited.push((arg.clone(), native.needs));
            }
        }
        if walk.unvisited.is_empty() {
            return self.run_native(native, args);
        }
        let mut args: Vec<_> = args.iter_mut().map(Value::take).collect();
        self.walk(walk, move |machine| {
            for arg in &mut args {
                machine.has_arrived(arg);
            }
            machine.run_native(native, &mut args)
        })
    }

    fn walk(&mut self, mut walk: Walk, done: impl FnOnce(&mut Self) -> Result + 'static) -> Result {
        while let Some((mut value, depth)) = walk.unvisited.pop() {
            tick()?;
            if !self.has_arrived(&mut value) {
                return self.then(value, move |machine, value| {
                    walk.unvisited.push((value, depth));
                    machine.walk(walk, done)
                });
            }
            walk.visit(value, depth);
        }
        for holder in std::mem::take(&mut walk.holders) {
            self.replace_arrived(&holder);
        }
        done(self)
    }

    /// No program can tell a value from the promise of it, so this is safe in an immutable container.
    fn replace_arrived(&self, holder: &Value) {
        let arrived = |mut value: Value| {
            (matches!(value, Value::Pending(_)) && self.has_arrived(&mut value)).then_some(value)
        };
        if let Value::Array(array) = holder {
            for (index, value) in array.iter().map(arrived).enumerate() {
                value
                    .into_iter()
                    .for_each(|value| array.store(value, |items, value| items[index] = value));
            }
        } else if let Value::Table(table) = holder {
            let entries = table.entries().clone();
            for (key, value) in entries.iter() {
                arrived(value.clone())
                    .into_iter()
                    .for_each(|value| table.insert(key.clone(), value));
            }
        }
    }
}

impl Walk {
    fn visit(&mut self, value: Value, depth: Depth) {
        let inner = match (depth, value.sharing()) {
            (Depth::Elements, _) => Depth::Surface,
            (Depth::Everything, Some(sharing)) if self.visited.insert(sharing.address) => depth,
            _ => return,
        };
        let mut holds_pending = false;
        let mut add = |child: &Value| {
            let pending = matches!(child, Value::Pending(_));
            holds_pending |= pending;
            if pending || (inner == Depth::Everything && child.sharing().is_some()) {
                self.unvisited.push((child.clone(), inner));
            }
        };
        match &value {
            Value::Array(array) => array.items().iter().rev().for_each(&mut add),
            Value::Table(table) => table.entries().values().for_each(&mut add),
            _ => {}
        }
        if holds_pending {
            self.holders.push(value);
        }
    }
}
