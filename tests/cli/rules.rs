//! Runs the sample of every rule, and holds `docs/rules.md` to the tables.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::sync::LazyLock;

use crate::project::Project;

/// A protocol engine for the tag `calc`, which compares results itself.
const CALC: &str = r#"
import json, sys
for line in sys.stdin:
    reply = {"id": json.loads(line)["id"], "languages": ["calc"], "value": "2", "matches": True}
    print(json.dumps(reply), flush=True)
"#;

const INTRODUCTION: &str = "\
# Rules

Each decision about a file or a comment is made by one of these rules. `semeq explain FILE:LINE` names those that decided a line, and
`semeq explain RULE` describes one. In a table, the first rule that applies wins. A rule marked ◆ applies only under
[inference](inference.md). Rules may be added, merged and renamed in any release.

<!-- A test writes this page from the tables. To bring it up to date: SNAPSHOTS=overwrite cargo test --test cli rules:: -->
";

/// A rule, as `semeq explain` describes it.
struct Rule {
    /// The heading of its table.
    table: String,
    id: String,
    summary: String,
    is_inferred: bool,
    tag: String,
    sample: String,
}

static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let project = Project::new([]);
    let (mut rules, mut table) = (Vec::new(), "");
    let list = explain(&project, &[]);
    for line in list.lines() {
        let Some((id, summary)) = line.strip_prefix("  ").and_then(|row| row.split_once(": "))
        else {
            table = line;
            continue;
        };
        let page = explain(&project, &[id]);
        let (tag, sample) = page
            .split_once("Sample (")
            .and_then(|(_, rest)| rest.split_once("):\n"))
            .expect("a sample");
        let lines: Vec<_> = sample.lines().map(|line| line.get(4..).unwrap_or_default()).collect();
        rules.push(Rule {
            table: table.to_owned(),
            id: id.to_owned(),
            summary: summary.to_owned(),
            is_inferred: !page.contains("Applies: always"),
            tag: tag.to_owned(),
            sample: lines.join("\n"),
        });
    }
    rules
});

fn explain(project: &Project, arguments: &[&str]) -> String {
    let output = project.process(&["explain"]).args(arguments).output().expect("a run");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).expect("UTF-8")
}

