//! Patterns that take values apart, and their lowering to tests and bindings.

use super::{ANY, Depth, Expr, Native, Var};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::kernel::slice;
use crate::engine::limits::{Deep, with_stack};
use crate::engine::value::{Tag, Value};

/// The shape that a value must have.
pub enum Pattern {
    /// Anything.
    Any,
    /// Anything, which the variable is then bound to.
    Bind(Var),
    /// A value equal to this one.
    Equal(Value),
    /// An array that starts with these elements. The rest must match the second pattern, as an
    /// array; without one, there must be no rest.
    Array(Deep<(Vec<Pattern>, Option<Pattern>)>),
    /// A record with this tag and exactly these fields.
    Record(&'static Tag, Deep<Vec<Pattern>>),
    /// A table with at least these keys.
    Table(Deep<Vec<(Value, Pattern)>>),
}

/// One step of a match.
enum Step {
    Require(Expr),
    Run(Expr),
}

impl Pattern {
    pub fn array(elements: Vec<Self>, rest: Option<Self>) -> Self {
        Self::Array(Deep::new((elements, rest)))
    }

    /// Code that runs `matched`, with the patterns' variables bound, if each subject fits its
    /// pattern, and otherwise runs `failed`.
    pub fn select<'a>(
        cases: impl IntoIterator<Item = (&'a Self, &'a Var)> + Clone,
        matched: Expr,
        failed: Expr,
    ) -> Result<Expr> {
        // All tests come before any binding, which may then take an unshared subject apart in place.
        let (mut steps, mut bindings) = (Vec::new(), Vec::new());
        for (pattern, subject) in cases {
            pattern.test(subject, &mut steps)?;
            pattern.bind(subject.get(), &mut bindings)?;
        }
        bindings.push(matched);
        let matched = Expr::sequence(bindings);
        let test = steps.into_iter().rev().fold(None, |rest, step| match (step, rest) {
            (Step::Require(test), None) => Some(test),
            (Step::Require(test), Some(rest)) => {
                Some(Expr::branch(test, rest, Expr::constant(false)))
            }
            (Step::Run(step), rest) => rest.map(|rest| Expr::sequence([step, rest])),
        });
        Ok(match test {
            Some(test) => Expr::branch(test, matched, failed),
            None => matched,
        })
    }

    fn test(&self, subject: &Var, steps: &mut Vec<Step>) -> Result<()> {
        let mut require = |native, operands: Vec<Value>| {
            let args =
                std::iter::once(subject.get()).chain(operands.into_iter().map(Expr::constant));
            steps.push(Step::Require(Expr::native(native, args.collect::<Vec<_>>())));
        };
        match self {
            Self::Any | Self::Bind(_) => {}
            Self::Equal(value) => require(&EQUALS, vec![value.clone()]),
            Self::Array(parts) => {
                require(&IS_ARRAY, vec![index(parts.0.len()), parts.1.is_some().into()]);
            }
            Self::Record(tag, fields) => {
                require(&IS_RECORD, vec![Value::Token(tag), index(fields.len())]);
            }
            Self::Table(entries) => {
                require(&HAS_KEYS, entries.iter().map(|(key, _)| key.clone()).collect());
            }
        }
        for (pattern, part) in self.parts(subject) {
            if !matches!(pattern, Self::Any | Self::Bind(_)) {
                let var = Var::new();
                steps.push(Step::Run(var.bind(part)));
                with_stack(|| pattern.test(&var, steps))?;
            }
        }
        Ok(())
    }

    fn bind(&self, value: Expr, bindings: &mut Vec<Expr>) -> Result<()> {
        match self {
            Self::Any | Self::Equal(_) => {}
            Self::Bind(var) => bindings.push(var.bind(value)),
            _ => {
                let subject = Var::new();
                bindings.push(subject.bind(value));
                for (pattern, part) in self.parts(&subject) {
                    with_stack(|| pattern.bind(part, bindings))?;
                }
            }
        }
        Ok(())
    }

    /// Each pattern inside this one, with the code for its part of `subject`.
    fn parts(&self, subject: &Var) -> Vec<(&Self, Expr)> {
        let part = |native, key| Expr::native(native, [subject.get(), Expr::constant(key)]);
        let indexed = |(at, pattern)| (pattern, part(&PART, index(at)));
        match self {
            Self::Any | Self::Bind(_) | Self::Equal(_) => Vec::new(),
            Self::Array(parts) => {
                let (elements, rest) = &**parts;
                let rest = rest.iter().map(|rest| (rest, part(&REST, index(elements.len()))));
                elements.iter().enumerate().map(indexed).chain(rest).collect()
            }
            Self::Record(_, fields) => fields.iter().enumerate().map(indexed).collect(),
            Self::Table(entries) => {
                entries.iter().map(|(key, pattern)| (pattern, part(&PART, key.clone()))).collect()
            }
        }
    }
}

fn index(at: usize) -> Value {
    Value::Int(at as i64)
}

static EQUALS: Native =
    Native::new("match", 2..=2, |_, args| Ok((args[0] == args[1]).into())).needs(Depth::Everything);

static IS_ARRAY: Native = Native::new("match", 3..=3, |_, args| {
    let Value::Array(array) = &args[0] else { return Ok(false.into()) };
    let (length, least) = (array.len() as i64, args[1].int()?);
    Ok((length == least || (length > least && args[2].bool()?)).into())
});

static IS_RECORD: Native = Native::new("match", 3..=3, |_, args| {
    let [subject, Value::Token(tag), length] = args else { return Ok(false.into()) };
    Ok(subject.fields(tag).is_some_and(|fields| index(fields.len()) == *length).into())
});

static HAS_KEYS: Native = Native::new("match", 1..=ANY, |_, args| {
    let Value::Table(table) = &args[0] else { return Ok(false.into()) };
    Ok(args[1..].iter().all(|key| table.entries().contains_key(key)).into())
});

static PART: Native = Native::new("match", 2..=2, |_, args| {
    let part = match &args[0] {
        Value::Table(table) => table.get(&args[1]),
        Value::Record(record) => record.fields().get(args[1].int()? as usize).cloned(),
        subject => subject.array()?.get(args[1].int()? as usize),
    };
    part.ok_or_else(|| Error::new(Kind::Range, "no such part").about(args[1].clone()))
})
.intrinsic(super::Intrinsic::Index);

static REST: Native = Native::new("match", 2..=2, |_, args| {
    let start = args[1].int()? as usize;
    slice::cut(&mut args[0], start..usize::MAX)
});
