//! Code that its author switched off is not run, in each spelling, and the code around it is.

use crate::project::Project;

/// A document's extension, its text, and for each example `passed`, `failed` or the rule that skips it.
type Row<'a> = (&'a str, &'a str, &'a str);

const INFER: &[&str] = &["--infer"];
const WRONG: &str = "```python\n1  # => 2\n```\n";
const RIGHT: &str = "```python\n1  # => 1\n```\n";

/// Runs all the documents at once. In their texts, `WRONG` and `RIGHT` stand for those blocks.
#[track_caller]
fn check(flags: &[&str], rows: &[Row<'_>]) {
    let project = Project::new([]);
    let names: Vec<String> =
        rows.iter().enumerate().map(|(index, row)| format!("d{index}.{}", row.0)).collect();
    for (name, (_, text, _)) in names.iter().zip(rows) {
        project.write(name, text.replace("WRONG", WRONG).replace("RIGHT", RIGHT));
    }
    let mut arguments = vec!["test", "--engine=python", "--engine=node", "--engine=builtin"];
    arguments.extend(flags.iter().copied().chain(names.iter().map(String::as_str)));
    let mut examples = project.examples(&arguments);
    examples.sort_by_key(|example| example["line"].as_u64());
    let miss = |(name, (_, text, expected)): (&String, &Row<'_>)| {
        let found = verdicts(examples.iter().filter(|example| example["document"] == **name));
        (found != *expected).then(|| format!("{text}\nexpected: {expected}\n   found: {found}\n"))
    };
    let misses: Vec<String> = names.iter().zip(rows).filter_map(miss).collect();
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

fn verdicts<'a>(examples: impl IntoIterator<Item = &'a serde_json::Value>) -> String {
    let word = |example: &'a serde_json::Value| {
        example[if example["status"] == "skipped" { "rule" } else { "status" }]
            .as_str()
            .expect("a word")
    };
    examples.into_iter().map(word).collect::<Vec<_>>().join(" ")
}

/// All that a command writes, on both streams.
fn messages(project: &Project, arguments: &[&str]) -> String {
    let output = project.process(arguments).output().expect("a run");
    String::from_utf8([output.stdout, output.stderr].concat()).expect("UTF-8")
}

#[test]
fn a_line_mark_skips_only_its_statement() {
    let rows = [
        ("md", "```python\nn = 1\nn = 2  # semeq: skip\nn  # => 1\n```", "passed"),
        ("md", "```python\nn = 1\nn  # => 2  # semeq: skip\nn  # => 1\n```", "skip-line passed"),
        (
            "md",
            "```python\nn = 1\nn  # semeq: skip slow\n# => 2\nn  # => 1\n```",
            "skip-line passed",
        ),
        ("md", "```python\nn = 1\n# semeq: skip\nn = 2\nn  # => 1\n```", "passed"),
        ("md", "```python\nn = 1\nn = 2\n# semeq: skip\n\nn  # => 1\n```", "passed"),
        (
            "md",
            "```python\nn = 1\nif n:  # semeq: skip\n    n = 2\nelse:\n    n = 3\nn  # => 1\n```",
            "passed",
        ),
        (
            "md",
            "```python\nn = 1\nn = max(\n    2,  # semeq: skip\n    3,\n)\nn  # => 1\n```",
            "passed",
        ),
        (
            "md",
            "```python\nn = 1\n@print\ndef n():  # semeq: skip\n    pass\nn  # => 1\n```",
            "passed",
        ),
        ("md", "```pycon\n>>> n = 1\n>>> n = 2  # semeq: skip\n>>> n\n1\n```", "passed"),
        ("md", "```pycon\n>>> 1  # semeq: skip\n2\n>>> 1\n1\n```", "skip-line passed"),
        ("md", "```pycon\n>>> # semeq: skip\n>>> 1\n2\n>>> 1\n1\n```", "skip-line passed"),
        ("md", "```js\nlet n = 1;\nn = 2; // semeq: skip\nn //=> 1\n```", "passed"),
        ("md", "```js\nlet n = 1;\nn = 2; /* semeq: skip */\nn //=> 1\n```", "passed"),
        ("md", "```js\nlet n = [2, 1];\nn\n  .sort() // semeq: skip\nn //=> [2, 1]\n```", "passed"),
        ("md", "```js\n> 1 // semeq: skip\n2\n> 1\n1\n```", "skip-line passed"),
        (
            "md",
            "```arc\n(= n 1)\n(= n 2) ; semeq: skip\nn ;= 1\nn ;= 2 ; semeq: skip\n```",
            "passed skip-line",
        ),
        ("py", "'''\n>>> n = 1\n>>> n = 2  # semeq: skip\n>>> n\n1\n'''", "passed"),
        ("md", "```python\n'a # semeq: skip'  # => 'a # semeq: skip'\n```", "passed"),
        ("md", "```python\n1  # write `# semeq: skip` to skip\n# => 2\n```", "failed"),
    ];
    check(&[], &rows);
    check(INFER, &rows);
}

