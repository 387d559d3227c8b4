//! Printing a value and reading it back gives an equal value.

use std::time::Duration;

use proptest::prelude::*;

use super::super::{abs::Abs, arc::Arc, atomo::Atomo, idio::Idio, jaspr::Jaspr};
use super::seeded;
use crate::engine::kernel::{list, number};
use crate::engine::language::Language;
use crate::engine::limits::{self, Limits};
use crate::engine::print::to_text;
use crate::engine::value::{Entries, Value};

/// Data that each language represents in its own way.
#[derive(Clone, Debug)]
enum Data {
    Nothing,
    Truth(bool),
    Whole(i64),
    Real(f64),
    Char(char),
    Text(String),
    Array(Vec<Data>),
    Keyed(Vec<(String, Data)>),
}

fn data() -> impl Strategy<Value = Data> {
    let text = || prop_oneof![r#"[ -/a-c0-9\\\n\t{}]{0,6}"#, "(?s).{0,6}"];
    let leaf = prop_oneof![
        Just(Data::Nothing),
        any::<bool>().prop_map(Data::Truth),
        prop_oneof![-99_i64..99, any::<i64>()].prop_map(Data::Whole),
        prop_oneof![
            -9.0..9.0,
            prop::num::f64::NORMAL | prop::num::f64::POSITIVE | prop::num::f64::NEGATIVE
        ]
        .prop_map(Data::Real),
        any::<char>().prop_map(Data::Char),
        text().prop_map(Data::Text),
    ];
    leaf.prop_recursive(4, 32, 5, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..5).prop_map(Data::Array),
            prop::collection::vec((text(), inner), 0..4).prop_map(Data::Keyed),
        ]
    })
}

fn json(data: &Data) -> Value {
    match data {
        Data::Nothing => Value::Nil,
        Data::Truth(truth) => (*truth).into(),
        Data::Whole(whole) => (*whole as f64).into(),
        Data::Real(real) => (*real).into(),
        Data::Char(char) => char.to_string().into(),
        Data::Text(text) => text.as_str().into(),
        Data::Array(elements) => elements.iter().map(json).collect(),
        Data::Keyed(entries) => Entries::from_iter(
            entries.iter().map(|(key, value)| (key.as_str().into(), json(value))),
        )
        .into(),
    }
}

fn atomo(data: &Data) -> Value {
    match data {
        Data::Nothing => Value::from_iter([]),
        Data::Whole(whole) => (*whole).into(),
        Data::Char(char) => (*char).into(),
        Data::Array(elements) => elements.iter().map(atomo).collect(),
        Data::Keyed(entries) => entries.iter().map(|(_, value)| atomo(value)).collect(),
        _ => json(data),
    }
}

fn idio(data: &Data) -> Value {
    match data {
        Data::Nothing => Value::Nil,
        Data::Array(elements) => elements.iter().map(idio).collect(),
        Data::Keyed(entries) => list::of(entries.iter().map(|(_, value)| idio(value))).unwrap(),
        _ => atomo(data),
    }
}

fn arc(data: &Data) -> Value {
    let symbol = |key: &str| Value::symbol(&format!("{key}s"));
    match data {
        Data::Truth(false) | Data::Nothing => Value::Nil,
        Data::Whole(whole) if whole % 2 == 0 => number::ratio((*whole).into(), 7).unwrap(),
        Data::Text(text) => Value::Chars(text.chars().collect()),
        Data::Array(elements) => list::of(elements.iter().map(arc)).unwrap(),
        Data::Keyed(entries) => {
            list::of(entries.iter().map(|(key, value)| Value::cons(symbol(key), arc(value))))
                .unwrap()
        }
        _ => atomo(data),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, ..seeded() })]

    #[test]
    fn printed_values_read_back(data in data()) {
        let values: [(&dyn Language, _); 5] = [
            (&Jaspr, json(&data)),
            (&Abs, json(&data)),
            (&Arc, arc(&data)),
            (&Atomo, atomo(&data)),
            (&Idio, idio(&data)),
        ];
        for (language, value) in values {
            let text = to_text(&value, language.style()).unwrap();
            let read = language.literal(&text);
            prop_assert!(read.as_ref().is_ok_and(|read| *read == value), "{}: {text} {read:?}", language.name());
        }
    }
}

#[test]
fn the_deepest_value_that_prints_reads_back() {
    const NESTING: usize = 12;
    let shapes = [
        ("jaspr", "[", "]"),
        ("jaspr", "{k: ", "}"),
        ("abs", "[", "]"),
        ("abs", "{\"k\": ", "}"),
        ("arc", "(", ")"),
        ("arc", "#hash((k . ", "))"),
        ("atomo", "[", "]"),
        ("idio", "(", ")"),
        ("idio", "#[ ", " ]"),
    ];
    limits::start(Limits { nesting: NESTING, ..Limits::default() }, Duration::MAX);
    let languages = crate::languages();
    for (name, open, close) in shapes {
        let language = languages.iter().find(|language| language.name() == name).unwrap();
        let canonical = |text: &str| language.reader().unwrap().canonical(text);
        for core in ["1", "-1"] {
            let nested = |levels| [open.repeat(levels), core.into(), close.repeat(levels)].concat();
            let printed = canonical(&nested(NESTING)).unwrap_or_else(|| panic!("{name}: {open}"));
            assert_eq!(canonical(&printed), Some(printed));
            assert_eq!(canonical(&nested(NESTING + 1)), None, "{name}: {open}");
        }
    }
}
