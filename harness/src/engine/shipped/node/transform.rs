//! Turns TypeScript and JSX into JavaScript that Node 20 runs, with oxc. Types are never checked.

use std::path::Path;
use std::thread;

use oxc_allocator::Allocator;
use oxc_codegen::{Codegen, CodegenOptions, CommentOptions};
use oxc_resolver::CompilerOptions;
use oxc_semantic::SemanticBuilder;
use oxc_span::SourceType;
use oxc_transformer::{HelperLoaderMode, JsxRuntime, TransformOptions, Transformer};

use super::JAVASCRIPT;

/// More stack than oxc uses for one level of nesting, even in a debug build.
const STACK_PER_LEVEL: usize = 8 << 10;
/// Code that may nest deeper than this is parsed on a thread of its own.
pub(super) const INLINE_LEVELS: usize = 128;
/// The most levels that a thread is given stack for.
pub(super) const MAX_LEVELS: usize = 1 << 17;
/// oxc may take quadratic time on code with more nested brackets.
const MAX_BRACKETS: usize = 400;

pub(super) struct Transformed {
    pub code: String,
    /// For each line of the code, its line in the source, from 1. It is 0 for an added line.
    pub lines: Vec<u32>,
}

/// Why code cannot be transformed.
pub(super) struct Invalid {
    pub message: String,
    pub line: usize,
}

/// What the output is run as, which decides how it gets the runtime of JSX.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Module,
    Script,
}

pub(super) fn transform(
    source: &str,
    source_type: SourceType,
    goal: Goal,
    config: &CompilerOptions,
) -> Result<Transformed, Invalid> {
    let (allocator, path) = (Allocator::default(), Path::new("source"));
    let parsed = oxc_parser::Parser::new(&allocator, source, source_type.with_module(true)).parse();
    let (mut program, mut diagnostics) = (parsed.program, parsed.diagnostics);
    if !diagnostics.has_errors() {
        program.hashbang = None;
        program.source_type = program.source_type.with_script(goal == Goal::Script);
        let scoping = SemanticBuilder::new().with_enum_eval(true).build(&program).semantic;
        let transformer = Transformer::new(&allocator, path, &options(config));
        diagnostics =
            transformer.build_with_scoping(scoping.into_scoping(), &mut program).diagnostics;
    }
    if let Some(error) = diagnostics.errors().next() {
        let at = error.labels.first().map_or(0, |label| label.offset() as usize);
        let line = source.bytes().take(at).filter(|&byte| byte == b'\n').count() + 1;
        return Err(Invalid { message: error.message.to_string(), line });
    }
    let options = CodegenOptions {
        // A comment such as `@__PURE__` says that a call has no effect.
        comments: CommentOptions { annotation: true, ..CommentOptions::disabled() },
        source_map_path: (goal == Goal::Module).then(|| path.to_owned()),
        ..CodegenOptions::default()
    };
    let printed = Codegen::new().with_options(options).build(&program);
    let mut lines = Vec::new();
    for token in printed.map.iter().flat_map(|map| map.get_tokens()) {
        if lines.len() <= token.get_dst_line() as usize {
            lines.resize(token.get_dst_line() as usize, 0);
            lines.push(token.get_src_line() + 1);
        }
    }
    Ok(Transformed { code: printed.code, lines })
}

/// The options of `tsconfig.json` that change what code does.
fn options(config: &CompilerOptions) -> TransformOptions {
    let mut options = TransformOptions::default();
    // `helpers.js` has the functions that these two call.
    options.helper_loader.mode = HelperLoaderMode::External;
    options.env.es2026.explicit_resource_management = true;
    options.decorator.legacy = config.experimental_decorators == Some(true);
    options.decorator.emit_decorator_metadata = config.emit_decorator_metadata == Some(true);

    let is_old = |target: &str| target.len() == 3 || target.to_lowercase().as_str() < "es2022";
    let defines_fields =
        config.use_define_for_class_fields.unwrap_or(!config.target.as_deref().is_some_and(is_old));
    options.typescript.remove_class_fields_without_initializer = !defines_fields;
    options.assumptions.set_public_class_fields = !defines_fields;

    options.jsx.display_name_plugin = false;
    if config.jsx.as_deref() == Some("react") || config.jsx_factory.is_some() {
        options.jsx.runtime = JsxRuntime::Classic;
        options.jsx.pragma.clone_from(&config.jsx_factory);
        options.jsx.pragma_frag.clone_from(&config.jsx_fragment_factory);
    } else {
        options.jsx.import_source.clone_from(&config.jsx_import_source);
    }
    options
}

/// How deep some code could nest: each level takes at least one bracket, operator or space.
pub(super) fn levels(code: &str) -> usize {
    code.bytes().filter(|byte| !byte.is_ascii_alphanumeric()).count()
}

/// Gives `work` enough stack for some code, since oxc recurses without a limit. It returns `None`
/// if the code has too many nested brackets.
pub(super) fn with_stack<T: Send>(code: &str, work: impl FnOnce() -> T + Send) -> Option<T> {
    let levels = levels(code).min(MAX_LEVELS);
    if levels <= INLINE_LEVELS {
        return Some(work());
    }
    let mut depth = 0;
    let is_too_deep = JAVASCRIPT.lexer.tokens(code).any(|token| {
        depth = token.kind.depth_after(depth);
        depth > MAX_BRACKETS
    });
    if is_too_deep {
        return None;
    }
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(levels * STACK_PER_LEVEL);
        builder.spawn_scoped(scope, work).ok()?.join().ok()
    })
}
