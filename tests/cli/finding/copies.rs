//! Doc comments that stand in several files.

use super::module;
use crate::project::Project;

const MANIFEST: (&str, &str) = ("package.json", r#"{"files": ["dist", "*.js", "*.ts"]}"#);

#[test]
fn a_doc_comment_runs_in_the_file_that_authors_edit() {
    for (original, copy) in [
        ("src/a.js", "dist/a.js"),
        ("src/deep/a.js", "a.js"),
        ("lib/a.js", "dist/a.js"),
        ("dist/z.js", "dist/a.d.ts"),
    ] {
        let indented = module("one").replace("\n ", "\n\t  ");
        let project = Project::new([MANIFEST, (original, &module("one")), (copy, &indented)]);
        assert_eq!(project.read_files(), [original]);
        assert_eq!(project.left_out(), [format!("copy {copy}")]);
        assert_eq!(project.statuses(&["check", copy, "--engine=builtin"]).len(), 1);
    }
}

#[test]
fn a_bundle_runs_only_the_comments_that_no_other_file_has() {
    let bundle = module("one") + &module("two");
    let project = Project::new([MANIFEST, ("one.js", &module("one")), ("all.js", &bundle)]);
    let names: Vec<_> = project.listed("check").into_iter().map(|(_, name)| name).collect();
    assert_eq!(names, ["all::two::1", "one::one::1"]);
    assert_eq!(project.left_out(), ["copy all.js (in part)"]);

    project.write("all.js", bundle.replace("one = () => 1", "one = () => 2"));
    let whole = ["check", "all.js", "one.js", "--write-baseline", "known.tsv"];
    project.semeq(&whole).assert().stdout_eq("ok: 2 passed, 0 failed, 1 known\n");
    project.semeq(&["check", "--baseline", "known.tsv"]).assert().success();
}

#[test]
fn the_same_example_runs_again_in_another_comment_item_or_package() {
    let other = module("one").replace("/**", "/** Another.");
    let project = Project::new([
        ("package.json", r#"{"workspaces": ["kit"]}"#),
        ("kit/package.json", "{}"),
        ("kit/src/a.js", &module("one")),
        ("src/a.js", &module("one")),
        ("src/b.js", &other),
        ("src/c.js", &module("one").replace("exports.one", "exports.two")),
    ]);
    assert_eq!(project.read_files(), ["kit/src/a.js", "src/a.js", "src/b.js", "src/c.js"]);
}
