//! JavaScript and TypeScript, on `node`.

mod literals;
mod modules;
mod package;
mod parser;
mod repl;
mod scanner;
mod transform;

use std::sync::{Arc, LazyLock};

use super::{Script, Shipped, usual_syntax};
use crate::engine::EngineCommand;
use crate::language::{Inference, Language, Profile};
use crate::model::Leniency;

pub(super) const ENGINE: Shipped = Shipped {
    name: "node",
    language: Language::javascript,
    script: &SCRIPT,
    manifests: package::MANIFESTS,
    read_manifest: package::manifest,
};

/// Its lexer accepts any text, which oxc's does not.
static JAVASCRIPT: LazyLock<Language> = LazyLock::new(Language::javascript);

/// Why code with TC39's decorators is skipped. Neither oxc nor Node runs them.
const DECORATORS: &str = "decorators are run only with `experimentalDecorators` in tsconfig.json";

/// Joins the CommonJS modules in this folder, each after those that it requires, into one script.
///
/// Examples may assign to any global, so the modules use copies of the ones that they need.
macro_rules! bundle {
    ($($name:literal)*) => {
        concat!(
            "'use strict'; {",
            "const { Array, Buffer, Error, JSON, Map, Object, Promise, Reflect, Set, String,",
            "  process, require } = globalThis;",
            "const modules = {};",
            "const load = (name) => modules[name]?.exports ?? require(name);",
            $(
                "((module, require) => {", include_str!(concat!($name, ".js")),
                "})(modules['./", $name, ".js'] = {}, load);",
            )*
            "}"
        )
    };
}

const SCRIPT: Script = Script {
    changes_folder: true,
    programs: &["node"],
    project_program: || None,
    compiler: Some(|infer| Arc::new(modules::Project::new(infer))),
    arguments: &[
        // Sends the events of `node:test` to the adapter, and not to an example's output.
        "--test-reporter=data:text/javascript,export default async function*(events){\
         for await(const event of events)process.emit('semeq:test',event)}",
        // Under `-e`, modules are found from the working folder, and the built-in ones are globals.
        "-e",
        "(0, eval)(fs.readFileSync(process.argv[1], 'utf8'))",
    ],
    files: &[(
        "adapter.js",
        bundle!(
            "values" "errors" "scope" "output" "channel" "helpers" "native" "loader" "modules"
            "lacks" "assertions" "compile" "events" "block" "dates" "tree" "evaluate" "setup" "main"
        ),
    )],
};

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "async", "await", "break", "case", "catch", "class", "const", "continue", "default", "delete",
    "do", "else", "export", "extends", "finally", "for", "function", "if", "import", "in",
    "instanceof", "let", "new", "of", "return", "static", "super", "switch", "this", "throw", "try",
    "typeof", "var", "void", "while", "yield",
];

const INFERENCE: Inference = Inference {
    prints: &[
        "console.log",
        "console.info",
        "console.debug",
        "console.dir",
        "console.warn",
        "console.error",
        "process.stdout.write",
    ],
    assertions: &["assert"],
    test_assertions: &[
        "expect",
        "await expect",
        "await assert",
        "strictEqual",
        "deepEqual",
        "deepStrictEqual",
        "assertEquals",
        "assertNotEquals",
        "assertStrictEquals",
        "assertAlmostEquals",
        "assertFalse",
        "assertThrows",
        "await assertRejects",
    ],
    equalities: &["===", "=="],
    equality_assertion: ["require('node:assert').deepStrictEqual(", ", ", ")"],
    spells_type: literals::spells_type,
    names_type_error: literals::names_type_error,
    imports: &["import", "require"],
    dialects: &["ts", "typescript", "mts", "cts", "tsx", "jsx"],
    chains: true,
};

/// Whether code has one of the prints of [`INFERENCE`], or other output that no comment spells.
fn holds_print(code: &str) -> bool {
    let others = ["console.table", "process.stdout", "process.stderr"];
    let is_print = |(at, _): (usize, &str)| {
        // A formatter may put `.log` on a line of its own.
        let call: String = code[at..].chars().filter(|c| !c.is_whitespace()).take(32).collect();
        !code[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_')
            && INFERENCE.prints.iter().chain(&others).any(|print| call.starts_with(print))
    };
    code.match_indices("console").chain(code.match_indices("process")).any(is_print)
}

impl EngineCommand {
    /// The engine for [`Language::javascript`]. It needs `node`, 20 or later, on the `PATH`.
    pub fn node() -> Self {
        Self::of_script(&SCRIPT, None)
    }
}

impl Language {
    /// JavaScript, with `//=>` markers and transcripts of Node's prompt.
    pub fn javascript() -> Self {
        let mut syntax = usual_syntax(&["js", "mjs", "cjs", "node"])
            .line_comment("//")
            .block_comment("/*", "*/")
            .string("`", "`")
            .prompt(">")
            .continuation_prompt("...");
        syntax.lexical.scanner = Some(scanner::SCANNER);
        syntax.profile = Profile {
            unechoed_values: &["", "null", "undefined"],
            ordinary_errors: &["TypeError", "SyntaxError", "Error"],
            error_display: Some(repl::titled_error),
            normalize: Some((Leniency::Exact, repl::normalize)),
            elided_values: &[("[Object]", '}'), ("[Array]", ']')],
            indented_bodies: None,
            object_prefix: None,
            constants: &["true", "false", "null", "undefined", "NaN", "Infinity"],
            literal_prefixes: &["new "],
            literals: literals::LITERALS,
            keywords: KEYWORDS,
            truth_test: ("!!(", "\n)"),
            inference: Some(INFERENCE),
            ..syntax.profile
        };
        Self::new("javascript", syntax)
    }
}
