//! Outside engines, from the document to the verdict. These tests need `python3`, `node` and `sh`.

use snapbox::str;

use crate::project::Project;

/// The first line and the status of each example in a document.
fn statuses(document: &str, engine: &str) -> String {
    let project = Project::new([("a.md", document)]);
    let examples = project.examples(&["test", "a.md", "--engine", engine]);
    let status = |it: &serde_json::Value| format!("{} {}", it["line"], it["status"]);
    examples.iter().map(status).collect::<Vec<_>>().join(", ").replace('"', "")
}

#[test]
fn a_transcript_is_read_as_doctest_reads_it() {
    let document = "\
```pycon
>>> limit = 3
```
```pycon
>>> list(range(limit))
[0, 1, 2]

This is prose.
>>> print('# a\\n\\nb')
# a
<BLANKLINE>
b
>>> 1 / 0  # doctest: +SKIP
1
>>> '# doctest: +SKIP'
'other'
>>> limit + 1
>>> for n in (1, 2):
...     print(n)
...
1
2
>>> int('x')  # doctest: +ELLIPSIS
Traceback (most recent call last):
  ...
ValueError: invalid literal ...
```";
    assert_eq!(
        statuses(document, "python"),
        "5 passed, 9 passed, 13 skipped, 15 failed, 17 failed, 18 passed, 23 passed"
    );
}

#[test]
fn a_skipped_step_leaves_an_isolated_block_its_state() {
    let document = "```py isolate\n>>> n = 1\n>>> n = 2  # doctest: +SKIP\n>>> n\n1\n```";
    assert_eq!(statuses(document, "python"), "4 passed");
}

