//! `semeq extract`

use std::fs;

use snapbox::str;

use crate::project::Project;

const GUIDE: &str = "\
# Sums of *all* \\*kinds\\*

Some prose.

```abs
xs = [1, 2]
```

> ```abs
> xs.sum() # 3
> xs.len() # 5
> ```
";

/// Every notation, mode and kind of check, with failures among them.
const MIXED: &str = r#"# Mixed
```abs setup
xs = [1, 2]
```
```abs
xs + [3]  # [1, 2, 3]
xs.len()  # a remark
xs.chunk(0)  # must be a positive integer
echo("``` a")
;> ``` a
xs  ;= [1,
    ;   3]
1 / 3  ;~ 0.33
xs  ;=
xs.nothing()
```
```abs isolate
ys = [1]; ys  ;= [1]
xs  ;! xs
```
```abs isolate
ys  ;!
```
```abs skip
1  ;= 2
```
```abs
;= 1
```
## Others
```ruby
1 + 1 #=> 2
```
```pycon
>>> def twice(n):
...     return 2 * n
>>> print(twice(2), "\n\n  a")
4 
<BLANKLINE>
  a
>>> twice(1)  # doctest: +SKIP
3
>>> twice(2)
```
"#;

/// The name and status of each example, with Python's run too.
fn verdicts(project: &Project, path: &str) -> Vec<String> {
    let examples = project.examples(&["test", path, "--engine", "builtin", "--engine", "python"]);
    examples.iter().map(|it| format!("{} {}", it["id"], it["status"])).collect()
}

fn statuses(verdicts: &[String]) -> Vec<&str> {
    verdicts.iter().filter_map(|verdict| verdict.rsplit(' ').next()).collect()
}

