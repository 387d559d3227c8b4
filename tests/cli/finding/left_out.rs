//! What is left out, and how that is told.

use std::process::Command;

use snapbox::str;

use super::{DOCSTRING, PACKAGE, PAGE, PYPROJECT};
use crate::project::Project;

#[test]
fn files_with_examples_are_counted_by_reason_and_a_list_names_them() {
    let pages = ["README.md", "CHANGELOG.md", "docs/release/2.0.md", "docs/upgrading.md"];
    let others = [("NEWS.md", "No example."), ("tools/a.py", DOCSTRING), ("b.py", ""), PYPROJECT];
    let project = Project::new(pages.map(|path| (path, PAGE)).into_iter().chain(others));
    project.semeq(&["check"]).assert().success().stderr_eq(str![[r#"
checking with [..]
note: left out 4 files that may hold examples; --list says which and why
  outside-package: tools/a.py
  change-log: CHANGELOG.md and 1 more
  migration-guide: docs/upgrading.md

"#]]);
    assert_eq!(
        project.left_out()[1..3],
        ["change-log CHANGELOG.md", "change-log docs/release/2.0.md"]
    );
}

#[test]
fn explain_says_why_a_file_is_left_out_and_still_explains_its_line() {
    let project = Project::new([("CHANGELOG.md", PAGE), ("README.md", PAGE)]);
    project.semeq(&["explain", "CHANGELOG.md:2"]).assert().success().stdout_eq(str![[r#"
`semeq check` leaves out CHANGELOG.md unless it is named
  change-log: Change logs and release notes are left out, [..]

CHANGELOG.md:2[..]
...
"#]]);
    assert!(project.output(&["explain", "README.md:2"]).0.starts_with("README.md:2"));
}

#[test]
fn a_page_is_left_out_by_its_kind_and_not_by_a_similar_name() {
    let left_out = [
        "migration-guide MIGRATION.md",
        "migration-guide docs/migrating-from-v1.md",
        "blog-post docs/blog/2024/a.md",
        "translation README_zh-CN.md",
        "translation docs/fr/user.md",
        "translation site/i18n/ja/intro.md",
        "generated dist/README.md",
    ];
    let kept = [
        "README.md",
        "docs/build/how.md",
        "docs/i18n/plurals.md",
        "docs/id/format.md",
        "docs/migrations.md",
        "docs/release/how.md",
        "docs/user-id.md",
        "docs/user.md",
    ];
    let paths = left_out.iter().filter_map(|row| row.split(' ').nth(1)).chain(kept);
    let project = Project::new(paths.map(|path| (path, PAGE)));
    assert_eq!(project.read_files(), kept);
    assert_eq!(project.left_out(), left_out);
}

#[test]
fn no_name_leaves_out_the_packages_own_source() {
    let own = [
        "shop/api_spec.py",
        "shop/blog/a.py",
        "shop/history/__init__.py",
        "shop/news/__init__.py",
        "shop/t_test.py",
        "shop/target/__init__.py",
        "shop/test/client.py",
    ];
    let test = format!("{DOCSTRING}def test_one(): ...");
    let others = [
        PYPROJECT,
        ("shop/__init__.py", ""),
        ("shop/a_test.py", &test),
        ("shop/tests/a.py", DOCSTRING),
    ];
    let project = Project::new(own.map(|path| (path, DOCSTRING)).into_iter().chain(others));
    assert_eq!(project.read_files(), own);
    assert_eq!(project.left_out(), ["test-file shop/a_test.py", "test-file shop/tests/a.py"]);
}

#[test]
fn documents_keep_their_names_when_more_are_found() {
    let files = ["shop/history/a.py", "shop/sub/a.py", "shop/sub/b.py"].map(|it| (it, DOCSTRING));
    let project = Project::new(files.into_iter().chain([PYPROJECT]));
    let names: Vec<_> = project.listed("check").into_iter().map(|(_, name)| name).collect();
    assert_eq!(names, ["history/a::one::1", "a::one::1", "b::one::1"]);
}

#[test]
fn git_ignores_no_tracked_file_and_has_a_global_ignore_file() {
    let pages = ["site/tracked.md", "site/built.md", "a.mine.md"].map(|path| (path, PAGE));
    let project = Project::new(pages.into_iter().chain([(".gitignore", "site")]));
    let home = Project::new([(".config/git/ignore", "*.mine.md")]);
    for arguments in [&["init", "--quiet"][..], &["add", "--force", "site/tracked.md"]] {
        let mut git = Command::new("git");
        git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").current_dir(project.path(""));
        assert!(git.args(arguments).status().unwrap().success());
    }
    let run = project.semeq(&["check"]).env("HOME", home.path("")).env_remove("XDG_CONFIG_HOME");
    run.assert().success().stdout_eq("ok: 1 passed, 0 failed\n").stderr_eq(
        "checking [..]documents site/tracked.md[..]\nnote: [..]\n  git-ignored: a.mine.md and 1 more\n",
    );
}

#[test]
#[cfg(unix)]
fn a_linked_folder_is_read_once_and_a_broken_link_is_an_error() {
    let project = Project::new([(".shared/docs/a.md", PAGE), ("guide/b.md", PAGE)]);
    let link = |target, name| std::os::unix::fs::symlink(target, project.path(name)).unwrap();
    link(".shared/docs", "docs");
    link("guide", "alias");
    link("..", "guide/up");
    link(".", "guide/same");
    assert_eq!(project.read_files(), ["docs/a.md", "guide/b.md"]);
    assert!(project.left_out().is_empty());
    assert!(!project.output(&["check"]).1.contains("alias"));
    link("gone.md", "broken.md");
    project
        .semeq(&["check"])
        .assert()
        .code(2)
        .stderr_eq("...\nerror: cannot read broken.md: [..]\n");
}

#[test]
#[cfg(unix)]
fn an_unreadable_folder_or_module_is_an_error_unless_it_is_left_out() {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;

    let files = [("docs/a.md", PAGE), ("shop/a.py", DOCSTRING), ("tests/a.md", PAGE)];
    let project = Project::new(files.into_iter().chain([PYPROJECT, ("README.md", PAGE)]));
    for (path, is_error) in [("docs", true), ("shop/a.py", true), ("tests", false)] {
        let set_mode =
            |mode| fs::set_permissions(project.path(path), PermissionsExt::from_mode(mode));
        set_mode(0).unwrap();
        // Root reads everything, unless it gives up its capabilities.
        let is_root = fs::File::open(project.path(path)).is_ok();
        let without_rights = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"];
        let mut command = Command::new("env");
        command.args(if is_root { &without_rights[..] } else { &[] }).current_dir(project.path(""));
        let output =
            command.args([env!("CARGO_BIN_EXE_semeq"), "check", "--list"]).output().unwrap();
        set_mode(0o700).unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(if is_error { 2 } else { 0 }), "{errors}");
        assert_eq!(errors.contains(&format!("error: cannot read {path}: ")), is_error, "{errors}");
    }
}

#[test]
#[cfg(unix)]
fn a_files_name_cannot_start_a_workflow_command() {
    let names = ["a\n::error::forged.md", "tests/b\n  ::error::forged.md", "c##[error]forged.md"];
    let project = Project::new(names.map(|name| (name, PAGE)));
    std::os::unix::fs::symlink("gone", project.path("d\n::error::forged.md")).unwrap();
    for arguments in [&["check", "--format", "github"][..], &["check", "--list"], &["init"]] {
        let (out, notes) = project.output(arguments);
        assert!(
            notes.contains("a\\n::error::forged.md") && !notes.contains("##[error]"),
            "{notes}"
        );
        let mut lines = out.lines().chain(notes.lines());
        assert!(!lines.any(|line| line.trim_start().starts_with("::error::")), "{out}{notes}");
    }
}

#[test]
#[cfg(unix)]
fn installed_packages_are_never_entered() {
    let project = Project::new([PACKAGE, ("README.md", PAGE), ("env/pyvenv.cfg", "")]);
    for folder in ["node_modules/a", "docs/node_modules/a", "env/lib"] {
        project.write(&format!("{folder}/README.md"), PAGE);
        std::os::unix::fs::symlink("gone", project.path(folder).join("broken.md")).unwrap();
    }
    project.semeq(&["check"]).assert().success().stderr_eq("checking with [..]\n");
}
