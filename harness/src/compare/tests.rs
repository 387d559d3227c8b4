//! Pins each rule of comparison, and the near misses that must not pass.

use super::*;
use crate::Reader;
use crate::language::Syntax;
use crate::model::Excerpt;

/// Reads JSON, and bare words and parentheses as a Lisp would.
struct Data;

impl Reader for Data {
    fn canonical(&self, literal: &str) -> Option<String> {
        let is_symbol = !literal.is_empty() && literal.chars().all(char::is_alphabetic);
        let is_list = literal.starts_with('(') && literal.find(')') == Some(literal.len() - 1);
        let json = serde_json::from_str::<serde_json::Value>(literal).ok().map(|mut value| {
            value.sort_all_objects();
            value.to_string()
        });
        json.or_else(|| (is_symbol || is_list).then(|| literal.to_owned()))
    }

    fn parses(&self, _code: &str) -> bool {
        true
    }
}

fn text() -> Language {
    Language::new(
        "text",
        Syntax { lexical: Language::named(&[], "").lexical.clone(), ..Syntax::default() }
            .line_comment(";"),
    )
}

fn data() -> Language {
    let mut language = text().with_reader(Data);
    language.profile.bare_strings = true;
    language
}

fn written(text: &str) -> Excerpt {
    Excerpt { text: text.to_owned(), span: 0..0 }
}

fn rule_in(
    language: &Language,
    check: Check,
    output: Option<&str>,
    outcome: &Outcome,
) -> Comparison {
    let step =
        Step { output: output.map(written).map(Box::new), ..Step::new(String::new(), 0..0, check) };
    Comparer::of(language).compare(&step, outcome).1
}

fn passes(check: fn(Excerpt) -> Check, expected: &str, outcome: &Outcome) -> bool {
    rule_in(&data(), check(written(expected)), None, outcome) == Comparison::Pass
}

fn printing(output: &str, outcome: Outcome) -> Outcome {
    Outcome { output: output.to_owned(), ..outcome }
}

/// Each row is an expectation, a value, and whether they agree.
#[track_caller]
fn assert_table(language: &Language, check: fn(Excerpt) -> Check, rows: &[(&str, &str, bool)]) {
    for &(expected, actual, agree) in rows {
        let comparison = rule_in(language, check(written(expected)), None, &Outcome::value(actual));
        assert_eq!(comparison == Comparison::Pass, agree, "{expected} against {actual}");
    }
}

