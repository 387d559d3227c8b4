//! What only the `full` level gives.

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::{PermissionsExt, symlink};

use semeq_harness::{Sandbox, Shipped, Suite};

use crate::machine::{FULL, Machine, Test, is_running, test};

pub const TESTS: &[Test] = &[
    test!(the_home_and_the_temporary_folder_are_views, FULL).also_unprivileged(),
    test!(nothing_else_can_be_written, FULL).also_unprivileged(),
    test!(no_process_outlives_its_document, FULL).needing(&["ps"]).also_unprivileged(),
    test!(mounts_below_the_project_are_views_too, FULL),
    test!(what_a_launcher_writes_is_no_change, FULL),
    test!(offline_leaves_only_a_loopback, FULL).also_unprivileged(),
    test!(a_second_run_is_offline, FULL),
    test!(the_id_of_a_process_still_varies, FULL).also_unprivileged(),
    test!(a_program_that_calls_init_has_this_level, FULL),
];

fn the_home_and_the_temporary_folder_are_views(machine: &mut Machine) {
    machine.write("../home/.shoprc", "mine");
    machine.write("../tmp/kept", "mine");
    let owner = "os.stat('a.md').st_uid == os.getuid()";
    let code = format!(
        "import os, pathlib, tempfile
os.getcwd(), {owner}  # => ({:?}, True)
files = [pathlib.Path.home() / '.shoprc', pathlib.Path(tempfile.gettempdir(), 'kept')]
[file.read_text() for file in files]  # => ['mine', 'mine']
[file.write_text('token') for file in files]  # => [5, 5]",
        machine.project
    );
    machine.document("a.md", "python", &code);
    machine.document("b.md", "python", &code);
    machine.run("test --engine python -j1").passes(6).says("changes to ~/.shoprc;");
}

fn nothing_else_can_be_written(machine: &mut Machine) {
    let other = tempfile::tempdir_in("/var/tmp").expect("a scratch folder");
    fs::set_permissions(other.path(), fs::Permissions::from_mode(0o777)).expect("a folder");
    symlink(other.path(), machine.project.join("link")).expect("a link");
    let code = "import os
os.mkdir('link/new')  # => None
os.statvfs('link').f_flag & os.statvfs('/proc/sys').f_flag & os.ST_RDONLY  # => 1";
    machine.document("a.md", "python", code);
    let run = machine.run("test a.md --engine python").exits_with(1);
    run.says("Read-only file system").says("1 passed, 1 failed");
    assert!(!other.path().join("new").exists());
    machine.run_plain("test a.md --engine python");
    assert!(other.path().join("new").exists());
}

fn no_process_outlives_its_document(machine: &mut Machine) {
    let word = machine.beside("sleeper").display().to_string();
    let sleeper = format!("[sys.executable, '-c', 'import time; time.sleep(90)', {word:?}]");
    let starts = [
        format!("subprocess.Popen({sleeper}, start_new_session=True)"),
        "os.fork() or time.sleep(90)".to_owned(),
        "os.fork() or (os.fork() or time.sleep(90), os._exit(0)); os.wait()".to_owned(),
        format!("subprocess.Popen({sleeper}, start_new_session=True)"),
    ];
    // Process 1, the adapter and its worker.
    let count = "sum(name.isdigit() for name in os.listdir('/proc'))  # => 3";
    for (number, start) in starts.iter().enumerate() {
        let code = format!("import os, subprocess, sys, time\n{count}\n{start}\n1  # => 1");
        machine.document(&format!("{number}.md"), "python", &code);
    }
    machine.run("test --engine python -j1").passes(8);
    assert!(!is_running(&word));
}

/// semeq runs inside a user namespace here, so this also shows that the level can be nested.
fn mounts_below_the_project_are_views_too(machine: &mut Machine) {
    machine.write("notes.txt", "mine");
    machine.write("data/other/kept.txt", "mine");
    machine.write("../volume/kept.txt", "mine");
    machine.write("data/a volume/hidden", "");
    machine.set_up = Some("mount --bind ../volume 'data/a volume'".to_owned());
    let code = "from pathlib import Path
files = [Path(it) for it in ['notes.txt', 'data/other/kept.txt', 'data/a volume/kept.txt']]
[file.read_text() for file in files]  # => ['mine', 'mine', 'mine']
[file.write_text('x') for file in [*files, Path('data/new')]]  # => [1, 1, 1, 1]";
    machine.document("a.md", "python", code);
    machine.document("b.md", "python", code);
    let run = machine.run("test a.md b.md --engine python -j1").passes(4);
    run.says("to data/a volume/kept.txt, data/new, data/other/kept.txt, notes.txt;");
}

fn what_a_launcher_writes_is_no_change(machine: &mut Machine) {
    machine.write_program("run", "date > ~/launcher.log\nmkdir -p .env\nexec \"$@\"");
    machine.write("semeq.toml", "[interpreters]\npython = './run python3'");
    machine.document("a.md", "python", "1  # => 1");
    machine.run("test --engine python").passes(1).never_says("discarded");
}

/// Code that gives 0 if it can connect to a port of this machine's loopback interface.
fn connect_to(server: &TcpListener) -> String {
    let port = server.local_addr().expect("an address").port();
    format!("min(1, socket.socket().connect_ex(('127.0.0.1', {port})))")
}

fn offline_leaves_only_a_loopback(machine: &mut Machine) {
    let server = TcpListener::bind("127.0.0.1:0").expect("a free port");
    let document = |refused: u8| {
        let own = "own = socket.create_server(('127.0.0.1', 0))";
        let code = format!(
            "import socket\n{} # => {refused}\n{own}\nsocket.socket().connect_ex(own.getsockname())  # => 0",
            connect_to(&server)
        );
        machine.document("a.md", "python", &code);
    };
    document(0);
    machine.run("test --engine python").passes(2);
    document(1);
    machine
        .run_plain("check a.md --engine python --offline")
        .passes(2)
        .says("sandbox full, offline\n");
}

fn a_second_run_is_offline(machine: &mut Machine) {
    let server = TcpListener::bind("127.0.0.1:0").expect("a free port");
    let connect = connect_to(&server);
    machine.document("a.md", "python", &format!("import socket\n{connect}\n1 + 1  # 3"));
    machine.document("b.md", "python", &format!("import socket\n{connect}  # 0"));
    machine.run("test --engine python --infer --all-blocks -j1").says("1 passed, 1 failed");
    server.set_nonblocking(true).expect("a socket");
    assert_eq!(server.incoming().take_while(Result::is_ok).count(), 2);
}

fn the_id_of_a_process_still_varies(machine: &mut Machine) {
    machine.document("a.md", "python", "import os\n1 + 1  # 2\nos.getpid()  # 0");
    machine.run("test --engine python --infer").exits_with(0).says("1 passed, 0 failed, 1 skipped");
}

/// The project is this test's own working folder, so the example only looks around.
fn a_program_that_calls_init_has_this_level(machine: &mut Machine) {
    machine.document(
        "a.md",
        "python",
        "import os\nopen('/proc/1/cmdline').read()[:13]  # => 'semeq-sandbox'",
    );
    let python = Shipped::named("python").expect("it is shipped").launcher();
    let suite = Suite::new([machine.project.join("a.md")]).engine(python);
    assert_eq!(suite.sandbox_level().expect("a level"), Sandbox::Off);
    let suite = suite.infer(true);
    assert_eq!(suite.sandbox_level().expect("a level"), Sandbox::Full);
    assert!(suite.run().expect("a report").is_success());
}
