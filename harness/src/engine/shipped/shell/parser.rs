//! Enough of the shell's grammar to tell where a command ends, and which programs it starts.

use super::PROMPT;

/// Substitutions that are nested deeper are taken to be unclosed.
const MAX_DEPTH: usize = 64;

/// A program and its arguments, without their quotes.
pub(super) type Words = Vec<String>;

/// The length of the command that a text starts with, up to the end of its last line. `None` if the
/// text ends, or a prompt comes, while the shell would be asking for more.
pub(super) fn command_length(text: &str) -> Option<usize> {
    let mut parser = Parser::new(text);
    parser.list(None)?;
    let read = &text[..text.len() - parser.rest.len()];
    Some(read.strip_suffix('\n').unwrap_or(read).len())
}

/// The simple commands of a script, those in substitutions among them.
pub(super) fn simple_commands(script: &str) -> Vec<Words> {
    let mut parser = Parser::new(script);
    while !parser.rest.is_empty() {
        parser.list(None);
    }
    parser.commands
}

struct Parser<'a> {
    rest: &'a str,
    commands: Vec<Words>,
    /// The delimiters of the here-documents that start on the next line.
    delimiters: Vec<String>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Self { rest: text, commands: Vec::new(), delimiters: Vec::new(), depth: 0 }
    }

    /// Reads commands up to `closer`, or else to the end of a line that leaves nothing open.
    fn list(&mut self, closer: Option<char>) -> Option<()> {
        let mut words = Words::new();
        let end = self.nested(|parser| parser.commands_up_to(closer, &mut words));
        self.end_command(&mut words);
        end
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        self.depth += 1;
        let end = if self.depth > MAX_DEPTH { None } else { read(self) };
        self.depth -= 1;
        end
    }

    fn commands_up_to(&mut self, closer: Option<char>, words: &mut Words) -> Option<()> {
        // The reserved words that must still come, such as `fi`.
        let mut due: Vec<&str> = Vec::new();
        let mut needs_command = false;
        loop {
            self.skip_blanks()?;
            let is_whole = closer.is_none() && due.is_empty() && !needs_command;
            match self.rest.chars().next() {
                None => return (is_whole && self.delimiters.is_empty()).then_some(()),
                Some('\n') => {
                    self.rest = &self.rest[1..];
                    self.end_command(words);
                    self.here_documents()?;
                    if is_whole {
                        return Some(());
                    }
                    self.stop_at_prompt()?;
                }
                Some('#') => self.rest = self.rest.trim_start_matches(|c| c != '\n'),
                // Inside `case`, a parenthesis ends a pattern.
                Some(c) if Some(c) == closer && (c != ')' || due.last() != Some(&"esac")) => {
                    return self.next().map(drop);
                }
                Some('<' | '>') => self.redirection(closer)?,
                Some('(') => {
                    self.end_command(words);
                    self.parentheses()?;
                    needs_command = false;
                }
                Some(';' | '&' | '|' | ')') => {
                    needs_command = ["&&", "||", "|&", "|"].iter().any(|sign| self.eat(sign));
                    if !needs_command {
                        self.next();
                    }
                    self.end_command(words);
                }
                Some(_) => {
                    let word = self.word(closer)?;
                    needs_command = false;
                    if words.len() == 2 && words[0] == "function" {
                        words.clear();
                    }
                    if !words.is_empty() || !take_reserved(&word, &mut due) {
                        words.push(word);
                    }
                }
            }
        }
    }

    fn end_command(&mut self, words: &mut Words) {
        if !words.is_empty() {
            self.commands.push(std::mem::take(words));
        }
    }

    fn skip_blanks(&mut self) -> Option<()> {
        loop {
            self.rest = self.rest.trim_start_matches([' ', '\t']);
            if !self.eat("\\\n") {
                return Some(());
            }
            self.stop_at_prompt().filter(|()| !self.rest.is_empty())?;
        }
    }

    fn redirection(&mut self, closer: Option<char>) -> Option<()> {
        if !self.eat("<<<") && (self.eat("<<-") || self.eat("<<")) {
            self.skip_blanks()?;
            let delimiter = self.word(closer)?;
            self.delimiters.push(delimiter);
        } else if self.eat(">") || self.eat("<") {
            self.rest = self.rest.strip_prefix(['&', '|']).unwrap_or(self.rest);
        }
        Some(())
    }

    fn here_documents(&mut self) -> Option<()> {
        for delimiter in std::mem::take(&mut self.delimiters) {
            loop {
                let line = self.rest.split_inclusive('\n').next()?;
                self.rest = &self.rest[line.len()..];
                if line.trim_start_matches('\t').trim_end_matches('\n') == delimiter {
                    break;
                }
            }
        }
        Some(())
    }

    /// Reads from a `(` to its `)`: arithmetic, in which `<<` is a shift, or else commands.
    fn parentheses(&mut self) -> Option<()> {
        if !self.eat("((") {
            self.next();
            return self.list(Some(')'));
        }
        let mut open = 2;
        while open > 0 {
            match self.next()? {
                '(' => open += 1,
                ')' => open -= 1,
                _ => {}
            }
        }
        Some(())
    }

    fn word(&mut self, closer: Option<char>) -> Option<String> {
        let mut word = String::new();
        let ends_word = |c: char| " \t\n;&|<>()".contains(c) || Some(c) == closer;
        while self.rest.starts_with(|c| !ends_word(c)) {
            self.word_part(&mut word, false)?;
        }
        Some(word)
    }

    /// Reads one character of a word, or the quotes or the substitution that it opens.
    fn word_part(&mut self, word: &mut String, in_quotes: bool) -> Option<()> {
        match self.next()? {
            '"' => self.parts_up_to("\"", word)?,
            '\\' => word.extend(Some(self.next()?).filter(|&c| c != '\n')),
            '`' => self.list(Some('`'))?,
            '$' if self.rest.starts_with('(') => self.parentheses()?,
            // Quoting starts afresh inside `${…}`, as in `"${name:-"it's"}"`.
            '$' if self.eat("{") => {
                word.push_str("${");
                self.parts_up_to("}", word)?;
                word.push('}');
            }
            '$' if !in_quotes && self.eat("'") => self.single_quoted(word, true)?,
            '\'' if !in_quotes => self.single_quoted(word, false)?,
            c => word.push(c),
        }
        Some(())
    }

    fn parts_up_to(&mut self, closer: &str, word: &mut String) -> Option<()> {
        self.nested(|parser| {
            while !parser.eat(closer) {
                parser.word_part(word, closer == "\"")?;
            }
            Some(())
        })
    }

    fn single_quoted(&mut self, word: &mut String, has_escapes: bool) -> Option<()> {
        loop {
            match self.next()? {
                '\'' => return Some(()),
                '\\' if has_escapes => word.push(self.next()?),
                c => word.push(c),
            }
        }
    }

    /// The next character, unless a prompt follows it.
    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        if c == '\n' {
            self.stop_at_prompt()?;
        }
        Some(c)
    }

    /// Keeps a quote that one command leaves open from swallowing the commands below it.
    fn stop_at_prompt(&self) -> Option<()> {
        (!self.rest.starts_with(PROMPT)).then_some(())
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }
}

