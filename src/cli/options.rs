//! The flags that several subcommands share, and how they join `semeq.toml` to make a suite.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::Args;
use semeq::Builtin;
use semeq_harness::{DocumentChoice, Language, Launcher, Shipped, Suite};

use super::config::{Config, Prelude};
use super::sandbox::SandboxFlags;
use super::values::{Alias, EngineChoice, Interpreter, Seconds, ShippedName};
use super::{Result, suggestion};

/// Which documents to read, and as what.
#[derive(Args, Clone, Default)]
pub struct Documents {
    /// Files, folders, extracted specs, or `-` [default: `documents` in semeq.toml, else spec/, else .]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// What `semeq check` has found in their place.
    #[arg(skip)]
    pub choice: Option<Rc<DocumentChoice>>,
    /// The language of untagged blocks, in documents that name none
    #[arg(long, value_name = "LANG")]
    lang: Option<String>,
    /// Also check results that have no marker, such as `// 42`, and run the set-up that they need
    #[arg(long)]
    pub infer: bool,
    /// Read the blocks that are tagged TAG as LANG; may be repeated
    #[arg(long = "alias", value_name = "TAG=LANG")]
    aliases: Vec<Alias>,
    /// Run the blocks that have no expectation too, and fail if one raises an error
    #[arg(long)]
    all_blocks: bool,
}

/// What to run examples on, and how.
#[derive(Args, Default)]
#[command(next_help_heading = "Running")]
pub struct Running {
    #[arg(long = "engine", value_name = "ENGINE", help = engine_help())]
    engines: Vec<EngineChoice>,
    /// Code to run at the start of each document and each isolated block
    #[arg(long, value_name = "CODE", allow_hyphen_values = true)]
    prelude: Vec<String>,
    /// Test a literate document's own definitions, in place of the engine's
    #[arg(long)]
    literate: bool,
    /// Fail the inferred claims that cannot be checked, in place of skipping them
    #[arg(long)]
    strict: bool,
    /// How long one example may run [default: 5]
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<Seconds>,
    /// How many documents to run at once [default: one for each processor]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    pub sandbox: SandboxFlags,
}

fn engine_help() -> String {
    let names = EngineChoice::names().join("`, `");
    format!("`{names}` or 'NAME=COMMAND ARG…'; repeat it to run several [default: builtin]")
}

impl Documents {
    /// The suite that the flags describe, with `semeq.toml` for what they leave open.
    pub fn suite(&self, running: &Running, config: &Config) -> Result<Suite> {
        self.suite_of(self.paths(config), running, config)
    }

    /// Like [`Self::suite`], where `FILE:LINE` selects the example at that line.
    pub fn selection(&self, running: &Running, config: &Config) -> Result<Suite> {
        let (paths, lines): (Vec<_>, Vec<_>) =
            self.paths(config).into_iter().map(split_line).unzip();
        let suite = self.suite_of(paths.clone(), running, config)?;
        let places = paths.into_iter().zip(lines).filter_map(|(path, line)| Some((path, line?)));
        Ok(places.fold(suite, |suite, (path, line)| suite.line(path, line)))
    }

    fn suite_of(&self, paths: Vec<PathBuf>, running: &Running, config: &Config) -> Result<Suite> {
        let mut languages: Vec<Language> = semeq::languages()
            .into_iter()
            .map(|language| language.with_usual_engine("builtin"))
            .collect();
        languages.extend(Shipped::all().iter().map(Shipped::language));
        languages.extend(config.languages());
        let lang = self.lang.as_ref().or(config.lang.as_ref());
        let aliases =
            config.aliases.iter().chain(self.aliases.iter().map(|alias| (&alias.tag, &alias.lang)));
        // Only once it has started does a command say which languages it runs.
        if !running
            .engines(config)
            .iter()
            .any(|engine| matches!(engine, EngineChoice::Command { .. }))
        {
            let preludes = config.prelude.iter().flat_map(Prelude::languages);
            for name in
                lang.into_iter().chain(preludes).chain(aliases.clone().map(|(_, lang)| lang))
            {
                find_language(&languages, name)?;
            }
        }
        let mut suite = lang.into_iter().fold(Suite::new(paths).command_line(), Suite::lang);
        suite = self.choice.as_deref().into_iter().fold(suite, Suite::choice);
        if let Some(size) = config.limits.document {
            suite = suite.size_limit(size.0 as u64);
        }
        suite = languages.into_iter().fold(suite, Suite::language);
        suite = suite
            .infer(self.infer || config.infer)
            .all_blocks(self.all_blocks || config.all_blocks);
        suite = aliases.fold(suite, |suite, (tag, lang)| suite.alias(tag, lang));
        suite = config.python.options.iter().fold(suite, Suite::doctest_options);
        suite = config.excludes.iter().fold(suite, Suite::exclude);
        for engine in running.engines(config) {
            let flags = self.flags_to_repeat(running, engine, config);
            suite = suite.engine(engine.launcher(config).update_flags(flags));
        }
        Ok(running.apply(suite, config))
    }

