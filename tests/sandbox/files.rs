//! What both levels do with the files of the project.

use std::fs;
use std::os::unix::fs::symlink;

use crate::machine::{BOTH, Machine, Test, test};

pub const TESTS: &[Test] = &[
    test!(changes_are_discarded_and_listed, BOTH).also_unprivileged(),
    test!(the_note_is_short_and_leaves_out_caches, BOTH),
    test!(no_document_sees_the_changes_of_another, BOTH).also_unprivileged(),
    test!(a_document_keeps_its_files_when_the_engine_restarts, BOTH),
    test!(a_second_run_starts_afresh, BOTH),
    test!(an_engine_is_kept_until_a_document_writes, BOTH),
    test!(links_do_not_lead_to_the_real_files, BOTH),
    test!(paths_may_have_any_characters, BOTH),
    test!(the_folders_may_lie_inside_one_another, BOTH).also_unprivileged(),
    test!(update_writes_the_document_and_nothing_else, BOTH),
    test!(coverage_and_the_list_change_nothing, BOTH),
];

const WRITES: &str = "open('out.txt', 'w').write('x')  # => 1";

fn changes_are_discarded_and_listed(machine: &mut Machine) {
    machine.write("pyproject.toml", "[project]\nname = 'shop'");
    machine.write("notes.txt", "mine");
    machine.write("build/keep.txt", "mine");
    let code = "import os, pathlib, shutil
pathlib.Path('notes.txt').read_text()  # 'mine'
pathlib.Path('README.md').write_text('hello')  # 5
shutil.rmtree('build')
os.makedirs('out/deep')
os.chmod('out', 0o500)
sorted(os.listdir())  # ['README.md', 'notes.txt', 'out', 'pyproject.toml']";
    machine.document("README.md", "python", code);
    machine.run("check").passes(3).says(&format!("; sandbox {}\n", machine.level.name())).says(
        "note: the sandbox discarded changes to README.md, build, out; --no-sandbox would keep them\n",
    );
}

fn the_note_is_short_and_leaves_out_caches(machine: &mut Machine) {
    machine.write("kit/__init__.py", "");
    machine.document("a.md", "python", "import kit, os\nos.mkdir('.pytest_cache')\n1  # => 1");
    machine.run("test a.md --engine python").passes(1).never_says("discarded");
    machine.document("b.md", "python", "for n in range(10, 40): open(f'{n}', 'w')\n1  # => 1");
    machine.run("test b.md --engine python").says("to 10, 11, 12, 13, 14, 15, 16, 17 and 22 more;");
}

fn no_document_sees_the_changes_of_another(machine: &mut Machine) {
    machine.write("data/kept.txt", "old");
    machine.write("data/empty/gone.txt", "");
    let look = "import os, shutil
sorted(os.listdir('data')), os.listdir('data/empty')  # => (['empty', 'kept.txt'], ['gone.txt'])
open('data/kept.txt').read(), os.stat('data').st_mode & 0o777 != 0o711  # => ('old', True)";
    let changes = [
        "open('data/new.txt', 'w').close()",
        "print('new', end='', file=open('data/kept.txt', 'w'), flush=True)",
        "os.remove('data/kept.txt')",
        "os.mkdir('data/new')",
        "shutil.rmtree('data/empty'); os.mkdir('data/empty')",
        "os.chmod('data', 0o711)",
        "pass",
    ];
    for (number, change) in changes.iter().enumerate() {
        machine.document(
            &format!("{number}.md"),
            "python",
            &format!("{look}\n{change}\n1  # => 1"),
        );
    }
    let [one, many] =
        ["-j1", "-j8"].map(|jobs| machine.run(&format!("test --engine python {jobs}")));
    assert_eq!(one.passes(21).stderr, many.passes(21).stderr);
}

fn a_document_keeps_its_files_when_the_engine_restarts(machine: &mut Machine) {
    let text = "```js\nfs.writeFileSync('out.txt', 'x') //=> undefined\n```\n\
                ```js isolated\nfs.readFileSync('out.txt', 'utf8') //=> 'x'\n```\n";
    machine.write("a.md", text);
    machine.document("b.md", "js", "fs.existsSync('out.txt') //=> false");
    machine.run("test --engine node -j1").passes(3);
}

/// In the same view, the second run would give 2, and the wrong claim would seem to vary.
fn a_second_run_starts_afresh(machine: &mut Machine) {
    let text = "```python\nopen('log', 'a').write('x')  # 1\nlen(open('log').read())  # 7\n```\n\
                ```python isolated\nopen('log').read()  # 'x'\n```\n";
    machine.write("a.md", text);
    machine.run("test --engine python --infer").exits_with(1).says("2 passed, 1 failed\n");
}

