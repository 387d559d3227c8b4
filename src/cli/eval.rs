//! `semeq eval`

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::Ordering;
use std::{env, fs};

use clap::Args;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use semeq::Builtin;
use semeq_harness::{Answer, Engine, Language, Request};
use signal_hook::consts::SIGINT;

use super::config::Config;
use super::options::find_language;
use super::values::Seconds;
use super::{Result, terminal};

/// Evaluate code on the built-in engine, and print its value
#[derive(Args)]
#[command(after_help = "Example: semeq eval --lang jaspr \"(take 2 '[1 2 3])\"")]
pub struct Eval {
    /// The code [default: standard input, or a prompt on a terminal]
    #[arg(allow_hyphen_values = true)]
    code: Option<String>,
    /// The language of the code [default: `lang` in semeq.toml]
    #[arg(long, value_name = "LANG")]
    lang: Option<String>,
    /// How long the code may run [default: 5]
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<Seconds>,
}

struct Evaluator<'a> {
    engine: Builtin,
    language: &'a Language,
    timeout: Option<Seconds>,
}

impl Eval {
    pub fn run(self) -> Result<ExitCode> {
        let (config, languages) = (Config::load()?, semeq::languages());
        let Some(lang) = self.lang.or(config.lang) else {
            let names: Vec<&str> = languages.iter().map(Language::name).collect();
            return Err(
                format!("name the code's language with --lang: {}", names.join(", ")).into()
            );
        };
        let mut evaluator = Evaluator {
            engine: Builtin::with_limits(config.limits.of_engine()),
            language: find_language(&languages, &lang)?,
            timeout: self.timeout.or(config.timeout),
        };
        match self.code.filter(|code| code != "-") {
            Some(code) => evaluator.show(&code),
            None if io::stdin().is_terminal() => evaluator.converse(),
            None => {
                let code = io::read_to_string(io::stdin())
                    .map_err(|error| format!("cannot read standard input: {error}"))?;
                evaluator.show(code.trim_start_matches('\u{feff}'))
            }
        }
    }
}

impl Evaluator<'_> {
    /// Prints what the code prints, and then its value or its error.
    fn show(&mut self, code: &str) -> Result<ExitCode> {
        let mut request = Request::new(self.language.name(), code);
        request.timeout = self.timeout.map_or(request.timeout, |seconds| seconds.0);
        let outcome = self.engine.eval(&request);
        let mut text = outcome.output;
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        if let Answer::Value(value) = &outcome.answer {
            text.extend([value, "\n"]);
        }
        terminal::print_text(&text)?;
        if matches!(outcome.answer, Answer::Value(_)) {
            return Ok(ExitCode::SUCCESS);
        }
        if matches!(outcome.answer, Answer::Crashed(_)) {
            self.engine.reset();
        }
        terminal::error(&outcome.answer.shown());
        Ok(ExitCode::FAILURE)
    }

    fn converse(&mut self) -> Result<ExitCode> {
        let mut editor = DefaultEditor::new()?;
        // After the editor, which may install a handler of its own.
        let interrupted = Builtin::interrupt_flag();
        signal_hook::flag::register(SIGINT, interrupted.clone())?;
        let keys = "Ctrl-C drops the input or stops the code; Ctrl-D ends the session.";
        terminal::remark(|out| writeln!(out, "{keys}"));
        // A history that cannot be kept is no reason to refuse the prompt.
        let history = history_file(self.language.name());
        history.as_ref().and_then(|path| editor.load_history(path).ok());
        while let Some(code) = self.read(&mut editor)? {
            if !code.trim().is_empty() {
                editor.add_history_entry(&code)?;
                history.as_ref().and_then(|path| editor.append_history(path).ok());
                self.show(&code)?;
            }
            interrupted.store(false, Ordering::Relaxed);
        }
        Ok(ExitCode::SUCCESS)
    }

    /// Lines until they make complete code. Ctrl-C gives none, and Ctrl-D ends the input.
    fn read(&self, editor: &mut DefaultEditor) -> Result<Option<String>> {
        let name = self.language.name();
        let (mut code, mut prompt) = (String::new(), format!("{name}> "));
        loop {
            match editor.readline(&prompt) {
                Ok(line) => code += &line,
                Err(ReadlineError::Interrupted) => return Ok(Some(String::new())),
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(error.into()),
            }
            if self.language.is_complete(&code) {
                return Ok(Some(code));
            }
            code.push('\n');
            prompt = format!("{} ", ".".repeat(name.len() + 1));
        }
    }
}

fn history_file(lang: &str) -> Option<PathBuf> {
    let state =
        env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folder = state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("semeq");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("{lang}.history")))
}
