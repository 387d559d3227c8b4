//! The part of the library that is written in Jaspr. Each entry is read when first needed.

/// Names and aliases, with the form that gives their value.
pub static PRELUDE: &[(&str, &str)] = &[
    ("NaN", "(div 0 0)"),
    ("Infinity ∞", "(div 1 0)"),
    ("-Infinity -∞", "(div -1 0)"),
    ("pi π", "(acos -1)"),
    ("e", "(exp 1)"),
    ("⊤ ✓ ✔ 👍", "true"),
    ("⊥ ✗ ✘ 👎", "false"),
    ("scopeKey", "(hd (keys id))"),
    ("signalHandler", "($signalHandler)"),
    (
        "sendAll!",
        r#"(fn- messages sink
             (assertArgs (array? messages) "not an array"
                         (chan? sink) "not a channel"
               (all? (\ send! _ sink) messages)))"#,
    ),
    (
        "distribute!",
        r#"(fn- source sinks
             (assertArgs (chan? source) "not a channel"
                         (and (array? sinks) (all? chan? sinks)) "not an array of channels"
               (loopAs next {}
                 (let {value done} (recv! source)
                   (unless done
                     (await (and sinks (awaitOne (map (\ send! value _) sinks)))
                            (next {})))))))"#,
    ),
    ("drain!", "(fn- source sink (distribute! source ([] sink)))"),
    (
        "combine!",
        r#"(fn- sources
             (assertArgs (and (array? sources) (all? chan? sources)) "not an array of channels"
               (let sink (chan!)
                 (do (await (forEach (\ drain! _ sink) sources) (close! sink))
                     sink))))"#,
    ),
];
