//! Runs hostile programs, each of which must fail its own example and leave the engine usable.
//!
//! A line of `LANGUAGE.txt` is `EXPECTED<tab>code`. EXPECTED is `= VALUE`, or words that the message
//! must hold, with `|` between alternatives. In code, `{{text*N}}` is text N times over, and `{{nl}}`
//! is a line break.

use std::time::Duration;

use semeq::{Builtin, Limits};
use semeq_harness::{Answer, Engine, Request};

type Failed = Box<dyn std::error::Error>;

macro_rules! tests {
    ($($lang:ident)*) => {
        mod hostile_programs {$(
            #[test]
            fn $lang() {
                super::check_all(stringify!($lang), include_str!(concat!(stringify!($lang), ".txt")));
            }
        )*}
    };
}

tests!(abs arc atomo idio jaspr);

fn check_all(lang: &str, cases: &str) {
    let failures = cases.lines().zip(1..).filter_map(|(case, line)| {
        check(lang, case).err().map(|failure| format!("{lang}.txt:{line}: {failure}\n"))
    });
    let failures = String::from_iter(failures);
    assert!(failures.is_empty(), "{failures}");
}

fn check(lang: &str, case: &str) -> Result<(), Failed> {
    let (expected, code) = case.split_once('\t').ok_or("the line has no tab")?;
    let code = expand(code)?;
    let mut request = Request::new(lang, &code);
    // An endless case is given little time, and any other enough for the slowest machine.
    request.timeout =
        Duration::from_millis(if expected.starts_with("time") { 100 } else { 300_000 });
    let mut limits = Limits::default();
    if expected.starts_with("memory") {
        limits.memory /= 32;
    }
    if expected.starts_with("output") {
        limits.output /= 16;
    }
    let mut engine = Builtin::with_limits(limits);
    let answer = engine.eval(&request).answer;
    let is_expected = match (&answer, expected.strip_prefix("= ")) {
        (Answer::Value(value), Some(expected)) => value == expected,
        (Answer::Stopped(reason), None) => expected.split('|').any(|words| reason.contains(words)),
        _ => false,
    };
    if !is_expected {
        return Err(format!("{case:.200}\ngave {:.200}", format!("{answer:?}")).into());
    }
    match engine.eval(&Request::new(lang, "7")).answer {
        Answer::Value(value) if value == "7" => Ok(()),
        answer => Err(format!("the next example gave {answer:?}").into()),
    }
}

fn expand(code: &str) -> Result<String, Failed> {
    let code = code.replace("{{nl}}", "\n");
    let (mut expanded, mut rest) = (String::new(), code.as_str());
    while let Some((before, after)) = rest.split_once("{{") {
        let is_count = |(star, _): &(usize, &str)| {
            let digits = after[star + 1..].trim_start_matches(|char: char| char.is_ascii_digit());
            digits.starts_with("}}")
        };
        let (star, _) = after.match_indices('*').find(is_count).ok_or("`{{` has no count")?;
        let (count, after_count) =
            after[star + 1..].split_once("}}").ok_or("`{{` is not closed")?;
        expanded += before;
        expanded += &after[..star].repeat(count.parse()?);
        rest = after_count;
    }
    Ok(expanded + rest)
}
