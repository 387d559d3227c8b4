//! `semeq.toml`

use crate::project::Project;

const ONE: &str = "```abs\n1 ;= 1\n```\n";
const WRONG: &str = "```abs\n1 ;= 2\n```\n";

/// An engine that answers with the code in upper case.
const SHOUT: &str = r#"
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    reply = {"hello": {"name": "shout", "version": "1", "languages": ["shout"]}, "reset": {},
             "eval": {"value": request.get("code", "").upper()}}[request["op"]]
    print(json.dumps({"id": request["id"], **reply}), flush=True)
"#;

#[test]
fn documents_and_excludes_choose_the_files_unless_a_path_is_given() {
    let settings = "\u{feff}documents = ['a.md', 'docs']\r\nexcludes = ['*.draft.md']\r\n";
    let project = Project::new([
        ("semeq.toml", settings),
        ("a.md", ONE),
        ("docs/b.md", ONE),
        ("docs/c.draft.md", WRONG),
        ("spec/d.md", WRONG),
    ]);
    project.semeq(&["test"]).assert().success().stdout_eq("ok: 2 passed, 0 failed\n");
    project.semeq(&["test", "docs/c.draft.md"]).assert().code(1);
}

#[test]
fn a_flag_comes_before_its_setting() {
    let project = Project::new([
        ("semeq.toml", "lang = 'abs'\ntimeout = 0.25\n[prelude]\nabs = 'x = 1'\n"),
        ("a.md", "    x ;= 1\n"),
        ("b.md", "    while true { } ;= 1\n"),
    ]);
    project.semeq(&["test", "a.md"]).assert().success();
    project.semeq(&["test", "a.md", "--prelude", "x = 2"]).assert().code(1);
    project.semeq(&["test", "b.md"]).assert().stdout_eq("...\n[..]0.25 s[..]\n...\n");
    let run = project.semeq(&["test", "b.md", "--timeout", "0.125"]).assert();
    run.stdout_eq("...\n[..]0.125 s[..]\n...\n");
}

#[test]
fn limits_can_be_set() {
    let document =
        "```abs\ndown = f(n) { if n == 0 { 0 } else { 1 + down(n - 1) } }\ndown(100) ;= 100\n```\n";
    let project = Project::new([("a.md", document)]);
    project.semeq(&["test"]).assert().success();
    project.write("semeq.toml", "[limits]\ndepth = 50\nmemory = '64 MiB'\n");
    project.semeq(&["test"]).assert().code(1).stdout_eq("...\n[..]depth[..]\n...\n");
    project.write("semeq.toml", "limits.document = 10\n");
    project.semeq(&["test"]).assert().code(2).stderr_eq("[..]size limit of 10 bytes[..]\n");
}

#[test]
fn a_new_language_needs_only_its_syntax_and_a_command() {
    let settings = r#"
engines = ["shout=python3 shout.py"]

[languages.shout]
aliases = ["loud"]
line-comments = ["%"]
strings = [{ open = "<", close = ">" }]
brackets = [["(", ")"]]
"#;
    let document = "```loud\n(a b) % => ( A\n%    B )\n<a ;= b> ;= <A ;= B>\n```\n";
    let project = Project::new([("semeq.toml", settings), ("shout.py", SHOUT), ("a.md", document)]);
    project.semeq(&["test"]).assert().success().stdout_eq("ok: 2 passed, 0 failed\n");
}

#[test]
fn several_engines_get_a_table() {
    let program = env!("CARGO_BIN_EXE_semeq");
    let settings = format!("engines = ['builtin', 'served=\"{program}\" serve']");
    let project = Project::new([("semeq.toml", &*settings), ("a.md", ONE)]);
    let table = "section  builtin  served\na::top       1/1     1/1\ntotal        1/1     1/1\n";
    project
        .semeq(&["test"])
        .assert()
        .success()
        .stdout_eq(format!("{table}\nok: 2 passed, 0 failed\n"));
}

#[test]
fn a_mistake_is_named_at_its_place_with_what_was_meant() {
    for (settings, message) in [
        ("\ntimeot = 1", "semeq.toml:2:1: unknown key `timeot`; did you mean `timeout`?"),
        ("exclude = []", "semeq.toml:1:1: unknown key `exclude`; did you mean `excludes`?"),
        ("[limits]\nmemroy = 1", "semeq.toml:2:1: unknown key `memroy`; did you mean `memory`?"),
        ("[languages.x]\nline_comments = []", "semeq.toml:2:1: [..]did you mean `line-comments`?"),
        ("zzz = 1", "semeq.toml:1:1: unknown key `zzz`; expected one of `documents`, [..]"),
        ("timeout = -1", "semeq.toml:1:11: expected a number of seconds above zero"),
        ("limits.memory = 'lots'", "semeq.toml:1:17: expected a number of bytes[..]"),
        ("engines = ['pyton']", "semeq.toml:1:[..]did you mean `python`?"),
        ("documents = [", "semeq.toml:1:14: [..]"),
        ("prelude.pyton = ''", "unknown language `pyton`; did you mean `python`?"),
    ] {
        let run = Project::new([("semeq.toml", settings), ("a.md", ONE)]).semeq(&["test"]).assert();
        run.code(2).stdout_eq("").stderr_eq(format!("error: {message}\n"));
    }
}

#[test]
fn a_number_in_quotes_is_refused_in_plain_words() {
    for (setting, wanted) in [
        ("timeout = '10'", "expected a number of seconds without quotes[..]"),
        ("limits.depth = '10'", "[..]expected a whole number"),
    ] {
        let run = Project::new([("semeq.toml", setting)]).semeq(&["test"]).assert();
        run.code(2).stderr_eq(format!("error: semeq.toml:1:[..]: {wanted}\n"));
    }
}
