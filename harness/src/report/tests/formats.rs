//! One run in each format.

use snapbox::{IntoData, assert_data_eq, str};

use crate::testing::{Log, Run, tally};
use crate::{Engine, Format, Language, Launcher, Outcome, Request, Suite, Syntax};

const DOCUMENT: &str = "\
# Sums

```tally
1 ;= 1
1
;= 3
```

# Others

```tally skip
1 ;= 9
```

```tally
give [1,2] ;= [1, 2]
```
";

fn written(format: Format) -> String {
    Run::new(&[DOCUMENT], |suite| suite).written(format)
}

/// Adds an engine that is one ahead in its sums, and one for another language.
fn with_rivals(suite: Suite) -> Suite {
    struct Ahead(crate::engine::Started);

    impl Engine for Ahead {
        fn eval(&mut self, request: &Request<'_>) -> Outcome {
            self.0.engine().eval(request)
        }

        fn reset(&mut self) {
            self.0.engine().reset();
            self.0.engine().eval(&Request::new("tally", "1"));
        }
    }

    let start = || Ahead(tally("", &Log::default()).start().unwrap());
    let language = |name| [Language::new(name, Syntax::default())];
    suite.engine(Launcher::new("ahead", language("tally"), start)).engine(Launcher::new(
        "other",
        language("other"),
        start,
    ))
}

