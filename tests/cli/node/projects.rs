//! Examples that need their project: its package and its modules.

use std::fs;

use super::{document, verdicts, verdicts_of};
use crate::project::Project;

const MANIFEST: (&str, &str) = ("package.json", r#"{"name": "@me/pad-kit", "main": "lib/main"}"#);

#[test]
fn under_inference_a_project_imports_itself() {
    let main = "module.exports = Object.assign(() => 0, {one: 1, two: 2})";
    let blocks = [
        "import {one} from '@me/pad-kit';\none //=> 1",
        "require('@me/pad-kit/lib/more').three //=> 3",
        "(await import('@me/pad-kit/lib/more')).three //=> 3",
        "padKit() + two //=> 2",
    ];
    let text = document("js", &blocks);
    let files =
        [MANIFEST, ("lib/main.js", main), ("lib/more.js", "exports.three = 3"), ("a.md", &text)];
    let project = Project::new(files);
    assert_eq!(verdicts(&project, &["--infer"]), "pppp");
    assert_eq!(verdicts(&project, &[]), "ffff");
}

#[test]
fn only_the_statements_that_an_example_needs_are_borrowed() {
    let set_up = "const x = fs.writeFileSync('ran', '')\nnot code at all\n\
        const step = 2, path = 'own'\n...\nfunction twice(x) { return {x: [x].map((y) => y * step)} }\n\
        const y = fs.writeFileSync('ran', '')\nimport far from 'https://example.invalid/far.js'";
    let text = document("js", &[set_up, "[twice(2), path] //=> [{x: [4]}, 'own']", "far //=> 1"]);
    let project = Project::new([("a.md", &*text)]);
    assert_eq!(verdicts(&project, &["--infer", "--no-sandbox"]), "ps");
    assert!(!project.path("ran").exists());
}

#[test]
fn each_doc_comment_has_a_fresh_scope_with_its_modules_exports() {
    let module = "/**\n * @example\n * escape(1) //=> 2\n * leaked = twice(2) //=> 4\n * const escape2 = 0\n\
        \x20* @example\n * [typeof leaked, typeof escape2] //=> ['undefined', 'undefined']\n\
        \x20* require('./near.cjs') //=> 'near'\n */\n\
        export const escape = (n) => n + 1;\nexport default function twice(n) { return 2 * n }";
    let project =
        Project::new([("lib/a.mjs", module), ("lib/near.cjs", "module.exports = 'near'")]);
    assert_eq!(verdicts_of(&project, "lib/a.mjs", &[]), "pppp");
}

#[test]
fn a_module_that_does_not_load_fails_once() {
    let module = "/** @example 1 //=> 1 */\nthrow new Error('no');\n/** @example 2 //=> 2 */";
    assert_eq!(verdicts_of(&Project::new([("a.js", module)]), "a.js", &[]), "fs");
}

#[test]
fn an_update_keeps_a_comment_whole() {
    let module = |value| {
        format!(
            "/**\n * @example\n * '*' + '/' //=> 1\n * @example\n * > console.log('a\\nb')\n * {value}\n */\n"
        )
    };
    let project = Project::new([("a.js", &*module("c"))]);
    project.process(&["update", "a.js", "--engine", "node"]).output().unwrap();
    let updated = fs::read_to_string(project.path("a.js")).unwrap();
    assert!(updated.contains("'/' //=> 1\n"), "{updated}");
    assert!(updated.lines().skip(1).all(|line| line.starts_with(" *")), "{updated}");
    assert_eq!(verdicts_of(&project, "a.js", &[]), "fp", "{updated}");
}

#[test]
fn check_reads_the_source_that_the_manifest_names() {
    let example = "/** @example 1 //=> 1 */";
    let manifest =
        r#"{"name": "a", "files": ["parts/*.js", "../*"], "exports": {".": "./main.js"}}"#;
    let paths = ["parts/a.js", "main.js", "src/b.js", "scripts/c.js", "other.js"];
    let files = paths.map(|path| (path, example)).into_iter().chain([("package.json", manifest)]);
    let examples = Project::new(files).examples(&["check"]);
    let read: Vec<_> = examples
        .iter()
        .map(|example| example["id"].as_str().unwrap().rsplit('/').next().unwrap())
        .collect();
    assert_eq!(read, ["main::module::1", "a::module::1", "b::module::1"]);
}

#[test]
fn the_manual_is_right() {
    let project = Project::new([("a.md", include_str!("../../../docs/javascript.md"))]);
    let verdicts = verdicts(&project, &["--infer"]);
    assert!(verdicts.len() > 10 && verdicts.chars().all(|verdict| verdict == 'p'), "{verdicts}");
}

#[test]
fn a_field_of_a_class_is_no_use_of_a_variable() {
    let set_up = "const name = require('fs').writeFileSync('ran', '')";
    let text = document("js", &[set_up, "class Dog { name = 'Rex' }\nnew Dog().name //=> 'Rex'"]);
    let project = Project::new([("a.md", &*text)]);
    assert_eq!(verdicts(&project, &["--infer", "--no-sandbox"]), "p");
    assert!(!project.path("ran").exists());
}

#[test]
fn set_up_is_borrowed_from_a_block_of_typescript() {
    let text = document("ts", &["const n: number = 1"]) + &document("js", &["n //=> 1\n2 //=> 3"]);
    assert_eq!(verdicts(&Project::new([("a.md", &*text)]), &["--infer"]), "pf");
}
