//! Lowers what only pages and components have: the code of their markup, and Svelte's `$:`.

use swc_ecma_ast as ast;

use super::Builder;
use super::scopes::ScopeKind;
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax::markup::PASSED_LABEL;
use crate::syntax::{Goal, Role, Script, all_names};

impl Builder<'_> {
    /// Markup runs after the scripts, and again at any time, so it is a function.
    pub(super) fn markup(&mut self, script: &mut Script, has_setup: bool) {
        self.end_client_scripts();
        if script.role != Role::Handlers {
            self.model.goal = Some(Goal::Module);
        }
        let first = self.model.nodes.next_id();
        self.model.markup = Some(Markup {
            role: script.role,
            first,
            first_binding: self.model.bindings.next_id(),
            has_setup,
        });
        // Its code is not in the order of the file, as the search for doc comments needs.
        self.comments = &[];
        let statements = match &mut script.program {
            ast::Program::Script(script) => std::mem::take(&mut script.body),
            ast::Program::Module(module) => {
                module.body.drain(..).filter_map(ast::ModuleItem::stmt).collect()
            }
        };
        // Svelte's scripts see the snippets at the top of the markup.
        let (mut snippets, mut rest): (Vec<_>, Vec<_>) =
            statements.into_iter().partition(|it| matches!(it, ast::Stmt::Decl(ast::Decl::Fn(_))));
        self.statements(&mut snippets);
        let flags = if script.role == Role::AstroMarkup {
            FunctionFlags::ASYNC
        } else {
            FunctionFlags::empty()
        };
        let function = self.open_function(Span::at(0), FunctionKind::Arrow, flags);
        self.set_flag(FunctionFlags::STRICT, script.role != Role::Handlers);
        self.statements(&mut rest);
        self.close_function(function);
        // Without `<script setup>`, a Vue template sees the instance and nothing of the module.
        self.detach_references(first, script.role == Role::VueTemplate && !has_setup);
    }

    /// Lowers a statement that stands for an expression in markup, and says whether it is one.
    pub(super) fn markup_value(&mut self, statement: &mut ast::LabeledStmt) -> bool {
        let is_value = self.role.is_markup() && statement.label.sym == PASSED_LABEL;
        let Some(value) = statement.body.as_mut_expr().filter(|_| is_value) else { return false };
        self.root(&mut value.expr, Usage::Used, NodeRole::Passed);
        true
    }

    pub(super) fn client_script(&mut self, script: &mut Script) {
        self.model.goal = Some(Goal::Module);
        self.first_client_node.get_or_insert(self.model.nodes.next_id());
        self.open_scope(ScopeKind::Function);
        let (text, span) = (self.text, script.variables);
        for name in all_names(&text[span.range()]) {
            let name = self.intern(name);
            self.declare(name, span, BindingKind::Implied(Implied::Unseen));
        }
        if script.goal == Goal::Module {
            self.open_scope(ScopeKind::Function);
            self.program(script);
            self.close_scope();
        } else {
            let function =
                self.open_function(Span::at(0), FunctionKind::Plain, FunctionFlags::empty());
            self.program(script);
            // The function is only a scope, so no `return` can have been lost in it.
            self.model.functions[self.function].last_dropped = None;
            self.close_function(function);
        }
        self.close_scope();
    }

    /// An Astro component's scripts run in the browser, out of reach of its front matter.
    pub(super) fn end_client_scripts(&mut self) {
        if let Some(first) = self.first_client_node.take() {
            self.model.client_scripts = Some((first, self.model.nodes.next_id()));
            self.detach_references(first, true);
        }
    }

    pub(super) fn reactive_statement(&mut self, statement: &mut ast::LabeledStmt) {
        let first = self.model.nodes.next_id();
        self.declare_reactive(&statement.body);
        self.labelled_statement(statement);
        if self.function == FunctionId::TOP_LEVEL {
            self.model.reactive_statements.push((first, self.model.nodes.next_id()));
        }
    }

    /// Svelte's `$: total = a + b` declares `total`.
    fn declare_reactive(&mut self, statement: &ast::Stmt) {
        let assignment =
            statement.as_expr().and_then(|statement| statement.expr.unwrap_parens().as_assign());
        let Some(assignment) = assignment else { return };
        for ident in super::patterns::bound_names(&assignment.left) {
            let name = self.intern(&ident.sym);
            if !self.is_declared(name) && !ident.sym.starts_with('$') {
                // This kind gives way to a real declaration further down.
                self.declare_ident(&ident, BindingKind::HoistedFunction);
            }
        }
    }
}
