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
