//! The command line: one file for each subcommand, and what they share.

mod check;
mod completions;
mod config;
mod coverage;
mod eval;
mod explain;
mod extract;
mod init;
mod lock;
mod options;
mod progress;
mod sandbox;
mod serve;
mod terminal;
mod test;
mod update;
mod values;
mod watch;

use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{ColorChoice, Parser, Subcommand};

/// An error means that the command could not be carried out, and gives exit status 2.
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const EXAMPLE: &str = "\
In a project's root, run `semeq check`. An example is code in a document, and then what it gives:

  [3, 1, 2].sort()   // [1, 2, 3]
  >>> 6 * 7
  42
  (take 2 '[1 2 3])  ;= [1, 2]

Exit status: 0 if all is well, 1 if an example or a check failed, 2 if the run could not be made.";

/// Runs the examples in a project's documents as tests, and shows each mismatch as a diff
#[derive(Parser)]
#[command(name = "semeq", version, after_help = EXAMPLE)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// When to use colour; `auto` means on a terminal, unless NO_COLOR is set
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "Output"
    )]
    color: ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    #[command(about = check::ABOUT, after_help = check::EXAMPLES, mut_arg("paths", |paths| paths.help(check::PATHS)), mut_arg("infer", |infer| infer.hide(true)))]
    Check(test::Test),
    Test(test::Test),
    Lock(lock::Lock),
    Explain(explain::Explain),
    Init(init::Init),
    Update(update::Update),
    Extract(extract::Extract),
    Coverage(coverage::Coverage),
    Eval(eval::Eval),
    Serve(serve::Serve),
    Completions(completions::Completions),
}

pub fn main() -> ExitCode {
    let Arguments { command, color } =
        Arguments::try_parse().unwrap_or_else(|error| advised(error).exit());
    terminal::choose_color(color);
    let status = match command {
        Command::Check(test) => test.checking().and_then(test::Test::run),
        Command::Explain(explain) => explain.run(),
        Command::Lock(lock) => lock.run(),
        Command::Init(init) => init.run(),
        Command::Test(test) => test.run(),
        Command::Update(update) => update.run(),
        Command::Extract(extract) => extract.run(),
        Command::Coverage(coverage) => coverage.run(),
        Command::Eval(eval) => eval.run(),
        Command::Serve(serve) => serve.run(),
        Command::Completions(completions) => completions.run(),
    };
    status.unwrap_or_else(|error| {
        terminal::error(&error);
        ExitCode::from(2)
    })
}

/// Points someone who gave a path and no command to `semeq test`.
fn advised(mut error: clap::Error) -> clap::Error {
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
        && Path::new(word).exists()
    {
        let tip = format!("to run its examples: semeq test {word}");
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

/// `did you mean …?`, if one of the known words is near enough to the given one.
fn suggestion<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let scored = known.into_iter().map(|word| (strsim::jaro_winkler(given, word), word));
    let (_, nearest) =
        scored.filter(|&(score, _)| score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(format!("did you mean `{nearest}`?"))
}
