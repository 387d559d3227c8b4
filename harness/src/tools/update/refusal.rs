//! The reasons for leaving a failing example as it is.

/// Why a failing example is not rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Refusal {
    #[error("there is no result to record")]
    NoResult,
    #[error("a prompt with nothing below it is set-up; write any text there to have it replaced")]
    SetUp,
    #[error("a syntax error or an unknown name is never recorded")]
    Mistake,
    #[error("its error comes from an earlier statement, a callback or this machine")]
    StrayError,
    #[error("it may depend on line {0}, which did not run to its end; fix that first")]
    AfterError(usize),
    #[error("it may depend on line {0}, which was not run; to run that block, mark it `setup`")]
    AfterUnrun(usize),
    #[error("an error is never written in place of a value; if it is meant, write `;!`")]
    ValueToError,
    #[error("a value is never written in place of an error; if it is meant, write `;=`")]
    ErrorToValue,
    #[error("its command fails; if that is meant, end its output with the line `[{0}]`")]
    SuccessToFailure(u8),
    #[error("its command no longer fails; if that is meant, delete the line with its status")]
    FailureToSuccess,
    #[error("its result is written in an included file; change it there")]
    Included,
    #[error("its comment may be prose; to have it filled in, leave only a marker")]
    MayBeProse,
    #[error("its marker may not be about the statement's value; if it is, leave only the marker")]
    NotAboutValue,
    #[error("its result is random, or depends on the clock; to accept any value, write `...`")]
    Varies,
    #[error("its value cannot be read back; to accept any value, write `;= ...`")]
    Unreadable,
    #[error("what its `...` stands for cannot be told from what has changed")]
    Elision,
    #[error("the comments between the lines of its expectation would be lost")]
    InnerComments,
    #[error(
        "lines of its expectation that may be prose or code would be lost; move or delete them"
    )]
    InnerProse,
    #[error("it may show what was written to standard error, which a transcript does not hold")]
    StandardError,
    #[error(
        "more of its result stands below it, where it is not read; join the two, or delete that"
    )]
    GoesOnBelow,
    #[error("its result has a control character")]
    Control,
    #[error("its result has a character that the file's encoding lacks; save the file as UTF-8")]
    Unencodable,
    #[error("a line of its result would close the fence; make the fence longer")]
    ClosesFence,
    #[error("{0}")]
    Format(&'static str),
    #[error("its result would be read as something else, such as a prompt or a marker")]
    ChangesExamples,
    #[error("it would still fail: its result varies by run or by engine, or cannot be read back")]
    StillFails,
}
