//! Python, on `python3`.

use super::{Script, Shipped, usual_syntax};
use crate::engine::EngineCommand;
use crate::language::Language;

pub(super) const ENGINE: Shipped = Shipped {
    name: "python",
    language: Language::python,
    script: &SCRIPT,
    manifests: &["pyproject.toml", "setup.py", "setup.cfg"],
    sources: |_| Ok(Vec::new()),
};

const SCRIPT: Script = Script {
    programs: &["python3", "python"],
    project_program: || None,
    arguments: &[],
    files: &[("adapter.py", include_str!("adapter.py"))],
};

impl EngineCommand {
    /// The engine for [`Language::python`]. It needs `python3`, 3.9 or later, on the `PATH`.
    pub fn python() -> Self {
        Self::of_script(&SCRIPT, None)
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
