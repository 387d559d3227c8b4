//! Compiles source modules, and follows their imports.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxc_allocator::Allocator;
use oxc_resolver::{PackageType, SideEffects};
use oxc_span::SourceType;
use serde::Serialize;

use super::link::{Imported, Linked, link};
use super::resolve::{Style, Via, has_extension, is_typescript};
use super::{Kind, Project, Target};
use crate::engine::shipped::node::transform::{
    Goal, Invalid, MAX_LEVELS, levels, transform, with_stack,
};

pub(super) struct Compiled {
    linked: Linked,
    /// What each of its specifiers leads to.
    imports: Vec<Target>,
    lines: Vec<u32>,
    /// Whether it must run when it is imported. Any other module runs when it is first used.
    is_eager: bool,
}

/// Why a module cannot be compiled.
#[derive(Clone, Serialize)]
pub(super) struct Problem {
    message: String,
    /// Whether the module is right, and semeq is at fault.
    unsupported: bool,
}

/// A module, as `loader.js` describes it.
#[derive(Serialize)]
pub(super) struct Description<'a> {
    path: String,
    code: &'a str,
    lines: &'a [u32],
    awaits: bool,
    commonjs: bool,
    imports: &'a [Target],
    reexports: Vec<(String, Imported)>,
    stars: Vec<usize>,
}

impl Project {
    /// Whether semeq compiles a file. That is so for TypeScript and JSX, and under inference for
    /// the project's JavaScript if it imports, however indirectly, what Node would refuse.
    pub(super) fn is_source(&self, file: &Path) -> bool {
        let (mut pending, mut seen) = (vec![file.to_owned()], HashSet::new());
        while let Some(file) = pending.pop() {
            if is_typescript(&file) || has_extension(&file, &["jsx"]) {
                return true;
            }
            if self.infer && has_extension(&file, &["js", "mjs"]) && self.is_own(&file) {
                let Some(imports) = self.native_imports.get(&file, || self.read_imports(&file))
                else {
                    return true;
                };
                pending.extend(imports.iter().filter(|it| seen.insert((*it).clone())).cloned());
            }
        }
        false
    }

