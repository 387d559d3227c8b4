//! Rewrites a top-level statement so that it can run alone, inside a function.

use oxc_ast::AstKind;
use oxc_ast::ast::{
    IdentifierReference, TSType, TSTypeName, VariableDeclaration, VariableDeclarator,
};
use oxc_ast_visit::Visit;
use oxc_span::{GetSpan, Span};

/// Walks one statement, and collects its edits and the facts that need a walk.
#[derive(Default)]
pub(super) struct Rewriter<'a> {
    pub text: &'a str,
    edits: Vec<(Span, &'static str)>,
    /// How many functions enclose the current node.
    depth: usize,
    /// Where the expressions start that may give the statement its value.
    results: Vec<u32>,
    pub references: Vec<&'a IdentifierReference<'a>>,
    /// How many names are declared, at any depth.
    pub bindings: usize,
    /// The names that `var` declares outside functions.
    pub vars: Vec<String>,
    /// Whether there is an `await` outside functions.
    pub awaits: bool,
    /// Whether there is a type, JSX, a decorator or `using`.
    pub needs_transform: bool,
    pub has_jsx: bool,
    /// Where the first decorator starts.
    pub decorated: Option<u32>,
}

impl<'a> Rewriter<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, ..Self::default() }
    }

    /// Makes `if (a) { await b }` store its value, which `eval` cannot give for code that awaits.
    pub fn keep_result(&mut self) {
        let stores = self.results.iter().map(|&start| (Span::empty(start), "$semeqValue = "));
        self.edits.splice(..0, stores);
    }

    /// A part of the text, with the edits that start in it.
    pub fn code(&self, part: Span) -> String {
        let mut edits = self.edits.clone();
        edits.retain(|(span, _)| (part.start..part.end).contains(&span.start));
        edits.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut code, mut done) = (String::new(), part.start);
        for (span, replacement) in edits {
            code.extend([&self.text[Span::new(done, span.start)], replacement]);
            done = span.end;
        }
        code + &self.text[Span::new(done, part.end)]
    }

    /// Turns `var a = 1` into the assignment `0, a = 1`. The adapter declares `a` beforehand.
    fn rewrite_var(&mut self, declaration: &VariableDeclaration<'a>) {
        let start = declaration.span.start;
        let is_in_loop_head = self.text[..start as usize].trim_end().ends_with('(');
        self.edits.push((Span::sized(start, 3), if is_in_loop_head { "" } else { "0," }));
        // Otherwise `var a` and a next line of `[1].map(f)` would join into one expression.
        if !is_in_loop_head && !self.text[declaration.span].ends_with(';') {
            self.edits.push((Span::empty(declaration.span.end), ";"));
        }
        for declarator in &declaration.declarations {
            self.vars.extend(bound_names(declarator));
            if let Some(annotation) = &declarator.type_annotation {
                self.edits.push((Span::new(declarator.id.span().end, annotation.span.end), ""));
            }
        }
    }
}

pub(super) fn bound_names(declarator: &VariableDeclarator<'_>) -> Vec<String> {
    declarator.id.get_binding_identifiers().iter().map(|id| id.name.to_string()).collect()
}

fn is_function(kind: AstKind<'_>) -> bool {
    kind.is_function_like() || matches!(kind, AstKind::StaticBlock(_))
}

impl<'a> Visit<'a> for Rewriter<'a> {
    fn enter_node(&mut self, kind: AstKind<'a>) {
        self.has_jsx |= matches!(kind, AstKind::JSXElement(_) | AstKind::JSXFragment(_));
        self.needs_transform |= self.has_jsx
            || matches!(kind, AstKind::Decorator(_))
            || matches!(kind, AstKind::VariableDeclaration(it) if it.kind.is_using());
        match kind {
            AstKind::IdentifierReference(reference) => self.references.push(reference),
            AstKind::BindingIdentifier(_) | AstKind::TSEnumMember(_) => self.bindings += 1,
            AstKind::ImportExpression(call) => {
                self.edits.push((Span::empty(call.span.start), "$semeq."));
            }
            AstKind::ImportMeta(meta) => self.edits.push((meta.span, "$semeq.meta")),
            AstKind::Decorator(it) => self.decorated = self.decorated.or(Some(it.span.start)),
            _ if is_function(kind) => self.depth += 1,
            _ if self.depth > 0 => {}
            AstKind::AwaitExpression(_) => self.awaits = true,
            AstKind::ForOfStatement(head) => self.awaits |= head.r#await,
            AstKind::VariableDeclaration(it) if it.kind.is_var() => self.rewrite_var(it),
            AstKind::VariableDeclaration(it) => self.awaits |= it.kind.is_await(),
            AstKind::ExpressionStatement(it) => self.results.push(it.span.start),
            _ => {}
        }
    }

    fn leave_node(&mut self, kind: AstKind<'a>) {
        self.depth -= usize::from(is_function(kind));
        if let AstKind::TryStatement(statement) = kind
            && let Some(finally) = &statement.finalizer
        {
            self.results.retain(|&start| start < finally.span.start);
        }
    }

    // The names in a type are not used at run time, so these two do not descend.
    fn visit_ts_type(&mut self, _: &TSType<'a>) {
        self.needs_transform = true;
    }

    fn visit_ts_type_name(&mut self, _: &TSTypeName<'a>) {}
}