fn an_engine_is_kept_until_a_document_writes(machine: &mut Machine) {
    machine.write_program(
        "python",
        "export STARTED=$(python3 -c 'import time; print(time.time())')\nexec python3 \"$@\"",
    );
    machine.write("semeq.toml", "[interpreters]\npython = './python'");
    machine.write("kit/__init__.py", "");
    let shown = "__import__('os').environ['STARTED']";
    for name in ["kit/a.py", "kit/b.py"] {
        machine.write(name, &format!("'''\n>>> {shown}\n0\n'''\n"));
    }
    machine.document("x.md", "python", &format!("import kit\n{shown}  # => 0"));
    machine.document("y.md", "python", &format!("open('out.txt', 'w')\n{shown}  # => 0"));
    machine.document("z.md", "python", &format!("{shown}  # => 0"));
    let run =
        machine.run("test kit/a.py kit/b.py x.md y.md z.md --engine python -j1 --format json");
    let report: serde_json::Value = serde_json::from_str(&run.stdout).expect("a report");
    let examples = report["examples"].as_array().expect("a list");
    let is_first: Vec<bool> =
        examples.iter().map(|it| it["actual"] == examples[0]["actual"]).collect();
    assert_eq!(is_first, [true, true, true, true, false], "{run:#?}");
}

fn links_do_not_lead_to_the_real_files(machine: &mut Machine) {
    machine.write("data/real.txt", "mine");
    machine.write("../home/outside.txt", "mine");
    let link = |target, name| symlink(target, machine.project.join(name)).expect("a link");
    link(machine.project.join("data"), "absolute");
    link("data/real.txt".into(), "relative");
    link("../home/outside.txt".into(), "outward");
    link(machine.project.join("absent.txt"), "dangling");
    link(".".into(), "circle");
    let code = "from pathlib import Path
Path('outward').read_text()  # => 'mine'
[Path(it).write_text('x') for it in ['absolute/new.txt', 'relative', 'outward', 'dangling']]  # => [1, 1, 1, 1]
Path('data/real.txt').read_text(), Path('circle/data/new.txt').read_text()  # => ('x', 'x')";
    machine.document("a.md", "python", code);
    machine.run("test a.md --engine python").passes(3);
}

fn paths_may_have_any_characters(machine: &mut Machine) {
    let odd = |name: &str| machine.beside(&format!("{name}, a:b \\ \"é\""));
    (machine.project, machine.home, machine.temporary) = (odd("shop"), odd("home"), odd("tmp"));
    fs::create_dir(&machine.home).and(fs::create_dir(&machine.temporary)).expect("new folders");
    machine.document("a.md", "python", WRITES);
    machine.run("test --engine python").passes(1).says("changes to out.txt;");
}

fn the_folders_may_lie_inside_one_another(machine: &mut Machine) {
    let (project, home) = (machine.home.join("code/shop"), machine.home.clone());
    let layouts = [
        (project.clone(), home.clone(), project.join("tmp")),
        (project.clone(), project.join("home"), home.clone()),
        (home.clone(), home.clone(), home),
        (project, "/".into(), machine.temporary.clone()),
    ];
    for layout in layouts {
        (machine.project, machine.home, machine.temporary) = layout;
        fs::create_dir_all(&machine.home)
            .and(fs::create_dir_all(&machine.temporary))
            .expect("folders");
        machine.document("a.md", "python", WRITES);
        machine.run("test a.md --engine python").passes(1).says("changes to out.txt;");
    }
}

fn update_writes_the_document_and_nothing_else(machine: &mut Machine) {
    machine.document(
        "a.md",
        "python",
        "open('a.md', 'w').write('gone')  # => 0\nopen('b', 'x').write('')  # => 0",
    );
    machine
        .run_plain(&machine.at_level("update --engine python"))
        .exits_with(0)
        .says("to a.md, b;");
    assert!(
        machine.read("a.md").starts_with("```python\nopen('a.md', 'w').write('gone')  # => 4\n")
    );
    assert!(!machine.project.join("b").exists());
}

fn coverage_and_the_list_change_nothing(machine: &mut Machine) {
    machine.document("a.md", "python", WRITES);
    machine.run("coverage --engine python").exits_with(0).says("changes to out.txt;");
    machine.run("test --list --infer --engine python").exits_with(0).says("out.txt");
}
