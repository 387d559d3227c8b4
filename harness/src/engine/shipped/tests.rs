//! What the adapters make of code and expectations. These tests need `python3` and `node`.

use crate::{Answer, Engine, EngineCommand, Outcome, Request};

struct Adapter(Box<dyn Engine>);

fn python() -> Adapter {
    Adapter(Box::new(EngineCommand::python().start(false).unwrap()))
}

fn node() -> Adapter {
    Adapter(Box::new(EngineCommand::node().start(false).unwrap()))
}

impl Adapter {
    fn eval(&mut self, code: &str, expected: Option<&str>, transcript: bool) -> Outcome {
        let timeout = std::time::Duration::from_secs(60);
        self.0.eval(&Request { expected, transcript, timeout, ..Request::new("", code) })
    }

    fn answer(&mut self, code: &str) -> Answer {
        self.eval(code, None, false).answer
    }

    /// Checks rows of code, an expectation that it meets, and one that it does not.
    #[track_caller]
    fn tells_apart(&mut self, transcript: bool, rows: &[(&str, &str, &str)]) {
        for &(code, right, wrong) in rows {
            let outcome = self.eval(code, Some(right), transcript);
            assert_eq!(outcome.matches, Some(true), "{code} against {right}: {outcome:?}");
            let outcome = self.eval(code, Some(wrong), transcript);
            assert_ne!(outcome.matches, Some(true), "{code} against {wrong}: {outcome:?}");
        }
    }

    fn error_kind(&mut self, code: &str) -> String {
        match self.answer(code) {
            Answer::Error { kind, .. } => kind,
            answer => panic!("{code} gave {answer:?}"),
        }
    }
}

#[test]
fn javascript_compares_literals_as_data() {
    let rows = [
        ("({a: 1, b: [2]})", r#"{"b": [2], a: 1};"#, "{a: 1, b: ['2']}"),
        ("Object.assign(Object.create(null), {a: 1})", "{a: 1}", "{a: 1, b: undefined}"),
        ("new Map([[1, 2]])", "new Map([[1, 2]])", "{}"),
        ("Promise.resolve(1) instanceof Promise", "true", "1"),
        ("{a: 1}", "{a: 1}", "1"),
        ("{ 1; 2 }", "2", "1"),
        ("String(5)", "'5'", "5"),
        ("1 + 1", "2 // two", "1 + 1"),
        ("const sum = 1 + 2;", "3", "undefined"),
        ("const [p, q] = [1, 2];", "[1, 2]", "2"),
        ("console.log([1, 'a']);", "[1, 'a']", "undefined"),
        ("console.log('a', 1);", "a 1", "a"),
        ("for (const i of [1, 2]) console.log(i)", "1\n2", "2"),
        ("Promise.resolve(4).then(console.log)", "4", "5"),
        ("await new Promise((resolve) => setTimeout(resolve, 1, 7))", "7", "Promise"),
        ("throw new TypeError('no')", "TypeError: no", "RangeError: no"),
        ("throw new TypeError('no')", "throws an error", "no"),
    ];
    node().tells_apart(false, &rows);
}

#[test]
fn javascript_reads_transcripts_as_its_prompt_writes_them() {
    node().tells_apart(true, &[("let n = 1", "undefined", "1"), ("n", "1", "'1'")]);
}

#[test]
fn javascript_declares_names_again_and_imports() {
    let rows = [
        ("const n = 1; n", "1", "2"),
        ("let n = 2; n += 1; n", "3", "2"),
        ("var n = 1; var n = n + 1; n", "2", "NaN"),
        ("const n = 1; n = 2", "throws TypeError", "2"),
        ("const early = later(); function later() { return 8 } early", "8", "9"),
        (
            "import path, {posix as p} from 'node:path'; p.join('a', path.basename('b'))",
            "'a/b'",
            "",
        ),
        ("import * as os from 'os'; const os = require('os'); typeof os.EOL", "'string'", ""),
        ("class Map {}; const JSON = 1, Promise = 2; JSON + Promise", "3", "4"),
    ];
    node().tells_apart(false, &rows);
}

#[test]
fn errors_that_a_bare_marker_refuses_have_their_kinds() {
    let mut node = node();
    assert_eq!(node.error_kind("1 +"), Answer::SYNTAX);
    assert_eq!(node.error_kind("nowhere"), Answer::UNBOUND);
    assert_eq!(node.error_kind("import x from 'nowhere'"), Answer::UNBOUND);
    assert_eq!(node.error_kind("import {nowhere} from 'os'"), Answer::UNBOUND);
    assert_eq!(node.error_kind("JSON.parse('{')"), "SyntaxError");
    assert_eq!(node.error_kind("void Promise.reject(new RangeError())"), "RangeError");
    assert_ne!(node.eval("nowhere", Some("throws"), false).matches, Some(true));
}

#[test]
fn examples_cannot_reach_the_protocol() {
    let code = "import os, sys; os.write(1, b'x\\n'); os.system('echo y; cat'); sys.stdin.read()";
    assert_eq!(python().answer(code), Answer::Value("''".into()));
    let code = "fs.writeSync(1, 'x\\n'); child_process.execSync('echo y; cat', {stdio: 'inherit'});
                fs.readFileSync(0, 'utf8')";
    assert_eq!(node().answer(code), Answer::Value("''".into()));
}

#[test]
fn endless_output_and_waiting_are_stopped() {
    assert!(matches!(python().answer("while True: print('x' * 9999)"), Answer::Stopped(_)));
    let mut node = node();
    assert!(matches!(node.answer("for (;;) console.log('x'.repeat(9999))"), Answer::Stopped(_)));
    for _ in 0..2 {
        assert!(matches!(node.answer("await new Promise(() => {})"), Answer::Stopped(_)));
    }
}

#[test]
fn a_reset_forgets_even_what_was_done_to_a_module() {
    let cases = [
        (python(), "import os; os.mark = 1", "import os; hasattr(os, 'mark')", "False"),
        (node(), "require('os').mark = 1", "'mark' in require('os')", "false"),
    ];
    for (mut adapter, mark, look, absent) in cases {
        adapter.answer(mark);
        assert_ne!(adapter.answer(look), Answer::Value(absent.into()));
        adapter.0.reset();
        assert_eq!(adapter.answer(look), Answer::Value(absent.into()));
    }
}

#[test]
fn leaving_the_interpreter_is_a_crash() {
    assert!(matches!(python().answer("import os; os._exit(0)"), Answer::Crashed(_)));
    assert!(matches!(node().answer("process.exit(0)"), Answer::Crashed(_)));
}
