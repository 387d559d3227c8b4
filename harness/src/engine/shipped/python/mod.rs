//! Python, on `python3`.

use super::{Shipped, usual_syntax};
use crate::engine::EngineCommand;
use crate::language::Language;

pub(super) const ENGINE: Shipped =
    Shipped { name: "python", language: Language::python, command: EngineCommand::python };

impl EngineCommand {
    /// The engine for [`Language::python`]. It needs `python3`, 3.9 or later, on the `PATH`.
    pub fn python() -> Self {
        Self::new("python3", ["-c", include_str!("adapter.py")])
    }
}

impl Language {
    /// Python, with `# =>` markers and transcripts as doctest reads them.
    pub fn python() -> Self {
        let syntax = usual_syntax(&["py", "python3", "py3", "pycon", "doctest"])
            .line_comment("#")
            .string("'''", "'''")
            .string("\"\"\"", "\"\"\"")
            .prompt(">>>")
            .doctest()
            .continuation_prompt("...");
        Self::new("python", syntax)
    }
}
