//! What the `folder` level copies.

use std::fs::File;

use crate::machine::{FOLDER, Machine, Test, test};

pub const TESTS: &[Test] = &[
    test!(dependencies_are_linked_and_the_repository_is_left_out, FOLDER),
    test!(what_is_too_large_to_copy_is_named, FOLDER),
];

fn dependencies_are_linked_and_the_repository_is_left_out(machine: &mut Machine) {
    for path in ["app/node_modules/a.js", "env/pyvenv.cfg", "target/CACHEDIR.TAG", ".git/HEAD"] {
        machine.write(path, "");
    }
    let code = "import os
[os.path.islink(it) for it in ['app', 'app/node_modules', 'env', 'target']]  # => [False, True, True, True]
os.path.exists('.git'), os.path.basename(os.getcwd())  # => (False, 'shop')";
    machine.document("a.md", "python", code);
    machine.run("test a.md --engine python").passes(2).never_says("note:");
}

fn what_is_too_large_to_copy_is_named(machine: &mut Machine) {
    (0..10_001).for_each(|number| machine.write(format!("many/{number}"), ""));
    let sparse = File::create(machine.project.join("huge.bin")).expect("a file");
    sparse.set_len(300 << 20).expect("a sparse file");
    machine.document("a.md", "python", "import os\nlen(os.listdir('many'))  # => 10001");
    let run = machine.run_plain(&machine.at_level("test a.md --engine python")).passes(1);
    run.says(
        "note: the project is too large to copy, so the sandbox does not protect huge.bin, many\n",
    );
}
