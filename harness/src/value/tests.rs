//! Tests of parsing and matching that need no interpreter. `tests/engines/values.rs` has the table
//! that runs on each engine.

use proptest::prelude::*;
use serde_json::{Value as Json, json};

use super::{Extent, Matcher, Parser};
use crate::{Language, Shipped, Syntax};

fn languages() -> Vec<Language> {
    Shipped::all().iter().map(Shipped::language).collect()
}

fn language(engine: &str) -> Language {
    Shipped::named(engine).expect("it is shipped").language()
}

fn matches(language: &Language, written: &str, tree: &Json) -> bool {
    let (parser, matcher) =
        (Parser(language), Matcher { language, allows_dots: true, allows_own_text: false });
    matcher.matches(&parser.parse(written), &parser.tree(tree))
}

#[test]
fn a_part_that_is_cut_off_matches_only_dots() {
    let (python, tree) = (language("python"), json!(["1", 2, {}, "5"]));
    for right in ["[1, ..., 5]", "[...]", "[1, ... 4 more items]"] {
        assert!(matches(&python, right, &tree), "{right}");
    }
    for wrong in ["[1, 5]", "[1, 2, ..., 5]", "[1, 2, {}, 5]", "[..., None, 5]", "..."] {
        assert!(!matches(&python, wrong, &tree), "{wrong}");
    }
    assert!(!matches(&python, "{1}", &json!({"set": ["1", -1]})));
}

#[test]
fn a_described_language_has_tables() {
    let syntax = Syntax::default().string("\"", "\"").bracket("{", "}");
    let lua = Language::new("lua", syntax);
    let tree = json!({"map": [["\"a\"", ["1", "2.5"]], ["\"b\"", "true"]]});
    assert!(matches(&lua, "{b = true, a = {1, 2.50}}", &tree));
    assert!(!matches(&lua, "{b = true, a = {2.5, 1}}", &tree));
}

#[test]
fn a_bare_word_makes_a_text_no_literal() {
    for (engine, literal, other) in [
        ("node", "{a: [1, ...]}", "{a: b}"),
        ("node", "Point {x: 1}", "{1, 2}"),
        ("node", "-1", "+1"),
        ("python", "frozenset({1})", "Point(1)"),
        ("python", "1, 2", "1 2"),
        ("ruby", "[:a, Integer]", "[a]"),
        ("clojure", "(a b)", "a"),
    ] {
        let language = language(engine);
        assert!(Parser(&language).parse(literal).is_literal, "{literal}");
        assert!(!Parser(&language).parse(other).is_literal, "{other}");
    }
}

#[test]
fn a_request_asks_for_no_more_than_is_needed() {
    for (expected, fields) in [
        ("'[['", json!({})),
        ("[1, ..., [']', [2, ...]]]", json!({"depth": 3})),
        ("[..., 1, ...]", json!({"whole": true})),
        ("{a: 1, ...}", json!({"whole": true})),
        ("new Set([1, ...])", json!({"depth": 2, "whole": true})),
    ] {
        assert_eq!(json!(Extent::of(expected, &language("node"))), fields, "{expected}");
    }
}

#[test]
fn a_large_set_is_matched_in_any_order() {
    let members: Vec<Json> = (0..20_000).map(|n| json!([n.to_string(), "0"])).collect();
    let written = (0..20_000).rev().map(|n| format!("[{n} 0] ")).collect::<String>();
    assert!(matches(&language("clojure"), &format!("#{{{written}}}"), &json!({"set": members})));
}

/// Each of these would take exponential time, or overflow the stack, if it were read naively.
#[test]
fn hostile_text_is_read_quickly() {
    let nested = |open: &str, close: &str, n| format!("{}1{}", open.repeat(n), close.repeat(n));
    let texts = [
        nested("[", "]", 100_000),
        nested("{", ": 1}", 39),
        nested("[", ": a]", 39),
        nested("Ordered({", "})", 19),
        nested("'", "", 100_000),
        nested("#<a ", "", 100_000),
        format!("[{}]", "<99999 empty items>,".repeat(1000)),
        format!("[{}1]", "..., 0, ".repeat(60)),
    ];
    let zeros = json!(vec!["0"; 200]);
    for language in languages() {
        assert!(texts.iter().all(|text| !matches(&language, text, &zeros)));
    }
}

/// Whether some order of the members gives each pattern its own.
fn has_assignment(patterns: &[(Option<u8>, Option<u8>)], members: &[(u8, u8)]) -> bool {
    let Some(((first, last), rest)) = patterns.split_first() else { return members.is_empty() };
    members.iter().enumerate().any(|(at, (a, b))| {
        first.is_none_or(|it| it == *a)
            && last.is_none_or(|it| it == *b)
            && has_assignment(rest, &[&members[..at], &members[at + 1..]].concat())
    })
}

proptest! {
    #[test]
    fn any_text_is_read(
        text in r##"([\[\](){}<>#'"`\\,:.…%é \n=+-]|\.\.\.|=>|%w|\\u|0x|1|1\.5|e|b|Set|new |<Buffer|\.of|#object|more){0,16}"##,
    ) {
        for language in languages() {
            Parser(&language).parse_several(&text);
            Extent::of(&text, &language);
            prop_assert!(!matches(&language, &text, &Json::Null));
            matches(&language, &text, &json!(text));
        }
    }

    #[test]
    fn a_string_matches_only_its_own_content(content in ".{0,8}", other in ".{0,8}") {
        let (written, actual) = (json!(content).to_string(), json!(json!(other).to_string()));
        for language in ["node", "python", "clojure"].map(language) {
            prop_assert!(Parser(&language).parse(&written).is_string(&content));
            prop_assert_eq!(matches(&language, &written, &actual), content == other);
        }
    }

    #[test]
    fn a_set_matches_if_and_only_if_each_pattern_can_have_a_member(
        rows in prop::collection::vec(((prop::option::of(0..2u8), prop::option::of(0..2u8)), (0..2u8, 0..2u8)), 1..7),
    ) {
        let (patterns, members): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let item = |it: Option<u8>| it.map_or("...".to_owned(), |it| it.to_string());
        let written: String = patterns.iter().map(|&(a, b)| format!("[{} {}]", item(a), item(b))).collect();
        let trees: Vec<_> = members.iter().map(|(a, b)| [a.to_string(), b.to_string()]).collect();
        let is_match = matches(&language("clojure"), &format!("#{{{written}}}"), &json!({"set": trees}));
        prop_assert_eq!(is_match, has_assignment(&patterns, &members));
    }
}
