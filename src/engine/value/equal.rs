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
            (Self::Chars(a), Self::Chars(b)) => a[..] == b[..],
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

#[inline(never)]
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
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Int(number) => number.hash(state),
            // Adding zero turns -0 into 0, which it equals.
            Self::Float(number) => (number.get() + 0.0).to_bits().hash(state),
            Self::Str(text) | Self::Symbol(text) => state.write(text.as_bytes()),
            Self::Chars(chars) => chars.hash(state),
            _ => hash_within(self, state, &mut { HASH_BUDGET }, HASH_DEPTH),
        }
    }
}

#[inline(never)]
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
        Value::Int(_) | Value::Float(_) | Value::Str(_) | Value::Symbol(_) | Value::Chars(_) => {
            value.hash(state);
        }
        Value::Bool(truth) => truth.hash(state),
        Value::Char(char) => char.hash(state),
        Value::Ratio(ratio) => ratio.hash(state),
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

/// What no example can show: how values hash, and how much of them is read.
#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::engine::kernel::list;
    use crate::engine::limits::{self, Limits};
    use crate::engine::value::{Entries, Table, Tag};

    static PLAIN: Tag = Tag::new("plain");
    static UNIQUE: Tag = Tag::with_identity("unique");

    /// Each way for a container to hold a value.
    const HOLDERS: [fn(Value) -> Value; 6] = [
        |value| array([value]),
        |value| Value::record(&PLAIN, [value]),
        |value| Value::cons(value, Value::Nil),
        |value| Value::cons(Value::Nil, value),
        |value| table([(value, Value::Nil)]),
        |value| table([(Value::Nil, value)]),
    ];

    fn array<const N: usize>(elements: [Value; N]) -> Value {
        Value::from_iter(elements)
    }

    fn table<const N: usize>(entries: [(Value, Value); N]) -> Value {
        Entries::from_iter(entries).into()
    }

    fn nested(levels: usize, hold: fn(Value) -> Value, core: Value) -> Value {
        (0..levels).fold(core, |inner, _| hold(inner))
    }

    fn after_nils(count: usize, last: Value) -> Vec<Value> {
        std::iter::repeat_n(Value::Nil, count).chain([last]).collect()
    }

    fn hash(value: &Value) -> u64 {
        FixedState::default().hash_one(value)
    }

    /// Whether the hash of what `build` makes depends on the value that it is given.
    fn is_hashed(build: impl Fn(Value) -> Value) -> bool {
        hash(&build(Value::Int(1))) != hash(&build(Value::Int(2)))
    }

    #[test]
    fn a_hash_tells_values_of_one_type_apart() {
        let types: [fn(u8) -> Value; 7] = [
            |n| (n == 1).into(),
            |n| i64::from(n).into(),
            |n| f64::from(n).into(),
            |n| char::from(n).into(),
            |n| n.to_string().into(),
            |n| Value::Ratio((n.into(), 3).into()),
            |n| Value::Chars(n.to_string().chars().collect()),
        ];
        for (make, hold) in types.into_iter().flat_map(|make| HOLDERS.map(|hold| (make, hold))) {
            assert_eq!(hash(&hold(make(1))), hash(&hold(make(1))));
            assert_ne!(hash(&hold(make(1))), hash(&hold(make(2))));
        }
        assert_eq!(hash(&0.0.into()), hash(&(-0.0).into()));
    }

    #[test]
    fn a_container_with_identity_is_not_known_by_its_contents() {
        let record = || Value::record(&UNIQUE, []);
        let table = || Value::Table(Table::with_identity(Entries::default()));
        for (a, b) in [(record(), record()), (table(), table())] {
            assert_ne!(a, b);
            assert_ne!(hash(&a), hash(&b));
        }
    }

    #[test]
    fn a_hash_reads_only_so_deep() {
        for hold in HOLDERS {
            assert!(is_hashed(|core| hold(nested(HASH_DEPTH - 2, HOLDERS[0], core))));
            assert!(!is_hashed(|core| hold(nested(HASH_DEPTH - 1, HOLDERS[0], core))));
        }
    }

    #[test]
    fn a_hash_reads_only_so_much() {
        for (count, is_read) in [(HASH_BUDGET / 4, true), (HASH_BUDGET, false)] {
            for hold in HOLDERS {
                let before = hold(after_nils(count, Value::Nil).into());
                assert_eq!(is_hashed(|last| array([before.clone(), last])), is_read);
            }
            // A cell costs as much as its element, and two entries get half each.
            let half = |last| after_nils(count / 2, last);
            assert_eq!(is_hashed(|last| list::of(half(last)).expect("it fits")), is_read);
            let entries = |last| [(true.into(), half(last).into()), (false.into(), Value::Nil)];
            assert_eq!(is_hashed(|last| table(entries(last))), is_read);
        }
    }

    #[test]
    fn a_comparison_reaches_the_core_of_deep_or_shared_values() {
        let twice = |inner: Value| array([inner.clone(), inner]);
        for hold in [HOLDERS[0], HOLDERS[5], twice] {
            let deep = |core| nested(20_000, hold, Value::Int(core));
            assert_eq!(deep(1), deep(1));
            assert_ne!(deep(1), deep(2));
        }
    }

    #[test]
    fn a_long_comparison_makes_the_next_tick_check_the_time() {
        let long = || Value::from(after_nils(10_000, Value::Nil));
        let (a, b) = (long(), long());
        limits::start(Limits::default(), Duration::ZERO);
        assert_eq!(a, b);
        assert!(limits::tick().is_err());
    }
}