#[cfg(unix)]
#[test]
fn a_line_mark_skips_a_command() {
    let text = "```console\n$ echo a  # semeq: skip\nb\n$ echo a\na\n```";
    check(&["--engine=shell"], &[("md", text, "skip-line passed")]);
}

#[test]
fn a_region_is_skipped_in_each_format() {
    let both = "skip-region passed";
    check(
        &[],
        &[
            (
                "md",
                "<!-- semeq: off -->\nWRONG\n# Title\nWRONG<!-- semeq: on -->\nRIGHT",
                "skip-region skip-region passed",
            ),
            ("md", "RIGHT<!-- semeq: off until 2.0 -->\nWRONG", "passed skip-region"),
            ("mdx", "{/* semeq: off */}\n\nWRONG\n{/* semeq: on */}\n\nRIGHT", both),
            ("md", "% semeq: off\nWRONG% semeq: on\nRIGHT", both),
            ("rst", ".. semeq: off\n\n>>> 1\n2\n\n.. semeq: on\n\n>>> 1\n1\n", both),
            (
                "html",
                "<!-- semeq: off --><pre>>>> 1\n2</pre><!-- semeq: on --><pre>>>> 1\n1</pre>",
                both,
            ),
            (
                "py",
                "# semeq: off\ndef a():\n '''\n >>> 1\n 2\n '''\n# semeq: on\ndef b():\n '''\n >>> 1\n 1\n '''",
                both,
            ),
            ("py", "'''\n.. semeq: off\n\n>>> 1\n2\n'''\ndef b():\n '''\n >>> 1\n 1\n '''", both),
            (
                "js",
                "// semeq: off\n/** @example\n1 //=> 2 */\n// semeq: on\n/** @example\n1 //=> 1\n*/",
                both,
            ),
            (
                "md",
                "```python\nn = 1\n# semeq: off\nn = 2\nn  # => 3\n# semeq: on\nn  # => 1\n```",
                both,
            ),
            ("md", "```python\n# semeq: off\n1  # => 2\n```\nRIGHT", both),
        ],
    );
}

#[test]
fn comments_and_cells_hold_without_inference() {
    check(
        &[],
        &[
            ("mdx", "{/* old\n\nWRONG\n*/}\n\nRIGHT", "commented-out passed"),
            ("mdx", "```text\n{/*\n```\nWRONG```text\n*/}\n```", "failed"),
            (
                "mdx",
                "{/* semeq: setup\n```python\nn = 1\n```\n*/}\n\n```python\nn  # => 1\n```",
                "passed",
            ),
            ("md", "<!--\nWRONG-->\nRIGHT", "passed"),
            (
                "rst",
                ".. old\n\n   .. doctest::\n\n      >>> 1\n      2\n\n>>> 1\n1\n",
                "commented-out passed",
            ),
            ("rst", "..\n\n   >>> 1\n   2\n", "failed"),
            ("rst", "..\n   >>> 1\n   2\n", "failed"),
            ("qmd", "```{python}\n#|eval:false\n1  # => 2\n```", "quarto-eval"),
            ("qmd", "```{python, eval=FALSE}\n1  # => 2\n```", "quarto-eval"),
            ("qmd", "```{js}\n// | eval: false\n1 //=> 2\n```", "quarto-eval"),
            (
                "qmd",
                "---\nexecute:\n  eval: false\n---\n```{python}\n1  # => 2\n```\n```{python}\n# | eval: true\n1  # => 1\n```",
                "quarto-eval passed",
            ),
            ("rst", ".. doctest-skip::\n\n   >>> 1\n   2\n", "failed"),
            ("md", "<!-- skip: next -->\nWRONG", "failed"),
        ],
    );
}

