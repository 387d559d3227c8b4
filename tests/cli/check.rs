//! `semeq check` and `semeq init`, and what inference tells its user. These tests need `python3` and `node`.

use snapbox::str;

use crate::project::Project;

const MANIFEST: (&str, &str) = ("package.json", r#"{"name": "pad-kit", "main": "index.js"}"#);
const MODULE: (&str, &str) = ("index.js", "exports.two = (n) => String(n).padStart(2, '0');");
const README: &str = "```js\nconst {two} = require('pad-kit');\nfs.writeFileSync('ran', '');\n```\n\n```js\ntwo(3); // '03'\ntwo(4); // '04'\n```\n";

fn documents(project: &Project, arguments: &[&str]) -> Vec<String> {
    let mut paths: Vec<String> = project
        .examples(arguments)
        .iter()
        .map(|example| example["document"].as_str().unwrap_or_default().to_owned())
        .collect();
    paths.dedup();
    paths
}

#[test]
fn check_says_what_it_chose_and_leaves_out_what_is_not_the_projects_own() {
    let claim = "```js\n1 + 1 // 2\n```\n";
    let left_out = [
        "CHANGELOG.md",
        "docs/release-notes.md",
        "docs/changes/1.0.md",
        "tests/a.md",
        "site/a.md",
        "node_modules/a/README.md",
        "drafts/a.md",
        "notes.txt",
    ];
    let kept = ["README.md", "docs/history-api.md", "guide/a/b.md"];
    let settings =
        [MANIFEST, MODULE, (".gitignore", "site/"), ("semeq.toml", "excludes = ['drafts']")];
    let project =
        Project::new(left_out.iter().chain(&kept).map(|path| (*path, claim)).chain(settings));
    project.semeq(&["check"]).assert().success().stderr_eq(str![[r#"
checking with engines builtin, node (for package.json); documents README.md, docs/history-api.md, guide/**/*.md; sandbox f[..]
note: left out 7 files that may hold examples; --list says which and why
  excluded: drafts/a.md
  git-ignored: site/a.md
  test-file: tests/a.md
  change-log: CHANGELOG.md and 2 more
  text-or-html: notes.txt

"#]]);
    assert_eq!(documents(&project, &["check"]), kept);
    assert_eq!(
        documents(&project, &["check", "docs", "CHANGELOG.md"]),
        ["docs/history-api.md", "CHANGELOG.md"]
    );
}

#[test]
fn check_leaves_out_what_git_does() {
    let claim = "```js\n1 + 1 // 2\n```\n";
    let kept = ["a.md", "docs/a.md", "docs/keep.tmp.md", "docs/site/a.md", "inner/a.tmp.md"];
    let ignored = ["b.tmp.md", "docs/b.tmp.md", "docs/own.md", "mine.md", "site/keep.tmp.md"];
    let rules = [
        (".git/info/exclude", "mine.md"),
        (".gitignore", "*.tmp.md\n/site/"),
        ("docs/.gitignore", "!keep.tmp.md\n/own.md"),
        ("site/.gitignore", "!keep.tmp.md"),
        ("inner/.git/HEAD", ""),
    ];
    let files = kept.iter().chain(&ignored).map(|path| (*path, claim));
    let project = Project::new(files.chain(rules).chain([MANIFEST, MODULE]));
    assert_eq!(documents(&project, &["check"]), kept);
    let mut in_docs = documents(&project, &["check", "./docs"]);
    in_docs.sort();
    assert_eq!(in_docs, kept[1..4]);
}

#[test]
fn init_makes_test_do_what_check_does_and_never_replaces_the_settings() {
    let project = Project::new([MANIFEST, MODULE, ("README.md", README), ("docs/a.md", README)]);
    let checked = project.examples(&["check"]);
    assert_eq!(checked.len(), 4);
    project.semeq(&["init"]).assert().success();
    assert_eq!(project.examples(&["test"]), checked);
    project.write("semeq.toml", "# mine");
    project
        .semeq(&["init"])
        .assert()
        .code(2)
        .stderr_eq("error: semeq.toml exists already, and is left as it is\n");
    assert_eq!(std::fs::read_to_string(project.path("semeq.toml")).unwrap(), "# mine");
}

#[test]
fn a_list_shows_what_would_run_and_runs_nothing() {
    let readme = format!(
        "{README}```js\nfs.writeFileSync('ran', '') // undefined\n```\n```py\n1 # => 1\n```"
    );
    let project = Project::new([MANIFEST, MODULE, ("README.md", &readme)]);
    project.semeq(&["check", "--list", "--no-sandbox"]).assert().success().stdout_eq(str![[r#"
README.md:7: README::top::claim-1
     2 | const {two} = require('pad-kit');
     7 | two(3);
README.md:8: README::top::claim-2
     8 | two(4);
README.md:11: README::top::claim-3
    11 | fs.writeFileSync('ran', '')
README.md:14: README::top::1 skipped: no engine runs `python`; add one with --engine python
4 examples

"#]]);
    assert!(!project.path("ran").exists());
}

#[test]
fn failures_with_one_cause_are_told_once_with_the_fix() {
    let project = Project::new([
        MANIFEST,
        ("index.js", "throw new Error('not built')"),
        ("README.md", README),
    ]);
    project.semeq(&["check"]).assert().code(1).stdout_eq(str![[r#"
error: the project's own code does not import
  --> README.md:2:1
...
   = note: earlier, at line 2, set-up failed: Error: not built
   = help: build the project and install its dependencies, as for its tests; then run this again from its root

skipped 1 example: it depends on a statement that raised: line 2 (at README.md:8)
  help: to check such an example, mend that statement first
FAILED: 0 passed, 1 failed, 1 skipped

"#]]);
}

#[test]
fn skips_are_summed_up_by_reason_and_fail_when_strict() {
    let readme = "```py\n1  # 1\nabs(your_size)  # 2\nabs(your_age)  # 3\nimport random\nrandom.random()  # 0.5\n```";
    let project = Project::new([("pyproject.toml", ""), ("README.md", readme)]);
    project.semeq(&["check"]).assert().success().stdout_eq(str![[r#"
skipped 2 examples: it uses a placeholder, a name that nothing binds: `your_age`, `your_size` (first at README.md:3)
  help: to check such an example, bind the name in the document, or in a `prelude`
skipped 1 example: its result varies from run to run (at README.md:6)
  help: to check such an example, write `...` for the part that varies, or fix the seed or the date in the example
ok: 1 passed, 0 failed, 3 skipped

"#]]);
    assert_eq!(project.statuses(&["check", "--strict"]), ["passed", "failed", "failed", "failed"]);
}

#[test]
fn an_unreadable_manifest_is_named_and_the_documents_still_run() {
    for (manifest, block) in
        [("package.json", "```js\n1 // 1\n```"), ("pyproject.toml", "```py\n1 # 1\n```")]
    {
        let project = Project::new([(manifest, "{ ["), ("README.md", block)]);
        let run =
            project.semeq(&["check"]).assert().success().stdout_eq("ok: 1 passed, 0 failed\n");
        run.stderr_eq(format!(
            "checking [..]\nnote: the project's own package is not known: [..]{manifest}[..]\n"
        ));
    }
}

#[test]
fn without_inference_one_note_says_what_it_would_add_and_names_stay() {
    let readme =
        "```js\n1 // 1\n2 //=> 3\n3 // 3\n```\n```\n4 //=> 4\n```\n```js\n5 //=> 5\nnull.x\n```";
    let project = Project::new([("a.md", readme)]);
    let run = project
        .semeq(&["test", "--engine", "node", "--write-baseline", "known.tsv"])
        .assert()
        .success();
    run.stderr_eq("...\nnote: --infer would check 3 more claims\n");
    project
        .semeq(&["test", "--engine", "node", "--infer", "--baseline", "known.tsv"])
        .assert()
        .success()
        .stdout_eq("ok: 4 passed, 0 failed, 2 known\n");
}

#[test]
fn a_run_that_finds_nothing_suggests_an_alias() {
    let project = Project::new([("a.md", "```bash\n[2, 1].sort() # [1, 2]\n```")]);
    let note = "note: the blocks tagged `bash` have examples if they are abs; pass --alias bash=abs\n...\n";
    project.semeq(&["test"]).assert().code(2).stderr_eq(note);
    assert_eq!(project.statuses(&["test", "--alias", "bash=abs"]), ["passed"]);
    project.write("semeq.toml", "[aliases]\nbash = 'abs'");
    assert_eq!(project.statuses(&["test"]), ["passed"]);
}

#[test]
fn a_block_is_skipped_if_its_condition_is_true_and_fails_if_that_raises() {
    let block = |condition| {
        format!("<!-- semeq: skip if {condition} -->\n```py\n1  # => 1\n2  # => 2\n```\n")
    };
    let project = Project::new([("a.md", &*["'yes'", "[]", "1 / 0"].map(block).concat())]);
    let statuses = project.statuses(&["test", "--engine", "python"]);
    assert_eq!(statuses, ["skipped", "skipped", "passed", "passed", "failed", "skipped"]);
    project.write("a.md", ["you are on Windows", "offline", "sys.maxsize"].map(block).concat());
    let statuses = project.statuses(&["test", "--engine", "python"]);
    assert_eq!(statuses, ["skipped", "skipped", "skipped", "skipped", "failed", "skipped"]);
}

#[test]
fn the_interpreter_and_doctests_options_can_be_set() {
    let document =
        ("a.md", "```py\n>>> import os; os.environ.get('MINE')\n'yes'\n>>> 1 / 3\n0.33\n```");
    let settings = "engines = ['python']\n[interpreters]\npython = 'env MINE=yes python3'\n";
    let project = Project::new([
        document,
        ("semeq.toml", settings),
        ("tox.ini", "[pytest]\ndoctest_optionflags = NUMBER"),
    ]);
    assert_eq!(project.statuses(&["test"]), ["passed", "failed"]);
    assert_eq!(project.statuses(&["test", "--infer"]), ["passed", "passed"]);
    project.write("semeq.toml", format!("{settings}[python]\noptions = ['NUMBER']"));
    assert_eq!(project.statuses(&["test"]), ["passed", "passed"]);
}

#[test]
fn an_engine_describes_its_language_in_its_greeting() {
    let engine = r##"
import json, sys
syntax = {"line-comments": ["%"], "prompt-patterns": [r"\d+\?"], "result-comments": True}
for line in sys.stdin:
    request = json.loads(line)
    value = str(sum(map(int, request.get("code", "").split())))
    print(json.dumps({"id": request["id"], "languages": ["sum"], "syntax": {"sum": syntax}, "value": value}), flush=True)
"##;
    let document = "```sum\n1 2 % => 3\n1 2 % 4\n```\n```console\n12? 2 2\n4\n```";
    let project = Project::new([("sum.py", engine), ("a.md", document)]);
    assert_eq!(
        project.statuses(&["test", "--engine", "sum=python3 sum.py"]),
        ["passed", "failed", "passed"]
    );
}

#[test]
fn a_second_language_with_the_same_prompt_hides_no_transcript() {
    let settings = "[languages.other]\nprompts = ['>>>']";
    let project =
        Project::new([("semeq.toml", settings), ("a.md", "```console\n>>> 1 + 1\n3\n```")]);
    assert_eq!(project.statuses(&["test", "--engine", "python"]), ["failed"]);
}

#[test]
fn two_letters_in_front_matter_name_a_language_unless_they_are_a_locale() {
    let document = |lang| format!("---\nlang: {lang}\n---\n```\n(len []) ;= 0\n```");
    let project = Project::new([("a.md", &*document("hs")), ("b.md", &*document("pt-BR"))]);
    assert_eq!(project.statuses(&["test"]), ["skipped", "passed"]);
}

#[test]
fn an_error_that_is_named_like_the_protocols_own_is_still_an_error() {
    let project = Project::new([("a.md", "```jaspr\n(raise {err: 'stopped}) ;! stopped\n```")]);
    let served = format!("served='{}' serve", env!("CARGO_BIN_EXE_semeq"));
    assert_eq!(project.statuses(&["test", "--engine", &served]), ["passed"]);
}

#[test]
#[cfg(unix)]
fn an_engine_that_starts_while_documents_are_read_is_the_one_that_runs_them() {
    let settings = r#"interpreters.python = """sh -c 'echo >> starts; exec python3 "$0"' """"#;
    let long = ">>> 1 + 1\n2\n".repeat(3000);
    let project = Project::new([
        ("semeq.toml", settings),
        ("starts", ""),
        ("a.md", "```jaspr\n(len []) ;= 0\n```\n\n```python\nx = 1\n```"),
        ("b.md", &format!("```python skip\n{long}```")),
        ("c.md", &format!("```python\n{long}```")),
    ]);
    let starts_after = |arguments: &[&str]| {
        let test = ["test", "--engine", "builtin", "--engine", "python", "--jobs", "1"];
        project.semeq(&[&test, arguments].concat()).assert().success();
        std::fs::read(project.path("starts")).unwrap().len()
    };
    assert_eq!(starts_after(&["a.md", "b.md"]), 0);
    assert_eq!(starts_after(&["a.md", "c.md", "--filter", "a::"]), 0);
    assert_eq!(starts_after(&["a.md", "c.md"]), 1);
}

#[test]
fn an_engine_starts_only_if_a_document_needs_it() {
    let project = Project::new([("a.md", "```jaspr\n(len []) ;= 0\n```")]);
    project
        .semeq(&["test", "--engine", "builtin", "--engine", "node"])
        .env("PATH", "")
        .assert()
        .success();
}
