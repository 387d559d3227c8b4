//! `semeq eval`

use crate::project::Project;

#[test]
fn code_comes_as_an_argument_or_on_standard_input() {
    let project = Project::new([]);
    project.semeq(&["eval", "--lang", "abs", "-1 + 3"]).assert().success().stdout_eq("2\n");
    let run =
        project.semeq(&["eval", "--lang", "abs"]).stdin("\u{feff}echo('hi')\r\n[1,\r\n2]\r\n");
    run.assert().success().stdout_eq("hi\n[1, 2]\n").stderr_eq("");
}

#[test]
fn an_error_or_a_timeout_gives_status_1_after_what_was_printed() {
    let project = Project::new([("semeq.toml", "lang = 'abs'")]);
    let run = project.semeq(&["eval", "echo('hi'); nope"]).assert();
    run.code(1).stdout_eq("hi\n").stderr_eq("error: [..]nope\n");
    let run = project.semeq(&["eval", "--timeout", "0.1", "while true { }"]).assert();
    run.code(1).stderr_eq("error: [..]time limit[..]\n");
}

#[test]
fn the_language_must_be_a_built_in_one() {
    let project = Project::new([]);
    project.semeq(&["eval", "1"]).assert().code(2).stderr_eq("error: [..]--lang[..]abs[..]\n");
    let run = project.semeq(&["eval", "--lang", "python", "1"]).assert();
    run.code(2).stderr_eq("error: unknown language `python`; expected one of [..]\n");
}

/// Types at the prompt through a pseudo-terminal, and prints all that was shown.
#[cfg(unix)]
const TYPIST: &str = r#"
import os, pty, signal, sys, time
signal.alarm(60)
child, terminal = pty.fork()
if child == 0:
    os.execv(sys.argv[1], [sys.argv[1], "eval", "--lang", "arc", "--timeout", "100"])
def after(text, keys):
    shown = b""
    while text not in shown:
        shown += os.read(terminal, 4096)
    sys.stdout.buffer.write(shown)
    os.write(terminal, keys)
after(b"arc> ", b"(do (= kept (* 6 7)) (while t 1))\r")
after(b"\n", b"")
time.sleep(1)
os.write(terminal, b"\x03")
after(b"arc> ", b"(+ kept 1)\r")
after(b"43\r\n", b"\x04")
"#;

#[cfg(unix)]
#[test]
fn ctrl_c_stops_the_code_and_keeps_the_session() {
    let project = Project::new([]);
    let typist = snapbox::cmd::Command::new("python3")
        .args(["-c", TYPIST, env!("CARGO_BIN_EXE_semeq")])
        .env("XDG_STATE_HOME", project.path("state"))
        .env("TERM", "xterm");
    let run = typist.assert().success();
    assert!(String::from_utf8_lossy(&run.get_output().stdout).contains("interrupted"));
}
