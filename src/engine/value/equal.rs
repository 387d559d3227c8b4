//! Structural equality and hashing that end on any value: cyclic, shared or a million deep.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::HashSet;
use foldhash::fast::FixedState;

use super::Value;
use crate::engine::kernel::number;
use crate::engine::limits::scanned;

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => a.get() == b.get(),
            (Self::Str(a), Self::Str(b)) | (Self::Symbol(a), Self::Symbol(b)) => a == b,
            _ => equal(self, other, Numbers::Strict),
        }
    }
}

/// NaN breaks this promise; as a key it is just never found again.
impl Eq for Value {}

impl Value {
    /// Like `==`, but numbers compare by value, alone or in arrays: `[1]` equals `[1.0]`.
    pub fn equals_by_value(&self, other: &Self) -> bool {
        equal(self, other, Numbers::ByValue)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Numbers {
    Strict,
    ByValue,
}

fn equal(a: &Value, b: &Value, numbers: Numbers) -> bool {
    if a.sharing().is_none() {
        return scalars_equal(a, b, numbers);
    }
    let mut comparison = Comparison::default();
    let mut same = comparison.visit(a, b, numbers, 0);
    while same && let Some((a, b, numbers)) = comparison.postponed.pop() {
        same = comparison.visit(&a, &b, numbers, 0);
    }
    scanned(comparison.steps * size_of::<Value>());
    same
}

fn scalars_equal(a: &Value, b: &Value, numbers: Numbers) -> bool {
    use Value::*;
    match (a, b) {
        (Nil, Nil) | (Unset, Unset) => true,
        (Bool(a), Bool(b)) => a == b,
        (Int(a), Int(b)) => a == b,
        (Float(a), Float(b)) => a.get() == b.get(),
        (Char(a), Char(b)) => a == b,
        (Ratio(a), Ratio(b)) => a == b,
        (Token(a), Token(b)) => a == b,
        (Native(a), Native(b)) => std::ptr::eq(*a, *b),
        (Str(a), Str(b)) | (Symbol(a), Symbol(b)) => a == b,
        (Chars(a), Chars(b)) => a[..] == b[..],
        (Int(_), Float(_)) | (Float(_), Int(_)) if numbers == Numbers::ByValue => {
            matches!(number::compare(a, b), Ok(Some(Ordering::Equal)))
        }
        _ => false,
    }
}

#[derive(Default)]
struct Comparison {
    /// Containers too deep to compare on the stack.
    postponed: Vec<(Value, Value, Numbers)>,
    /// Containers whose comparison has begun. Met again, they can be taken as equal.
    begun: HashSet<(usize, usize, Numbers)>,
    steps: usize,
}

impl Comparison {
    const MAX_DEPTH: usize = 32;
    /// Small values are compared without the cost of remembering anything.
    const STEPS_UNRECORDED: usize = 1000;

    fn visit(&mut self, a: &Value, b: &Value, numbers: Numbers, depth: usize) -> bool {
        self.steps += 1;
        let (Some(left), Some(right)) = (a.sharing(), b.sharing()) else {
            return scalars_equal(a, b, numbers);
        };
        if left.address == right.address {
            return true;
        }
        if depth > Self::MAX_DEPTH {
            self.postponed.push((a.clone(), b.clone(), numbers));
            return true;
        }
        if self.steps > Self::STEPS_UNRECORDED
            && left.holders.max(right.holders) > 1
            && !self.begun.insert((left.address, right.address, numbers))
        {
            return true;
        }
        let mut all = |a: &[Value], b: &[Value], numbers| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.visit(a, b, numbers, depth + 1))
        };
        match (a, b) {
            (Value::Array(a), Value::Array(b)) => all(&a.items(), &b.items(), numbers),
            (Value::Pair(a), Value::Pair(b)) => {
                all(&[a.head(), a.tail()], &[b.head(), b.tail()], numbers)
            }
            (Value::Record(a), Value::Record(b)) if a.tag() == b.tag() && !a.tag().by_identity => {
                all(a.fields(), b.fields(), Numbers::Strict)
            }
            (Value::Table(a), Value::Table(b)) if !a.0.by_identity && a.len() == b.len() => {
                a.entries().iter().all(|(key, a)| {
                    b.entries().get(key).is_some_and(|b| self.visit(a, b, numbers, depth + 1))
                })
            }
            _ => false,
        }
    }
}

/// A hash reads at most this many values, and containers only this deep.
const HASH_BUDGET: usize = 4096;
const HASH_DEPTH: usize = 16;

impl Hash for Value {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Int(number) => number.hash(state),
            // Adding zero turns -0 into 0, which it equals.
            Self::Float(number) => (number.get() + 0.0).to_bits().hash(state),
            Self::Str(text) | Self::Symbol(text) => text.hash(state),
            _ => hash_within(self, state, &mut { HASH_BUDGET }, HASH_DEPTH),
        }
    }
}

fn hash_within(value: &Value, state: &mut impl Hasher, budget: &mut usize, depth: usize) {
    if *budget == 0 || depth == 0 {
        return;
    }
    *budget -= 1;
    let mut hash_all = |values: &[Value]| {
        values.len().hash(state);
        for value in &values[..values.len().min(*budget)] {
            hash_within(value, state, budget, depth - 1);
        }
    };
    match value {
        Value::Int(_) | Value::Float(_) | Value::Str(_) | Value::Symbol(_) => value.hash(state),
        Value::Bool(truth) => truth.hash(state),
        Value::Char(char) => char.hash(state),
        Value::Ratio(ratio) => ratio.hash(state),
        Value::Chars(chars) => chars.iter().for_each(|char| char.hash(state)),
        Value::Array(array) => hash_all(&array.items()),
        Value::Record(record) if !record.tag().by_identity => hash_all(record.fields()),
        Value::Pair(_) => {
            let mut rest = value.clone();
            while let (Value::Pair(pair), 1..) = (&rest, *budget) {
                *budget -= 1;
                hash_within(&pair.head(), state, budget, depth - 1);
                rest = pair.tail();
            }
            hash_within(&rest, state, budget, depth - 1);
        }
        Value::Table(table) if !table.0.by_identity => {
            // The order of entries must not matter: each gets an equal share, and they are summed.
            let share = *budget / table.len().max(1);
            let mut sum = 0_u64;
            for (key, value) in table.entries().iter().take(if share == 0 { 0 } else { usize::MAX })
            {
                let (mut entry, mut left) = (FixedState::default().build_hasher(), share);
                hash_within(key, &mut entry, &mut left, depth - 1);
                hash_within(value, &mut entry, &mut left, depth - 1);
                sum = sum.wrapping_add(entry.finish());
                *budget -= share - left;
            }
            sum.hash(state);
        }
        _ => value.sharing().map(|sharing| sharing.address).hash(state),
    }
}