#[test]
fn the_marks_of_doctestplus_hold() {
    let (skip, requires) = ("doctestplus-skip passed", "doctestplus-requires passed");
    let module = "def a():\n '''\n >>> 1\n 2\n '''\nclass B:\n '''\n >>> 1\n 1\n '''\n def c(self):\n  '''\n  >>> 1\n  1\n  '''\n";
    check(
        INFER,
        &[
            ("rst", ".. doctest-skip::\n\n   >>> 1\n   2\n\n>>> 1\n1\n", skip),
            ("rst", ".. doctest-skip::\n\n>>> 1\n2\n\n>>> 1\n1\n", skip),
            (
                "rst",
                ">>> 1\n1\n\n.. doctest-skip-all\n\nA\n=\n\n>>> 1\n2\n",
                "passed doctestplus-skip",
            ),
            (
                "rst",
                ".. doctest-skip:: win32\n\n   >>> 1\n   1\n",
                if cfg!(windows) { "doctestplus-skip" } else { "passed" },
            ),
            (
                "rst",
                ".. doctest-requires:: json, absent.a\n\n   >>> 1\n   2\n\n>>> 1\n1\n",
                requires,
            ),
            ("rst", ".. doctest-requires:: absent>=1\n\n   >>> 1\n   2\n\n>>> 1\n1\n", requires),
            ("rst", ".. doctest-requires:: json os.path\n\n   >>> 1\n   2\n", "failed"),
            (
                "rst",
                ".. doctest-requires-all:: absent\n\nText.\n\n>>> 1\n2\n",
                "doctestplus-requires",
            ),
            ("rst", ".. doctest-remote-data::\n\n   >>> 1\n   2\n", "doctestplus-remote-data"),
            (
                "rst",
                ">>> n = 1\n>>> n = 2  # doctest: +ELLIPSIS +REMOTE_DATA\n>>> n\n1\n",
                "passed",
            ),
            ("py", "'''\n.. doctest-skip::\n\n   >>> 1\n   2\n\n>>> 1\n1\n'''", skip),
            (
                "py",
                "'''\n>>> 1  # doctest: +IGNORE_OUTPUT\n>>> 1  # doctest: +IGNORE_OUTPUT\n2\n>>> 1 / 0  # doctest: +IGNORE_OUTPUT\n2\n'''",
                "passed failed",
            ),
            (
                "py",
                &format!("__doctest_skip__ = ['a']\n__doctest_skip__ += ['B.*']\n{module}"),
                "doctestplus-skip-list passed doctestplus-skip-list",
            ),
            (
                "py",
                &format!(
                    "__doctest_requires__ = {{'a': ['absent'], ('B', 'x'): ['json']}}\n{module}"
                ),
                "doctestplus-requires-list passed passed",
            ),
        ],
    );
}

#[test]
fn the_marks_in_code_hold() {
    let (skip, requires) = ("xdoctest-skip passed", "xdoctest-requires passed");
    check(
        INFER,
        &[
            ("py", "'''\n>>> 1  # xdoctest: +SKIP\n2\n>>> 1\n1\n'''", "doctest-skip passed"),
            (
                "py",
                "'''\n>>> # xdoc: +SKIP(\"slow\")\n>>> 1\n2\n>>> # xdoc: -SKIP\n>>> 1\n1\n'''",
                skip,
            ),
            (
                "py",
                "'''\nExample:\n  >>> # doctest: +SKIP\n  >>> 1\n  2\n\nExample:\n  >>> 1\n  1\n'''",
                skip,
            ),
            ("py", "'''\n>>> 1  # xdoctest: +REQUIRES(--show)\n2\n>>> 1\n1\n'''", requires),
            (
                "py",
                "'''\n>>> # xdoctest: +REQUIRES(env:ABSENT==1)\n>>> 1\n2\n>>> # xdoctest: -REQUIRES(env:ABSENT==1)\n>>> 1\n1\n'''",
                requires,
            ),
            (
                "py",
                "'''\n>>> # xdoctest: +REQUIRES(module:json, py3)\n>>> n = 1\n>>> n\n2\n'''",
                "failed",
            ),
            ("py", "'''\n>>> # xdoctest: +REQUIRES(luck)\n>>> 1\n2\n'''", "unclear-mark"),
            ("py", "'''\n>>> 1  # doctest: +SKIP\n2\n'''", "doctest-skip"),
            ("md", "```js\n> 1 // byexample: +norm-ws +skip\n2\n```", "byexample-skip"),
            (
                "rst",
                ".. highlight:: python\n\n.. ipython::\n\n   @suppress\n   In [1]: n = 1\n\n   @verbatim\n   In [2]: n = 2\n\n   @doctest\n   In [3]: n\n   Out[3]: 1\n\n   @doctest float\n   In [4]: n\n   Out[4]: 1\n",
                "passed passed",
            ),
            (
                "rst",
                ".. ipython:: python\n\n   @suppress\n   n = 1\n   @verbatim\n   n = 2\n   n  # => 1\n",
                "passed",
            ),
        ],
    );
}

