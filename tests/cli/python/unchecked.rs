//! What cannot be checked is counted as skipped, or gets a warning.

use crate::project::Project;

const TEST: [&str; 3] = ["test", "--engine", "python"];

#[test]
fn a_marker_beside_a_branch_that_did_not_run_is_skipped() {
    let cases = [
        ("if 1:\n    'a'\nelse:\n    'b'  # => 'b'", "skipped"),
        ("try:\n    print(1)\nexcept OSError:\n    if 1: print(2)  # => 2", "skipped"),
        ("if 0:\n    'a'\nelse:\n    'b'  # => 'b'", "passed"),
        ("if 0:\n    'a'\nelse:\n    'b'  # => 'a'", "failed"),
        ("if 1:\n    'a'\nelse:\n    'b'\n# => 'b'", "failed"),
        ("[name for name in dir() if 'semeq' in name]  # => []", "passed"),
    ];
    let code = cases.map(|(code, _)| code).join("\n");
    let project = Project::new([("a.md", &*format!("```py\n{code}\n```"))]);
    assert_eq!(project.statuses(&TEST), cases.map(|(_, status)| status));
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
