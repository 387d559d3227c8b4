//! Reads JSON into values, within the limits. Every number becomes a float.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::engine::error::{Error, Kind, Result};
use crate::engine::limits::{nest, scanned};
use crate::engine::value::{Entries, Items, Value};

/// The one value that `text` holds. Of a repeated key the last value counts.
pub fn parse(text: &str) -> Result {
    scanned(text.len());
    let passed_limit = Cell::new(None);
    let mut parser = serde_json::Deserializer::from_str(text);
    // The engine's own limit on nesting applies instead.
    parser.disable_recursion_limit();
    let value = Builder { passed_limit: &passed_limit }.deserialize(&mut parser);
    value.and_then(|value| parser.end().map(|()| value)).map_err(|fault| {
        let malformed = || Error::new(Kind::Type, format!("not JSON: {fault}"));
        passed_limit.take().unwrap_or_else(malformed)
    })
}

#[derive(Clone, Copy)]
struct Builder<'a> {
    /// The parser's errors hold only text, so the engine's waits here while they unwind.
    passed_limit: &'a Cell<Option<Error>>,
}

impl Builder<'_> {
    fn within_limits<T, E: de::Error>(self, result: Result<T>) -> std::result::Result<T, E> {
        result.map_err(|error| {
            self.passed_limit.set(Some(error));
            E::custom("passed a limit")
        })
    }
}

type Parsed<E> = std::result::Result<Value, E>;

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> Parsed<D::Error> {
        self.within_limits(nest(|| Ok(parser.deserialize_any(self))))?
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value")
    }

    fn visit_unit<E>(self) -> Parsed<E> {
        Ok(Value::Nil)
    }

    fn visit_bool<E>(self, truth: bool) -> Parsed<E> {
        Ok(truth.into())
    }

    fn visit_i64<E>(self, number: i64) -> Parsed<E> {
        Ok((number as f64).into())
    }

    fn visit_u64<E>(self, number: u64) -> Parsed<E> {
        Ok((number as f64).into())
    }

    fn visit_f64<E>(self, number: f64) -> Parsed<E> {
        Ok(number.into())
    }

    fn visit_str<E>(self, text: &str) -> Parsed<E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Parsed<A::Error> {
        let mut items = Items::default();
        while let Some(element) = elements.next_element_seed(self)? {
            self.within_limits(items.push(element))?;
        }
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Parsed<A::Error> {
        let mut entries = Entries::default();
        while let Some((key, value)) = members.next_entry_seed(self, self)? {
            entries.insert(key, value);
        }
        Ok(entries.into())
    }
}