#[test]
fn the_marks_between_blocks_hold() {
    let skip = "sybil-skip passed";
    check(
        INFER,
        &[
            ("md", "<!-- skip: next -->\n```sh\nls\n```\nWRONGRIGHT", skip),
            ("md", "<!--- skip: next \"slow\" --->\nWRONGRIGHT", skip),
            (
                "md",
                "% skip: start\n\nWRONGWRONG\n% skip: end\n\nRIGHT",
                "sybil-skip sybil-skip passed",
            ),
            ("rst", ".. skip: next\n\n>>> 1\n2\n>>> 1\n1\n", skip),
            ("rst", ".. skip: next\n\n.. code-block:: python\n\n   1  # => 2\n\n>>> 1\n1\n", skip),
            ("md", "<!-- skip: next if(1 < 2, reason=\"why\") -->\nWRONGRIGHT", skip),
            ("md", "<!-- skip: start if(1 > 2) -->\nWRONG<!-- skip: end -->", "failed"),
            ("md", "<!-- skip: next if(unknown) -->\nWRONG", "unclear-mark"),
            (
                "md",
                "% invisible-code-block: python\n%\n% import sys\n\n% skip: next if(sys.version_info < (3,))\nRIGHT",
                "passed",
            ),
            ("md", "```python test=\"skip\" lint=\"skip\"\n1  # => 2\n```", "pytest-examples-skip"),
            ("md", "```python {test='skip - slow'}\n1  # => 2\n```", "pytest-examples-skip"),
            (
                "md",
                "<!-- #:test-doc-blocks{:skip true :apply :all-next} -->\n```clojure\n1 ;; => 2\n```\n```clojure\n1 ;; => 2\n```\n<!-- {:test-doc-blocks/skip false :test-doc-blocks/apply :all-next} -->\n```clojure\n1 ;; => 2\n```",
                "test-doc-blocks-skip test-doc-blocks-skip no-engine",
            ),
            ("rst", "..\n   >>> n = 1\n\n..\n   >>> n\n   2\n\n>>> n\n1\n", "commented-out passed"),
        ],
    );
}

#[test]
fn switched_off_code_is_not_borrowed() {
    let (binds, uses) = ("```python\nn = 1\n```\n", "```python\nn  # 2\n```");
    let text = |mark: &str| format!("<!-- {mark} -->\n{binds}<!-- semeq: on -->\n{uses}");
    check(
        INFER,
        &[
            ("md", &text("semeq: off"), "placeholder"),
            ("md", &text("skip: next"), "placeholder"),
            ("md", &text("skip: next if(True)"), "depends"),
            ("md", &text("semeq: skip if 1 < 2"), "depends"),
            ("md", &text("skip: next if(False)"), "failed"),
            ("md", &format!("```python\nn = 1  # semeq: skip\n```\n{uses}"), "placeholder"),
        ],
    );
    let text = "```python\nn = 1\nn = 2  # semeq: skip\n```\n```python\nn  # => 1\n```";
    check(&["--all-blocks"], &[("md", text, "passed skip-line passed")]);
}

