//! Rewrites an ES module as the body of a function, which `loader.js` runs.
//!
//! Node 20 can load code that is not on disk only through hooks on a second thread, which take
//! longer to start than Node itself. The function keeps what makes it a module: strict mode, live
//! bindings, hoisted exports, `import.meta` and top-level `await`.
//!
//! ```text
//! import {a} from './a';         $semeqExport([["b", () => b]]);
//! export const b = a + 1;        const b = (0, $semeqImport(0)["a"]) + 1;
//! ```

use std::collections::HashMap;

use oxc_allocator::Allocator;
use oxc_ast::AstKind;
use oxc_ast::ast::{
    Declaration, ExportDefaultDeclaration, ExportDefaultDeclarationKind as Exported, Expression,
    IdentifierReference, ImportDeclaration, ImportDeclarationSpecifier as Specifier, Statement,
};
use oxc_ast_visit::Visit;
use oxc_ecmascript::GlobalContext;
use oxc_ecmascript::side_effects::{
    MayHaveSideEffects, MayHaveSideEffectsContext, PropertyReadSideEffects,
};
use oxc_semantic::{Scoping, SemanticBuilder, SymbolId};
use oxc_span::{GetSpan, SourceType, Span};
use serde_json::json;

/// The variable that holds a default export which has no name.
const DEFAULT: &str = "$semeqDefault";

#[derive(Default)]
pub(super) struct Linked {
    /// It has the same lines as the module.
    pub code: String,
    /// What it imports or exports from, in order.
    pub specifiers: Vec<String>,
    /// The names that it exports from its own code.
    pub exports: Vec<String>,
    pub reexports: Vec<(String, Imported)>,
    /// The index of the specifier of each `export *`.
    pub stars: Vec<usize>,
    pub awaits: bool,
    /// Whether running it may do more than define its own names.
    pub has_effects: bool,
    pub has_decorators: bool,
    /// Whether it has no export, and uses `module` or `exports`, as after TypeScript's `export =`.
    pub is_commonjs: bool,
}

/// The index of a specifier, and one of that module's exports, or else its whole namespace.
pub(super) type Imported = (usize, Option<String>);

/// `code` is what oxc has printed, so it parses, and each of its statements ends with a semicolon.
pub(super) fn link(code: &str) -> Linked {
    let allocator = Allocator::default();
    let program = oxc_parser::Parser::new(&allocator, code, SourceType::mjs()).parse().program;
    let scoping = SemanticBuilder::new().build(&program).semantic.into_scoping();
    let mut linker = Linker { scoping, ..Linker::default() };
    // An import may stand below its first use.
    program.body.iter().for_each(|statement| linker.read_source(statement));
    program.body.iter().for_each(|statement| linker.read_code(statement));

    let Linker { mut linked, mut edits, locals, scoping, .. } = linker;
    let is_free =
        |name| scoping.root_unresolved_references().keys().any(|key| key.as_str() == name);
    linked.is_commonjs = locals.is_empty()
        && linked.reexports.is_empty()
        && linked.stars.is_empty()
        && (is_free("module") || is_free("exports"));
    let getters = locals.iter().map(|(name, local)| format!("[{}, () => {local}],", json!(name)));
    linked.code = format!("$semeqExport([{}]);", String::from_iter(getters));
    linked.exports = locals.into_iter().map(|(name, _)| name).collect();
    edits.sort_by_key(|(span, _)| (span.start, span.end));
    let mut done = 0;
    for (span, text) in edits {
        let line_breaks = "\n".repeat(code[span].matches('\n').count());
        linked.code.extend([&code[Span::new(done, span.start)], &text, &line_breaks]);
        done = span.end;
    }
    linked.code.push_str(&code[done as usize..]);
    linked
}

#[derive(Default)]
struct Linker {
    scoping: Scoping,
    linked: Linked,
    imports: HashMap<SymbolId, Imported>,
    /// Each export of its own code, and the variable that holds it.
    locals: Vec<(String, String)>,
    edits: Vec<(Span, String)>,
    /// How many functions enclose the current node.
    depth: usize,
}

impl Linker {
    /// Takes out a statement that names another module.
    fn read_source(&mut self, statement: &Statement<'_>) {
        let index = self.linked.specifiers.len();
        let source = match statement {
            Statement::ImportDeclaration(import) => {
                self.read_import(import, index);
                &import.source
            }
            Statement::ExportFromDeclaration(export) => {
                self.linked.reexports.extend(export.specifiers.iter().map(|it| {
                    (it.exported.name().to_string(), (index, Some(it.local.name().to_string())))
                }));
                &export.source
            }
            Statement::ExportAllDeclaration(export) => {
                match &export.exported {
                    Some(name) => self.linked.reexports.push((name.name().into(), (index, None))),
                    None => self.linked.stars.push(index),
                }
                &export.source
            }
            _ => return,
        };
        self.linked.specifiers.push(source.value.to_string());
        self.edits.push((statement.span(), String::new()));
    }