#[test]
fn arrows_are_read_as_readmes_write_them() {
    let document = "\
```js
for (const word of ['a', 'b']) console.log([word]);
//=> ['a']
//=> ['b']
({a: [1]});
//=>
// {
//   a: [1]
// }
const list = [
  1 + 1, //=> 2
];
list; //=> [2] (it has one item)
Math.max(1, //=> 1
2 + 2 //=> 5
```";
    assert_eq!(
        statuses(document, "node"),
        "2 passed, 5 passed, 11 skipped, 13 passed, 14 failed, 15 failed"
    );
}

#[test]
fn printed_lines_and_a_value_are_checked_apart() {
    assert_eq!(statuses("```py\nprint('a')\n;> a\n;= None\n```", "python"), "2 passed");
    assert_eq!(statuses("```js\nconsole.log('a')\n;> a\n;= undefined\n```", "node"), "2 passed");
}

#[test]
fn packages_are_found_from_the_working_folder() {
    let document = "```js\nimport two from 'two';\ntwo + require('two') //=> 4\n```\n\
                    ```py\nimport two\ntwo.value  # => 2\n```";
    let project = Project::new([
        ("docs/a.md", document),
        ("node_modules/two/index.js", "module.exports = 2"),
        ("two.py", "value = 2"),
    ]);
    let statuses = project.statuses(&["test", "--engine", "node", "--engine", "python"]);
    assert_eq!(statuses, ["passed", "passed"]);
}

#[test]
fn a_block_without_an_expectation_is_not_run_and_is_pointed_at() {
    let document = "```py\nsize = 2\nopen('ran', 'w')\n```\n```py\nsize  # => 2\n```";
    let project = Project::new([("a.md", document)]);
    project.semeq(&["test", "--engine", "python"]).assert().code(1).stderr_eq(str![[r#"
warning: a block that mentions `size` was not run, as it has no expectation
...
   = note: pass --infer to run the statement that binds it, or write `setup` after the block's language


"#]]);
    assert!(!project.path("ran").exists());
}

#[test]
fn state_is_replayed_after_a_death_and_after_a_hang() {
    let document = "\
```py
import os
kept = 7      # => 7
os._exit(3)   ;!
kept          # => 7
while True: pass  ;!
kept          # => 7
```";
    let project = Project::new([("a.md", document)]);
    let examples = project.examples(&["test", "--engine", "python", "--timeout", "3"]);
    let statuses = Vec::from_iter(examples.iter().map(|it| &it["status"]));
    assert_eq!(statuses, ["passed", "failed", "passed", "failed", "passed"]);
    assert_eq!(examples[1]["actual"], "the engine exited without replying (exit status: 3)");
    assert_eq!(examples[3]["actual"], "timed out after 3s");
}

#[test]
fn a_missing_interpreter_is_named() {
    let project = Project::new([("a.md", "```js\n1 //=> 1\n```")]);
    project.semeq(&["test", "--engine", "node"]).env("PATH", "").assert().code(2).stderr_eq(str![
        [r#"
error: the engine `node` did not start: `node` was not found; install it, or name its command under [interpreters] in semeq.toml

"#]
    ]);
}

/// The engine and its child both hold a named pipe open, so its end shows that both are gone.
#[cfg(unix)]
#[test]
fn no_descendant_outlives_semeq() {
    use std::io::{BufRead, BufReader, Read};
    use std::process::{Command, Stdio};

    /// Tests that a shell starts in the background inherit a Ctrl-C that is ignored.
    const INTERRUPTIBLY: &str = "import os, signal, sys; signal.signal(2, signal.SIG_DFL); os.execv(sys.argv[1], sys.argv[1:])";
    let document = "```py\nimport subprocess, time\nalive = open('alive', 'w')\n\
        subprocess.Popen(['sleep', '600'], stdout=alive)\nprint('up', file=alive, flush=True)\n\
        time.sleep(WAIT)  # => None\n```";
    for (signal, wait) in [(None, "0"), (Some("INT"), "600"), (Some("KILL"), "600")] {
        let project = Project::new([("a.md", document.replace("WAIT", wait).as_str())]);
        assert!(Command::new("mkfifo").arg(project.path("alive")).status().unwrap().success());
        let mut semeq = Command::new("python3");
        semeq.current_dir(project.path("")).args([
            "-c",
            INTERRUPTIBLY,
            env!("CARGO_BIN_EXE_semeq"),
        ]);
        semeq.args(["test", "--engine", "python", "--timeout", "900"]);
        let mut semeq = semeq.stdout(Stdio::null()).spawn().unwrap();
        let mut alive = BufReader::new(std::fs::File::open(project.path("alive")).unwrap());
        alive.read_line(&mut String::new()).unwrap();
        let id = semeq.id().to_string();
        if let Some(signal) = signal {
            Command::new("sh").args(["-c", "kill -s $0 $1", signal, &id]).status().unwrap();
        }
        let (sender, ended) = std::sync::mpsc::channel();
        std::thread::spawn(move || sender.send(alive.read_to_end(&mut Vec::new()).unwrap()));
        let patience = std::time::Duration::from_secs(120);
        assert_eq!(ended.recv_timeout(patience), Ok(0), "after {signal:?}");
        assert_eq!(semeq.wait().unwrap().success(), signal.is_none());
    }
}

#[test]
fn a_marker_in_an_indented_body_leaves_its_statement_whole() {
    let document = "\
```python
class Pair:
    def first(self):
        return 1  # => 1

    def second(self):
        return 2
try:
    Pair().third()  # => AttributeError
except AttributeError:
    pass
Pair().second()  # => 2
```
";
    let statuses = Project::new([("a.md", document)]).statuses(&["test", "--engine", "python"]);
    assert_eq!(statuses, ["skipped", "skipped", "passed"]);
}

#[test]
fn a_semicolon_in_expected_text_is_part_of_it() {
    let document = "```js\n'a; b' //=> a; b\n'a' //=> a; b\n'a' //=> 'a'; // a remark\n```\n";
    let statuses = Project::new([("a.md", document)]).statuses(&["test", "--engine", "node"]);
    assert_eq!(statuses, ["passed", "failed", "passed"]);
}
