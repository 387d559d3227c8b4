//! Recognises the prompts of a transcript.

use super::{Kind, Language};

impl Language {
    /// What follows the prompt that a line starts with, if it does.
    pub(crate) fn after_prompt<'a>(&self, line: &'a str) -> Option<&'a str> {
        self.after_any(&self.profile.prompts, line).or_else(|| self.after_pattern(line))
    }

    /// What follows the continuation prompt, such as `...`, that a line starts with, if it does.
    pub(crate) fn after_continuation_prompt<'a>(&self, line: &'a str) -> Option<&'a str> {
        self.after_any(&self.profile.continuation_prompts, line)
    }

    /// Whether a line starts with a prompt that identifies the language. A bare `>` does not.
    pub(crate) fn has_telling_prompt(&self, line: &str) -> bool {
        let line = line.trim_start_matches([' ', '\t']);
        let prompts = self.profile.prompts.iter().filter(|prompt| prompt.len() > 1);
        prompts
            .filter_map(|prompt| line.strip_prefix(prompt.as_str()))
            .any(|rest| !rest.starts_with('>'))
            || self.after_pattern(line).is_some()
    }

    fn after_pattern<'a>(&self, line: &'a str) -> Option<&'a str> {
        let line = line.trim_start();
        let described = self.profile.prompt_patterns.iter().find_map(|pattern| pattern.find(line));
        let length =
            described.map(|prompt| prompt.end()).or_else(|| self.profile.shipped_prompt?(line))?;
        let rest = &line[length..];
        (length > 0).then(|| rest.strip_prefix(' ').unwrap_or(rest))
    }

    /// A prompt is followed by a space, a bracket, a string or nothing, so `>=` is not one.
    fn after_any<'a>(&self, prompts: &[String], line: &'a str) -> Option<&'a str> {
        let line = line.trim_start();
        let prompts = prompts.iter().map(|prompt| prompt.trim_end());
        prompts.filter(|prompt| !prompt.is_empty()).find_map(|prompt| {
            let rest = line.strip_prefix(prompt)?;
            match self.lexer.tokens(rest).next().map(|token| token.kind) {
                None | Some(Kind::Open | Kind::String) => Some(rest),
                Some(Kind::Space) => Some(&rest[rest.ceil_char_boundary(1)..]),
                Some(_) => None,
            }
        })
    }
}
