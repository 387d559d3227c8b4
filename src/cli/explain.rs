//! `semeq explain`

use std::process::ExitCode;

use clap::Args;
use semeq_harness::Explanation;

use super::config::Config;
use super::lock::LockFlag;
use super::options::{Documents, Running, split_line};
use super::{Result, check, terminal};

const EXAMPLES: &str = "\
Examples:
  semeq explain README.md:12   how that line is read, what runs for it, and which rule decides
  semeq explain README.md      the same for each claim and comment of the file
  semeq explain placeholder    what a rule does, with a sample
  semeq explain                every rule

A document is run as `semeq check` runs it.";

const SUBJECT: &str = "FILE:LINE, a file, or the id of a rule [default: list the rules]";

/// Say why a line passed, failed or was not checked, or what a rule does
#[derive(Args)]
#[command(
    after_help = EXAMPLES,
    mut_arg("paths", |paths| paths.help(SUBJECT).value_name("SUBJECT")),
    mut_arg("infer", |infer| infer.hide(true)),
)]
pub struct Explain {
    #[command(flatten)]
    documents: Documents,
    /// Read and run the document as `semeq test` does, with its engines and no inference
    #[arg(long)]
    as_test: bool,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    lock: LockFlag,
}

impl Explain {
    pub fn run(mut self) -> Result<ExitCode> {
        let is_id = |word: &&str| word.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        let explanation = match &self.documents.paths[..] {
            [] => Explanation::of_all_rules(),
            [word]
                if let Some(id) =
                    word.to_str().filter(is_id).filter(|id| *id != "-" && !word.is_file()) =>
            {
                Explanation::of_rule(id)?
            }
            _ => {
                let config = if self.as_test { Config::load()? } else { self.as_check()? };
                self.lock.apply(self.documents.selection(&self.running, &config)?).explain()?
            }
        };
        terminal::print(|out| explanation.write(terminal::color_on_stdout(), out))?;
        Ok(ExitCode::SUCCESS)
    }

    /// Makes the choices of `semeq check`, and says which of the files it would leave out.
    fn as_check(&mut self) -> Result<Config> {
        let root = check::move_to_root(&mut self.documents, &self.running, [])?;
        root.as_deref().into_iter().for_each(check::note_root);
        let mut config = Config::load()?;
        check::choose(&mut self.documents, &self.running, &mut config);
        let bare = check::bare_choice(&self.running, &config);
        for (path, _) in self.documents.paths.iter().cloned().map(split_line) {
            if let Some((id, summary)) = bare.reason_for(&path) {
                let path = terminal::one_line(&path.to_string_lossy());
                let heading = format!("`semeq check` leaves out {path} unless it is named");
                terminal::print(|out| writeln!(out, "{heading}\n  {id}: {summary}\n"))?;
            }
        }
        Ok(config)
    }
}