#[test]
fn json_has_a_step_on_each_line_and_nothing_of_the_prose() {
    let reworded = format!("New words.\n\n{}", GUIDE.replace("Some prose.", "Other\nprose."));
    for guide in [GUIDE, &reworded] {
        Project::new([("guide.md", guide)]).semeq(&["extract"]).assert().success().stdout_eq(str![[r#"
{"format": "semeq-spec", "version": 1, "examples": [
{"id":"guide::Sums-of-all-*kinds*::setup-1","lang":"abs","code":"xs = [1, 2]","check":"optional-setup"},
{"id":"guide::Sums-of-all-*kinds*::1","lang":"abs","code":"xs.sum()","check":"value","expected":"3"},
{"id":"guide::Sums-of-all-*kinds*::2","lang":"abs","code":"xs.len()","check":"value","expected":"5"}
]}

"#]]);
    }
}

#[test]
fn markdown_has_the_headings_and_markers() {
    let project = Project::new([("guide.md", GUIDE)]);
    project.semeq(&["extract", "--format", "markdown"]).assert().success().stdout_eq(str![[r#"
<!-- Written by `semeq extract`, format 1. -->

# Sums of all \*kinds\*

```abs
xs = [1, 2]
```

```abs
xs.sum()  ;= 3
xs.len()  ;= 5
```

"#]]);
}

#[test]
fn both_forms_give_the_verdicts_of_their_source() {
    let project = Project::new([("docs/a.md", MIXED), ("docs/more/b.md", "```abs\nxs ;= 1\n```")]);
    let source = verdicts(&project, "docs");
    assert_eq!(source.len(), 17, "{source:#?}");
    project.semeq(&["extract", "docs", "--to", "spec.json"]).assert().success();
    assert_eq!(verdicts(&project, "spec.json"), source);
    let run = project.semeq(&["extract", "docs", "--format", "markdown", "--to", "out"]).assert();
    run.success().stderr_eq("wrote [..] examples to out\n");
    assert_eq!(statuses(&verdicts(&project, "out")), statuses(&source));
    assert!(project.path("out/more/b.md").exists());
}

#[test]
fn a_saved_transcript_becomes_markers_and_keeps_its_wrong_answers() {
    let page =
        "Print: ```>(prn 1) 1 1 ``` Add: ```>(+ 1 1) 3 ``` Fail: ```>(err \"no\") Error: no ```";
    let project = Project::new([("page.txt", page)]);
    let run = project.semeq(&["extract", "--lang", "arc", "--format", "markdown"]).assert();
    run.success().stdout_eq(str![[r#"
...
```arc
(prn 1)
;> 1
;= 1
```

```arc
(+ 1 1)  ;= 3
```

```arc
(err "no")  ;! no
```

"#]]);
}

#[test]
fn a_failure_in_a_spec_points_at_its_line() {
    let project = Project::new([("a.md", "```abs\n1 # 1\n```"), ("b.md", "```abs\n2 # 3\n```")]);
    project.semeq(&["extract", "--to", "spec.json"]).assert().success();
    project.semeq(&["test", "spec.json"]).assert().code(1).stdout_eq(str![[r#"
error: example gives a different value
  --> spec.json:3:1
   |
 3 | {"id":"b::top::1","lang":"abs","code":"2","check":"value","expected":"3"}
   |                                                                       ^ expected 3, got 2
   |
   - 3
   + 2

FAILED: 1 passed, 1 failed

"#]]);
}

#[test]
fn check_shows_drift_and_writes_nothing() {
    let project = Project::new([("a.md", "```abs\n1 # 1\n```")]);
    let check = || project.semeq(&["extract", "--to", "spec.json", "--check"]).assert();
    check().code(1);
    project.semeq(&["extract", "--to", "spec.json"]).assert().success();
    let saved = fs::read_to_string(project.path("spec.json")).unwrap().replace('\n', "\r\n");
    project.write("spec.json", &saved);
    check().success().stdout_eq("");
    project.write("a.md", "```abs\n1 # 2\n```");
    let complaint = "error: spec.json is out of date; to write it, run this without --check\n";
    check().code(1).stderr_eq(complaint).stdout_eq(str![[r#"
--- spec.json
+++ spec.json
@@ -1,3 +1,3 @@
 {"format": "semeq-spec", "version": 1, "examples": [
-{"id":"a::top::1","lang":"abs","code":"1","check":"value","expected":"1"}
+{"id":"a::top::1","lang":"abs","code":"1","check":"value","expected":"2"}
 ]}

"#]]);
    assert_eq!(fs::read_to_string(project.path("spec.json")).unwrap(), saved);
}

#[test]
fn nothing_is_written_over_a_source_or_from_a_part_of_the_sources() {
    let project = Project::new([("a.md", GUIDE), ("b.md", GUIDE), ("prose.txt", "Words.")]);
    let refusals: [(&[&str], &str); _] = [
        (&["--to", "a.md"], "--to names a Markdown file; add --format markdown"),
        (
            &["a.md", "--format", "json", "--to", "./a.md"],
            "the spec would overwrite ./a.md, which it is made from",
        ),
        (&["--format", "markdown", "--to", "."], "the spec would overwrite [..]a.md, [..]"),
        (&["--format", "markdown"], "2 documents make as many Markdown files; [..]"),
        (&["a.md", "gone.md", "--to", "spec.json"], "cannot read gone.md: [..]"),
        (&["prose.txt", "--to", "spec.json"], "there are no examples in prose.txt"),
    ];
    for (arguments, message) in refusals {
        let run = project.semeq(&["extract"]).args(arguments).assert();
        run.code(2).stderr_eq(format!("error: {message}\n"));
    }
    assert_eq!(fs::read_to_string(project.path("a.md")).unwrap(), GUIDE);
    assert!(!project.path("spec.json").exists());
}

#[test]
fn a_damaged_spec_is_refused_with_the_place_and_the_cause() {
    let spec = |lines: &str| {
        format!("{{\"format\": \"semeq-spec\", \"version\": 1, \"examples\": [\n{lines}\n]}}")
    };
    let entry = r#"{"id": "a::b::1", "lang": "abs", "code": "1", "check": "any-value"}"#;
    let damaged = [
        ("{}".to_owned(), r#"it does not say "format": "semeq-spec""#),
        (spec(entry).replace("1,", "4,"), "this semeq reads only versions 1 to 3"),
        (spec("{"), "[..] at line 3 column 1"),
        (spec(&entry.replace("code", "kode")), "line 2: unknown field `kode`[..]"),
        (spec(&entry.replace("any-", "")), "line 2: `expected` [..]"),
        (spec(&format!("{entry},\n{entry}")), "line 3: this `id` is used twice"),
    ];
    for (text, problem) in damaged {
        let run = Project::new([("s.json", text.as_str())]).semeq(&["test", "s.json"]).assert();
        run.code(2)
            .stderr_eq(format!("error: cannot read s.json as an extracted spec: {problem}\n"));
    }
}

#[test]
fn a_spec_is_never_taken_for_a_document_without_examples() {
    let project = Project::new([("ok.md", GUIDE)]);
    let spec = project.process(&["extract"]).output().unwrap().stdout;
    let commented = [b"// generated\n", &spec[..]].concat();
    for (name, content) in [("s.json", &commented[..]), ("s.spec", &commented), ("e.json", b"")] {
        project.write(name, content);
        let problem = format!("error: cannot read {name} as an extracted spec: line 1: [..]\n");
        project.semeq(&["test", name, "ok.md"]).assert().code(2).stderr_eq(problem);
    }
    project.write("shown.md", [b"```json\n", &spec[..], b"```\n```abs\n1 ;= 1\n```\n"].concat());
    assert_eq!(project.statuses(&["test", "shown.md"]), ["passed"]);
}

#[test]
fn a_marker_in_the_middle_of_a_statement_is_written_once() {
    let project = Project::new([("a.md", "```js\n[\n  1 + 1, //=> 2\n].length //=> 1\n```\n")]);
    let run = project.semeq(&["extract", "--format", "markdown"]).assert().success();
    run.stderr_eq("").stdout_eq("[..]\n\n```javascript\n[\n  1 + 1, //=> 2\n].length  ;= 1\n```\n");
}

#[test]
fn the_committed_spec_is_up_to_date() {
    let command = "extract spec --to spec/examples.json";
    let mut check = Project::new([]).process(&Vec::from_iter(command.split(' ')));
    let check = check.arg("--check").current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    let [diff, messages] = [&check.stdout, &check.stderr].map(|it| String::from_utf8_lossy(it));
    assert!(check.status.success(), "{diff}{messages}\nrun: cargo run -- {command}");
}
