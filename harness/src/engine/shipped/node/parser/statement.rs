//! Describes each top-level statement of a syntax tree: its form, its names and its code to run.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashSet};
use std::ops::Not;

use oxc_ast::ast::{
    AssignmentTarget, BindingIdentifier, Declaration, ExportDefaultDeclarationKind as Exported,
    Expression, ImportDeclaration, ImportDeclarationSpecifier as Specifier, Program,
    Statement as Node, VariableDeclaration,
};
use oxc_ast_visit::Visit;
use oxc_semantic::{Scoping, SemanticBuilder};
use oxc_span::{GetSpan, Span};
use serde::Serialize;

use super::rewrite::{Rewriter, bound_names};
use crate::engine::shipped::node::holds_print;
use crate::model::{self, StatementKind};

/// A top-level statement, ready to run. `compile.js` describes the fields that it is sent.
#[derive(Default, Serialize)]
pub(in crate::engine::shipped::node) struct Statement {
    pub(super) form: Form,
    pub source: String,
    pub line: usize,
    pub code: String,
    pub declared: Vec<String>,
    pub vars: Vec<String>,
    pub uses: Vec<String>,
    #[serde(skip_serializing_if = "Not::not")]
    pub prints: bool,
    #[serde(skip_serializing_if = "Not::not")]
    pub awaits: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unsupported: Option<&'static str>,
    #[serde(skip_serializing_if = "Not::not")]
    pub modular: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) import: Option<Import>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) pattern: Option<Pattern>,
    /// `a` and `b` in `a = b = 1`.
    #[serde(skip)]
    pub assigned: Vec<String>,
    /// The module that the statement does nothing but load.
    #[serde(skip)]
    pub module: Option<String>,
    #[serde(skip)]
    pub(super) chain: ChainStart,
    /// Whether it is known to have syntax that Node 20 lacks.
    #[serde(skip)]
    pub needs_transform: bool,
    #[serde(skip)]
    pub has_jsx: bool,
    #[serde(skip)]
    pub has_decorators: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Form {
    Import,
    Variables,
    Function,
    /// Also TypeScript's `enum` and `namespace`.
    Class,
    Expression,
    Loop,
    /// Any other statement, such as `if`, `try` or `throw`.
    Branch,
    /// Nothing to run, as in `export {a}` or `type A = B`.
    #[default]
    Empty,
    Unparsed,
}

#[derive(Serialize)]
pub(super) struct Import {
    attributes: BTreeMap<String, String>,
    specifier: String,
    /// The export for each declared name. `*` is the whole module.
    exports: Vec<String>,
}

/// The last declarator of a statement, if that destructures.
#[derive(Serialize)]
pub(super) struct Pattern {
    names: Vec<String>,
    array: bool,
    /// The statement's code, changed to store the whole value in `$semeq.held`.
    pub holding: String,
}

/// What a step such as `.map(f)` needs to know of the statement that it continues.
#[derive(Clone, Default)]
pub(super) struct ChainStart {
    /// What receives the chain's value, as in `const a = `.
    target: String,
    awaited: bool,
}

impl ChainStart {
    /// Code that applies the rest of a chain to the value so far, which is in `$semeq.held`.
    pub fn continued_by(&self, rest: &str) -> String {
        let method = rest.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').nth(1);
        let needs_promise = self.awaited && matches!(method, Some("then" | "catch" | "finally"));
        let value =
            if needs_promise { "await Promise.resolve($semeq.held)" } else { "$semeq.held" };
        [&self.target, value, rest].concat()
    }
}

pub(super) fn read<'a>(program: &'a Program<'a>, find_uses: bool) -> Vec<Statement> {
    let text = program.source_text;
    let scoping = LazyCell::new(|| SemanticBuilder::new().build(program).semantic.into_scoping());
    // The strings that code starts with are directives to oxc, and are not in the body.
    let strings = program.directives.iter().map(|string| {
        let statement = Statement::new(Form::Expression, &text[string.span]);
        (string.span, Statement { code: text[string.expression.span].into(), ..statement })
    });
    let nodes = program.body.iter().filter(|node| !matches!(node, Node::EmptyStatement(_)));
    let others = nodes.map(|node| {
        let mut rewriter = Rewriter::new(text);
        rewriter.visit_statement(node);
        let mut statement = Statement::of(node, &mut rewriter);
        if find_uses && statement.form != Form::Empty {
            let has_locals = rewriter.bindings > statement.declared.len();
            statement.uses = statement.free_names(&rewriter, has_locals.then(|| &*scoping));
        }
        // In `@a export class B {}`, the decorators are outside the node.
        let start = rewriter.decorated.unwrap_or(u32::MAX).min(node.span().start);
        let decorators = &text[Span::new(start, node.span().start)];
        statement.source.insert_str(0, decorators);
        statement.code.insert_str(0, decorators);
        (Span::empty(start), statement)
    });
    let (mut line, mut counted) = (1, 0);
    let with_line = |(span, statement): (Span, Statement)| {
        line += text[Span::new(counted, span.start)].matches('\n').count();
        counted = span.start;
        Statement { line, ..statement }
    };
    strings.chain(others).map(with_line).collect()
}

