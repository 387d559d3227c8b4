//! Python and JavaScript: their syntax, and the engines for them that ship inside this crate.

#[cfg(test)]
mod tests;

use crate::{EngineCommand, Language, Quote, Syntax};

/// Joins the CommonJS modules in `node/`, each after those that it requires, into one script.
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
                "((module, require) => {", include_str!(concat!("node/", $file)),
                "})(modules['./", $file, "'] = {}, load);",
            )*
            "}"
        )
    };
}

impl EngineCommand {
    /// The engine for [`Language::python`]. It needs `python3`, 3.9 or later, on the `PATH`.
    pub fn python() -> Self {
        Self::new("python3", ["-c", include_str!("python.py")])
    }

    /// The engine for [`Language::javascript`]. It needs `node`, 20 or later, on the `PATH`.
    pub fn node() -> Self {
        let script = bundle!("statements.js", "compare.js", "example.js", "main.js");
        Self::new("node", ["--expose-internals", "-e", script])
    }
}

impl Language {
    /// Python, with `# =>` markers and transcripts as doctest reads them.
    pub fn python() -> Self {
        let syntax = with_brackets_and_quotes(&["py", "python3", "py3", "pycon", "doctest"])
            .line_comment("#")
            .string("'''", "'''")
            .string("\"\"\"", "\"\"\"")
            .prompt(">>>")
            .doctest()
            .continuation_prompt("...");
        Self::new("python", syntax)
    }

    /// JavaScript, with `//=>` markers and transcripts of Node's prompt.
    pub fn javascript() -> Self {
        let syntax = with_brackets_and_quotes(&["js", "mjs", "cjs", "node"])
            .line_comment("//")
            .block_comment("/*", "*/")
            .string("`", "`")
            .quote(Quote::new("/", "/").single_line().also_operator())
            .prompt(">")
            .continuation_prompt("...");
        Self::new("javascript", syntax)
    }
}

fn with_brackets_and_quotes(aliases: &[&str]) -> Syntax {
    aliases
        .iter()
        .fold(Syntax::default(), |syntax, alias| syntax.alias(alias))
        .bracket("(", ")")
        .bracket("[", "]")
        .bracket("{", "}")
        .quote(Quote::new("'", "'").single_line())
        .quote(Quote::new("\"", "\"").single_line())
}