impl Rule {
    /// Whether the rule leaves out a file at the sample's path, in a small project.
    fn leaves_out_sample(&self, command: &str) -> Result<(), String> {
        let module = "/**\n * @example\n * 1 //=> 1\n */";
        let page = "```abs\n1 ;= 1\n```";
        let text = match self.sample.rsplit('.').next() {
            Some("js") => module,
            Some("ipynb") => include_str!("../cases/document-formats/one-line.ipynb"),
            _ => page,
        };
        let documents = if self.id == "unlisted" { "documents = ['README.md']" } else { "" };
        let project = Project::new([
            ("package.json", r#"{"files": ["dist"]}"#),
            ("semeq.toml", &format!("excludes = ['drafts']\n{documents}")),
            (".gitignore", "site"),
            ("README.md", page),
            ("src/index.js", module),
            (&self.sample, text),
        ]);
        let notes = project.process(&[command, "--list"]).output().expect("a run").stderr;
        let notes = String::from_utf8_lossy(&notes);
        let mention = format!("  {}: {}\n    - {}\n", self.id, self.summary, self.sample);
        if notes.contains(&mention) { Ok(()) } else { Err(format!("{}:\n{notes}", self.id)) }
    }

    /// Whether the rule applies once a locked document is changed as the sample, a diff, says.
    fn decides_change(&self) -> Result<(), String> {
        let without = |sign| {
            let lines = self.sample.lines().filter(|line| !line.starts_with(sign));
            lines.map(|line| format!("{}\n", &line[1..])).collect::<String>()
        };
        let project = Project::new([("a.md", &*without('+'))]);
        project.semeq(&["lock", "--as-test", "--engine=node"]).assert().success();
        project.write("a.md", without('-'));
        let page = explain(&project, &["--as-test", "a.md", "--engine=node"]);
        let is_named = page.contains(&format!("\n  {}: ", self.id));
        if is_named { Ok(()) } else { Err(format!("{}:\n{page}", self.id)) }
    }

    /// Whether the rule takes part in deciding its sample.
    fn decides_sample(&self, infer: bool) -> Result<(), String> {
        if self.tag == "path" {
            return self.leaves_out_sample(if infer { "check" } else { "test" });
        }
        if self.tag == "diff" {
            return self.decides_change();
        }
        let (file, text) = match &*self.tag {
            "markdown" => ("a.md", self.sample.clone()),
            "py" => ("a.py", self.sample.clone()),
            "rst" => ("a.rst", self.sample.clone()),
            "ini" => ("a.py", "'''\n>>> 1\n2\n'''".to_owned()),
            "json" => ("a.json", self.sample.clone()),
            "ipynb" => ("a.ipynb", self.sample.clone()),
            tag => ("a.md", format!("```{tag}\n{}\n```\n", self.sample)),
        };
        let project = Project::new([(file, &*text), ("calc.py", CALC)]);
        project.write("pytest.ini", if self.tag == "ini" { &self.sample } else { "" });
        let mut flags = vec![file, "--engine=builtin", "--engine=python", "--engine=node"];
        flags.extend(infer.then_some("--infer"));
        flags.extend(match &*self.tag {
            "console" => Some("--engine=shell"),
            "calc" => Some("--engine=calc=python3 calc.py"),
            "ruby" => Some("--engine=ruby"),
            "clojure" => Some("--engine=clojure"),
            _ => None,
        });
        let (page, mention) = if self.id == "fail-fast" {
            let examples = project.examples(&[&["test", "--fail-fast"], &flags[..]].concat());
            (format!("{examples:?}"), format!("{:?}", self.id))
        } else {
            let page = explain(&project, &[&["--as-test"], &flags[..]].concat());
            (page, format!("\n  {}: ", self.id))
        };
        if page.contains(&mention) { Ok(()) } else { Err(format!("{}:\n{page}", self.id)) }
    }
}

#[test]
fn each_rule_decides_its_sample() {
    let runnable = RULES.iter().filter(|rule| cfg!(unix) || rule.tag != "console");
    let miss = |rule: &Rule| {
        let exact = if rule.is_inferred { None } else { rule.decides_sample(false).ok() };
        exact.map_or_else(|| rule.decides_sample(true).err(), |()| None)
    };
    let misses: Vec<_> = runnable.filter_map(miss).collect();
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn a_rule_of_inference_decides_nothing_without_it() {
    let mut inferred = RULES.iter().filter(|rule| rule.is_inferred);
    assert_eq!(inferred.find(|rule| rule.decides_sample(false).is_ok()).map(|rule| &rule.id), None);
}

#[test]
fn ids_are_unique() {
    let mut seen = BTreeSet::new();
    assert_eq!(RULES.iter().find(|rule| !seen.insert(&rule.id)).map(|rule| &rule.id), None);
}

#[test]
fn the_manual_lists_every_rule() {
    let mut page = INTRODUCTION.to_owned();
    for rules in RULES.chunk_by(|a, b| a.table == b.table) {
        write!(page, "\n## {}\n\n| Rule | Says | Sample |\n|---|---|---|\n", rules[0].table)
            .unwrap();
        for Rule { id, summary, is_inferred, sample, .. } in rules {
            let span = |line: &str| match line {
                "" => String::new(),
                _ if line.contains('`') => format!("```` {line} ````"),
                _ => format!("`{line}`"),
            };
            let sample = sample.lines().map(span).collect::<Vec<_>>().join("<br>");
            let [summary, sample] = [summary, &sample].map(|cell| cell.replace('|', "\\|"));
            let mark = if *is_inferred { " ◆" } else { "" };
            writeln!(page, "| `{id}`{mark} | {summary} | {sample} |").unwrap();
        }
    }
    let manual = snapbox::file!["../../docs/rules.md"].raw();
    snapbox::Assert::new().action_env("SNAPSHOTS").eq(page, manual);
}
