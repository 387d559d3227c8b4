//! What is left after a run that is killed, or that fills the disk.

use std::fs;
use std::process::{Command, Stdio};

use crate::machine::{BOTH, FOLDER, FULL, Machine, Test, is_running, test, wait_until};

pub const TESTS: &[Test] = &[
    test!(a_killed_run_leaves_nothing, BOTH).needing(&["ps"]).also_unprivileged(),
    test!(a_full_disk_is_an_error_and_leaves_nothing, FULL),
    test!(output_of_a_child_of_node_cannot_fill_the_disk, FOLDER),
    test!(an_interrupted_update_leaves_only_the_documents, FOLDER),
];

fn a_killed_run_leaves_nothing(machine: &mut Machine) {
    let word = machine.beside("sleeper").display().to_string();
    let code = format!(
        "import os, subprocess, sys
os.makedirs('locked/inner'); os.chmod('locked', 0o500); os.remove('a.md')
subprocess.run([sys.executable, '-c', 'import time; time.sleep(90)', {word:?}])  # => 0"
    );
    machine.document("a.md", "python", &code);
    let before = machine.files();
    for signal in ["KILL", "TERM"] {
        let mut run =
            machine.semeq(&machine.at_level("test --engine python")).spawn().expect("a run");
        wait_until("the example runs", || is_running(&word));
        send(signal, run.id());
        run.wait().expect("a status");
        wait_until("all is removed", || machine.files() == before && !is_running(&word));
    }
}

/// It tries both levels, but needs the namespaces of `full` to make a small disk.
fn a_full_disk_is_an_error_and_leaves_nothing(machine: &mut Machine) {
    machine.write("large.txt", &"x".repeat(1 << 20));
    machine.document("a.md", "python", "1  # => 1");
    let before = machine.files();
    for (level, size) in [("folder", "512k"), ("full", "8k")] {
        machine.set_up = Some(format!(
            "mount -t tmpfs -o size={size} tmpfs \"$TMPDIR\"
             \"$@\" || status=$?; echo \"left: [$(ls -A \"$TMPDIR\")]\"; exit ${{status-0}}"
        ));
        let run = machine.run_plain(&format!("test --engine python --sandbox={level}"));
        run.exits_with(2).says("No space left on device").says("left: []");
        assert_eq!(machine.files(), before);
    }
}

fn output_of_a_child_of_node_cannot_fill_the_disk(machine: &mut Machine) {
    let flood = "for i in $(seq 40); do head -c 5000000 /dev/zero; sleep 0.05; done; : > finished";
    let code = format!("{{ child_process.execSync('{flood}', {{stdio: 'inherit'}}) }} //=> 1");
    machine.document("a.md", "js", &code);
    // Output that stays below the limit in each example may pass it in all.
    let below = "void child_process.execSync('head -c 6000000 /dev/zero; sleep 0.2', {stdio: 'inherit'}) //=> undefined\n";
    machine.document("b.md", "js", &below.repeat(4));
    let run = machine.run_plain("test --engine node --timeout 60").exits_with(1);
    run.says("exceeded the limit of 8 MiB of printed output").says("4 passed, 1 failed");
    assert!(!machine.project.join("finished").exists());
}

fn an_interrupted_update_leaves_only_the_documents(machine: &mut Machine) {
    const DOCUMENTS: usize = 40;
    let text = format!("```jaspr\n(len '[a])  ;= 2\n```\n{}", "filler text\n".repeat(100));
    let count = || fs::read_dir(&machine.project).expect("a folder").count();
    for _ in 0..5 {
        (0..DOCUMENTS).for_each(|number| machine.write(format!("{number}.md"), &text));
        let mut run = machine.semeq("update .").stderr(Stdio::null()).spawn().expect("a run");
        // The signal is sent when a temporary file is seen, or else once the writing is under way.
        while count() == DOCUMENTS && machine.read("2.md") == text {
            assert!(run.try_wait().expect("a status").is_none() || machine.read("2.md") != text);
        }
        if run.try_wait().expect("a status").is_none() {
            send("TERM", run.id());
        }
        run.wait().expect("a status");
        assert_eq!(count(), DOCUMENTS);
    }
}

fn send(signal: &str, process: u32) {
    let kill = format!("kill -s {signal} {process}");
    assert!(Command::new("sh").args(["-c", &kill]).status().expect("a shell").success());
}