    /// The files that a JavaScript module imports, or `None` if not every Node could load it.
    /// Node reports a file that cannot be read or parsed.
    fn read_imports(&self, file: &Path) -> Option<Arc<[PathBuf]>> {
        let text = fs::read_to_string(file).unwrap_or_default();
        let parse = |has_jsx| {
            let allocator = Allocator::default();
            let source_type = SourceType::mjs().with_jsx(has_jsx);
            let parsed = oxc_parser::Parser::new(&allocator, &text, source_type).parse();
            let record = parsed.module_record;
            let specifiers = record.requested_modules.keys().map(ToString::to_string);
            let is_module = !parsed.diagnostics.has_errors() && record.has_module_syntax;
            is_module.then(|| specifiers.collect::<Vec<_>>())
        };
        let may_be_module = text.contains("import") || text.contains("export ");
        let read = || parse(false).map(Some).or_else(|| parse(true).map(|_| None));
        let read = || with_stack(&text, read).flatten();
        let Some(specifiers) = (may_be_module && levels(&text) <= MAX_LEVELS).then(read).flatten()
        else {
            return Some(Arc::default());
        };
        let folder = file.parent()?;
        let package = self.find(file.to_str()?, folder, Via::Import, Style::Node).ok()?;
        let is_declared =
            package.package_json().and_then(|it| it.r#type()) == Some(PackageType::Module);
        if !is_declared && !has_extension(file, &["mjs"]) {
            return None;
        }
        let mut files = Vec::new();
        for specifier in specifiers? {
            let target = self.locate(&specifier, file, Via::Import);
            let in_node = self.find(&specifier, folder, Via::Import, Style::Node).ok();
            let lacks_attribute = specifier.ends_with(".json") && !text.contains("type:");
            if target.file.as_deref() != in_node.as_ref().map(|found| found.path())
                || target.unbuilt.is_some()
                || lacks_attribute
            {
                return None;
            }
            files.extend(target.file);
        }
        Some(files.into())
    }

    pub(super) fn compiled(&self, file: &Path) -> Result<Arc<Compiled>, Problem> {
        self.compiled.get(&file.to_owned(), || self.compile(file).map(Arc::new))
    }

    fn compile(&self, file: &Path) -> Result<Compiled, Problem> {
        let path = self.shown(file);
        let problem = |message, unsupported| Problem { message, unsupported };
        let bytes = fs::read(file).map_err(|error| problem(format!("{path}: {error}"), false))?;
        let (text, config) = (String::from_utf8_lossy(&bytes), self.compiler_options(file));
        // `<T>a` is a cast in a `.ts` file.
        let has_jsx = !has_extension(file, &["ts", "mts", "cts"]);
        let source_type = SourceType::mjs().with_typescript(is_typescript(file)).with_jsx(has_jsx);
        let compile = || {
            let transformed = transform(&text, source_type, Goal::Module, &config)?;
            Ok((link(&transformed.code), transformed.lines))
        };
        let (linked, lines) = with_stack(&text, compile)
            .ok_or_else(|| problem(format!("{path} is nested too deeply"), true))?
            .map_err(|Invalid { message, line }| {
                problem(format!("{message} ({path}:{line})"), false)
            })?;
        if linked.has_decorators {
            return Err(problem(
                format!("{} ({path})", crate::engine::shipped::node::DECORATORS),
                true,
            ));
        }
        let imports = linked.specifiers.iter().map(|it| self.target(it, file, Via::Import));
        let is_eager = linked.awaits || linked.has_effects && !self.disclaims_effects(file);
        Ok(Compiled { imports: imports.collect(), linked, lines, is_eager })
    }

    /// Whether a file's package says `"sideEffects": false`, as it does for bundlers.
    fn disclaims_effects(&self, file: &Path) -> bool {
        let found = self.find(&file.to_string_lossy(), &self.root, Via::Import, Style::Node).ok();
        let package = found.as_ref().and_then(|found| found.package_json());
        package.is_some_and(|it| matches!(it.side_effects(), Some(SideEffects::Bool(false))))
    }

    /// The modules that must run before `root` does, in the order in which Node would run them.
    /// Those that only define names are left out, so a document pays only for what it uses.
    pub(super) fn effects(&self, root: &Path) -> Vec<Target> {
        let (mut found, mut seen) = (Vec::new(), HashSet::from([root.to_owned()]));
        // Each open module, with the index of its next import, and how it was reached.
        let mut open = Vec::from_iter(self.compiled(root).map(|module| (module, 0, None)));
        while let Some((module, next, reached_by)) = open.last_mut() {
            let Some(target) = module.imports.get(*next).cloned() else {
                found.extend(reached_by.take().filter(|_| module.is_eager));
                open.pop();
                continue;
            };
            *next += 1;
            match (target.kind, &target.file) {
                (Kind::Builtin, _) => {}
                (_, Some(file)) if !seen.insert(file.clone()) => {}
                (Kind::Source, Some(file)) if let Ok(module) = self.compiled(file) => {
                    open.push((module, 0, Some(target)));
                }
                _ => found.push(target),
            }
        }
        found
    }

    /// A module, with the names of each `export *` listed where they are known without running code.
    pub(super) fn describe<'a>(&self, file: &Path, module: &'a Compiled) -> Description<'a> {
        let Compiled { linked, imports, lines, .. } = module;
        let (mut reexports, mut stars) = (linked.reexports.clone(), Vec::new());
        for &index in &linked.stars {
            match self.names(&imports[index], file) {
                Some(names) => {
                    reexports.extend(names.into_iter().map(|it| (it.clone(), (index, Some(it)))));
                }
                None => stars.push(index),
            }
        }
        let Linked { ref code, awaits, is_commonjs: commonjs, .. } = *linked;
        Description {
            path: self.shown(file),
            code,
            lines,
            awaits,
            commonjs,
            imports,
            reexports,
            stars,
        }
    }

    /// The names that `export *` in `importer` takes from a module, if all come from ES source.
    fn names(&self, module: &Target, importer: &Path) -> Option<Vec<String>> {
        let (mut pending, mut names) = (vec![module.clone()], Vec::new());
        let mut seen = HashSet::from([importer.to_owned()]);
        while let Some(target) = pending.pop() {
            let file = target.file.filter(|_| target.kind == Kind::Source)?;
            let module = self.compiled(&file).ok().filter(|it| !it.linked.is_commonjs)?;
            if seen.insert(file) {
                let Linked { exports, reexports, stars, .. } = &module.linked;
                let own = exports.iter().chain(reexports.iter().map(|(name, _)| name));
                names.extend(own.filter(|name| *name != "default").cloned());
                pending.extend(stars.iter().map(|&index| module.imports[index].clone()));
            }
        }
        Some(names)
    }
}
