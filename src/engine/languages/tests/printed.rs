//! An expectation about printed text must not be met by other text. `spec/` has those that are met.

use semeq_harness::{Answer, Engine, Outcome, Request};

use crate::Builtin;

fn outcome(code: &str, expected: &str, adjust: fn(&mut Request<'_>)) -> Outcome {
    let mut request = Request::new("abs", code);
    request.expected = Some(expected);
    adjust(&mut request);
    Builtin::default().eval(&request)
}

#[test]
fn a_wrong_claim_is_answered_with_what_the_last_statement_printed_or_gave() {
    for (code, expected, answer) in [
        ("echo(8)", "6", "8"),
        (r#"echo("8.0")"#, "8", r#""8.0""#),
        (r#"echo("a  b")"#, r#""a b""#, r#""a  b""#),
        ("echo(6); [][0]", "6", "null"),
        ("if true { echo(6); 7 }", "6", "7"),
    ] {
        let outcome = outcome(code, expected, |_| {});
        assert_eq!(
            (outcome.answer, outcome.matches),
            (Answer::Value(answer.into()), None),
            "{code}"
        );
    }
}

#[test]
fn output_with_markers_of_its_own_is_not_the_value() {
    let outcome = outcome("echo(6)", "6", |request| request.expected_output = Some("6"));
    assert_eq!((outcome.answer, outcome.matches), (Answer::Value("null".into()), None));
}

#[test]
fn a_transcript_must_show_all_of_the_output_and_no_other_value() {
    for (code, shown) in [("echo(5); echo([6])", "[6]"), ("echo([6])", "[7]"), ("echo(6)", "\"6\"")]
    {
        assert_eq!(
            outcome(code, shown, |request| request.transcript = true).matches,
            None,
            "{code}"
        );
    }
}
