//! The modules of one package share its import, and nothing that their examples do.

use serde_json::Value;

use crate::project::Project;

/// Three modules with one docstring, in a package that counts its imports and then runs `init`.
fn package(init: &str, docstring: &str) -> Project {
    let init = format!("with open('imports', 'a') as file: file.write('.')\n{init}");
    let module = format!("'''\n>>> import kit\n{docstring}\n'''");
    let modules = ["kit/a.py", "kit/b.py", "kit/c.py"].map(|path| (path, &*module));
    Project::new(modules.into_iter().chain([("kit/__init__.py", &*init)]))
}

/// The statuses of the package's examples and those of other documents, and the number of imports.
fn run(project: &Project, more: &[&str]) -> (Vec<Value>, usize) {
    project.write("imports", "");
    let test = ["test", "--engine", "python", "--jobs", "1", "kit/a.py", "kit/b.py", "kit/c.py"];
    let statuses = project.statuses(&[&test, more, &["--no-sandbox"]].concat());
    (statuses, std::fs::read(project.path("imports")).expect("it was written").len())
}

#[test]
fn a_package_is_imported_once_and_each_module_finds_it_as_new() {
    let init = "import random\nrandom.seed(1)\nSEEN = []";
    let project = package(init, ">>> kit.SEEN.append(kit.random.randrange(100)); kit.SEEN\n[17]");
    project.write("later.md", "```py\n>>> import sys; 'kit' in sys.modules\nFalse\n```");
    project.write("lot/__init__.py", "'''\n>>> import sys; 'kit' in sys.modules\nFalse\n'''");
    for more in [&["later.md"][..], &["lot/__init__.py"], &["later.md", "--infer"]] {
        assert_eq!(run(&project, more), (vec!["passed".into(); 4], 1), "{more:?}");
    }
}

#[test]
fn a_package_that_leaves_what_a_fork_cannot_copy_is_imported_for_each_module() {
    let thread = "import threading, time\n\
                  WORKER = threading.Thread(target=time.sleep, args=[60], daemon=True)\n\
                  WORKER.start()";
    let cases = [
        (thread, ">>> kit.WORKER.is_alive()\nTrue"),
        ("import mmap; PAGE = mmap.mmap(-1, 1)", ">>> kit.PAGE[0] += 1; kit.PAGE[0]\n1"),
        ("import subprocess; CHILD = subprocess.Popen('false')", ">>> kit.CHILD.wait()\n1"),
        ("SOURCE = open(__file__)", ">>> kit.SOURCE.read(4)\n'with'"),
    ];
    for (init, docstring) in cases {
        assert_eq!(run(&package(init, docstring), &[]), (vec!["passed".into(); 3], 3), "{init}");
    }
}

#[test]
fn a_package_that_does_not_import_fails_each_module_with_one_attempt() {
    for init in ["raise OSError('no disk')", "import os; os._exit(3)"] {
        let project = package(init, ">>> 1\n1");
        assert_eq!(run(&project, &["--infer"]), (vec!["failed".into(); 3], 3), "{init}");
    }
}

#[test]
fn an_example_that_ends_the_interpreter_fails_alone() {
    let project = package("", ">>> import os; os._exit(0)\n0\n>>> kit.__name__\n'kit'");
    assert_eq!(run(&project, &[]).0, ["failed", "passed"].repeat(3));
}
