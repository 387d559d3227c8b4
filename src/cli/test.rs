//! `semeq test`

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use semeq_harness::{Baseline, Format, Project, Report, Shard, Suite};

use super::config::{self, Config};
use super::lock::{self, LockFlag};
use super::options::{Documents, Running, split_line};
use super::progress::Bar;
use super::{Result, check, terminal, watch};

const EXAMPLES: &str = "\
Examples:
  semeq test                                  every document of the project
  semeq test guide.md:41                      one example, after replaying what precedes it
  semeq test README.md --engine python        Python examples, on python3
  semeq test --format html --output out.html  a page to share";

/// Run the examples in documents, and show where an engine disagrees
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Test {
    #[command(flatten)]
    documents: Documents,
    /// Only the examples whose names, `document::heading::n`, contain TEXT; may be repeated
    #[arg(long = "filter", value_name = "TEXT")]
    filters: Vec<String>,
    /// Run again whenever a document, semeq.toml, a source file or an engine's program changes
    #[arg(long, conflicts_with = "write_baseline")]
    watch: bool,
    /// Show each example and the code that would run for it, and run none
    #[arg(long, conflicts_with_all = ["watch", "write_baseline", "format", "output"])]
    list: bool,
    /// Whether the project gives what no flag or setting does.
    #[arg(skip)]
    is_check: bool,
    /// The project's root, if `semeq check` was started in a subfolder.
    #[arg(skip)]
    root: Option<PathBuf>,
    #[command(flatten)]
    running: Running,
    /// Only the Ith of N equal parts of the examples, counted from 1
    #[arg(long, value_name = "I/N", help_heading = "Gate")]
    shard: Option<Shard>,
    /// Skip all that follows the first failure
    #[arg(long, help_heading = "Gate", conflicts_with = "write_baseline")]
    fail_fast: bool,
    #[command(flatten)]
    lock: LockFlag,
    /// Fail only on failures that FILE does not list, and on its stale entries
    #[arg(long, value_name = "FILE", help_heading = "Gate")]
    baseline: Option<PathBuf>,
    /// Record the present failures in FILE as known
    #[arg(long, value_name = "FILE", help_heading = "Gate")]
    write_baseline: Option<PathBuf>,
    /// The form of the report
    #[arg(long, value_parser = format_parser(), default_value = "human", help_heading = "Output")]
    format: Format,
    /// Write the report to FILE, and the human one to standard output
    #[arg(long, short, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let values = Format::choices().map(|(_, name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(values).try_map(|given| {
        let chosen = Format::choices().find(|(_, name, _)| *name == given);
        chosen.map(|(format, ..)| format).ok_or("there is no such format")
    })
}

impl Test {
    /// The same run, as `semeq check` makes it.
    pub fn checking(mut self) -> Result<Self> {
        let files = [&mut self.baseline, &mut self.write_baseline, &mut self.output];
        let root =
            check::move_to_root(&mut self.documents, &self.running, files.into_iter().flatten())?;
        Ok(Self { is_check: true, root, ..self })
    }

    pub fn run(self) -> Result<ExitCode> {
        if self.list {
            return self.list();
        }
        if !self.watch {
            let report = self.once()?;
            let status = report.exit_status();
            // The process is about to end, which frees a large report faster than dropping it.
            std::mem::forget(report);
            return Ok(status.into());
        }
        if self.documents.paths.iter().any(|path| path == "-") {
            return Err("--watch cannot watch standard input".into());
        }
        let imported =
            || self.running.outside_languages(&self.choices(Config::load().unwrap_or_default()).1);
        let sources = || Project::source_files(&imported());
        watch::forever(|| self.watched(), sources, || self.once().map(drop))
    }

    /// Writes the lock file, or only checks it, in place of obeying it.
    pub fn lock(self, only_checks: bool) -> Result<ExitCode> {
        let refused = [
            (self.watch, "--watch"),
            (self.fail_fast, "--fail-fast"),
            (self.write_baseline.is_some(), "--write-baseline"),
            (self.lock.no_lock, "--no-lock"),
        ];
        if let Some((_, flag)) = refused.iter().find(|(is_given, _)| *is_given) {
            return Err(format!("`semeq lock` cannot be used with {flag}").into());
        }
        if self.list {
            return self.list();
        }
        let suite = self.suite()?;
        self.protect_inputs(&suite)?;
        let mut bar = Bar::new();
        let report = suite.lock_with_progress(only_checks, |progress| bar.show(&progress));
        drop(bar);
        let report = report?;
        if !only_checks && report.errors().is_empty() {
            terminal::remark(|out| writeln!(out, "wrote {}", lock::FILE));
        }
        self.publish(&report)?;
        Ok(report.exit_status().into())
    }

    fn list(&self) -> Result<ExitCode> {
        let list = self.suite()?.list()?;
        terminal::remark(|out| list.write_messages(terminal::color_on_stderr(), out));
        list.errors().iter().for_each(|error| terminal::error(error));
        terminal::print(|out| list.write(terminal::color_on_stdout(), out))?;
        Ok(ExitCode::from(if list.errors().is_empty() { 0 } else { 2 }))
    }

