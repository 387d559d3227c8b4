//! Keeps one engine in the state that a document has built, through crashes and panics.

use crate::document::{Check, Document, Mode, Step};
use crate::error::Cause;
use crate::launcher::Started;
use crate::panics::caught;
use crate::{Answer, Definitions, Engine, Error, Launcher, Outcome, Request, Suite};

/// One engine at work on one document.
pub(super) struct Session<'a> {
    suite: &'a Suite,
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
        suite: &'a Suite,
        launcher: &'a Launcher,
        started: &'a mut Started,
        document: &'a Document,
    ) -> Self {
        let (history, prepared, sources) = (Vec::new(), Vec::new(), literate_sources(document));
        Self {
            suite,
            launcher,
            started,
            document,
            history,
            stale: true,
            prepared,
            sources,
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
        self.guarded(|engine| engine.reset())?.ok();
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
        let compared = transcript || matches!(step.check, Check::Value(_));
        let expected = step.check.expected().filter(|_| compared);
        let (timeout, trace) = (self.suite.timeout, self.suite.trace);
        let expected_output = step.output.as_ref().map(|lines| lines.text.as_str());
        let code = &step.code;
        let request = Request { lang, code, expected, expected_output, transcript, timeout, trace };
        let outcome = match self.prepare(lang)? {
            Ok(()) => self.guarded(|engine| engine.eval(&request))?,
            Err(panicked) => Err(panicked),
        };
        let outcome = outcome.unwrap_or_else(Panicked::outcome);
        self.stale |= matches!(outcome.answer, Answer::Crashed(_));
        Ok(outcome)
    }

    /// Gives the engine a language's definitions and prelude, before its first code.
    fn prepare(&mut self, lang: &'a str) -> Result<Result<(), Panicked>, Error> {
        if self.prepared.contains(&lang) {
            return Ok(Ok(()));
        }
        self.prepared.push(lang);
        if let Some((_, source)) = self.sources.iter().find(|(name, _)| *name == lang) {
            let definitions = Definitions { lang, source, preferred: self.suite.literate };
            match guarded(self.launcher, self.started, |engine| engine.define(&definitions))? {
                Ok(set_aside) => self.set_aside = self.set_aside.max(set_aside),
                Err(panicked) => return Ok(Err(panicked)),
            }
        }
        for code in self.suite.preludes_in(lang) {
            let request = Request { timeout: self.suite.timeout, ..Request::new(lang, code) };
            let outcome =
                self.guarded(|engine| engine.eval(&request))?.unwrap_or_else(Panicked::outcome);
            if !matches!(outcome.answer, Answer::Value(_)) {
                let (document, reason) =
                    (self.document.path.clone(), outcome.answer.shown().into_owned());
                return Err(Error::from(Cause::Prelude {
                    lang: lang.to_owned(),
                    document,
                    reason,
                }));
            }
        }
        Ok(Ok(()))
    }

    fn guarded<T>(
        &mut self,
        call: impl FnOnce(&mut dyn Engine) -> T,
    ) -> Result<Result<T, Panicked>, Error> {
        guarded(self.launcher, self.started, call)
    }
}

/// The message of an engine's panic.
struct Panicked(String);

impl Panicked {
    fn outcome(self) -> Outcome {
        Answer::Crashed(self.0).into()
    }
}

/// Calls an engine. One that panics may have broken its own invariants, so it is replaced.
fn guarded<T>(
    launcher: &Launcher,
    started: &mut Started,
    call: impl FnOnce(&mut dyn Engine) -> T,
) -> Result<Result<T, Panicked>, Error> {
    let result = caught(|| call(started.engine.as_mut()));
    if result.is_err() {
        let broken = std::mem::replace(&mut started.engine, launcher.start()?.engine);
        caught(|| drop(broken)).ok();
    }
    Ok(result.map_err(Panicked))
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