/// Says whether the first word of a command is a reserved one, and notes what it opens or closes.
fn take_reserved(word: &str, due: &mut Vec<&str>) -> bool {
    match word {
        "if" => due.push("fi"),
        "case" => due.push("esac"),
        "{" => due.push("}"),
        "while" | "until" | "for" | "select" => due.push("done"),
        "then" | "elif" | "else" | "do" | "!" | "time" => {}
        _ => return due.pop_if(|closer| *closer == word).is_some(),
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_ends_where_bash_stops_asking_for_more() {
        for command in [
            "echo done if { # it's",
            "echo a#b ${#c} \"it's\" 'a\\' $'\\''",
            r#"echo "${y:-"it's"}" "${y:-'"'}" "${y:-"${z:-"}"}"}""#,
            "echo ${y:- #(} ${y//</;} ${y:-a\nb}",
            "echo `echo \"\"` `$(a)`",
            "echo a \\\n  b",
            "echo 'a\nb' \"c\n$(echo \")\")\" `echo\nd`",
            "a |\n  b &&\n\n  c 2>&1",
            "sleep 1 &",
            "cat <<A <<-'B' | sort\nit's\n$ a\nA\n\t(\n\tB",
            "cat <<<word; echo $((1 << 2)) >| file",
            "x=$(cat <<END\n)\nEND\n)",
            "if a; then\n  for b in c; do\n echo fi; done\nfi",
            "for ((i = 0; i < 2; i++))\ndo :; done",
            "(case a in\n  a) b ;;\n  (c|d) e ;;\nesac)",
            "f() {\n  g\n}",
            "function f {\n  g\n}",
            "list=(a\n b)",
            "diff <(a) <(b)",
        ] {
            let text = format!("{command}\nit's output\n");
            assert_eq!(command_length(&text), Some(command.len()), "{command}");
            assert_eq!(command_length(command), Some(command.len()), "{command}");
        }
    }

    #[test]
    fn what_is_left_open_takes_no_later_command() {
        let nested = ["$(", "\"${"].map(|opener| opener.repeat(100_000));
        let open = ["echo it's\n$ echo it's", "a |\n$ b", "a \\\n", "cat <<A\nb", "if a", "a ${b"];
        for text in open.into_iter().chain(nested.iter().map(String::as_str)) {
            assert_eq!(command_length(text), None, "{text}");
        }
    }

    #[test]
    fn a_backtick_ends_a_case_that_is_left_open() {
        assert_eq!(command_length("echo `case`\nout"), Some(11));
    }

    proptest::proptest! {
        #[test]
        fn any_text_is_read_to_its_end(text in "(case|esac|\\$ |[a-cé \n\\\\'\"`$(){}<>|&;#-]){0,40}") {
            simple_commands(&text);
            assert!(command_length(&text).is_none_or(|length| text.is_char_boundary(length)));
        }
    }
}
