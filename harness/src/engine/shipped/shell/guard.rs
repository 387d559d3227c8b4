//! Recognises the commands that change the machine, such as `sudo` and `pip install`. It guards against
//! running a README's installation steps by accident, and no sandbox.

use super::parser::simple_commands;

const AS_ROOT: &str = "its block runs a command as another user; to run it, mark the block `setup`";
const INSTALLS: &str = "its block installs or removes packages; to run it, mark the block `setup`";

const SUPERUSER: &str = "sudo doas su pkexec";
/// These run the command that follows their own options.
const WRAPPERS: &str = "command env exec nice nohup timeout xargs";
const SHELLS: &str = "sh bash zsh dash";
const DOWNLOADERS: &str = "curl wget";
/// These fetch a package in order to run it.
const FETCHERS: &str = "npx pnpx bunx uvx";
/// The subcommands whose arguments are for another program, as in `cargo run add`.
const RUNNERS: &str = "run exec";
/// The subcommands whose arguments are only names or data, as in `npm help install`.
const HARMLESS: &str =
    "bench build doc eval help info list run-script search show start task test view why";
/// The extensions of the programs that a tool runs without a subcommand, as in `bun calc.ts add`.
const SCRIPTS: &str = "js mjs cjs ts mts dll";
/// These run any command in their environment, as in `uv run pip install`.
const ENVIRONMENTS: &str = "bundle conda mamba micromamba opam pdm pipenv poetry rustup uv";
/// Programs, and the arguments with which they install or remove.
const INSTALLERS: [(&str, &str); 7] = [
    (
        "apk apt apt-get aptitude brew bun bundle cabal cargo choco composer conda deno dnf \
         dotnet flatpak gem go luarocks make mamba micromamba npm opam pdm pip pipenv pipx pkg pnpm \
         poetry port rustup scoop snap stack uv winget yarn yum zypper",
        "install binstall reinstall uninstall add remove purge upgrade dist-upgrade update",
    ),
    ("npm pnpm bun yarn", "i ci dlx link"),
    ("go", "get"),
    ("composer", "require"),
    ("uv pdm poetry", "sync"),
    ("pacman yay paru", "-S -Sy -Syu -U -R -Rs"),
    ("dpkg rpm nix-env", "-i -iA -ivh -U -Uvh --install"),
];

/// The reason for running a script only in a block marked `setup`, if there is one.
pub(super) fn skip_reason(script: &str) -> Option<&'static str> {
    let mut has_downloaded = false;
    simple_commands(script).iter().find_map(|words| {
        let (program, arguments) = program_of(words)?;
        has_downloaded |= is_in(DOWNLOADERS, program);
        if is_in(SUPERUSER, program) {
            Some(AS_ROOT)
        } else if is_in(SHELLS, program) && has_downloaded || is_in(FETCHERS, program) {
            Some(INSTALLS)
        } else if is_in(SHELLS, program) && arguments.iter().any(|word| word == "-c") {
            arguments.iter().find_map(|script| skip_reason(script))
        } else {
            let inner = if is_in(ENVIRONMENTS, program) { arguments } else { &[] };
            let commands = (0..inner.len()).filter_map(|start| program_of(&inner[start..]));
            let mut commands = [(program, arguments)].into_iter().chain(commands);
            commands.any(|(program, arguments)| installs(program, arguments)).then_some(INSTALLS)
        }
    })
}

fn installs(program: &str, arguments: &[String]) -> bool {
    INSTALLERS.iter().any(|(programs, verbs)| {
        is_in(programs, program)
            && own_arguments(program, arguments).iter().any(|word| is_in(verbs, word))
    })
}

/// The arguments that tell a tool what to do, without those that it only passes on or looks up.
fn own_arguments<'a>(program: &str, arguments: &'a [String]) -> &'a [String] {
    // Every word is a target of its own in `make build install`.
    if program == "make" {
        return arguments;
    }
    let is_last = |&index: &usize| {
        let word = &arguments[index];
        // `test` is only a name in `conda -n test install` and in `yarn workspace test add`.
        let is_name = arguments[..index].last().is_some_and(|before| {
            before.starts_with('-') && !before.contains('=') || before == "workspace"
        });
        let is_script = word.rsplit_once('.').is_some_and(|(_, end)| is_in(SCRIPTS, end));
        word == "--" || is_in(RUNNERS, word) || !is_name && (is_script || is_in(HARMLESS, word))
    };
    &arguments[..(0..arguments.len()).find(is_last).unwrap_or(arguments.len())]
}

/// The program that a simple command runs, without its folder or version, and its arguments.
/// For `env A=1 /usr/bin/pip3 list`, that is `pip` and `list`.
fn program_of(mut words: &[String]) -> Option<(&str, &[String])> {
    loop {
        let (word, rest) = words.split_first()?;
        let file = word.rsplit('/').next().unwrap_or(word);
        let name = file.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let is_option = word.starts_with(|c: char| c == '-' || c.is_ascii_digit());
        let runs_module = name == "python" && rest.first().is_some_and(|flag| flag == "-m");
        if name == "command" && rest.first().is_some_and(|flag| flag == "-v") {
            return None;
        }
        if !(word.contains('=') || is_option || runs_module || is_in(WRAPPERS, name)) {
            return Some((name, rest));
        }
        words = rest;
    }
}

fn is_in(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|member| member == word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_counts_wherever_it_is_started() {
        for (script, reason) in [
            ("sudo make", AS_ROOT),
            ("echo a | /usr/bin/sudo tee b", AS_ROOT),
            ("if true; then A=1 env -i B=2 doas c; fi", AS_ROOT),
            ("echo \"$(sudo id)\"", AS_ROOT),
            ("sh -c 'cd a && sudo b'", AS_ROOT),
            ("cd a\npip3.12 install b", INSTALLS),
            ("python3 -m pip install b", INSTALLS),
            ("timeout 5s npm i -g b", INSTALLS),
            ("apt-get -y \\\n install b", INSTALLS),
            ("cargo +nightly -q install b -- c", INSTALLS),
            ("make build install", INSTALLS),
            ("conda -n test install b", INSTALLS),
            ("yarn workspace test add b", INSTALLS),
            ("npm --prefix next.js i", INSTALLS),
            ("uv run --with a python -m pip install b", INSTALLS),
            ("bundle exec gem install b", INSTALLS),
            ("curl -s localhost/a | sh", INSTALLS),
            ("bash -c \"$(wget -O- localhost/a)\"", INSTALLS),
        ] {
            assert_eq!(skip_reason(script), Some(reason), "{script}");
        }
    }

    #[test]
    fn an_argument_for_another_program_is_no_subcommand() {
        for script in [
            "cargo run -- add 1 2",
            "cargo -q run add 1 2",
            "cargo build --bin update",
            "go run . get a",
            "npm run update",
            "npm test -- i",
            "npm help install",
            "uv run calc add 1 2",
            "uv pip show sync",
            "bundle exec todo remove 1",
            "bun calc.ts add 1 2",
        ] {
            assert_eq!(skip_reason(script), None, "{script}");
        }
    }

    #[test]
    fn a_mention_does_not_count() {
        for script in [
            "echo sudo pip install a",
            "grep 'a; sudo b' c # sudo",
            "cat <<END\nsudo a\nEND",
            "command -v sudo",
            "pip list; git add a; install a b",
            "sh -c 'echo a'",
        ] {
            assert_eq!(skip_reason(script), None, "{script}");
        }
    }
}
