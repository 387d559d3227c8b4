//! What the shell engine does beyond its documents' verdicts.

use std::fs;

use crate::project::Project;

const TEST: [&str; 3] = ["test", "--engine", "shell"];

#[test]
fn commands_know_their_document_and_can_run_in_the_project() {
    let document = "```console\n$ cat \"$SEMEQ_DOCUMENT_DIR/beside\" \"$SEMEQ_PROJECT_DIR/top\"\n\
                    a\nb\n$ cat top\nb\n```\n";
    let project =
        Project::new([("my \"docs\"/é.md", document), ("my \"docs\"/beside", "a\n"), ("top", "b")]);
    assert_eq!(project.statuses(&TEST), ["passed", "failed"]);
    project.write("semeq.toml", "[prelude]\nshell = 'cd \"$SEMEQ_PROJECT_DIR\"'\n");
    assert_eq!(project.statuses(&TEST), ["passed", "passed"]);
}

#[test]
fn update_keeps_wildcards_statuses_and_comments() {
    let document = |first, sum, word, status| {
        format!(
            "> ```console\n> $ seq 9\n> {first}\n> ...\n> 9\n>\n> # Next\n\
             > $ echo \"3 in $PWD\"\n> {sum} in [..]\n\
             > $ echo no; (exit 2)\n> {word}\n> [{status}]\n> # The end\n> ```\n"
        )
    };
    let project = Project::new([("a.md", &*document(0, 4, "nope", 1))]);
    project.semeq(&["update", "--engine", "shell"]).assert().success();
    assert_eq!(fs::read_to_string(project.path("a.md")).unwrap(), document(1, 3, "no", 2));
}

#[cfg(target_os = "linux")]
#[test]
fn nothing_outlives_the_run() {
    let start = "$ cd \"$SEMEQ_PROJECT_DIR\"; echo \"$HOME\" >>homes; mkdir ~/a; touch ~/a/b; chmod 500 ~/a\n\
                 $ sleep 1000 & echo $! >>pids\n\
                 $ setsid sleep 1000 & echo $! >>pids\n\
                 $ timeout 1000 sleep 1000 & echo $! >>pids\n";
    let ends = format!("```console\n{start}$ echo done\ndone\n```\n");
    let hangs = format!("```console\n{start}$ wait\ndone\n```\n");
    let project = Project::new([("a.md", &*ends), ("b.md", &*hangs)]);
    assert_eq!(project.statuses(&TEST), ["passed", "failed"]);
    let lines = |file| fs::read_to_string(project.path(file)).unwrap();
    assert_eq!(lines("pids").lines().count(), 6);
    for pid in lines("pids").lines() {
        // A process that has ended has no command line, even if nobody has collected it yet.
        let command = fs::read(format!("/proc/{pid}/cmdline")).unwrap_or_default();
        assert_eq!(String::from_utf8_lossy(&command), "");
    }
    assert!(lines("homes").lines().all(|home| !fs::exists(home).unwrap()));
}

/// A page's `console` blocks start in an empty folder, where a `setup` block makes their files.
#[test]
fn the_console_blocks_of_the_manual_pass() {
    let bin = std::path::Path::new(env!("CARGO_BIN_EXE_semeq")).parent().unwrap();
    let others = std::env::var_os("PATH").unwrap();
    let path = std::env::join_paths([bin.into()].into_iter().chain(std::env::split_paths(&others)));
    let [readme, docs] =
        ["README.md", "docs"].map(|name| format!("{}/{name}", env!("CARGO_MANIFEST_DIR")));
    let arguments = [&TEST[..], &[&readme, &docs, "--timeout", "60"]].concat();
    Project::new([]).semeq(&arguments).env("PATH", path.unwrap()).assert().success();
}
