//! How a project's modules are imported, and which of their docstrings are run.

use super::lines_with;
use crate::project::Project;

/// The lines of the examples that pass, fail and are skipped.
fn verdicts(project: &Project, arguments: &[&str]) -> [Vec<u64>; 3] {
    let examples = project.examples(&[&["test", "--engine", "python"], arguments].concat());
    ["passed", "failed", "skipped"].map(|status| Vec::from_iter(lines_with(&examples, status)))
}

#[test]
fn modules_named_like_standard_ones_reach_the_examples_and_not_the_engine() {
    let document = "\
```python
import ast, json, signal, traceback
[each.OWNER for each in (ast, json, signal, traceback)]  # => ['me', 'me', 'me', 'me']
1 / 0  # => ZeroDivisionError
import ast, traceback
{ast.OWNER: traceback.OWNER}  # => {\"me\": \"me\"}
```";
    let modules = ["ast.py", "json/__init__.py", "signal.py", "traceback.py", "token.py", "re.py"];
    let project = Project::new(modules.map(|path| (path, "OWNER = 'me'")));
    project.write("a.md", document);
    assert_eq!(verdicts(&project, &["a.md"]), [vec![3, 4, 6], vec![], vec![]]);
}

#[test]
fn each_docstring_has_a_fresh_copy_of_the_names_of_its_module_in_its_package() {
    let module = "\
from . import RATE
print('importing')
def first():
    '''
    >>> RATE = local = RATE + 1
    >>> RATE, __name__
    (3, 'shop.till')
    '''
def second():
    '''
    >>> RATE, 'local' in globals()
    (2, False)
    '''
";
    let project =
        Project::new([("lib/shop/__init__.py", "RATE = 2"), ("lib/shop/till.py", module)]);
    assert_eq!(verdicts(&project, &["lib/shop/till.py"]), [vec![6, 11], vec![], vec![]]);
}

#[test]
fn a_docstring_runs_only_if_the_imported_module_has_it() {
    let module = "\
if False:
    def pick(): '>>> 1 / 0\\n1'
else:
    def pick(): '>>> 2\\n2'
def _hidden(): '>>> 3\\n3'
renamed = _hidden
del _hidden
__test__ = {'extra': '>>> 4\\n4'}
SAMPLE = '>>> 5 / 0\\n5'
class Jar:
    @property
    def size(self): '>>> 6\\n6'
    @size.setter
    def size(self, size): '>>> 7 / 0\\n7'
";
    let project = Project::new([("jars.py", module)]);
    assert_eq!(verdicts(&project, &["jars.py"]), [vec![4, 5, 8, 12], vec![], vec![2, 9, 14]]);
}

#[test]
fn a_docstring_does_not_run_because_another_has_the_same_code() {
    let module = "\
'>>> 1\\n1'
import functools
if False:
    def absent(): '>>> 1\\n1'
    def other(): '>>> 2\\n2'
    def pick(): '>>> 3\\n0'
    class Jar: '>>> 4\\n0'
    def twin(): '>>> 5\\n5'
else:
    def present(): '>>> 2\\n2'
    @functools.cache
    def pick(): '>>> 3\\n3'
    class Jar: '>>> 4\\n4'
    def twin(): '>>> 5\\n5'
def replaced(): '>>> 6\\n0'
def replaced(): '>>> 6\\n6'
def _hidden(): '>>> 2\\n2'
renamed = _hidden
del _hidden
try:
    from fast import fill
except ImportError:
    def fill(): '>>> 7\\n7'
";
    let project = Project::new([("jars.py", module), ("fast.py", "def fill(): '>>> 7\\n7'")]);
    let (passed, skipped) = (vec![1, 10, 12, 13, 14, 16, 17], vec![4, 5, 6, 7, 8, 15, 23]);
    assert_eq!(verdicts(&project, &["jars.py"]), [passed, vec![], skipped]);
}

#[test]
fn a_module_that_does_not_import_fails_once_and_one_without_examples_is_not_imported() {
    let broken = "'''\n>>> 1\n1\n>>> 2\n2\n'''\ndef f(): '>>> 3\\n3'\nraise OSError('no disk')";
    let project = Project::new([("broken.py", broken), ("quiet.py", "open('touched', 'w')")]);
    let [passed, failed, _] = verdicts(&project, &["broken.py", "quiet.py"]);
    assert_eq!([passed, failed], [vec![], vec![2]]);
    assert!(!project.path("touched").exists());
}

#[test]
fn update_keeps_a_docstring_readable_as_the_result() {
    let module =
        |result| format!("def f():\n    '''\n    >>> print('a\\\\\\\\\\\\nb')\n{result}'''\n");
    let project = Project::new([("m.py", module("    old").as_str())]);
    project.semeq(&["update", "m.py", "--engine", "python"]).assert().success();
    assert_eq!(std::fs::read_to_string(project.path("m.py")).unwrap(), module("    a\\\\\n    b"));
}

#[test]
fn ipython_sessions_are_read_under_inference() {
    let document = "\
```ipython
In [1]: def halves(n):
   ...:     print('of', n, '\\n\\nis')
   ...:     return [n / 2] * 2
   ...:

In [2]: halves(3)
of 3\x20

is
Out[2]:
[1.5, 1.5]

In [3]: halves(1)[0]
of 1
Out[3]: 0.5

In [4]: %timeit halves(1)
1 loop, best of 3

In [5]: 1 / 0
---------------------------------------------------------------------------
ZeroDivisionError                         Traceback (most recent call last)
Cell In[5], line 1
----> 1 1 / 0

ZeroDivisionError: division by zero

In [6]: [0.5] * 2

Out[6]:
[0.5,
 0.5]
```";
    let project = Project::new([("a.md", document)]);
    assert_eq!(verdicts(&project, &["--infer"]), [vec![7, 21, 29], vec![14], vec![18]]);
    assert_eq!(verdicts(&project, &[]).concat(), [0; 0]);
}

#[test]
fn under_inference_the_project_is_imported_by_name_but_not_what_it_imports() {
    let package = "from os.path import join\ndef half(n): return n // 2";
    let project = Project::new([
        ("pyproject.toml", "[project]\nname = 'Half-Kit'"),
        ("src/half_kit/__init__.py", package),
        (
            "a.md",
            "```python\nhalf(8)  # 4\nhalf_kit.half(2)  # 1\njoin('a')  # 'a'\nhalf_kit.gone()  # 1\n```",
        ),
    ]);
    assert_eq!(verdicts(&project, &["--infer"]), [vec![2, 3], vec![5], vec![4]]);
}

#[test]
fn docstrings_have_the_names_and_the_streams_that_doctest_gives_them() {
    let module = "\
import sys
from .. import START
count = START
def bump(log=sys.stdout):
    '''
    >>> bump()
    1
    '''
    global count
    count += 1
    print('bumped', file=log)
    return count
def look():
    '''
    >>> count, __name__
    (0, 'shop.extras.till')
    '''
";
    let project =
        Project::new([("shop/__init__.py", "START = 0"), ("shop/extras/till.py", module)]);
    assert_eq!(verdicts(&project, &["shop/extras/till.py"]), [vec![6, 15], vec![], vec![]]);
}

#[test]
fn a_script_below_a_package_imports_its_neighbours() {
    let script = "\"\"\"\n>>> helper.X, __name__\n(1, 'tool')\n\"\"\"\nimport helper";
    let files =
        [("kit/__init__.py", ""), ("kit/bin/helper.py", "X = 1"), ("kit/bin/tool.py", script)];
    assert_eq!(verdicts(&Project::new(files), &["kit/bin/tool.py"]), [vec![2], vec![], vec![]]);
}