#[test]
fn json_lists_every_example() {
    let report = written(Format::Json);
    serde_json::from_str::<serde_json::Value>(&report).unwrap();
    assert_data_eq!(report, str![[r#"
{"version":1,
"summary":{"passed":2,"failed":1,"skipped":1},
"errors":[],
"stale":[],
"examples":[
{"id":"a::Sums::1","engine":"tally","document":"a.md","line":4,"end_line":4,"status":"passed","rule":"same-value","read_by":"marker","lang":"tally","code":"1","expected":"1","actual":"1"},
{"id":"a::Sums::2","engine":"tally","document":"a.md","line":5,"end_line":6,"status":"failed","rule":"different-value","read_by":"marker","lang":"tally","code":"1","expected":"3","actual":"2","reason":"example gives a different value: expected 3, got 2"},
{"id":"a::Others::1","engine":"tally","document":"a.md","line":12,"end_line":12,"status":"skipped","rule":"marked-skip","read_by":"marker","lang":"tally","code":"1","expected":"9","reason":"its block is marked to be skipped"},
{"id":"a::Others::2","engine":"tally","document":"a.md","line":16,"end_line":16,"status":"passed","rule":"same-value","read_by":"marker","lang":"tally","code":"give [1,2]","expected":"[1, 2]","actual":"[1,2]"}],
"prose":[]}

"#]].raw());
}

#[test]
fn junit_has_a_case_for_every_example() {
    assert_data_eq!(written(Format::Junit), str![[r#"
<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="semeq" tests="4" failures="1" errors="0" skipped="1" time="0">
  <testsuite name="a.md" tests="4" failures="1" errors="0" skipped="1" time="0">
    <testcase name="a::Sums::1" classname="a" file="a.md" line="4" time="0"/>
    <testcase name="a::Sums::2" classname="a" file="a.md" line="5" time="0">
      <failure message="example gives a different value: expected 3, got 2">error: example gives a different value
  --&gt; a.md:5:1
   |
 5 | 1
 6 | ;= 3
   |    ^ expected 3, got 2
   |
   - 3
   + 2
   = help: if the engine is right: semeq update a.md --filter Sums::2
</failure>
    </testcase>
    <testcase name="a::Others::1" classname="a" file="a.md" line="12" time="0">
      <skipped message="its block is marked to be skipped"/>
    </testcase>
    <testcase name="a::Others::2" classname="a" file="a.md" line="16" time="0"/>
  </testsuite>
</testsuites>

"#]].raw());
}

#[test]
fn junit_tells_engines_apart_by_name() {
    let report = Run::new(&[DOCUMENT], with_rivals).written(Format::Junit);
    assert!(report.contains(r#"name="a::Sums::1 [tally]""#), "{report}");
    assert!(report.contains(r#"name="a::Sums::1 [ahead]""#), "{report}");
}

#[test]
fn github_gets_annotations_and_then_a_log_without_commands() {
    assert_data_eq!(written(Format::Github), str![[r#"
::error file=a.md,line=5,endLine=6,title=a%3A%3ASums%3A%3A2::error: example gives a different value%0A  --> a.md:5:1%0A   |%0A 5 | 1%0A 6 | ;= 3%0A   |    ^ expected 3, got 2%0A   |%0A   - 3%0A   + 2%0A   = help: if the engine is right: semeq update a.md --filter Sums::2
::stop-commands::semeq-log
error: example gives a different value
  --> a.md:5:1
   |
 5 | 1
 6 | ;= 3
   |    ^ expected 3, got 2
   |
   - 3
   + 2
   = help: if the engine is right: semeq update a.md --filter Sums::2

skipped 1 example: its block is marked to be skipped
FAILED: 2 passed, 1 failed, 1 skipped
::semeq-log::

"#]].raw());
}

#[test]
fn the_step_summary_folds_each_failure() {
    assert_data_eq!(written(Format::GithubSummary), str![[r#"
### semeq: 2 passed, 1 failed, 1 skipped

<details><summary><code>a::Sums::2</code>: example gives a different value</summary><pre>error: example gives a different value
  --&gt; a.md:5:1
   |
 5 | 1
 6 | ;= 3
   |    ^ expected 3, got 2
   |
   - 3
   + 2
   = help: if the engine is right: semeq update a.md --filter Sums::2</pre></details>


"#]].raw());
}

#[test]
fn the_step_summary_stays_within_what_github_takes() {
    let summary = Run::block(&"give 1 ;= 2\n".repeat(4000)).written(Format::GithubSummary);
    assert!(summary.len() < 1 << 20 && summary.ends_with("The rest is in the log.\n\n"));
}

#[test]
fn several_engines_get_a_table() {
    assert_data_eq!(
        Run::new(&[DOCUMENT], with_rivals).written(Format::Human),
        str![[r#"
error: example gives a different value on ahead
  --> a.md:4:1
   |
 4 | 1 ;= 1
   |      ^ expected 1, got 2
   |
   - 1
   + 2

error: example gives a different value on tally
  --> a.md:5:1
   |
 5 | 1
 6 | ;= 3
   |    ^ expected 3, got 2
   |
   - 3
   + 2

section    tally  ahead  other
a::Sums      1/2    1/2      -
a::Others    1/1    1/1      -
total        2/3    2/3      -

skipped 1 example: its block is marked to be skipped
FAILED: 4 passed, 2 failed, 1 skipped

"#]]
        .raw()
    );
}

#[test]
fn a_skipped_block_shows_under_each_engine_of_its_language() {
    let document = "# Run\n```tally\ngive 1 ;= 1\n```\n# Not\n```tally skip\n1 ;= 1\n```\n";
    let report = Run::new(&[document], with_rivals).written(Format::Human);
    assert!(report.contains("a::Not   skipped  skipped      -\n"), "{report}");
}

#[test]
fn the_page_has_totals_and_each_diff() {
    let page = Run::new(&[DOCUMENT], with_rivals).written(Format::Html);
    let (head, body) = page.split_once("<body>\n").unwrap();
    assert!(!head.contains("http:") && !head.contains("https:"), "it needs no other file");
    assert_data_eq!(body, str![[r#"
<h1>Conformance report</h1>
<p><span class="error">4 passed, 2 failed, 1 skipped</span></p>
<p><label><input type="checkbox" id="only-failures"> Only failures</label></p>
<table>
<thead>
<tr><th>Section</th><th>tally</th><th>ahead</th><th>other</th></tr>
<tr><th scope="row">total</th><td title="2 passed, 1 failed, 1 skipped"><span class="error">2/3</span></td><td title="2 passed, 1 failed, 1 skipped"><span class="error">2/3</span></td><td title="0 passed, 0 failed">-</td></tr>
</thead>
<tbody>
<tr><th scope="row">a::Sums</th><td title="1 passed, 1 failed"><span class="error">1/2</span></td><td title="1 passed, 1 failed"><span class="error">1/2</span></td><td title="0 passed, 0 failed">-</td></tr>
<tr class="example"><td colspan="4"><details><summary><span class="error">failed</span> <code>a::Sums::1</code>: example gives a different value on ahead</summary><pre><span class="error">error</span>: <span class="strong">example gives a different value on ahead</span>
  <span class="gutter">--&gt; </span>a.md:4:1
   <span class="gutter">|</span>
<span class="gutter"> 4 |</span> 1 ;= 1
   <span class="gutter">|</span>      <span class="error">^ expected 1, got 2</span>
   <span class="gutter">|</span>
   <span class="expected">- </span><span class="missing">1</span>
   <span class="actual">+ </span><span class="extra">2</span>
</pre></details></td></tr>
<tr class="example"><td colspan="4"><details><summary><span class="error">failed</span> <code>a::Sums::2</code>: example gives a different value on tally</summary><pre><span class="error">error</span>: <span class="strong">example gives a different value on tally</span>
  <span class="gutter">--&gt; </span>a.md:5:1
   <span class="gutter">|</span>
<span class="gutter"> 5 |</span> 1
<span class="gutter"> 6 |</span> ;= 3
   <span class="gutter">|</span>    <span class="error">^ expected 3, got 2</span>
   <span class="gutter">|</span>
   <span class="expected">- </span><span class="missing">3</span>
   <span class="actual">+ </span><span class="extra">2</span>
</pre></details></td></tr>
</tbody>
<tbody class="sound">
<tr><th scope="row">a::Others</th><td title="1 passed, 0 failed, 1 skipped"><span class="success">1/1</span></td><td title="1 passed, 0 failed, 1 skipped"><span class="success">1/1</span></td><td title="0 passed, 0 failed">-</td></tr>
<tr class="example sound"><td colspan="4"><details><summary>skipped <code>a::Others::1</code>: its block is marked to be skipped</summary><pre>1</pre></details></td></tr>
</tbody>
</table>
</body>
</html>

"#]].raw());
}

#[test]
fn a_run_in_which_all_is_skipped_is_green_in_no_format() {
    let run = Run::new(&["```tally skip\n1 ;= 1\n```\n```lisp\n1 ;=> 1\n```\n"], |suite| suite);
    assert_eq!(run.report.exit_status(), 2);
    assert_data_eq!(
        run.messages() + &run.written(Format::Human),
        str![[r#"
note: the blocks tagged `lisp` have examples if they are tally; pass --alias lisp=tally
error: no example was run: every one was skipped
skipped 1 example: its block is marked to be skipped
skipped 1 example: no engine runs `lisp`; add one with --engine 'NAME=COMMAND'
FAILED: 0 passed, 0 failed, 2 skipped, 1 error

"#]]
        .raw()
    );
    for format in [Format::Json, Format::Junit, Format::Github, Format::GithubSummary, Format::Html]
    {
        assert!(run.written(format).contains("no example was run"), "{format:?}");
    }
}