#[test]
fn what_follows_pytests_skip_is_not_run() {
    let pytest = "class Skipped(BaseException): pass\ndef skip(): raise Skipped\n\
                  def importorskip(name): return skip() if name == 'absent' else __import__(name)";
    let a = "import pytest\ndef a():\n '''\n >>> pytest.importorskip('absent')\n >>> 1\n 2\n '''\n\
             def b():\n '''\n >>> _ = pytest.importorskip('json')\n >>> 1\n 1\n '''";
    let b = "'''\n>>> 1\n2\n'''\nimport pytest\npytest.skip()";
    let project = Project::new([("pytest.py", pytest), ("a.py", a), ("b.py", b)]);
    let examples = project.examples(&["test", "--engine=python", "--infer", "a.py", "b.py"]);
    assert_eq!(verdicts(&examples), "pytest-skip passed pytest-skip");
    check(INFER, &[("md", "```python\npytest.skip()\n1 / 0\n1  # => 2\n```", "pytest-skip")]);
}

#[test]
fn pytests_ignore_is_read_from_the_file_that_pytest_uses() {
    let (ignored, stale) = ("pytest-ignore failed", "[tool:pytest]\naddopts = --ignore=src/b.py");
    for (name, settings, expected) in [
        (
            "pyproject.toml",
            "[tool.pytest.ini_options]\naddopts = '-q --ignore ./src/old/'",
            ignored,
        ),
        ("pyproject.toml", "[tool.pytest]\naddopts = ['--ignore-glob=*/a.py']", ignored),
        ("tox.ini", "[pytest]\naddopts =\n  # --ignore=src\n  --ignore-glob='*ol?'\n[b]", ignored),
        ("pytest.ini", "", "failed failed"),
        ("pyproject.toml", "[project]", "failed pytest-ignore"),
    ] {
        let wrong = "'''\n>>> 1\n2\n'''";
        let files = [("src/old/a.py", wrong), ("src/b.py", wrong), ("setup.cfg", stale)];
        let project = Project::new(files.into_iter().chain([(name, settings)]));
        let mut examples =
            project.examples(&["test", "--engine=python", "--infer", "src/old/a.py", "src/b.py"]);
        examples.sort_by_key(|example| example["document"] == "src/b.py");
        assert_eq!(verdicts(&examples), expected, "{settings}");
    }
}

#[test]
fn an_unclear_mark_gets_a_warning_and_its_code_is_not_run() {
    let comments = [
        "semeq: skp",
        "semeq skip",
        "semeq: disable",
        "semeq: do not run",
        "semq: skip",
        "skip: nxt",
        "skip",
        "notest",
        "pytest.mark.skip",
        "pytest-codeblocks:skip",
        "doctest: +SKIP",
        "skip doccmd[all]: next",
    ];
    let fences = ["skpi", "norun", "notest", "skip=true", "run=false", "skip-test"];
    let remarks =
        ["semeq: skpi", "doctest: +SKPI", "doctest: +skip", "doctest +SKIP", "doctset: +SKIP"];
    let mut texts: Vec<String> = comments.map(|it| format!("<!-- {it} -->\n{WRONG}")).into();
    texts.extend(fences.map(|it| format!("```python {it}\n1  # => 2\n```\n")));
    texts.extend(remarks.map(|it| format!("```pycon\n>>> 1  # {it}\n2\n```\n")));
    texts.push("```{doctest}\n:skip:\n>>> 1\n2\n```\n".into());
    texts.push("```{python}\n#| evl: false\n1  # => 2\n```\n".into());
    texts.push("```{eval-rst}\n.. doctest-skp::\n\n   >>> 1\n   2\n```\n".into());
    let whole = texts.concat();
    let texts: Vec<String> = texts.into_iter().map(|text| text + RIGHT).collect();
    let rows: Vec<Row<'_>> = texts.iter().map(|it| ("md", &**it, "unclear-mark passed")).collect();
    check(INFER, &rows);
    let project = Project::new([("a.md", &*whole)]);
    let said = messages(&project, &["test", "--engine=python", "--infer"]);
    assert_eq!(said.matches("so that code is skipped").count(), texts.len(), "{said}");
}