    /// The flags that make another command run examples on `engine` as this one does.
    fn flags_to_repeat(
        &self,
        running: &Running,
        engine: &EngineChoice,
        config: &Config,
    ) -> Vec<String> {
        let engine = engine.to_string();
        let is_default =
            matches!(Running::default().engines(config), [only] if only.to_string() == engine);
        let engine = (!is_default).then_some(("--engine", &engine));
        let lang = self.lang.iter().map(|lang| ("--lang", lang));
        let preludes = running.prelude.iter().map(|code| ("--prelude", code));
        let timeout = running.timeout.map(|seconds| seconds.0.as_secs_f64().to_string());
        let timeout = timeout.iter().map(|seconds| ("--timeout", seconds));
        let aliases: Vec<String> =
            self.aliases.iter().map(|Alias { tag, lang }| format!("{tag}={lang}")).collect();
        let flags = lang
            .chain(engine)
            .chain(preludes)
            .chain(timeout)
            .chain(aliases.iter().map(|alias| ("--alias", alias)));
        let switches = [
            (running.literate, "--literate"),
            (self.infer, "--infer"),
            (self.all_blocks, "--all-blocks"),
        ];
        let switches = switches.into_iter().filter(|(is_on, _)| *is_on).map(|(_, flag)| flag);
        let switches = switches.chain(running.sandbox.words());
        flags.flat_map(|(flag, value)| [flag, value]).chain(switches).map(str::to_owned).collect()
    }

    fn paths(&self, config: &Config) -> Vec<PathBuf> {
        if let Some(choice) = &self.choice {
            return choice.paths().to_vec();
        }
        let given = [&self.paths, &config.documents].into_iter().find(|paths| !paths.is_empty());
        given
            .cloned()
            .unwrap_or_else(|| vec![if Path::new("spec").is_dir() { "spec" } else { "." }.into()])
    }
}

/// Splits `FILE:LINE`, or `FILE:LINE:COLUMN` as reports write it, unless a file has that very name.
pub fn split_line(path: PathBuf) -> (PathBuf, Option<usize>) {
    fn split(text: &str) -> Option<(&str, usize)> {
        let (before, number) = text.rsplit_once(':')?;
        let line = number.parse().ok()?;
        if Path::new(before).is_file() { Some((before, line)) } else { split(before) }
    }
    match path.to_str().and_then(split).filter(|_| !path.exists()) {
        Some((file, line)) => (file.into(), Some(line)),
        None => (path, None),
    }
}

impl Running {
    pub fn on(engines: Vec<EngineChoice>) -> Self {
        Self { engines, ..Self::default() }
    }

    fn apply(&self, mut suite: Suite, config: &Config) -> Suite {
        suite = match config.prelude.as_ref().filter(|_| self.prelude.is_empty()) {
            None => self.prelude.iter().fold(suite, |suite, code| suite.prelude(None, code)),
            Some(Prelude::ForAll(code)) => suite.prelude(None, code),
            Some(Prelude::ByLanguage(table)) => {
                table.iter().fold(suite, |suite, (lang, code)| suite.prelude(Some(lang), code))
            }
        };
        if let Some(Seconds(timeout)) = self.timeout.or(config.timeout) {
            suite = suite.timeout(timeout);
        }
        if let Some(jobs) = self.jobs {
            suite = suite.jobs(jobs);
        }
        suite = self.sandbox.apply(suite, config.sandbox);
        suite.literate(self.literate).strict(self.strict || config.strict)
    }

    pub fn has_engines(&self) -> bool {
        !self.engines.is_empty()
    }

    /// Whether a flag gives a command, whose paths start from the working folder.
    pub fn has_command(&self) -> bool {
        self.engines.iter().any(|engine| matches!(engine, EngineChoice::Command { .. }))
    }

    pub fn engines<'a>(&'a self, config: &'a Config) -> &'a [EngineChoice] {
        let given =
            [&self.engines, &config.engines].into_iter().find(|engines| !engines.is_empty());
        given.map_or(&[EngineChoice::Builtin], Vec::as_slice)
    }

    /// The languages that may run on an engine which can read files.
    pub fn outside_languages(&self, config: &Config) -> Vec<Language> {
        let shipped = || Shipped::all().iter().map(Shipped::language);
        let languages = self.engines(config).iter().flat_map(|engine| match engine {
            EngineChoice::Builtin => Vec::new(),
            EngineChoice::Shipped(engine) => vec![engine.language()],
            EngineChoice::Command { .. } => shipped().chain(config.languages()).collect(),
        });
        languages.collect()
    }

    /// The words of the engines' commands, any of which may be the path of a program or a script.
    pub fn command_words<'a>(&'a self, config: &'a Config) -> impl Iterator<Item = &'a str> {
        self.engines(config).iter().flat_map(|engine| match engine {
            EngineChoice::Command { line, .. } => line.split_whitespace(),
            _ => "".split_whitespace(),
        })
    }
}

/// The language that `--lang` names.
pub fn find_language<'a>(languages: &'a [Language], name: &str) -> Result<&'a Language> {
    languages.iter().find(|language| language.is_called(name)).ok_or_else(|| {
        let names: Vec<&str> = languages.iter().map(Language::name).collect();
        let advice = suggestion(name, names.iter().copied());
        let advice = advice.unwrap_or_else(|| format!("expected one of {}", names.join(", ")));
        format!("unknown language `{name}`; {advice}").into()
    })
}

impl EngineChoice {
    fn launcher(&self, config: &Config) -> Launcher {
        match self {
            Self::Builtin => {
                let limits = config.limits.of_engine();
                Launcher::new("builtin", semeq::languages(), move || Builtin::with_limits(limits))
            }
            Self::Shipped(engine) => {
                match config.interpreters.get(&ShippedName(engine.name().to_owned())) {
                    Some(Interpreter(command)) => engine.launcher_on(command.clone()),
                    None => engine.launcher(),
                }
            }
            Self::Command { name, command, .. } => Launcher::command(name, command.clone()),
        }
    }
}