impl Statement {
    pub(super) fn new(form: Form, source: &str) -> Self {
        Self {
            form,
            source: source.into(),
            line: 1,
            prints: holds_print(source),
            ..Self::default()
        }
    }

    pub fn affects_block(&self) -> bool {
        self.modular || !self.declared.is_empty() || !self.vars.is_empty()
    }

    /// The statement with one of its names, if it declares that.
    pub fn binding_only(mut self, name: &str) -> Option<Self> {
        let at = self.declared.iter().position(|declared| declared == name)?;
        if let Some(import) = &mut self.import {
            import.exports = vec![import.exports.swap_remove(at)];
        }
        Some(Self { declared: vec![name.to_owned()], pattern: None, ..self })
    }

    pub fn into_model(self) -> model::Statement {
        let binds = [self.declared, self.assigned].concat();
        let kind = match self.module {
            _ if binds.is_empty() => StatementKind::Other,
            Some(module) if is_url(&module) => StatementKind::Other,
            Some(_) => StatementKind::Import,
            None => StatementKind::Declaration,
        };
        model::Statement { code: self.source, line: self.line, binds, uses: self.uses, kind }
    }

    fn of(node: &Node<'_>, rewriter: &mut Rewriter<'_>) -> Self {
        let mut this = Self {
            modular: node.is_module_declaration(),
            needs_transform: rewriter.needs_transform,
            has_jsx: rewriter.has_jsx,
            has_decorators: rewriter.decorated.is_some(),
            awaits: rewriter.awaits,
            vars: std::mem::take(&mut rewriter.vars),
            ..Self::new(Form::Empty, &rewriter.text[node.span()])
        };
        this.form = match node {
            Node::ImportDeclaration(import) => this.read_import(import),
            Node::ExportDeclaration(it) => this.read_declaration(&it.declaration, rewriter),
            _ if let Some(it) = node.as_declaration() => this.read_declaration(it, rewriter),
            Node::ExportDefaultDeclaration(export) => match &export.declaration {
                Exported::FunctionDeclaration(it) => this.declare(it.id.as_ref(), Form::Function),
                Exported::ClassDeclaration(it) => this.declare(it.id.as_ref(), Form::Class),
                Exported::TSInterfaceDeclaration(_) => Form::Empty,
                _ => Form::Expression,
            },
            _ if this.modular => Form::Empty,
            Node::ExpressionStatement(it) => match &it.expression {
                // A type on a line of its own, as in `Keys<typeof a>;`.
                Expression::TSInstantiationExpression(_) => Form::Empty,
                value => this.read_expression(value),
            },
            _ if node.is_iteration_statement() => Form::Loop,
            _ => Form::Branch,
        };
        if this.form == Form::Branch && this.awaits {
            rewriter.keep_result();
        }
        this.code = match node {
            _ if matches!(this.form, Form::Empty | Form::Import) => String::new(),
            Node::ExportDeclaration(export) => rewriter.code(export.declaration.span()),
            Node::ExportDefaultDeclaration(export) => rewriter.code(export.declaration.span()),
            // The scope of a top-level `using` is the whole document, so nothing is disposed of.
            Node::VariableDeclaration(it) if it.kind.is_using() => {
                let start = it.declarations.first().map_or(it.span.end, |first| first.span.start);
                format!("const {}", rewriter.code(Span::new(start, it.span.end)))
            }
            Node::ExpressionStatement(statement) => rewriter.code(statement.expression.span()),
            _ => rewriter.code(node.span()),
        };
        this
    }

    /// Notes the name of a function or a class. One with no name is an expression.
    fn declare(&mut self, name: Option<&BindingIdentifier<'_>>, form: Form) -> Form {
        self.declared.extend(name.map(|id| id.name.to_string()));
        if name.is_some() { form } else { Form::Expression }
    }

    fn read_declaration(&mut self, node: &Declaration<'_>, rewriter: &Rewriter<'_>) -> Form {
        match node {
            _ if node.is_type() || node.declare() => Form::Empty,
            Declaration::VariableDeclaration(variables) => self.read_variables(variables, rewriter),
            // The signature of an overload.
            Declaration::FunctionDeclaration(function) if function.body.is_none() => Form::Empty,
            Declaration::FunctionDeclaration(_) => self.declare(node.id(), Form::Function),
            _ => self.declare(node.id(), Form::Class),
        }
    }

