//! JavaScript, on `node`.

use super::{Script, Shipped, usual_syntax};
use crate::engine::EngineCommand;
use crate::language::{Language, Quote};

pub(super) const ENGINE: Shipped = Shipped {
    name: "node",
    language: Language::javascript,
    script: &SCRIPT,
    manifests: &["package.json"],
    sources: |_| Ok(Vec::new()),
};

/// Joins the CommonJS modules in this folder, each after those that it requires, into one script.
///
/// Examples may declare any global name anew, so the modules see the globals as they were.
macro_rules! bundle {
    ($($file:literal),*) => {
        concat!(
            "'use strict'; {",
            "const { Array, Buffer, Date, Error, JSON, Map, Object, Promise, Reflect, Set, String,",
            "  process, require } = globalThis;",
            "const modules = {};",
            "const load = (name) => modules[name]?.exports ?? require(name);",
            $(
                "((module, require) => {", include_str!($file),
                "})(modules['./", $file, "'] = {}, load);",
            )*
            "}"
        )
    };
}

const SCRIPT: Script = Script {
    programs: &["node"],
    project_program: || None,
    arguments: &[
        "--expose-internals",
        "-e",
        bundle!("statements.js", "compare.js", "example.js", "main.js"),
    ],
    files: &[("unused", "")],
};

impl EngineCommand {
    /// The engine for [`Language::javascript`]. It needs `node`, 20 or later, on the `PATH`.
    pub fn node() -> Self {
        Self::of_script(&SCRIPT, None)
    }
}

impl Language {
    /// JavaScript, with `//=>` markers and transcripts of Node's prompt.
    pub fn javascript() -> Self {
        let syntax = usual_syntax(&["js", "mjs", "cjs", "node"])
            .line_comment("//")
            .block_comment("/*", "*/")
            .string("`", "`")
            .quote(Quote::new("/", "/").single_line().also_operator())
            .prompt(">")
            .continuation_prompt("...");
        Self::new("javascript", syntax)
    }
}
