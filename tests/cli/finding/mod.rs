//! How `semeq check` and `semeq init` find a project's documents. These tests need `python3`,
//! `node` and `git`.

mod copies;
mod left_out;
mod packages;
mod settings;

use crate::project::Project;

const PYPROJECT: (&str, &str) = ("pyproject.toml", "[project]\nname = 'shop'");
const PACKAGE: (&str, &str) = ("package.json", r#"{"name": "shop"}"#);
/// A page whose example passes on the built-in engine.
const PAGE: &str = "```abs\n1 ;= 1\n```\n";
const DOCSTRING: &str = "def one():\n    '''\n    >>> one()\n    1\n    '''\n    return 1\n";

/// A module whose one export has a doc comment with an example that passes.
fn module(name: &str) -> String {
    format!("/**\n * @example\n * {name}() //=> 1\n */\nexports.{name} = () => 1;\n")
}

impl Project {
    /// The standard output and standard error of a run.
    fn output(&self, arguments: &[&str]) -> (String, String) {
        let output = self.process(arguments).output().expect("a run");
        let text = |bytes| String::from_utf8(bytes).expect("text");
        (text(output.stdout), text(output.stderr))
    }

    /// The file and the name of each example that a command would run, sorted.
    fn listed(&self, command: &str) -> Vec<(String, String)> {
        let (list, _) = self.output(&[command, "--list"]);
        let heads = list.lines().filter(|line| !line.starts_with(' '));
        let parts =
            heads.filter_map(|line| Some((line.split_once(':')?.0, line.split_once(": ")?.1)));
        let mut listed: Vec<_> = parts.map(|(file, id)| (file.to_owned(), id.to_owned())).collect();
        listed.sort();
        listed
    }

    /// The file of each example that `semeq check` would run, sorted.
    fn read_files(&self) -> Vec<String> {
        self.listed("check").into_iter().map(|(file, _)| file).collect()
    }

    /// `RULE FILE` for each file that `semeq check --list` names as left out.
    fn left_out(&self) -> Vec<String> {
        let (mut rule, mut files) = ("", Vec::new());
        let (_, notes) = self.output(&["check", "--list"]);
        for line in notes.lines() {
            match line.strip_prefix("    - ") {
                Some(file) => files.push(format!("{rule} {file}")),
                None => rule = line.trim_start().split(':').next().unwrap_or_default(),
            }
        }
        files
    }
}
