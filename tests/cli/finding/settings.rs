//! Settings in a manifest, and those that `semeq init` writes.

use snapbox::str;

use super::{DOCSTRING, PAGE, PYPROJECT, module};
use crate::project::Project;

#[test]
fn settings_may_stand_in_a_manifest_and_the_first_file_wins() {
    let project = Project::new(["a.md", "b.md", "c.md"].map(|path| (path, PAGE)));
    for (file, settings, document) in [
        ("package.json", r#"{"semeq": {"documents": ["a.md"]}}"#, "a.md"),
        ("pyproject.toml", "[tool.semeq]\ndocuments = ['b.md']", "b.md"),
        ("semeq.toml", "documents = ['c.md']", "c.md"),
    ] {
        project.write(file, settings);
        assert_eq!(project.examples(&["test"])[0]["document"], document);
        project.semeq(&["init"]).assert().code(2);
    }
    project.semeq(&["test"]).assert().stderr_eq(str![[r#"
note: the settings in pyproject.toml are ignored, since semeq.toml has some
note: the settings in package.json are ignored, since semeq.toml has some

"#]]);
}

#[test]
fn a_mistake_in_a_manifest_is_an_error_only_if_it_has_settings() {
    for (file, text, error) in [
        ("pyproject.toml", "[tool.semeq]\ntimeot = 1", ":2:1: [..]did you mean `timeout`?"),
        ("pyproject.toml", "[tool.semeq]\n[", ":2:[..]"),
        ("package.json", "{\"semeq\":\n{\"timeot\": 1}}", ":2:[..]did you mean `timeout`?"),
        ("package.json", "{\"semeq\": {},}", ":1:[..]"),
    ] {
        let run = Project::new([(file, text), ("a.md", PAGE)]).semeq(&["test"]).assert();
        run.code(2).stderr_eq(format!("error: {file}{error}\n"));
    }
    let unrelated = [("pyproject.toml", "dev = ['semeq'"), ("package.json", r#"{"semeq": "1"}"#)];
    Project::new(unrelated.into_iter().chain([("a.md", PAGE)])).semeq(&["test"]).assert().success();
}

#[test]
fn init_writes_globs_so_that_new_files_are_checked() {
    let pages = ["README.md", "CHANGELOG.md", "docs/a.md", "docs/changelog.md", "docs/blog/b.md"];
    let sources = [PYPROJECT, ("shop/__init__.py", ""), ("shop/tests/a.py", DOCSTRING)];
    let project = Project::new(pages.map(|path| (path, PAGE)).into_iter().chain(sources));
    project.semeq(&["init"]).assert().success();
    let settings = std::fs::read_to_string(project.path("semeq.toml")).unwrap();
    assert_eq!(
        settings.split_whitespace().collect::<String>().split("engines").next(),
        Some(concat!(
            r#"documents=["*.md","docs/**/*.md","shop/**/*.py",]"#,
            r#"excludes=["CHANGELOG.md","docs/blog","docs/changelog.md","shop/tests",]"#,
        ))
    );
    project.write("docs/new/c.md", PAGE);
    project.write("shop/new.py", DOCSTRING);
    project.write("guide/d.md", PAGE);
    assert_eq!(project.read_files(), ["README.md", "docs/a.md", "docs/new/c.md", "shop/new.py"]);
    assert_eq!(project.left_out().last().unwrap(), "unlisted guide/d.md");
}

#[test]
fn init_keeps_the_documents_and_the_names_of_check() {
    let pages = ["docs/[v1]/news.md", "docs/index.md", "docs/sub/a.md", "docs/sub/b.rst"];
    let project = Project::new(pages.map(|path| (path, PAGE)));
    project.write("package.json", "{}");
    for (path, name) in [("index.js", "a"), ("src/index.js", "a"), ("src/target/b.js", "b")] {
        project.write(path, module(name));
    }
    let checked = project.listed("check");
    project.semeq(&["init"]).assert().success();
    assert_eq!(project.listed("test"), checked);
}

#[test]
#[cfg(unix)]
fn init_leaves_no_file_if_it_cannot_write_one_whole() {
    let project = Project::new([("a.md", PAGE)]);
    let with_no_room = "trap '' XFSZ; ulimit -f 0; exec \"$0\" init";
    let run = snapbox::cmd::Command::new("sh")
        .args(["-c", with_no_room, env!("CARGO_BIN_EXE_semeq")])
        .current_dir(project.path(""));
    run.assert().code(2).stderr_eq("error: cannot write semeq.toml: [..]\n");
    project.semeq(&["init"]).assert().success();
}
