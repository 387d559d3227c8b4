//! Each shipped engine, and each way to find an interpreter, at both levels.

use crate::machine::{BOTH, Machine, Test, test};

pub const TESTS: &[Test] = &[
    test!(python_imports_the_real_project, BOTH),
    test!(python_may_be_in_a_virtual_environment, BOTH),
    test!(a_launcher_starts_in_the_real_project, BOTH),
    test!(node_imports_the_real_project, BOTH),
    test!(ruby_requires_the_real_project, BOTH).needing(&["ruby"]),
    test!(clojure_requires_the_real_project, BOTH).needing(&["clojure"]),
    test!(clojure_survives_the_shutdown_of_its_agents, BOTH).needing(&["clojure"]),
    test!(the_shell_cannot_change_the_project, BOTH).needing(&["bash"]).also_unprivileged(),
    test!(a_command_is_sandboxed_on_request, BOTH),
    test!(a_missing_interpreter_is_named, BOTH),
];

fn python_imports_the_real_project(machine: &mut Machine) {
    machine.write(
        "src/kit/__init__.py",
        "def half(n):\n    '''\n    >>> half(4)\n    2\n    '''\n    return n // 2",
    );
    let real = machine.project.join("src/kit/__init__.py");
    let code = format!(
        "import kit, multiprocessing, pathlib
kit.__file__  # {real:?}
pathlib.Path('made.py').write_text('n = 3')  # 5
import importlib; importlib.invalidate_caches()
importlib.import_module('made').n  # 3
multiprocessing.Lock().acquire()  # True"
    );
    machine.document("a.md", "python", &code);
    machine.run("test a.md src/kit/__init__.py --engine python --infer").passes(5);
}

fn python_may_be_in_a_virtual_environment(machine: &mut Machine) {
    let script = "python3 -m venv --without-pip .venv && cd .venv/lib/*/site-packages && echo n = 7 > dep.py";
    assert!(machine.command("sh").args(["-c", script]).status().expect("a shell").success());
    let prefix = machine.project.join(".venv");
    machine.document(
        "a.md",
        "python",
        &format!("import dep, sys\ndep.n  # 7\nsys.prefix  # {prefix:?}"),
    );
    machine.run("test a.md --engine python --infer").passes(2);
}

/// Like `uv run`, it reads its settings from the working folder, and stays the interpreter's parent.
fn a_launcher_starts_in_the_real_project(machine: &mut Machine) {
    machine.write_program("bin/run", "export LAUNCHED_IN=\"$(pwd -P)\"\n\"$@\"\nexit");
    machine.write("semeq.toml", "[interpreters]\npython = 'bin/run python3'");
    let code = format!(
        "import os\nos.environ['LAUNCHED_IN']  # => {:?}\nos.mkdir('out')\n1  # => 1",
        machine.project
    );
    machine.document("a.md", "python", &code);
    machine.document("b.md", "python", &code);
    machine.run("test --engine python -j1").passes(4).says("changes to out;");
}

fn node_imports_the_real_project(machine: &mut Machine) {
    machine.write("package.json", r#"{"name": "shop", "type": "module", "exports": "./index.js"}"#);
    machine.write("index.js", "export const folder = import.meta.dirname;");
    machine.write("node_modules/dep/index.js", "module.exports = 7;");
    let code = format!(
        "import {{folder}} from 'shop';\nimport dep from 'dep';\nimport fs from 'node:fs';
folder; // {:?}\ndep; // 7\nfs.rmSync('index.js');\nfs.existsSync('index.js'); // false",
        machine.project
    );
    machine.document("README.md", "js", &code);
    machine.run("check").passes(3).says("changes to index.js;");
}

fn ruby_requires_the_real_project(machine: &mut Machine) {
    machine.write("lib/shop.rb", "FOLDER = __dir__");
    let code = format!(
        "require 'shop'\nFOLDER # => {:?}\nFile.exist?('out') # => false\nFile.write('out', 'x') # => 1",
        machine.project.join("lib")
    );
    machine.document("a.md", "ruby", &code);
    machine.document("b.md", "ruby", &code);
    machine.run("test --engine ruby --infer -j1").passes(6).says("changes to out;");
}

fn clojure_requires_the_real_project(machine: &mut Machine) {
    machine.write("src/shop.clj", "(ns shop) (def n 7)");
    let code = "(require 'shop)\nshop/n ;=> 7\n(spit \"out\" 1) ;=> nil\n(slurp \"out\") ;=> \"1\"";
    machine.document("a.md", "clojure", code);
    machine.run("test --engine clojure --infer").passes(3).says("changes to out;");
}

fn clojure_survives_the_shutdown_of_its_agents(machine: &mut Machine) {
    machine.document("a.md", "clojure", "(shutdown-agents) ;=> nil");
    machine.document("b.md", "clojure", "@(future 2) ;=> 2");
    machine.run("test --engine clojure --infer -j1").passes(2);
}

fn the_shell_cannot_change_the_project(machine: &mut Machine) {
    machine.write("docs/data.txt", "mine\n");
    let session = "$ cat \"$SEMEQ_DOCUMENT_DIR/data.txt\"\nmine\n$ echo x | tee own \"$SEMEQ_PROJECT_DIR/out\"\nx";
    machine.document("docs/a.md", "console", session);
    machine.run("test docs/a.md --engine shell").passes(2).says("changes to out;");
}

fn a_command_is_sandboxed_on_request(machine: &mut Machine) {
    let script = r#"while read -r line; do
  id=$((id + 1))
  case $line in *'"op":"eval"'*) : > out ;; esac
  echo "{\"id\":$id,\"name\":\"ones\",\"languages\":[\"python\"],\"value\":\"1\"}"
done"#;
    machine.write_program("ones", script);
    machine.document("a.md", "python", "1  # => 1");
    machine.run("test --engine ones=./ones").passes(1).says("changes to out;");
    machine.run_plain("test --engine ones=./ones --infer").passes(1);
    assert!(machine.project.join("out").exists());
}

fn a_missing_interpreter_is_named(machine: &mut Machine) {
    machine.write("semeq.toml", "[interpreters]\npython = 'no-such-python'");
    machine.document("a.md", "python", "1  # => 1");
    machine
        .run("test --engine python")
        .exits_with(2)
        .says("`no-such-python` was not found; install it");
}
