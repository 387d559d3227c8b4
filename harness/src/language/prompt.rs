//! Recognises the prompts of a transcript.

use super::{Kind, Language};

impl Language {
    /// What follows the prompt that a line starts with, if it does.
    pub(crate) fn after_prompt<'a>(&self, line: &'a str) -> Option<&'a str> {
        self.after_any(&self.habits.prompts, line)
    }

    /// Likewise for the prompt of an example's later lines.
    pub(crate) fn after_continuation_prompt<'a>(&self, line: &'a str) -> Option<&'a str> {
        self.after_any(&self.habits.continuation_prompts, line)
    }

    /// A prompt is followed by a space, a bracket, a string or nothing, so `>=` holds none.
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
