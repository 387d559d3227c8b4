//! Each way in which an engine can misbehave, played by a shell script; and the serving end.

use std::time::Duration;

use serde_json::{Value, json};

use super::client::ProcessEngine;
use crate::{Answer, Engine, EngineCommand, Outcome, Request, serve};

/// An engine that knows only the three operations, and runs each request's code as a shell command.
const SHELL: &str = r#"
reply() { echo "{\"id\": $id$1}"; }
value() { reply ", \"value\": \"$1\""; }
number() { reply ', "value": 1'; }
while read -r line; do
  id=${line#*:}; id=${id%%,*}
  case $line in
    *'"op":"hello"'*) reply ', "languages": ["sh"]' ;;
    *'"op":"reset"'*) state=; reply ;;
    *) code=${line#*\"code\":\"}; eval "${code%%\",\"*}" ;;
  esac
done
"#;

fn shell(script: &str) -> EngineCommand {
    EngineCommand::new("sh", ["-c", script])
}

fn start() -> ProcessEngine {
    shell(SHELL).start().unwrap()
}

fn eval(engine: &mut ProcessEngine, code: &str, seconds: f64) -> Answer {
    let timeout = Duration::from_secs_f64(seconds);
    engine.eval(&Request { timeout, ..Request::new("sh", code) }).answer
}

/// The reason for which `code` crashes an engine, which must then work again.
fn crash(code: &str, seconds: f64) -> String {
    let mut engine = start();
    let Answer::Crashed(reason) = eval(&mut engine, code, seconds) else { panic!("no crash") };
    engine.reset();
    assert_eq!(eval(&mut engine, "value ok", 60.0), Answer::Value("ok".into()));
    reason
}

fn refusal(command: &EngineCommand) -> String {
    command.start().err().unwrap().to_string()
}

#[track_caller]
fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}

#[test]
fn state_lasts_until_a_reset() {
    let mut engine = start();
    assert_eq!(engine.languages(), ["sh"]);
    eval(&mut engine, "state=kept; value", 60.0);
    assert_eq!(eval(&mut engine, "value $state", 60.0), Answer::Value("kept".into()));
    engine.reset();
    assert_eq!(eval(&mut engine, "value $state", 60.0), Answer::Value(String::new()));
}

#[test]
fn a_hang_times_out() {
    assert_contains(&crash("sleep 600", 0.2), "timed out after 200ms");
}

#[test]
fn a_death_shows_the_status_and_standard_error() {
    assert_eq!(
        crash("echo out of cheese >&2; exit 3", 60.0),
        "the engine exited without replying (exit status: 3)\nits standard error:\n  out of cheese"
    );
}

#[test]
fn a_death_is_seen_while_a_descendant_holds_the_pipes() {
    assert_contains(&crash("sleep 600 & exit 4", 60.0), "exit status: 4");
}

#[test]
fn a_closed_output_is_told_from_a_death() {
    assert_contains(&crash("exec >&-; sleep 600", 60.0), "closed its standard output");
}

#[test]
fn a_flood_without_a_newline_is_cut_off() {
    assert_contains(&crash("cat /dev/zero", 60.0), "flooded its output");
}

#[test]
fn a_flood_of_blank_lines_times_out() {
    assert_contains(&crash("yes ''", 0.2), "timed out");
}

#[test]
fn a_flood_of_standard_error_blocks_nothing() {
    let code = "head -c 3000000 /dev/zero >&2; value done";
    assert_eq!(eval(&mut start(), code, 60.0), Answer::Value("done".into()));
}

#[test]
fn a_stray_print_is_quoted() {
    let reason = crash("echo debugging; value 1", 60.0);
    assert_contains(&reason, "other output belongs on standard error");
    assert_contains(&reason, "it wrote: debugging");
}

#[test]
fn nonsense_is_named() {
    assert_contains(&crash("reply", 60.0), "neither `value` nor `error`");
    assert_contains(&crash("number", 60.0), "expected a string");
    assert_contains(&crash("id=99; value 1", 60.0), "the id 99, but the request had 3");
}

#[test]
fn an_engine_that_reads_nothing_cannot_block_a_large_request() {
    let mut engine = start();
    eval(&mut engine, "value; sleep 600", 60.0);
    let answer = eval(&mut engine, &"x".repeat(1 << 20), 0.2);
    assert_eq!(answer, Answer::Stopped("timed out after 200ms".into()));
}

#[test]
fn a_request_and_a_reply_may_be_larger_than_a_pipe() {
    let word = "x".repeat(100_000);
    assert_eq!(eval(&mut start(), &format!("echo; value {word}"), 60.0), Answer::Value(word));
}

#[test]
fn a_forgotten_flush_gets_a_hint() {
    let buffered = shell(&format!("{{ {SHELL} }} | sort"));
    assert_contains(&refusal(&buffered.start_timeout(Duration::from_millis(200))), "flushes");
}

#[test]
fn an_engine_that_does_not_start_says_why() {
    assert_contains(&refusal(&"no-such-program x".parse().unwrap()), "on PATH");
    assert_contains(&refusal(&shell("echo bad flag >&2; exit 2")), "  bad flag");
    assert_contains(&refusal(&shell("cat")), "missing field `languages`");
    assert!("sh 'open".parse::<EngineCommand>().is_err());
}

struct Echo;

impl Engine for Echo {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        match request.code {
            "loop" => Answer::Stopped(format!("{:?}", request.timeout)).into(),
            code => Outcome::value(code),
        }
    }

    fn reset(&mut self) {}
}

fn served(requests: &[&str]) -> Vec<Value> {
    let mut output = Vec::new();
    let input = requests.join("\n");
    serve(&mut Echo, ("echo", "1.0"), &["echo"], input.as_bytes(), &mut output).unwrap();
    serde_json::Deserializer::from_slice(&output).into_iter().map(Result::unwrap).collect()
}

#[test]
fn the_server_answers_the_three_operations() {
    let replies = served(&[
        r#"{"id": 1, "op": "hello", "protocol": 1}"#,
        r#"{"id": 2, "op": "reset", "more": true}"#,
        r#"{"id": 3, "op": "eval", "lang": "echo", "code": "hi"}"#,
        r#"{"id": 4, "op": "eval", "lang": "echo", "code": "loop", "timeout": 2}"#,
    ]);
    assert_eq!(replies[0]["languages"], json!(["echo"]));
    assert_eq!(replies[1], json!({"id": 2}));
    assert_eq!(replies[2], json!({"id": 3, "value": "hi", "output": ""}));
    assert_eq!(replies[3]["error"], json!({"kind": "stopped", "message": "2s"}));
}

#[test]
fn the_server_refuses_a_bad_request_and_goes_on() {
    let replies = served(&[
        "nonsense",
        r#"{"id": 1, "op": "dance"}"#,
        r#"{"id": 2, "op": "hello", "protocol": 2}"#,
        r#"{"id": 3, "op": "eval", "lang": "other", "code": ""}"#,
        r#"{"id": 4, "op": "eval", "code": "", "timeout": -1}"#,
    ]);
    let ids: Vec<_> = replies.iter().map(|reply| reply["id"].as_u64()).collect();
    assert_eq!(ids, [None, Some(1), Some(2), Some(3), Some(4)]);
    assert!(replies.iter().all(|reply| reply["error"]["kind"] == "protocol"), "{replies:?}");
}