#[test]
fn values_are_compared_as_data() {
    let rows = [
        ("[1,2]", "[1, 2]", true),
        (r#"{"b": 2, "a": 1}"#, r#"{"a": 1, "b": 2}"#, true),
        ("[2, 1]", "[1, 2]", false),
        ("\"1\"", "1", false),
        ("[- 1]", "[-1]", false),
        ("#<fn  f>", "#<fn f>", true),
    ];
    assert_table(&data(), Check::Value, &rows);
}

#[test]
fn without_a_reader_only_spaces_between_tokens_are_ignored() {
    let rows = [
        ("[ 1,2 ]", "[1, 2]", true),
        ("[1 2]", "[12]", false),
        ("\"a b\"", "\"a  b\"", false),
        ("3 days", "3", false),
        ("3 ; days", "3", true),
        ("3 -- days", "3", true),
        (";a", ";b", false),
    ];
    assert_table(&text(), Check::Value, &rows);
}

#[test]
fn a_remark_may_follow_a_value() {
    for remark in [
        " ; why",
        " (the first two)",
        " -- see above",
        " elements",
        ", as promised",
        " — 2 of them",
    ] {
        assert!(
            passes(Check::Value, &format!("[1, 2]{remark}"), &Outcome::value("[1,2]")),
            "{remark}"
        );
        assert!(
            !passes(Check::Value, &format!("[1, 2]{remark}"), &Outcome::value("[1]")),
            "{remark}"
        );
    }
}

#[test]
fn more_of_a_value_is_no_remark() {
    let rows = [
        ("1 2", "1", false),
        ("1, 2", "1", false),
        ("[1] [2]", "[1]", false),
        ("3 + 4", "3", false),
        ("3 - 4", "3", false),
        ("3 - x", "3", false),
        ("3 or 4", "3", false),
        ("1 null", "1", false),
        ("a b", "a", false),
        ("(a b) (c d)", "(a b)", false),
        ("\"a ; b\"", "\"a", false),
    ];
    assert_table(&data(), Check::Value, &rows);
}

#[test]
fn an_approximation_goes_by_the_digits_written() {
    let rows = [
        ("1.414", "1.41421356", true),
        ("1.415", "1.41421356", false),
        ("1.4", "1.44", true),
        ("1.40", "1.44", false),
        ("0", "1", false),
        ("1.4", "1.46", false),
        ("1.2", "1.15", true),
        ("1", "1.4", true),
        ("5", "+5", true),
        ("0", "0.9", false),
        ("0.0", "-0.01", true),
        ("-1.4", "1.4", false),
        ("1.2e3", "1234", true),
        ("1e-7", "0.0000002", false),
        ("0.333", "1/3", true),
        ("9007199254740993", "9007199254740992", false),
        ("9007199254740993", "9007199254740993", true),
        ("about 1.4", "about 1.41", true),
        ("[1.4, 1.73]", "[1.414, 1.732]", true),
        ("[1.4]", "[1.414, 1.732]", false),
        ("\"1.4\"", "\"1.41\"", false),
        ("x1", "x2", false),
        (r#"{"b": 2.0, "a": 1.41}"#, r#"{"a": 1.414, "b": 2.04}"#, true),
        (r#"{"b": 1.41, "a": 2.0}"#, r#"{"a": 1.414, "b": 2.04}"#, false),
        ("3.14 (roughly)", "3.14159", true),
    ];
    assert_table(&data(), Check::Approximate, &rows);
}

#[test]
fn a_value_is_rounded_to_the_decimals_written_unless_that_misleads() {
    for (model, actual, rounded) in [
        ("1.41", "1.73205", "1.73"),
        ("[1.41, 2.0]", "[1.732, 2.236, 2.449]", "[1.73, 2.2, 2.4]"),
        ("1.414", "1.5", "1.5"),
        ("0.1", "0.004", "0.004"),
        ("0.1", "1/3", "1/3"),
        ("1e3", "1.25", "1.25"),
        ("0.1", "9007199254740993.5", "9007199254740993.5"),
    ] {
        assert_eq!(Comparer::of(&data()).rounded(model, actual), rounded);
    }
}

#[test]
fn an_error_is_matched_by_its_kind_or_its_message() {
    let raised = Outcome::error("NoKey", "no element at 0");
    for (expected, agree) in [
        ("", true),
        ("NoKey", true),
        ("element at", true),
        ("NoKey ; empty", true),
        ("BadArgs", false),
        ("NoKey (it is empty)", true),
        ("BadArgs (it is empty)", false),
    ] {
        assert_eq!(passes(Check::Error, expected, &raised), agree, "{expected}");
    }
    assert!(!passes(Check::Error, "", &Outcome::value("1")));
    assert!(!passes(Check::Value, "NoKey", &raised));
}

#[test]
fn a_miswritten_example_is_not_the_error_that_it_expects() {
    for kind in [Answer::SYNTAX, Answer::UNBOUND] {
        let raised = Outcome::error(kind, "near frob");
        assert!(!passes(Check::Error, "", &raised));
        assert!(!passes(Check::Remark, "frob", &raised));
        assert!(!passes(Check::Remark, "Error: frob", &raised));
        assert!(passes(Check::Remark, "near frob", &raised));
        assert!(!passes(Check::Transcript, "Error", &raised));
        assert!(passes(Check::Error, kind, &raised));
    }
}

#[test]
fn code_that_was_stopped_satisfies_nothing() {
    for answer in [Answer::Stopped("timeout".into()), Answer::Crashed("timeout".into())] {
        let outcome = Outcome { matches: Some(true), ..answer.into() };
        for check in
            [Check::Value, Check::Error, Check::Transcript, Check::Remark, |_| Check::AnyValue]
        {
            assert!(!passes(check, "timeout", &outcome));
        }
    }
}

#[test]
fn an_engine_that_compares_has_the_last_word() {
    let tested = |matches| Outcome { matches: Some(matches), ..Outcome::value("1") };
    assert!(passes(Check::Value, "1.0", &tested(true)));
    assert!(!passes(Check::Value, "1", &tested(false)));
    assert!(!passes(Check::Blank, "", &tested(true)));

    let raised = |matches| Outcome { matches, ..Outcome::error("NoKey", "") };
    assert!(passes(Check::Value, "#<error>", &raised(Some(true))));
    assert!(!passes(Check::Value, "#<error>", &raised(Some(false))));

    let silent = |outcome| rule_in(&data(), Check::Silent, None, &outcome);
    assert_eq!(silent(tested(true)), Comparison::NoExample);
    assert_eq!(silent(tested(false)), Comparison::Fail(Mismatch::Transcript));
    assert_eq!(silent(Outcome::value("1")), Comparison::NoExample);
}

#[test]
fn a_comment_is_prose_unless_the_code_raises() {
    let rule = |outcome| rule_in(&data(), Check::Remark(written("must be whole")), None, &outcome);
    assert_eq!(rule(Outcome::value("1")), Comparison::NoExample);
    assert_eq!(rule(Outcome::error("Error", "size must be whole")), Comparison::Pass);
    assert_eq!(rule(Outcome::error("Error", "empty")), Comparison::Fail(Mismatch::OtherError));
}

#[test]
fn prose_that_shares_words_with_a_message_does_not_expect_the_error() {
    let raised = Outcome::error("Error", "sum can only be called on an array of numbers");
    let rule = |comment| rule_in(&data(), Check::Remark(written(comment)), None, &raised);
    assert_eq!(rule("sum"), Comparison::Fail(Mismatch::OtherError));
    assert_eq!(rule("an array of numbers"), Comparison::Fail(Mismatch::OtherError));
    assert_eq!(rule("Error: an array of numbers"), Comparison::Pass);
}

#[test]
fn a_comment_without_a_label_must_be_more_than_half_of_the_message() {
    let raised = Outcome::error("Error", "index is bad");
    for (comment, agree) in [("index is", true), ("is bad", false), ("index is good", false)] {
        assert_eq!(passes(Check::Remark, comment, &raised), agree, "{comment}");
    }
}

#[test]
fn printed_lines_must_all_be_there_and_no_more() {
    let rule = |output| {
        rule_in(&data(), Check::AnyValue, Some("a\nb"), &printing(output, Outcome::value("1")))
    };
    assert_eq!(rule("a \nb\n"), Comparison::Pass);
    for output in ["", "a\n", "a\nb\nc\n", "a b\n", " a\nb\n"] {
        assert_eq!(rule(output), Comparison::Fail(Mismatch::Output), "{output:?}");
    }
}

#[test]
fn a_transcript_shows_the_output_and_then_the_value() {
    let outcome = printing("1\n2\n", Outcome::value("[3]"));
    let rows = [
        ("1\n2\n[ 3 ]", true),
        ("1 2 [3]", true),
        ("[3]", false),
        ("12 [3]", false),
        ("1 2\n[3]", false),
        ("1\n2", false),
    ];
    for (shown, agree) in rows {
        assert_eq!(passes(Check::Transcript, shown, &outcome), agree, "{shown:?}");
    }
    assert!(passes(Check::Transcript, "hi1", &printing("hi", Outcome::value("1"))));
    assert!(passes(Check::Transcript, "a\nb", &printing("a\nb\n", Outcome::value("null"))));
    assert!(passes(Check::Transcript, "a b 1", &printing("a\n\nb\n", Outcome::value("1"))));
}

#[test]
fn a_transcript_may_show_a_string_bare_unless_that_reads_as_another_value() {
    let rows = [
        ("a\tb\nc\td", r#""a\tb\nc\td""#, true),
        ("c\td", r#""a\tb\nc\td""#, false),
        ("1", "\"1\"", false),
    ];
    assert_table(&data(), Check::Transcript, &rows);
    assert_table(&text(), Check::Transcript, &[("a b", "\"a b\"", false)]);
}

#[test]
fn an_outcome_is_shown_in_the_manner_of_its_transcript() {
    for (transcript, output, value, shown) in [
        ("old", "hi\n", "null", "hi"),
        ("old\nnull", "hi\n", "null", "hi\nnull"),
        ("old", "hi\n", "1", "hi\n1"),
        ("old", "", "null", "null"),
        ("old text", "", "\"a b\"", "a b"),
        ("1", "", "\"a b\"", "\"a b\""),
        ("\"old\" ; why", "", "\"a b\"", "\"a b\""),
    ] {
        let outcome = printing(output, Outcome::value(value));
        assert_eq!(Comparer::of(&data()).as_shown(transcript, &outcome), shown);
    }
}

#[test]
fn a_transcript_shows_an_error_by_its_message() {
    let raised = Outcome::error("TypeError", "cannot add 1");
    let rows = [
        ("ERROR: cannot add 1\n[1:3]\tx + 1", true),
        ("Error: \"cannot add 1\"", true),
        ("TypeError: cannot add 1", true),
        ("cannot add 1", true),
        ("ERROR: cannot add 2", false),
        ("RangeError: cannot add 1", false),
        ("Error", true),
        ("TypeError", true),
        ("RangeError", false),
        ("cannot add", false),
        ("1", false),
    ];
    for (shown, agree) in rows {
        assert_eq!(passes(Check::Transcript, shown, &raised), agree, "{shown:?}");
    }
}

#[test]
fn a_bare_message_that_is_empty_or_reads_as_a_value_expects_no_error() {
    for message in ["", "1"] {
        assert!(!passes(Check::Transcript, message, &Outcome::error("Thrown", message)));
    }
}

#[test]
fn a_label_is_one_name_that_ends_in_error_or_exception() {
    for (line, labelled) in [
        ("java.io.IOException: closed", Some(("java.io.IOException", "closed"))),
        ("Uncaught TypeError: no", Some(("TypeError", "no"))),
        ("margin of error: 2", None),
        ("total: 2", None),
    ] {
        assert_eq!(Comparer::of(&text()).error_shown(line), labelled);
    }
}

#[test]
fn a_space_inside_a_number_matters() {
    let rows = [
        ("(1.2)", "(1 . 2)", false),
        ("(1 - 2)", "(1 -2)", false),
        ("[1.5,-2,x-1,3-4]", "[1.5, -2, x - 1, 3 - 4]", true),
    ];
    assert_table(&text(), Check::Value, &rows);
}
