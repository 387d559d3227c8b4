//! Frees the cycles that reference counting cannot.
//!
//! Only a store into an existing container can close a cycle, so those containers are the suspects.
//! A collection counts the references inside the graph that the suspects reach. A container with
//! more holders than that is held from outside, and is live with all that it reaches. Emptying the
//! other suspects breaks every dead cycle. No list of roots is needed, so it is safe at any time.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::{Rc, Weak};

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::array::ArrayData;
use super::linked::SlotData;
use super::pair::PairData;
use super::table::TableData;
use super::{Array, Pair, Slot, Table, Value};
use crate::engine::limits::{charge, refund};

type ByAddress<T> = IndexMap<usize, T, FixedState>;

/// An entry, and the allocation that its weak reference keeps.
const SUSPECT_BYTES: usize = 96;

thread_local! {
    static SUSPECTS: RefCell<ByAddress<Weak<dyn Container>>> = RefCell::default();
}

/// Something that a program can store into.
pub(super) trait Container {
    fn into_value(self: Rc<Self>) -> Value;
    fn clear(&self);
}

macro_rules! containers {
    ($($data:ident in $handle:ident.$contents:tt,)*) => {$(
        impl Container for $data {
            fn into_value(self: Rc<Self>) -> Value {
                Value::$handle($handle(self))
            }

            fn clear(&self) {
                self.$contents.take();
            }
        }
    )*};
}

containers! {
    ArrayData in Array.items,
    TableData in Table.entries,
    PairData in Pair.0,
    SlotData in Slot.0,
}

/// Notes that `value` is being stored into `container`.
#[inline(always)]
pub(super) fn note_store(container: &Rc<impl Container + 'static>, value: &Value) {
    // Suspects are the only weak references, so a container that has one is listed already.
    if value.is_on_heap() && Rc::weak_count(container) == 0 && value.sharing().is_some() {
        suspect(Rc::as_ptr(container).addr(), Rc::downgrade(container) as _);
    }
}

#[inline(never)]
fn suspect(address: usize, container: Weak<dyn Container>) {
    charge(SUSPECT_BYTES);
    SUSPECTS.with_borrow_mut(|suspects| suspects.insert(address, container));
}

struct Node {
    value: Value,
    holders_inside: usize,
    /// Where the list of edges has the nodes that this one holds.
    edges: Range<usize>,
    live: bool,
}

impl Node {
    fn new(value: Value) -> Self {
        Self { value, holders_inside: 0, edges: 0..0, live: false }
    }

    fn is_held_from_outside(&self) -> bool {
        // The node itself is one holder.
        self.value.sharing().is_some_and(|sharing| sharing.holders > self.holders_inside + 1)
    }
}

/// Frees this thread's dead cycles.
pub fn collect() {
    let mut suspects = SUSPECTS.take();
    let mut graph: ByAddress<Node> = suspects
        .iter()
        .filter_map(|(&address, weak)| Some((address, Node::new(weak.upgrade()?.into_value()))))
        .collect();
    let edges = explore(&mut graph);
    mark_live(&mut graph, &edges);
    suspects.retain(|address, suspect| {
        let live = graph.get(address).is_some_and(|node| node.live);
        if !live {
            refund(SUSPECT_BYTES);
            suspect.upgrade().inspect(|dead| dead.clear());
        }
        live
    });
    SUSPECTS.set(suspects);
}

/// Adds all that the nodes reach, and gives the index of the node at the end of each edge.
fn explore(graph: &mut ByAddress<Node>) -> Vec<usize> {
    let (mut edges, mut next) = (Vec::new(), 0);
    while let Some((_, node)) = graph.get_index(next) {
        let first = edges.len();
        each_shared_below(node.value.clone(), |address, child| {
            let entry = graph.entry(address);
            edges.push(entry.index());
            entry.or_insert_with(|| Node::new(child.clone())).holders_inside += 1;
        });
        graph[next].edges = first..edges.len();
        next += 1;
    }
    edges
}

fn mark_live(graph: &mut ByAddress<Node>, edges: &[usize]) {
    let mut reached =
        Vec::from_iter((0..graph.len()).filter(|&at| graph[at].is_held_from_outside()));
    while let Some(at) = reached.pop() {
        if !std::mem::replace(&mut graph[at].live, true) {
            reached.extend(&edges[graph[at].edges.clone()]);
        }
    }
}

/// Visits the nearest containers below `value` that have several holders. One with a single holder
/// lives and dies with it, and needs no node of its own.
fn each_shared_below(value: Value, mut visit: impl FnMut(usize, &Value)) {
    let mut owned = vec![value];
    while let Some(parent) = owned.pop() {
        each_child(&parent, |child| match child.sharing() {
            Some(sharing) if sharing.holders > 1 => visit(sharing.address, child),
            Some(_) => owned.push(child.clone()),
            None => {}
        });
    }
}

/// A container that is being changed shows no children, which leaves them held from outside.
fn each_child(value: &Value, mut visit: impl FnMut(&Value)) {
    match value {
        Value::Array(array) => {
            visit(array.default());
            array.0.items.try_borrow().iter().flat_map(|items| items.iter()).for_each(visit);
        }
        Value::Table(table) => {
            let entries = table.0.entries.try_borrow();
            let entries = entries.iter().flat_map(|entries| entries.iter());
            entries.flat_map(|(key, value)| [key, value]).for_each(visit);
        }
        Value::Pair(pair) => {
            // Cloning the parts would add to their holders.
            let parts = pair.0.0.take();
            parts.iter().for_each(visit);
            pair.0.0.set(parts);
        }
        Value::Slot(slot) | Value::Pending(slot) => visit(&slot.0.0.borrow()),
        Value::Record(record) => record.fields().iter().for_each(visit),
        Value::Function(function) => function.captures().iter().for_each(visit),
        _ => {}
    }
}
