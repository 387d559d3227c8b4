//! What cannot be checked is counted as skipped, or gets a warning.

use crate::project::Project;

const TEST: [&str; 3] = ["test", "--engine", "python"];

#[test]
fn markers_on_several_branches_are_all_skipped() {
    let branches = "if 1:\n    'a'  # => 'a'\nelse:\n    'b'  # => 'b'";
    let whole = "if 1:\n    'a'  # => 'a'\nelse:\n    'b'\n# => 'a'";
    let project = Project::new([("a.md", &*format!("```py\n{branches}\n{whole}\n```"))]);
    assert_eq!(project.statuses(&TEST), ["skipped", "skipped", "skipped", "passed"]);
}

#[test]
fn a_prompt_or_a_marker_that_nothing_checks_gets_a_warning() {
    let cases = [
        ("Text:\n    >>> 1\n    2", "this prompt is not in a code block"),
        ("<div>\n>>> 1\n2\n</div>", "this prompt is not in a code block"),
        ("```pycon\n>>>1\n2\n```", "this prompt has no space after it"),
        (
            "```py\ndef f():\n  '''\n  >>> 1\n  2\n  '''\n```",
            "this prompt stands inside other code",
        ),
        ("```pycon\n>>> 1\n1\n# => 2\n```", "this marker is not checked"),
    ];
    for (text, warning) in cases {
        let project = Project::new([("a.md", &*format!("```py\n1 # => 1\n```\n\n{text}\n"))]);
        project.semeq(&TEST).assert().success().stderr_eq(format!("warning: {warning}[..]\n..."));
    }
}
