//! Which level a run has.

use crate::machine::{FOLDER, FULL, Machine, Test, test};

pub const TESTS: &[Test] = &[
    test!(it_is_on_only_under_inference, FOLDER),
    test!(flags_come_before_the_setting, FULL),
    test!(without_namespaces_it_falls_back_silently, FULL),
    test!(contradictions_are_errors, FOLDER),
];

fn shop(machine: &Machine) {
    machine.write("pyproject.toml", "[project]\nname = 'shop'");
    machine.document("README.md", "python", "open('out.txt', 'w').write('x')  # => 1");
}

fn it_is_on_only_under_inference(machine: &mut Machine) {
    shop(machine);
    let runs = [
        ("check", false),
        ("test --engine python --infer", false),
        ("test --engine python --sandbox README.md", false),
        ("test --engine python", true),
        ("check --no-sandbox", true),
        ("check --sandbox --no-sandbox", true),
    ];
    for (arguments, writes) in runs {
        machine.run_plain(arguments).passes(1);
        let was_written = std::fs::remove_file(machine.project.join("out.txt")).is_ok();
        assert_eq!(was_written, writes, "{arguments}");
    }
}

fn flags_come_before_the_setting(machine: &mut Machine) {
    shop(machine);
    let runs = [
        ("true", "check", "full"),
        ("'folder'", "check", "folder"),
        ("'folder'", "check --sandbox", "full"),
        ("'full'", "check --sandbox=folder", "folder"),
        ("'full'", "check --no-sandbox", "off"),
        ("false", "check", "off"),
        ("false", "check --offline", "full, offline"),
    ];
    for (setting, arguments, level) in runs {
        let settings = "engines = ['python']\ndocuments = ['README.md']";
        machine.write("semeq.toml", &format!("{settings}\nsandbox = {setting}"));
        let run = machine.run_plain(arguments).passes(1);
        assert_eq!(run.stderr.lines().next(), Some(&*format!("checking with sandbox {level}")));
    }
}

/// The limit is set inside a user namespace, and holds only there.
fn without_namespaces_it_falls_back_silently(machine: &mut Machine) {
    shop(machine);
    machine.set_up = Some("echo 0 > /proc/sys/user/max_user_namespaces".to_owned());
    let before = machine.files();
    for arguments in ["check", "check --sandbox"] {
        let run = machine.run_plain(arguments).passes(1).says("; sandbox folder\n");
        assert_eq!(run.stderr.lines().count(), 2, "{run:#?}");
    }
    let why = "is not available: cannot make a user namespace: the system's limit";
    let run = machine.run_plain("test --engine python --sandbox=full").exits_with(2);
    run.says(&format!("the `full` sandbox {why}"));
    let run = machine.run_plain("check --offline").exits_with(2);
    run.says(&format!("--offline needs the `full` sandbox, which {why}"));
    assert_eq!(machine.files(), before);
}

fn contradictions_are_errors(machine: &mut Machine) {
    shop(machine);
    machine
        .run("check --offline")
        .exits_with(2)
        .says("--offline needs the `full` sandbox, not `folder`");
    machine.run_plain("check --offline --no-sandbox").exits_with(2).says("cannot be used with");
    machine.write("semeq.toml", "sandbox = 'best'");
    machine
        .run_plain("check")
        .exits_with(2)
        .says(r#"1:11: expected true, false, "full" or "folder""#);
}
