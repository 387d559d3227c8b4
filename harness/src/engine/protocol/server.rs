//! The engine's end of the protocol: any [`Engine`] behind a pair of streams.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};
use std::time::Duration;

use serde_json::{Value, json};

use super::message::{Defined, Done, Eval, Evaluated, Feature, Greeting, Operation, PROTOCOL};
use crate::engine::{Definitions, Engine, Request};
use crate::model::{Answer, Outcome, ReportedError};
use crate::support::caught;

/// Answers the protocol's requests on `input` with `engine`, until the input ends.
///
/// `name`, `version` and `languages` make up the reply to `hello`. A line that is not a request is
/// answered with an error of the kind `protocol`, and serving goes on.
pub fn serve(
    engine: &mut dyn Engine,
    (name, version): (&str, &str),
    languages: &[&str],
    input: impl BufRead,
    mut output: impl Write,
) -> io::Result<()> {
    let greeting = Greeting {
        name: name.to_owned(),
        version: version.to_owned(),
        languages: languages.iter().map(|&language| language.to_owned()).collect(),
        features: vec![Feature::Define, Feature::Timeout],
        syntax: BTreeMap::new(),
    };
    let mut server = Server { engine, greeting };
    for line in input.split(b'\n') {
        let line = line?;
        if !line.trim_ascii().is_empty() {
            output.write_all(format!("{}\n", server.reply_to(&line)).as_bytes())?;
            output.flush()?;
        }
    }
    Ok(())
}

struct Server<'a> {
    engine: &'a mut dyn Engine,
    greeting: Greeting,
}

impl Server<'_> {
    fn reply_to(&mut self, line: &[u8]) -> Value {
        let request = serde_json::from_slice::<Value>(line);
        let id = request.as_ref().ok().and_then(|request| request.get("id")).cloned();
        let mut reply = request
            .and_then(serde_json::from_value)
            .map_err(|error| format!("not a request: {error}"))
            .and_then(|call| self.answer(call))
            .unwrap_or_else(|message| {
                let error =
                    ReportedError { kind: "protocol".into(), message, ..Default::default() };
                json!(Done { error: Some(error) })
            });
        reply["id"] = id.unwrap_or_default();
        // The order of keys must not depend on the features that other crates give to serde_json.
        reply.sort_all_objects();
        reply
    }

    fn answer(&mut self, call: Operation<'_>) -> Result<Value, String> {
        Ok(match call {
            Operation::Hello { protocol: None | Some(PROTOCOL), .. } => json!(self.greeting),
            Operation::Hello { .. } => return Err(format!("only protocol {PROTOCOL} is spoken")),
            Operation::Reset { .. } => {
                self.engine.reset();
                json!(Done { error: None })
            }
            Operation::Statements { .. } | Operation::Bind { .. } => {
                return Err("this engine does not have the feature `statements`".to_owned());
            }
            Operation::Eval(eval) => json!(Evaluated::from(self.eval(&eval)?)),
            Operation::Define { lang, source, preferred } => {
                let definitions = Definitions { lang: &lang, source: &source, preferred };
                json!(Defined { shadowed: self.engine.define(&definitions) })
            }
        })
    }

    fn eval(&mut self, eval: &Eval<'_>) -> Result<Outcome, String> {
        let served = &self.greeting.languages;
        let lang = match (eval.lang.as_deref(), served.as_slice()) {
            (None, [only]) => only.as_str(),
            (Some(lang), _) if served.iter().any(|name| name == lang) => lang,
            _ => return Err(format!("`lang` must be one of: {}", served.join(", "))),
        };
        let mut request = Request::new(lang, &eval.code);
        request.expected = eval.expected.as_deref();
        request.expected_output = eval.expected_output.as_deref();
        request.transcript = eval.transcript;
        if let Some(seconds) = eval.timeout {
            request.timeout = Duration::try_from_secs_f64(seconds)
                .map_err(|error| format!("`timeout` is not valid: {error}"))?;
        }
        let outcome = caught(|| self.engine.eval(&request));
        Ok(outcome.unwrap_or_else(|message| Answer::Crashed(message).into()))
    }
}
