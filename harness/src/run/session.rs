//! Keeps one engine in the state that a document has built, through crashes and panics.

use super::Settings;
use crate::engine::{Definitions, Launcher, Request, Started};
use crate::model::{Answer, Cause, Check, Document, Error, Mode, Outcome, Step};
use crate::support::caught;

/// One engine at work on one document.
pub(super) struct Session<'a> {
    settings: &'a Settings,
    launcher: &'a Launcher,
    started: &'a mut Started,
    document: &'a Document,
    /// The steps that built the present state, each after its language.
    history: Vec<(&'a str, &'a Step)>,
    /// Whether the engine must be reset and given the history before it runs more.
    stale: bool,
    /// The languages whose definitions and prelude the engine has had since its reset.
    prepared: Vec<&'a str>,
    /// Each language's literate source.
    sources: Vec<(&'a str, String)>,
    /// How many literate definitions the engine had no use for.
    pub set_aside: usize,
}

impl<'a> Session<'a> {
    pub fn new(
        settings: &'a Settings,
        launcher: &'a Launcher,
        started: &'a mut Started,
        document: &'a Document,
    ) -> Self {
        Self {
            settings,
            launcher,
            started,
            document,
            history: Vec::new(),
            stale: true,
            prepared: Vec::new(),
            sources: literate_sources(document),
            set_aside: 0,
        }
    }

    /// Whether the engine runs a language.
    pub fn runs(&self, lang: &str) -> bool {
        self.started.runs(lang)
    }

    /// Throws the state away.
    pub fn forget(&mut self) {
        self.history.clear();
        self.stale = true;
    }

    /// Runs a step on top of all that was run since the last [`Self::forget`].
    pub fn eval(&mut self, lang: &'a str, step: &'a Step) -> Result<Outcome, Error> {
        while self.stale {
            self.restore()?;
        }
        let outcome = self.send(lang, step)?;
        if !self.stale {
            self.history.push((lang, step));
        }
        Ok(outcome)
    }

    /// Resets and replays. Code that crashes this time leaves the history, so retrying ends.
    fn restore(&mut self) -> Result<(), Error> {
        // An engine that panics here is replaced by a fresh one, which does as well as a reset.
        if caught(|| self.started.engine.reset()).is_err() {
            self.replace_engine()?;
        }
        self.prepared.clear();
        self.stale = false;
        for index in 0..self.history.len() {
            let (lang, step) = self.history[index];
            self.send(lang, step)?;
            if self.stale {
                self.history.remove(index);
                break;
            }
        }
        Ok(())
    }

    fn send(&mut self, lang: &'a str, step: &Step) -> Result<Outcome, Error> {
        let transcript = matches!(step.check, Check::Transcript(_) | Check::Silent);
        let is_compared = transcript || matches!(step.check, Check::Value(_));
        let request = Request {
            expected: if is_compared { step.check.expected() } else { None },
            expected_output: step.output.as_ref().map(|lines| lines.text.as_str()),
            transcript,
            timeout: self.settings.timeout,
            trace: self.settings.trace,
            ..Request::new(lang, &step.code)
        };
        if !self.prepared.contains(&lang) {
            self.prepared.push(lang);
            if let Err(message) = self.define(lang) {
                return self.after_panic(message);
            }
            self.run_preludes(lang)?;
        }
        self.request(&request)
    }

    /// Gives the engine a language's literate definitions. An error is the message of its panic.
    fn define(&mut self, lang: &str) -> Result<(), String> {
        if let Some((_, source)) = self.sources.iter().find(|(name, _)| *name == lang) {
            let definitions = Definitions { lang, source, preferred: self.settings.literate };
            let set_aside = caught(|| self.started.engine.define(&definitions))?;
            self.set_aside = self.set_aside.max(set_aside);
        }
        Ok(())
    }

    fn run_preludes(&mut self, lang: &str) -> Result<(), Error> {
        for code in self.settings.preludes_in(lang) {
            let request = Request { timeout: self.settings.timeout, ..Request::new(lang, code) };
            let answer = self.request(&request)?.answer;
            if !matches!(answer, Answer::Value(_)) {
                let cause = Cause::Prelude {
                    lang: lang.to_owned(),
                    document: self.document.path.clone(),
                    reason: answer.shown().into_owned(),
                };
                return Err(cause.into());
            }
        }
        Ok(())
    }

    fn request(&mut self, request: &Request<'_>) -> Result<Outcome, Error> {
        let outcome = match caught(|| self.started.engine.eval(request)) {
            Ok(outcome) => outcome,
            Err(message) => return self.after_panic(message),
        };
        self.stale |= matches!(outcome.answer, Answer::Crashed(_));
        Ok(outcome)
    }

    fn after_panic(&mut self, message: String) -> Result<Outcome, Error> {
        self.replace_engine()?;
        self.stale = true;
        Ok(Answer::Crashed(message).into())
    }

    /// An engine that has panicked may have broken its own invariants, so it is not used again.
    fn replace_engine(&mut self) -> Result<(), Error> {
        let broken = std::mem::replace(&mut self.started.engine, self.launcher.start()?.engine);
        caught(|| drop(broken)).ok();
        Ok(())
    }
}

fn literate_sources(document: &Document) -> Vec<(&str, String)> {
    let mut sources: Vec<(&str, String)> = Vec::new();
    for block in document.blocks.iter().filter(|block| block.mode == Mode::Definitions) {
        let known = sources.iter().position(|(lang, _)| *lang == block.lang);
        let index = known.unwrap_or_else(|| {
            sources.push((&block.lang, String::new()));
            sources.len() - 1
        });
        sources[index].1.extend(block.steps.iter().flat_map(|step| [step.code.as_str(), "\n"]));
    }
    sources
}
