//! Modules that semeq compiles: TypeScript, JSX, and packages that have not been built.

use super::{document, verdicts, verdicts_of};
use crate::project::Project;

const MANIFEST: (&str, &str) =
    ("package.json", r#"{"name": "kit", "type": "module", "exports": "./src/index.ts"}"#);

/// Checks that each claim of a `ts` block holds, beside some files.
#[track_caller]
fn holds(files: &[(&str, &str)], code: &str) {
    let text = document("ts", &[code]);
    let project = Project::new([MANIFEST, ("a.md", &text)].into_iter().chain(files.to_vec()));
    let examples = project.examples(&["check"]);
    assert_eq!(examples.len(), code.matches("//=>").count(), "{examples:#?}");
    assert!(examples.iter().all(|example| example["status"] == "passed"), "{examples:#?}");
}

/// The reason for the first verdict on an import of `kit`.
fn reason(files: &[(&str, &str)]) -> String {
    let text = document("ts", &["import {a} from 'kit';\na //=> 1"]);
    let project = Project::new([MANIFEST, ("a.md", &text)].into_iter().chain(files.to_vec()));
    project.examples(&["check"])[0]["reason"].as_str().expect("a reason").to_owned()
}

#[test]
fn a_compiled_module_behaves_as_an_es_module() {
    let index = "#!/usr/bin/env node\nimport {count, bump, self} from './count.js';\n\
        export * from './count';\nexport * as all from './count';\nexport {count as again};\n\
        export {default as unnamed, Shape} from './ring';\n\
        export const own = 'index', view = () => ({count, self: self()});\n\
        export const later = async () => (await import('./count')).count;\n\
        export const isMeta = import.meta.url.endsWith('/src/index.ts'), top = typeof this;\n\
        bump();";
    let count = "export let count = 0;\nexport const own = 'count';\nexport default 1;\n\
        export function bump() { count++ }\nexport function self() { return this }";
    let ring = "import {early} from './ring2';\nexport interface Shape {}\n\
        export function hoisted() { return 'hoisted' }\nexport default () => early;";
    let ring2 = "import {hoisted} from './ring';\nexport const early = hoisted();";
    let files = [
        ("src/index.ts", index),
        ("src/count.ts", count),
        ("src/ring.ts", ring),
        ("src/ring2.ts", ring2),
    ];
    let code = "import * as kit from 'kit';\nkit.count //=> 1\nkit.bump();\n\
        [kit.count, kit.again, kit.all.count, await kit.later()] //=> [2, 2, 2, 2]\n\
        kit.view() //=> {count: 2, self: undefined}\n\
        [kit.own, 'default' in kit, kit.isMeta, kit.top] //=> ['index', false, true, 'undefined']\n\
        [kit.unnamed.name, kit.unnamed()] //=> ['default', 'hoisted']\n\
        require('kit').count //=> 2";
    holds(&files, code);
}

#[test]
fn modules_with_effects_run_in_order_whether_or_not_they_are_used() {
    let logs = |name| format!("import {{log}} from './log';\nlog.push('{name}');");
    let (a, c) = (logs("a"), logs("c"));
    let b = "import {log} from './log';\nawait new Promise(setImmediate);\nlog.push('b');";
    let files = [
        ("src/index.ts", "import './a';\nexport * from './quiet';\nexport * from './log';"),
        ("src/quiet.ts", "import './b';\nimport './c';\nexport const quiet = 1;"),
        ("src/log.ts", "export const log: string[] = [];"),
        ("src/a.ts", &a),
        ("src/b.ts", b),
        ("src/c.ts", &c),
    ];
    holds(&files, "import {log} from 'kit';\nlog //=> ['a', 'b', 'c']");
}

#[test]
fn no_document_sees_what_another_did_to_a_module() {
    let text = document("ts", &["import {seen} from 'kit';\nseen.push(1) //=> 1"]);
    let module = ("src/index.ts", "export const seen: number[] = [];");
    let project = Project::new([MANIFEST, module, ("a.md", &text), ("b.md", &text)]);
    assert_eq!(project.statuses(&["check", "--jobs", "1"]), ["passed", "passed"]);
}

#[test]
fn source_imports_every_kind_of_module() {
    let index = "import plain, {part} from 'plain';\nimport built from 'built';\n\
        import only from 'only';\nimport data, {size} from '../data.json';\n\
        import {sep} from 'path';\nimport old = require('./old.cjs');\nimport inner from '#inner';\n\
        export * from 'only';\n\
        export const all = [plain(), part, built, only, data.size, size, sep.length, old(), inner];";
    let manifest = r##"{"name": "kit", "exports": "./src/index.ts", "imports": {"#inner": "./src/inner.js"}}"##;
    let files = [
        ("package.json", manifest),
        ("src/index.ts", index),
        ("src/inner.ts", "export default 9 as number;"),
        ("src/old.cts", "export = (): number => 8;"),
        ("data.json", r#"{"size": 5}"#),
        ("node_modules/plain/index.js", "module.exports = Object.assign(() => 1, {part: 2})"),
        ("node_modules/built/index.js", "exports.__esModule = true; exports.default = 3"),
        ("node_modules/only/package.json", r#"{"exports": {"import": "./a.mjs"}}"#),
        ("node_modules/only/a.mjs", "export default await 4; export const more = 10"),
    ];
    holds(
        &files,
        "import {all, more} from 'kit';\n[...all, more] //=> [1, 2, 3, 4, 5, 5, 1, 8, 9, 10]",
    );
}

#[test]
fn tsconfig_is_followed_through_extends() {
    let base = r#"{"compilerOptions": {"paths": {"~/*": ["../src/*"]}, "target": "ES2020",
        "experimentalDecorators": true, "jsxFactory": "h"}}"#;
    let index = "import {h} from '~/h';\nexport {tag} from '~/tag';\nexport {h};\n\
        export const twice = (_: unknown, __: string, it: PropertyDescriptor) =>\n\
          ({value: () => it.value() * 2});\n\
        class Base { size = 1 }\nexport class Box extends Base { size: number; @twice half() { return 2 } }";
    let files = [
        ("tsconfig.json", r#"{"extends": "./config/base.json"}"#),
        ("config/base.json", base),
        ("src/index.ts", index),
        ("src/h.ts", "export const h = (name: string, _: unknown, text: string) => [name, text];"),
        ("src/tag.tsx", "import {h} from './h';\nexport const tag = <b>bold</b>;"),
    ];
    let code = "import {Box, h, tag, twice} from 'kit';\n[new Box().size, new Box().half()] //=> [1, 4]\n\
        tag //=> ['b', 'bold']\nconst own = <i>own</i> //=> ['i', 'own']\n\
        class Own { @twice half() { return 3 } }\nnew Own().half() //=> 6";
    holds(&files, code);
}

#[test]
fn a_block_may_have_any_of_typescripts_syntax() {
    let code = "enum Side { Left, Right }\nSide.Right //=> 1\n\
        namespace Units { export const metre = 100 }\nUnits.metre //=> 100\n\
        abstract class Named { constructor(protected name) {} }\n\
        class Pet extends Named { call(times?) { return this.name! } }\nnew Pet('Rex').call() //=> 'Rex'\n\
        const {a}: {a: number} = <any>{a: 1} //=> {a: 1}\n\
        const log = [];\nconst open = (name) => ({[Symbol.dispose]: () => log.push(name)});\n\
        { using a = open('a'), b = open('b'); log.push('in') }\nlog //=> ['in', 'b', 'a']";
    holds(&[], code);
}

#[test]
fn an_error_in_a_module_is_shown_at_its_line() {
    let index = ("src/index.ts", "export {a} from './a';");
    let types = "interface A {\n  a: 1;\n}\n\n// One\n";
    let invalid = reason(&[index, ("src/a.ts", &format!("{types}export const a = ;"))]);
    assert!(invalid.contains("Unexpected token (src/a.ts:6)"), "{invalid}");
    let raising = reason(&[index, ("src/a.ts", &format!("{types}export const a = null.b;"))]);
    assert!(raising.contains("(reading 'b') (src/a.ts:6)"), "{raising}");
}

#[test]
fn what_needs_a_bundler_another_compiler_or_a_newer_node_is_skipped() {
    for (code, why) in [
        ("import './a.css';\nexport const a = 1", "only a bundler can import ./a.css"),
        ("export const a = __DEV__", "`__DEV__`, which a build defines"),
        (
            "delete Array.fromAsync;\nexport const a = Array.fromAsync([])",
            "needs `Array.fromAsync`",
        ),
        ("@((it) => it) class A {}\nexport const a = 1", "`experimentalDecorators`"),
    ] {
        let text = document("ts", &["import {a} from 'kit';\na //=> 1"]);
        let files = [MANIFEST, ("src/index.ts", code), ("src/a.css", ""), ("a.md", &text)];
        let example = &Project::new(files).examples(&["check"])[0];
        assert_eq!(example["status"], "skipped", "{example}");
        assert!(example["reason"].as_str().unwrap().contains(why), "{example}");
    }
}

#[test]
fn the_source_of_an_unbuilt_package_is_found() {
    for (fields, specifier, source) in [
        (r#""main": "dist/kit.min.js""#, "kit", "src/index.ts"),
        (r#""main": "lib/cjs/tools.js""#, "kit", "source/tools.ts"),
        (r#""main": "dist/a.js", "source": "code/all.ts""#, "kit", "code/all.ts"),
        (r#""exports": {"dev": "./x/y.ts", "default": "./dist/a.js"}"#, "kit", "x/y.ts"),
        (r#""exports": {"./*": "./dist/esm/*/index.mjs"}"#, "kit/a/b", "src/a/b/index.ts"),
        (r#""main": "index.js""#, "kit/more", "src/more.js"),
    ] {
        let manifest = format!(r#"{{"name": "kit", {fields}}}"#);
        let text = document("js", &[format!("import {{a}} from '{specifier}';\na //=> 1")]);
        let files = [("package.json", &*manifest), (source, "export const a = 1"), ("a.md", &text)];
        let output = Project::new(files).process(&["check"]).output().unwrap();
        let all = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.success(), "{fields}: {all}");
        assert!(all.contains("`kit` is not built, so its source was used"), "{fields}: {all}");
    }
}

#[test]
fn the_source_never_stands_in_for_a_part_that_a_build_lacks() {
    let manifest = r#"{"name": "kit", "exports": {".": "./dist/a.js", "./b": "./dist/b.js"}}"#;
    let blocks =
        ["require('kit').a //=> 1", "require('kit/b').b //=> 1", "require('kit/c').c //=> 1"];
    let text = document("js", &blocks);
    let sources = [("src/b.js", "exports.b = 1"), ("src/c.js", "exports.c = 1")];
    let files = [("package.json", manifest), ("dist/a.js", "exports.a = 1"), ("a.md", &text)];
    assert_eq!(verdicts(&Project::new(files.into_iter().chain(sources)), &["--infer"]), "pff");
}

#[test]
fn a_package_with_no_source_says_once_what_to_build() {
    let manifest = r#"{"name": "kit", "main": "dist/a.js", "scripts": {"build": "make"}}"#;
    let text = document("js", &["import {a} from 'kit';\na //=> 1", "require('kit').a //=> 1"]);
    let files = [("package.json", manifest), ("a.md", &text), ("b.md", &text)];
    let examples = Project::new(files).examples(&["check"]);
    let statuses: Vec<_> = examples.iter().map(|example| &example["status"]).collect();
    assert_eq!(statuses, ["failed", "skipped", "skipped", "skipped"]);
    let reason = examples[0]["reason"].as_str().unwrap();
    assert!(reason.contains("no dist/a.js, and no source for it; run its `build`"), "{reason}");
}

#[test]
fn a_module_may_lack_only_a_package_that_the_manifest_can_do_without() {
    let manifest = r#"{"name": "kit", "peerDependencies": {"@some/peer": "1"}}"#;
    let module = |name| format!("import '{name}';\n/** @example 1 //=> 1 */");
    let (peer, other) = (module("@some/peer/part"), module("other"));
    let project =
        Project::new([("package.json", manifest), ("src/a.ts", &peer), ("src/b.ts", &other)]);
    assert_eq!(project.statuses(&["check"]), ["skipped", "failed"]);
}

#[test]
fn a_doc_comment_takes_its_other_names_from_its_own_entry_point() {
    let manifest =
        r#"{"name": "kit", "exports": {".": "./src/index.ts", "./lazy": "./src/lazy/index.ts"}}"#;
    let project = Project::new([
        ("package.json", manifest),
        ("src/index.ts", "export const range = 'eager', only = 'main';"),
        ("src/lazy/index.ts", "export const range = 'lazy';"),
        ("src/lazy/a.ts", "/** @example [range, only] //=> ['lazy', 'main'] */\nexport {};"),
    ]);
    assert_eq!(project.statuses(&["check"]), ["passed"]);
}

#[test]
fn a_name_that_is_nearly_an_export_is_no_placeholder() {
    let text = document("js", &["firstDayOfTheWeek //=> 1", "myFirstDayOfWeek //=> 1"]);
    let files = [MANIFEST, ("src/index.ts", "export const firstDayOfWeek = 1"), ("a.md", &text)];
    assert_eq!(verdicts(&Project::new(files), &["--infer"]), "fs");
}

#[test]
fn a_fence_without_a_tag_is_read_only_under_inference() {
    let module = "/**\n * ```ts\n * 1 //=> 2\n * ```\n * @example\n * half(2 as number) //=> 1\n */\n\
        export const half = (n: number) => n / 2";
    let project = Project::new([("a.ts", module)]);
    assert_eq!(verdicts_of(&project, "a.ts", &[]), "p");
    let examples = project.examples(&["test", "a.ts", "--engine", "node", "--infer"]);
    let ids: Vec<_> = examples.iter().map(|example| &example["id"]).collect();
    assert_eq!(ids, ["a::half::extra-claim-1", "a::half::1"]);
}