    fn read_import(&mut self, import: &ImportDeclaration<'_>, index: usize) {
        for specifier in import.specifiers.iter().flatten() {
            let export = match specifier {
                Specifier::ImportSpecifier(it) => Some(it.imported.name().to_string()),
                Specifier::ImportDefaultSpecifier(_) => Some("default".into()),
                Specifier::ImportNamespaceSpecifier(_) => None,
            };
            self.imports.insert(specifier.local().symbol_id(), (index, export));
        }
    }

    fn read_code(&mut self, statement: &Statement<'_>) {
        self.linked.has_effects |= match statement {
            Statement::ExportDeclaration(export) => {
                self.export_declared(&export.declaration);
                let keyword = Span::new(export.span.start, export.declaration.span().start);
                self.edits.push((keyword, String::new()));
                export.declaration.may_have_side_effects(self)
            }
            Statement::ExportDefaultDeclaration(export) => {
                self.export_default(export);
                match &export.declaration {
                    Exported::ClassDeclaration(class) => class.may_have_side_effects(self),
                    other => other.as_expression().is_some_and(|it| it.may_have_side_effects(self)),
                }
            }
            Statement::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    let (name, local) = (specifier.exported.name().into(), specifier.local.name());
                    let symbol = self.scoping.get_root_binding(local.into());
                    match symbol.and_then(|symbol| self.imports.get(&symbol)) {
                        Some(imported) => self.linked.reexports.push((name, imported.clone())),
                        None => self.locals.push((name, local.into())),
                    }
                }
                return self.edits.push((export.span, String::new()));
            }
            _ if statement.is_module_declaration() => return,
            _ => statement.may_have_side_effects(self),
        };
        self.visit_statement(statement);
    }

    fn export_declared(&mut self, declaration: &Declaration<'_>) {
        let mut ids = Vec::from_iter(declaration.id());
        if let Declaration::VariableDeclaration(variables) = declaration {
            ids.extend(
                variables.declarations.iter().flat_map(|it| it.id.get_binding_identifiers()),
            );
        }
        self.locals.extend(ids.iter().map(|id| (id.name.to_string(), id.name.to_string())));
    }

    fn export_default(&mut self, export: &ExportDefaultDeclaration<'_>) {
        let id = match &export.declaration {
            Exported::FunctionDeclaration(function) => function.id.as_ref(),
            Exported::ClassDeclaration(class) => class.id.as_ref(),
            _ => None,
        };
        let value = export.declaration.span();
        let keywords = Span::new(export.span.start, value.start);
        self.locals.push(("default".into(), id.map_or(DEFAULT, |id| id.name.as_str()).into()));
        if id.is_some() {
            return self.edits.push((keywords, String::new()));
        }
        // As a property's value, an anonymous function is named `default`, as it is in a module.
        self.edits.push((keywords, format!("const {DEFAULT} = ({{default: ")));
        self.edits.push((Span::new(value.end, export.span.end), "}).default;".into()));
    }

    fn symbol_of(&self, reference: &IdentifierReference<'_>) -> Option<SymbolId> {
        self.scoping.get_reference(reference.reference_id.get()?).symbol_id()
    }

    fn import_of(&self, reference: &IdentifierReference<'_>) -> Option<&Imported> {
        self.imports.get(&self.symbol_of(reference)?)
    }
}

impl<'a> Visit<'a> for Linker {
    fn enter_node(&mut self, kind: AstKind<'a>) {
        let (span, text) = match kind {
            AstKind::IdentifierReference(name) if let Some((at, export)) = self.import_of(name) => {
                let member = export.as_ref().map_or(String::new(), |it| format!("[{}]", json!(it)));
                // The comma keeps the namespace from being the `this` of a call.
                (name.span, format!("(0, $semeqImport({at}){member})"))
            }
            AstKind::ObjectProperty(property)
                if property.shorthand
                    && let Expression::Identifier(name) = &property.value
                    && self.import_of(name).is_some() =>
            {
                (Span::empty(name.span.start), format!("{}: ", name.name))
            }
            AstKind::ImportExpression(call) => (Span::empty(call.span.start), "$semeq.".into()),
            AstKind::ImportMeta(meta) => (meta.span, "$semeq.meta".into()),
            _ => {
                self.depth += usize::from(kind.is_function_like());
                self.linked.has_decorators |= matches!(kind, AstKind::Decorator(_));
                self.linked.awaits |= self.depth == 0
                    && (matches!(kind, AstKind::AwaitExpression(_))
                        || matches!(kind, AstKind::ForOfStatement(head) if head.r#await));
                return;
            }
        };
        self.edits.push((span, text));
    }

    fn leave_node(&mut self, kind: AstKind<'a>) {
        self.depth -= usize::from(kind.is_function_like());
    }
}

impl GlobalContext<'_> for Linker {
    fn is_global_reference(&self, reference: &IdentifierReference<'_>) -> bool {
        self.symbol_of(reference).is_none()
    }
}

impl MayHaveSideEffectsContext<'_> for Linker {
    fn annotations(&self) -> bool {
        true
    }

    fn manual_pure_functions(&self, _: &Expression<'_>) -> bool {
        false
    }

    fn property_read_side_effects(&self) -> PropertyReadSideEffects {
        PropertyReadSideEffects::All
    }

    fn unknown_global_side_effects(&self) -> bool {
        true
    }
}
