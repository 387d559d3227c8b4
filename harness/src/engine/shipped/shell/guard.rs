//! Tells the commands that change the machine and not only their folder. It is a guard against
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

/// Why a script is run only in a block that says `setup`, if that is so.
pub(super) fn objection(script: &str) -> Option<&'static str> {
    let mut has_downloaded = false;
    simple_commands(script).iter().find_map(|words| {
        let (program, arguments) = program_of(words)?;
        has_downloaded |= is_in(DOWNLOADERS, program);
        let has_any = |verbs| arguments.iter().any(|word| is_in(verbs, word));
        if is_in(SUPERUSER, program) {
            Some(AS_ROOT)
        } else if is_in(SHELLS, program) && has_downloaded || is_in(FETCHERS, program) {
            Some(INSTALLS)
        } else if is_in(SHELLS, program) && has_any("-c") {
            arguments.iter().find_map(|script| objection(script))
        } else {
            let installs = |&(programs, verbs)| is_in(programs, program) && has_any(verbs);
            INSTALLERS.iter().any(installs).then_some(INSTALLS)
        }
    })
}

/// The name of the program that a simple command comes to, with no folder or version, and its
/// arguments.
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
            ("curl -s localhost/a | sh", INSTALLS),
            ("bash -c \"$(wget -O- localhost/a)\"", INSTALLS),
        ] {
            assert_eq!(objection(script), Some(reason), "{script}");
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
            assert_eq!(objection(script), None, "{script}");
        }
    }
}