    fn read_import(&mut self, node: &ImportDeclaration<'_>) -> Form {
        if node.import_kind.is_type() {
            return Form::Empty;
        }
        let mut exports = Vec::new();
        for specifier in node.specifiers.iter().flatten() {
            exports.push(match specifier {
                Specifier::ImportSpecifier(it) if it.import_kind.is_type() => continue,
                Specifier::ImportSpecifier(it) => it.imported.name().to_string(),
                Specifier::ImportDefaultSpecifier(_) => "default".into(),
                Specifier::ImportNamespaceSpecifier(_) => "*".into(),
            });
            self.declared.push(specifier.local().name.to_string());
        }
        let entries = node.with_clause.iter().flat_map(|clause| &clause.with_entries);
        let attributes = entries.map(|it| (it.key.as_arena_str().into(), it.value.value.into()));
        let specifier = node.source.value.to_string();
        self.module = Some(specifier.clone());
        self.import = Some(Import { attributes: attributes.collect(), specifier, exports });
        Form::Import
    }

    fn read_variables(&mut self, node: &VariableDeclaration<'_>, rewriter: &Rewriter<'_>) -> Form {
        self.declared = node.declarations.iter().flat_map(bound_names).collect();
        if let Some(last) = node.declarations.last()
            && let Some(value) = &last.init
        {
            let target = format!("{} {} = ", node.kind.as_str(), &rewriter.text[last.id.span()]);
            self.chain = ChainStart { target, awaited: is_await(value) };
            self.module = loaded_module(value).filter(|_| node.declarations.len() == 1);
            self.pattern = last.id.is_destructuring_pattern().then(|| {
                let before = rewriter.code(Span::new(node.span.start, value.span().start));
                let holding = format!("{before}$semeq.held = {}", rewriter.code(value.span()));
                Pattern { names: bound_names(last), array: last.id.is_array_pattern(), holding }
            });
        }
        Form::Variables
    }

    fn read_expression(&mut self, mut value: &Expression<'_>) -> Form {
        while let Expression::AssignmentExpression(assignment) = value
            && assignment.operator.is_assign()
            && let AssignmentTarget::AssignmentTargetIdentifier(target) = &assignment.left
        {
            self.assigned.push(target.name.to_string());
            self.chain.target.extend([target.name.as_str(), " = "]);
            value = &assignment.right;
        }
        self.chain.awaited = is_await(value);
        self.module = loaded_module(value);
        Form::Expression
    }

    /// The names that the statement needs from outside, each once, in the order of the text.
    /// `scoping` is needed only if the statement has local names.
    fn free_names(&self, rewriter: &Rewriter<'_>, scoping: Option<&Scoping>) -> Vec<String> {
        let own = self.declared.iter().chain(&self.vars).map(String::as_str);
        let mut seen: HashSet<&str> = own.chain(["arguments"]).collect();
        // The first references in `a = b = 1` are the targets, which are not read.
        let references = rewriter.references.iter().skip(self.assigned.len());
        let free = references.filter(|reference| {
            let is_local = scoping.is_some_and(|scoping| {
                let id = reference.reference_id.get();
                let symbol = id.and_then(|id| scoping.get_reference(id).symbol_id());
                symbol.is_some_and(|it| scoping.symbol_scope_id(it) != scoping.root_scope_id())
            });
            !is_local && seen.insert(reference.name.as_str())
        });
        free.map(|reference| reference.name.to_string()).collect()
    }
}

fn is_await(value: &Expression<'_>) -> bool {
    matches!(value, Expression::AwaitExpression(_))
}

/// `a` in `require('a')`, `require('a').b` or `await import('a')`.
fn loaded_module(value: &Expression<'_>) -> Option<String> {
    match value {
        Expression::StaticMemberExpression(member) => loaded_module(&member.object),
        Expression::CallExpression(call) => Some(call.common_js_require()?.value.to_string()),
        Expression::AwaitExpression(awaited) => loaded_module(&awaited.argument),
        Expression::ImportExpression(import) => match &import.source {
            Expression::StringLiteral(specifier) => Some(specifier.value.to_string()),
            _ => None,
        },
        _ => None,
    }
}

/// Whether a specifier is one that the adapter never loads, such as `https://a` or `npm:a`.
fn is_url(specifier: &str) -> bool {
    let scheme = specifier.split_once(':').map_or("", |(scheme, _)| scheme);
    let is_scheme = scheme.len() > 1 && scheme.chars().all(|c| c.is_ascii_alphabetic() || c == '+');
    specifier.starts_with("//") || is_scheme && !["node", "data", "file"].contains(&scheme)
}
