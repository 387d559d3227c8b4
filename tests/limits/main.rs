//! Runs hostile programs, each of which must fail its own example and leave the engine usable.
//!
//! A line of `LANGUAGE.txt` is `EXPECTED<tab>code`. EXPECTED is `= VALUE`, or words that the message
//! must hold, with `|` between alternatives. In code, `{{text*N}}` is text N times over, and `{{nl}}`
//! is a line break.

use std::time::Duration;

use libtest_mimic::{Arguments, Failed, Trial};
use semeq::{Builtin, Limits};
use semeq_harness::{Answer, Engine, Request};

const CASES: [(&str, &str); 5] = [
    ("abs", include_str!("abs.txt")),
    ("arc", include_str!("arc.txt")),
    ("atomo", include_str!("atomo.txt")),
    ("idio", include_str!("idio.txt")),
    ("jaspr", include_str!("jaspr.txt")),
];

fn main() -> std::process::ExitCode {
    let trials = CASES.into_iter().flat_map(|(lang, cases)| {
        cases.lines().zip(1..).map(move |(case, line)| {
            Trial::test(format!("hostile_program::{lang}::{line}"), move || check(lang, case))
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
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
