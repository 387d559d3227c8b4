//! What the adapters make of code and expectations. These tests need `python3` and `node`.

use crate::{Answer, Engine, EngineCommand, Request};

struct Adapter(Box<dyn Engine>);

fn python() -> Adapter {
    Adapter(Box::new(EngineCommand::python().start().unwrap()))
}

fn node() -> Adapter {
    Adapter(Box::new(EngineCommand::node().start().unwrap()))
}

impl Adapter {
    fn answer(&mut self, code: &str) -> Answer {
        let timeout = std::time::Duration::from_secs(60);
        self.0.eval(&Request { timeout, ..Request::new("", code) }).answer
    }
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
fn a_long_request_and_its_reply_arrive_whole() {
    let literal = format!("'{}'", "é→\"𝄞".repeat(20_000));
    for mut adapter in [python(), node()] {
        assert_eq!(adapter.answer(&literal), Answer::Value(literal.clone()));
    }
}

#[test]
#[cfg(unix)]
fn the_signal_that_ends_python_is_named() {
    let answer = python().answer("import os; os.kill(os.getpid(), 15)");
    assert!(answer.shown().ends_with("python was killed by SIGTERM"), "{answer:?}");
}

#[test]
fn leaving_the_interpreter_is_a_crash() {
    assert!(matches!(python().answer("import os; os._exit(0)"), Answer::Crashed(_)));
    assert!(matches!(node().answer("process.exit(0)"), Answer::Crashed(_)));
}
