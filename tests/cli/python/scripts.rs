//! A block that is cut at its markers computes what `python3` computes for the whole.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{fill, lines_with, python};
use crate::project::Project;

const START: &str = "\
'The docstring.'
from __future__ import annotations
import contextlib, itertools
ids, n, row, table, later = itertools.count(), 0, [0], {}, lambda: n
class Box: size: Later = 1
box = Box()
";

/// Statements that no marker follows. Each `§` becomes a digit.
const STATEMENTS: &[&str] = &[
    "n = n % 7 + §",
    "'A string that is no docstring.'",
    "row.append(next(ids))",
    "row = row[-§:]",
    "def later(by: Unknown = §):\n    global n\n\n    n += by\n    return n",
    "@staticmethod\ndef unused():\n    pass",
    "class Box:\n    size: Missing = n + §",
    "for n in range(§):\n    row.append(n)\nelse:\n    n += 1",
    "try:\n    n = 9 // §\nexcept ZeroDivisionError as error:\n    n = -1\nfinally:\n    next(ids)",
    "with contextlib.suppress(KeyError):\n    del table[§]",
    "text = '''\n# => §\n'''",
    "n += 1; row[0] = n",
];

/// Statements that a marker follows, each with an expression that then gives the same value.
const CLAIMS: &[(&str, &str)] = &[
    ("n = n + §", "n"),
    ("n -= §", "n"),
    ("n: Any = later()", "n"),
    ("(seen := next(ids))", "seen"),
    ("seen = n, first = len(row), row[0]", "seen"),
    ("table[(key := next(ids) % 5)] = §", "table[key]"),
    ("row[(key := next(ids) % len(row))] += §", "row[key]"),
    ("box.size += Box.size", "box.size"),
    ("[each + n\n for each in row]", "[each + n for each in row]"),
    ("table", "table"),
    ("(__doc__, __name__)", "(__doc__, __name__)"),
    ("sorted(name for name in dir() if 'semeq' in name)", "[]"),
];

#[test]
fn a_block_cut_at_its_markers_computes_what_python_does_and_each_wrong_value_fails_alone() {
    for seed in 0..4 {
        let mut rng = Rng::with_seed(seed);
        let (mut whole, mut pieces, mut piece) = (START.to_owned(), Vec::new(), START.to_owned());
        while pieces.len() < 150 {
            let claim = rng.bool().then(|| rng.choice(CLAIMS).unwrap());
            let code = claim.map_or_else(|| *rng.choice(STATEMENTS).unwrap(), |(code, _)| code);
            let code = fill(code, &mut rng);
            whole += &format!("{code}\n");
            piece += &code;
            match claim {
                Some((_, value)) => {
                    whole += &format!("print(repr({value}))\n");
                    pieces.push(std::mem::take(&mut piece));
                }
                None => piece.push('\n'),
            }
        }
        let project = Project::new([("whole.py", whole.as_str())]);

        let mut document = "```python\n".to_owned();
        let mut spoiled = BTreeSet::new();
        for (piece, value) in pieces.iter().zip(python(&project, &["whole.py"]).lines()) {
            let is_spoiled = rng.u8(..10) == 0;
            let value = if is_spoiled { format!("[{value}]") } else { value.to_owned() };
            document += &format!("{piece}{}# => {value}\n", if rng.bool() { "  " } else { "\n" });
            spoiled.extend(is_spoiled.then(|| document.lines().count() as u64));
        }
        project.write("cut.md", document + "```\n");
        let examples = project.examples(&["test", "cut.md", "--engine", "python"]);
        let failed = examples.iter().filter(|example| example["status"] == "failed");
        let failed: BTreeSet<u64> = failed.map(|each| each["end_line"].as_u64().unwrap()).collect();
        assert_eq!(failed, spoiled, "with the seed {seed}");
        assert_eq!(lines_with(&examples, "passed").len(), pieces.len() - spoiled.len());
    }
}