    fn once(&self) -> Result<Report> {
        let suite = self.suite()?;
        self.protect_inputs(&suite)?;
        let mut bar = Bar::new();
        let report = suite.run_with_progress(|progress| bar.show(&progress));
        drop(bar);
        let mut report = report?;
        if let Some(path) = self.write_baseline.as_ref().filter(|_| report.exit_status() < 2) {
            report.write_baseline(path)?;
            terminal::remark(|out| {
                writeln!(out, "wrote {}", terminal::one_line(&path.to_string_lossy()))
            });
        }
        self.publish(&report)?;
        Ok(report)
    }

    /// The documents and the settings, and a sentence on any that `semeq check` has chosen.
    fn choices(&self, mut config: Config) -> (Documents, Config, Option<String>) {
        let mut documents = self.documents.clone();
        let chosen =
            self.is_check.then(|| check::choose(&mut documents, &self.running, &mut config));
        (documents, config, chosen.flatten())
    }

    fn suite(&self) -> Result<Suite> {
        let (documents, config, chosen) = self.choices(Config::load()?);
        let mut suite = documents.selection(&self.running, &config)?.fail_fast(self.fail_fast);
        suite = lock::scope(
            self.lock.apply(suite),
            &self.documents,
            &self.running,
            &config,
            self.is_check,
        );
        let mut chosen = Vec::from_iter(chosen);
        if self.is_check && !self.running.outside_languages(&config).is_empty() {
            chosen.push(self.running.sandbox.describe(suite.sandbox_level()?).to_owned());
        }
        if !chosen.is_empty() {
            let chosen = chosen.join("; ");
            terminal::remark(|out| writeln!(out, "checking with {}", terminal::one_line(&chosen)));
        }
        self.root.as_deref().into_iter().for_each(check::note_root);
        if let Some(choice) = &documents.choice {
            terminal::note(&suite.left_out(choice, self.list));
        }
        suite = self.filters.iter().fold(suite, Suite::filter);
        if let Some(shard) = self.shard {
            suite = suite.shard(shard);
        }
        match self.baseline.as_ref().or(self.write_baseline.as_ref()) {
            Some(path) if path.exists() => Ok(suite.baseline(Baseline::read(path)?)),
            Some(path) if self.write_baseline.as_ref() != Some(path) => {
                let path = path.display();
                Err(format!("there is no baseline {path}; make it with --write-baseline").into())
            }
            _ => Ok(suite),
        }
    }

    /// Refuses to write the report over what it is made from. A `.txt` file that was only found in a
    /// folder is more likely the report of an earlier run.
    fn protect_inputs(&self, suite: &Suite) -> Result<()> {
        let Some(output) = &self.output else { return Ok(()) };
        let Ok(target) = output.canonicalize() else { return Ok(()) };
        let found = suite
            .files()
            .into_iter()
            .filter(|path| path.extension().is_none_or(|extension| extension != "txt"));
        let given = self.documents.paths.iter().chain(&self.baseline).chain(&self.write_baseline);
        let given = given
            .map(|path| split_line(path.clone()).0)
            .chain(config::FILES.map(Into::into))
            .chain([lock::FILE.into()]);
        if found.chain(given).any(|path| path.canonicalize().is_ok_and(|path| path == target)) {
            return Err(format!(
                "--output would overwrite {}, which this run reads",
                output.display()
            )
            .into());
        }
        Ok(())
    }

    fn publish(&self, report: &Report) -> Result<()> {
        let format = self.format;
        let output = self.output.as_ref().filter(|path| *path != "-");
        let on_stdout = if output.is_some() { Format::Human } else { format };
        if on_stdout == Format::Github {
            // That report quotes the documents' lines where they cannot be taken for commands.
            report.errors().iter().for_each(|error| terminal::error(error));
        } else {
            terminal::remark(|out| report.write_messages(terminal::color_on_stderr(), out));
        }
        terminal::print(|out| report.write(on_stdout, terminal::color_on_stdout(), out))?;
        if let Some(path) = output {
            let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
            save(report, format, path, folder.and_then(|()| File::create(path)))?;
        }
        if let Some(path) = env::var_os("GITHUB_STEP_SUMMARY")
            .filter(|path| format == Format::Github && !path.is_empty())
        {
            let file = File::options().append(true).create(true).open(&path);
            save(report, Format::GithubSummary, path.as_ref(), file)?;
        }
        Ok(())
    }

    /// All the files whose change calls for another run.
    fn watched(&self) -> Vec<PathBuf> {
        // A broken semeq.toml is reported by the run, and is watched until it is mended.
        let (documents, config, _) = self.choices(Config::load().unwrap_or_default());
        let mut files = documents
            .selection(&self.running, &config)
            .map(|suite| suite.files())
            .unwrap_or_default();
        let output = self.output.as_ref().and_then(|path| path.file_name());
        files.retain(|path| path.file_name() != output);
        files.extend(self.running.command_words(&config).chain(config::FILES).map(PathBuf::from));
        files.extend(self.baseline.iter().cloned().chain([lock::FILE.into()]));
        files
    }
}

fn save(report: &Report, format: Format, path: &Path, file: std::io::Result<File>) -> Result<()> {
    file.and_then(|mut file| report.write(format, terminal::color_in_files(), &mut file))
        .map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}
