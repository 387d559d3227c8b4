//! Which results meet which expectations. Each row is code, a right result and a wrong one.

use crate::project::Project;

/// Checks that in one document every right result passes and every wrong one fails.
fn tells_apart(rows: &[(&str, &str, &str)], example: impl Fn(&str, &str) -> String) {
    let cases = || rows.iter().flat_map(|&(code, right, wrong)| [(code, right), (code, wrong)]);
    let block = |(code, result)| format!("```python\n{}\n```\n", example(code, result));
    let project = Project::new([("a.md", cases().map(block).collect::<String>().as_str())]);
    let statuses = project.statuses(&["test", "--engine", "python"]);
    assert_eq!(statuses.len(), 2 * rows.len());
    for ((case, status), due) in cases().zip(statuses).zip(["passed", "failed"].iter().cycle()) {
        assert_eq!(status, *due, "{case:?}");
    }
}

#[test]
fn a_marker_is_about_the_value_the_output_or_the_error() {
    let rows = [
        ("x = 2\nx += 1", "3", "2"),
        ("x, *y = iter([1, 2])", "(1, 2)", "[2]"),
        ("with memoryview(b'ab') as view:\n    len(view)", "2", "None"),
        ("try:\n    1 / 0\nexcept ArithmeticError:\n    'caught'", "'caught'", "None"),
        ("print('a b')", "a b", "None"),
        ("print(1, 2, sep='-')", "1-2", "1 2"),
        ("import sys\nsys.stdout.write('x') and print(1)", "x1", "1"),
        ("1 / 0", "ZeroDivisionError: division by zero", "ZeroDivisionError: other"),
    ];
    tells_apart(&rows, |code, result| format!("{code}  # => {result}"));
}

#[test]
fn a_transcript_also_accepts_the_same_literal() {
    let rows = [
        ("'a'", "\"a\"", "a"),
        ("dict(b=2, a=1)", "{'a': 1,\n 'b': 2}", "{'a': 1, 'b': 2.0}"),
        ("list(range(3))", "[0,1,2]", "[0, ..., 2]"),
        ("print([1])", "[1]", "[ 1 ]"),
        ("[0.25]", "[0.250]", "[0.2...]"),
        ("type('L', (list,), {})('a')", "['a']", "[\"a\"]"),
    ];
    tells_apart(&rows, |code, result| format!(">>> {code}\n{result}"));
}

#[test]
fn a_mistake_in_the_example_meets_no_bare_error_marker() {
    let rows = [
        ("", "eval('1 +')", "1 + + "),
        ("", "eval('nowhere')", "nowhere"),
        ("", "raise ImportError('not here')", "import nowhere"),
        ("", "raise AttributeError('read-only')", "[].push(1)"),
        ("", "raise NameError", "from os import nowhere"),
    ];
    tells_apart(&rows, |_, code| format!("{code} ;!"));
}

#[test]
fn what_threads_tasks_and_processes_print_belongs_to_their_step() {
    let rows = [
        ("import threading\nthreading.Timer(0.05, print, ['late']).start()", "late", "early"),
        (
            "import subprocess\nchild = subprocess.Popen('sleep 0.05; echo b', shell=True)\n\
          print('a')",
            "a\n;> b",
            "a\n;> c",
        ),
        (
            "import asyncio\nasync def later():\n    await asyncio.sleep(0.05)\n    print('task')\n\
          async def start():\n    return asyncio.create_task(later())\nawait start()",
            "task",
            "none",
        ),
    ];
    tells_apart(&rows, |code, output| format!("{code}\n;> {output}"));
}
