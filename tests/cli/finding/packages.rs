//! Source folders, workspaces and subfolders.

use super::{DOCSTRING, PACKAGE, PAGE, PYPROJECT, module};
use crate::project::Project;

#[test]
fn a_declared_folder_is_read_and_imported_from() {
    let project = Project::new([
        ("pyproject.toml", "[project]\nname = 'shop'\n[tool.maturin]\npython-source = 'python'"),
        ("python/shop/__init__.py", DOCSTRING),
        ("README.md", "```py\none()  # 1\n```\n```py\nimport shop\nshop.one()  # 1\n```"),
    ]);
    assert_eq!(project.statuses(&["check"]), ["passed"; 3]);
}

#[test]
fn a_star_in_exports_spans_folders() {
    let manifest = r#"{"files": [], "exports": {"./*": "./parts/*.js"}}"#;
    let project = Project::new([
        ("package.json", manifest),
        ("parts/a.js", &module("a")),
        ("parts/b/c/d.js", &module("d")),
    ]);
    assert_eq!(project.read_files(), ["parts/a.js", "parts/b/c/d.js"]);
}

#[test]
fn the_members_of_a_workspace_are_those_that_its_globs_match() {
    let pnpm = "packages:\n  - 'libs/**'\n  - '!**/old/**'\n";
    for manifest in [
        ("package.json", r#"{"workspaces": ["./libs/*/", "!libs/old"]}"#),
        ("package.json", r#"{"workspaces": {"packages": ["libs/{history,test}"]}}"#),
        ("pnpm-workspace.yaml", pnpm),
    ] {
        let project = Project::new([manifest, ("libs/plain/src/a.js", &module("a"))]);
        for member in ["history", "old", "test"] {
            project.write(&format!("libs/{member}/package.json"), "{}");
            project.write(&format!("libs/{member}/src/a.js"), module("a"));
        }
        project.write("libs/history/README.md", PAGE);
        let read = ["libs/history/README.md", "libs/history/src/a.js", "libs/test/src/a.js"];
        assert_eq!(project.read_files(), read, "{manifest:?}");
    }
}

#[test]
fn a_members_documents_import_as_its_modules_do() {
    let readme = "```js\nimport dep from 'dep';\nimport {two} from 'b';\ndep // 'inner'\ntwo // 2\n\
                  require('dep') // 'inner'\nrequire('./index.js').one // 1\none // 1\n```";
    let project = Project::new([
        ("package.json", r#"{"workspaces": ["a", "b"]}"#),
        ("node_modules/dep/index.js", "module.exports = 'outer'"),
        ("README.md", "```js\nrequire('dep') // 'outer'\nrequire('a').one // 1\n```"),
        ("a/package.json", r#"{"name": "a"}"#),
        ("a/index.js", "exports.one = 1"),
        ("a/node_modules/dep/index.js", "module.exports = 'inner'"),
        ("a/README.md", readme),
        ("b/package.json", r#"{"name": "b", "exports": {"import": "./b.mjs"}}"#),
        ("b/b.mjs", "export const two = 2"),
    ]);
    assert_eq!(project.statuses(&["check"]), ["passed"; 7]);
}

#[test]
fn the_members_of_a_uv_workspace_import_themselves_and_each_other() {
    let workspace = "[tool.uv.workspace]\nmembers = ['libs/*']\nexclude = ['libs/old']";
    let project = Project::new([
        ("pyproject.toml", workspace),
        ("libs/a/pyproject.toml", "[project]\nname = 'a'"),
        ("libs/a/src/a/__init__.py", &format!("import b\nWHO = 'a'\n{DOCSTRING}")),
        ("libs/a/README.md", "```py\nWHO  # 'a'\n```"),
        ("libs/b/pyproject.toml", "[project]\nname = 'b'"),
        ("libs/b/b.py", "WHO = 'b'"),
        ("libs/b/README.md", "```py\nWHO  # 'b'\n```"),
        ("libs/old/pyproject.toml", "[project]\nname = 'old'"),
        ("libs/old/old.py", DOCSTRING),
    ]);
    assert_eq!(project.statuses(&["check", "--jobs=1"]), ["passed"; 3]);
    assert_eq!(project.left_out(), ["outside-package libs/old/old.py"]);
}

#[test]
fn an_unreadable_manifest_hides_no_docstring_and_is_an_error_when_strict() {
    let broken = ("pyproject.toml", "[project]\nname = 'shop'\nname = 'shop'");
    let project = Project::new([broken, ("shop/__init__.py", DOCSTRING)]);
    assert_eq!(project.statuses(&["check"]), ["passed"]);
    let run = project.semeq(&["check", "--strict"]).assert().code(2);
    run.stderr_eq("checking [..]\nerror: cannot read pyproject.toml:3: [..]\n");
}

#[test]
fn in_a_subfolder_the_enclosing_project_checks_that_folder() {
    let page = "```py\nimport shop\nshop.one()  # 1\n```";
    let files = [PYPROJECT, ("shop.py", DOCSTRING), ("docs/a.md", page), ("README.md", PAGE)];
    let project = Project::new(files);
    let in_docs = |arguments| project.semeq(arguments).current_dir(project.path("docs")).assert();
    in_docs(&["check", "-o", "report.txt"]).success().stdout_eq("ok: 1 passed, 0 failed\n").stderr_eq(
        "checking [..]documents docs/a.md[..]\nnote: paths start from the project's root, [..]\n",
    );
    assert!(project.path("docs/report.txt").exists());
    in_docs(&["check", "a.md:3", "../README.md"]).stdout_eq("ok: 2 passed, 0 failed\n");
    project.write("docs/.git/HEAD", "");
    in_docs(&["check"]).code(2).stderr_eq("checking with engines builtin; [..]\n...\n");
}

#[test]
fn a_docstring_has_the_same_verdict_alone_as_in_a_whole_run() {
    let source = "ids = iter([1, 2])\ndef first():\n    '''\n    >>> next(ids)\n    1\n    '''\n\
                  def second():\n    '''\n    >>> next(ids)\n    2\n    '''\n";
    let project = Project::new([PYPROJECT, ("shop.py", source)]);
    for selection in ["--shard=2/2", "--filter=second", "shop.py:9"] {
        assert_eq!(project.statuses(&["check", selection]), ["passed"], "{selection}");
    }
    project.semeq(&["update", "shop.py:9", "--engine=python", "--infer"]).assert().success();
    assert_eq!(std::fs::read_to_string(project.path("shop.py")).unwrap(), source);
}

#[test]
fn each_of_thousands_of_modules_in_the_root_is_source() {
    let project = Project::new([PACKAGE, ("last.js", &module("one"))]);
    (0..4000).for_each(|index| project.write(&format!("f{index}.js"), "exports.a = 1"));
    assert_eq!(project.read_files(), ["last.js"]);
}
