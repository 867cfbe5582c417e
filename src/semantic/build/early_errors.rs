//! The standard's early errors that swc lets through and that need no more than their context.

use swc_ecma_ast as ast;

use super::Builder;
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax;

impl Builder<'_> {
    /// Runs last, because a constructor learns its class only when it has been lowered.
    pub(super) fn check_super_calls(&mut self) {
        for call in std::mem::take(&mut self.super_calls) {
            let Node { span, expr: Expr::Super(function) } = self.model[call] else { continue };
            let Function { kind, site, .. } = self.model[function];
            let is_derived =
                matches!(site, DefinitionSite::Member(class) if self.model[class].base.is_some());
            if kind != FunctionKind::Constructor || !is_derived {
                let message = "`super()` belongs in the constructor of a class that has `extends`";
                self.error(span, message.to_owned());
            }
        }
    }

    pub(super) fn check_static_name(&mut self, property: &Property) {
        let is_prototype = property.name.is_some_and(|name| &self.model[name] == "prototype");
        let is_computed = || self.text[property.key.range()].starts_with('[');
        // Declarations of built-in classes describe that property this way.
        if is_prototype && !is_computed() && !self.model.is_typescript {
            self.error(property.key, "a class cannot have a static `prototype`".to_owned());
        }
    }

    /// A name may be repeated only in a sloppy function's list of plain names.
    pub(super) fn check_repeated_parameter(&mut self) {
        let Some((_, span)) = self.repeated_parameter.filter(|&(of, _)| of == self.function) else {
            return;
        };
        let is_plain = |it: &Parameter| it.binding.is_some() && it.default.is_none() && !it.is_rest;
        if self.is_strict()
            || !self.model[self.model[self.function].parameters].iter().all(is_plain)
        {
            self.repeated_parameter = None;
            self.error(span, "an earlier parameter has the same name".to_owned());
        }
    }

    /// A `"use strict"` in a function's body also covers the parameters before it.
    pub(super) fn check_strict_parameters(&mut self) {
        self.check_repeated_parameter();
        let parameters = &self.model[self.model[self.function].parameters];
        let bindings = parameters.iter().filter_map(|parameter| parameter.binding);
        let names = bindings.map(|binding| {
            (self.model[self.model[binding].name].to_owned(), self.model[binding].span)
        });
        for (name, span) in names.collect::<Vec<_>>() {
            self.check_strict_name(&name, span);
        }
    }

    /// Sloppy code may repeat a function in a block, but only a plain one.
    pub(super) fn check_repeated_block_function(
        &mut self,
        binding: BindingId,
        node: NodeId,
        span: Span,
    ) {
        let special = FunctionFlags::ASYNC | FunctionFlags::GENERATOR;
        let is_special = |node: NodeId| matches!(self.model[node].expr, Expr::Function(it) if self.model[it].flags.intersects(special));
        let is_repeated =
            self.model[binding].init.is_some_and(|earlier| is_special(earlier) || is_special(node));
        if is_repeated && self.is_in_block() && !self.is_strict() && !self.model.is_typescript {
            self.redeclared(self.model[binding].name, span);
        }
    }

    pub(super) fn redeclared(&mut self, name: NameId, span: Span) {
        self.error(span, format!("`{}` is already declared in this scope", &self.model[name]));
    }

    /// It covers the function's own name too.
    pub(super) fn check_function_name(&mut self, name: &ast::Ident, function: NodeId) {
        if let Expr::Function(function) = self.model[function].expr
            && self.model[function].flags.contains(FunctionFlags::STRICT)
            && !self.is_strict()
        {
            self.check_strict_name(&name.sym, syntax::span(name.span));
        }
    }

    /// swc checks every target but that of `({ eval } = object)`.
    pub(super) fn check_shorthand_target(&mut self, name: &ast::Ident) {
        if matches!(&*name.sym, "eval" | "arguments") && self.is_strict() {
            self.check_strict_name(&name.sym, syntax::span(name.span));
        }
    }

    fn check_strict_name(&mut self, name: &str, span: Span) {
        if matches!(name, "eval" | "arguments" | "implements" | "interface" | "let" | "yield")
            || matches!(name, "package" | "private" | "protected" | "public" | "static")
        {
            self.error(span, format!("`{name}` cannot be bound or assigned in strict mode"));
        }
    }

    /// swc reports this only when the name has no parentheses around it.
    pub(super) fn check_delete(&mut self, written: &ast::Expr, operand: NodeId) {
        let Node { span, expr } = self.model[operand];
        if written.is_paren() && matches!(expr, Expr::Name { .. }) && self.is_strict() {
            self.error(span, "a variable cannot be deleted in strict mode".to_owned());
        }
    }

    /// A private name by itself is only the left side of `in`.
    pub(super) fn check_bare_private_name(&mut self, name: &ast::PrivateName) {
        let span = syntax::span(name.span);
        let after = self.text[span.end as usize..].trim_start();
        if !["in", "//", "/*"].iter().any(|next| after.starts_with(next)) {
            self.error(span, format!("`#{0}` needs an object, as in `this.#{0}`", name.name));
        }
    }

    pub(super) fn check_bodies(&mut self, statement: &ast::Stmt) {
        use ast::Stmt;
        let (body, other) = match statement {
            Stmt::If(it) => (&it.cons, it.alt.as_ref()),
            Stmt::For(ast::ForStmt { body, .. })
            | Stmt::ForIn(ast::ForInStmt { body, .. })
            | Stmt::ForOf(ast::ForOfStmt { body, .. })
            | Stmt::While(ast::WhileStmt { body, .. })
            | Stmt::DoWhile(ast::DoWhileStmt { body, .. })
            | Stmt::With(ast::WithStmt { body, .. }) => (body, None),
            _ => return,
        };
        for label in std::iter::once(body).chain(other).filter_map(|body| body.as_labeled()) {
            let labels = std::iter::successors(Some(label), |outer| outer.body.as_labeled());
            if labels.last().is_some_and(|last| matches!(*last.body, Stmt::Decl(ast::Decl::Fn(_))))
            {
                let message = "a labelled function here needs braces around it";
                self.error(syntax::span(label.label.span), message.to_owned());
            }
        }
    }
}