#[test]
fn prose_and_the_marks_of_linters_skip_nothing() {
    let comments = [
        "prettier-ignore",
        "markdownlint-disable MD013",
        "eslint-skip",
        "doctoc skip",
        "skip next part",
        "TODO: skip this test on Windows",
        "skip: this is for experts",
        "semeq: isolated",
        "no-toc",
        "semeq can skip blocks",
        "cspell:disable",
        "ignore",
        "test-skipping",
        "example: skip-list",
    ];
    let fences =
        ["title=\"skip\"", "lint=\"skip\"", "skip=false", "run=true", "[skip]", "no-copy", "ship"];
    let remarks =
        ["skip the header", "docs: skip this", "doctest: -SKIP", "type: ignore", "fmt: skip"];
    let mut texts: Vec<String> = comments.map(|it| format!("<!-- {it} -->\n{WRONG}")).into();
    texts.extend(fences.map(|it| format!("```python {it}\n1  # => 2\n```\n")));
    texts.extend(remarks.map(|it| format!("```pycon\n>>> 1  # {it}\n2\n```\n")));
    texts.push("Write `<!-- semeq: off -->` or `{/*`, and skip: next.\n\nWRONG*/}".into());
    check(INFER, &texts.iter().map(|it| ("md", &**it, "failed")).collect::<Vec<_>>());
}

#[test]
fn a_block_has_its_own_time_limit() {
    let sleeps =
        |info: &str| format!("```python {info}\nimport time\ntime.sleep(1)  # => None\n```");
    check(
        &["--timeout=0.3"],
        &[
            ("md", &sleeps("timeout=30"), "passed"),
            ("md", &format!("<!-- semeq: isolate timeout=30 -->\n{}", sleeps("")), "passed"),
            ("md", &sleeps("\n# semeq: timeout=30"), "passed"),
            ("md", &sleeps("timeout=soon"), "failed"),
        ],
    );
    check(&[], &[("md", &sleeps("timeout=0.2"), "failed")]);
}

#[test]
fn marks_survive_extraction() {
    let text = "```python\nn = 1\nn = 2  # semeq: skip\nn  # => 1\n```\n\
                ```python timeout=0.2\nimport time\ntime.sleep(2)  # => None\n```\n\
                <!-- skip: next if(1 < 2) -->\n```python\n1  # => 2\n```\n\
                <!-- semeq: off -->\n```python\n1  # => 2\n```";
    let project = Project::new([("a.md", text), ("semeq.toml", "engines = ['python']")]);
    for (format, to, expected) in [
        ("json", "b.json", "passed failed sybil-skip skip-region"),
        ("markdown", "b.md", "passed failed skip-if marked-skip"),
    ] {
        let said =
            messages(&project, &["extract", "a.md", "--infer", "--format", format, "--to", to]);
        assert!(!said.contains("warning"), "{said}");
        assert_eq!(verdicts(&project.examples(&["test", to])), expected);
    }
    assert!(std::fs::read_to_string(project.path("b.json")).unwrap().contains(r#""version": 3"#));
}

#[test]
fn a_mark_renames_no_example() {
    let names = |first: &str, hidden: &str| {
        let text = format!(
            "{hidden}<!-- {first} -->\n```pycon\n>>> n = 1\n>>> n\n1\n```\n<!-- semeq: on -->\n\
                            ```pycon\n>>> 1 / 0\n```\n```python\n2  # 2\n```"
        );
        let examples =
            Project::new([("a.md", &*text)]).examples(&["test", "--engine=python", "--infer"]);
        examples.iter().map(|example| example["id"].to_string()).collect::<Vec<_>>()
    };
    let hidden = "<!-- invisible-code-block: python\nassert 1\n-->\n";
    assert_eq!(names("semeq: off", hidden), names("note", ""));
}

#[test]
fn update_leaves_what_is_switched_off_or_depends_on_it() {
    let text = "```python\nbag = []\nbag.append(1)  # semeq: skip\nlen(bag)  # => 1\n1  # => 2  # semeq: skip\n```\n";
    let project = Project::new([("a.md", text)]);
    let said = messages(&project, &["update", "--engine=python", "a.md"]);
    assert_eq!(std::fs::read_to_string(project.path("a.md")).unwrap(), text, "{said}");
    let said = messages(&project, &["explain", "--engine=python", "a.md:3"]);
    assert!(said.contains("It is not run: its line says `semeq: skip`."), "{said}");
}
