//! Lowers statements and declarations.

use swc_common::Spanned;
use swc_ecma_ast as ast;

use super::Builder;
use super::doc_comments::Doc;
use super::patterns::Target;
use super::scopes::ScopeKind;
use crate::memory;
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax::{self, Role};

impl Builder<'_> {
    /// The statements of a function or script.
    pub(super) fn body(&mut self, statements: &mut Vec<ast::Stmt>) {
        let mut directives = statements
            .iter()
            .map_while(|statement| statement.as_expr()?.expr.as_lit()?.as_str()?.raw.as_deref());
        if directives.any(|raw| matches!(raw, "'use strict'" | "\"use strict\"")) {
            self.set_flag(FunctionFlags::STRICT, true);
            self.check_strict_parameters();
        }
        let ends_in_expression = statements.last().is_some_and(ast::Stmt::is_expr);
        let ends_in_switch = statements.last().is_some_and(|it| matches!(it, ast::Stmt::Switch(_)));
        self.set_flag(FunctionFlags::ENDS_IN_SWITCH, ends_in_switch);
        let outer_returned = std::mem::replace(&mut self.has_return, false);
        self.statements(statements);
        let runs_off_the_end = self.exit.is_some();
        self.set_flag(FunctionFlags::NEVER_RETURNS, !runs_off_the_end && !self.has_return);
        if runs_off_the_end {
            self.set_flag(FunctionFlags::MAY_RETURN_NOTHING, true);
        }
        self.has_return = outer_returned;
        self.model.functions[self.function].last_dropped =
            self.dropped.filter(|_| ends_in_expression);
    }

    pub(super) fn statements(&mut self, statements: &mut Vec<ast::Stmt>) {
        let outer = self.region;
        let mut statements = statements.drain(..);
        while let Some(mut statement) = statements.next() {
            if let Some(later) = statements.as_slice().get(1) {
                read_ahead(later);
            }
            let is_hoisted = matches!(statement, ast::Stmt::Decl(ast::Decl::Fn(_)));
            let first = self.model.nodes.next_id();
            let is_unreachable = self.exit.is_none() && !is_hoisted;
            let known = self.model.unreachable.len();
            self.statement(&mut statement);
            if is_unreachable {
                self.model.unreachable.truncate(known);
                self.model.unreachable.push((first, self.model.nodes.next_id()));
            }
        }
        self.close_regions(outer);
    }

    pub(super) fn block(&mut self, block: &mut ast::BlockStmt) {
        self.open_scope(ScopeKind::Block);
        self.statements(&mut block.stmts);
        self.close_scope();
    }

    /// May leave a region open, for the code after an early exit. The enclosing list closes it.
    pub(super) fn statement(&mut self, statement: &mut ast::Stmt) {
        use ast::Stmt;
        self.check_bodies(statement);
        let outer = self.region;
        match statement {
            Stmt::Expr(statement) => self.expression_statement(statement),
            Stmt::Decl(declaration) => {
                let doc = self.doc_before(declaration.span());
                self.declaration(declaration, doc);
            }
            Stmt::Return(statement) => {
                self.has_return = true;
                match &mut statement.arg {
                    Some(value) => {
                        let value = self.root(value, Usage::Returned, NodeRole::Returned);
                        self.returns.push(value);
                    }
                    None => self.set_flag(FunctionFlags::MAY_RETURN_NOTHING, true),
                }
                self.leave();
            }
            Stmt::If(statement) => return self.if_statement(statement),
            Stmt::Block(block) => self.block(block),
            Stmt::Throw(statement) => {
                self.set_flag(FunctionFlags::THROWS, true);
                self.expression(&mut statement.arg, Usage::Thrown);
                self.leave();
            }
            Stmt::Break(ast::BreakStmt { label, .. })
            | Stmt::Continue(ast::ContinueStmt { label, .. }) => {
                let label = label.as_ref().map(|label| self.intern(&label.sym));
                self.jump(label, statement.is_continue_stmt());
            }
            Stmt::Try(statement) => self.try_statement(statement),
            Stmt::Switch(statement) => self.switch_statement(statement),
            Stmt::For(_) | Stmt::ForIn(_) | Stmt::ForOf(_) | Stmt::While(_) | Stmt::DoWhile(_) => {
                self.loop_statement(statement);
            }
            Stmt::With(ast::WithStmt { obj, body, .. }) => {
                self.set_flag(FunctionFlags::OPAQUE, true);
                self.value(obj);
                self.open_region(RegionKind::With);
                self.statement(body);
            }
            Stmt::Labeled(statement) => {
                if statement.label.sym == "$" && self.role == Role::Svelte {
                    self.reactive_statement(statement);
                } else if !self.markup_value(statement) {
                    self.labelled_statement(statement);
                }
            }
            Stmt::Debugger(_) => self.set_flag(FunctionFlags::OPAQUE, true),
            Stmt::Empty(_) => {}
        }
        self.close_regions(outer);
    }

    fn expression_statement(&mut self, statement: &mut ast::ExprStmt) {
        let tests_types = self.expects_type_error(statement.span);
        // A comment before a parenthesis is a cast, which the parenthesis takes.
        let is_cast = self.has_comment_before(statement.span)
            && self.text.as_bytes().get(syntax::span(statement.span).start as usize) == Some(&b'(');
        let doc = if is_cast { None } else { self.doc_before(statement.span) };
        let node = self.root(&mut statement.expr, Usage::Statement, NodeRole::Statement);
        self.dropped = Some(node);
        match self.model[node].expr {
            Expr::Assign { target, value, .. } => {
                if statement.expr.is_assign() {
                    self.note_declarable(target);
                }
                if let Some(annotation) = doc.and_then(|doc| self.document(doc, value)) {
                    self.model.annotated_members.push((target, annotation));
                }
            }
            // A bare read is there for its getter.
            Expr::Member { .. } | Expr::Index { .. } | Expr::Unary { op: UnaryOp::Void, .. } => {
                self.set_flag(FunctionFlags::OPAQUE, true);
            }
            Expr::Call(call) => {
                self.model.calls[call].starts_statement =
                    self.model[node].span.start == syntax::span(statement.span).start;
                self.model.calls[call].tests_types = tests_types;
                if self.is_process_exit(self.model[call].callee) {
                    self.leave();
                }
            }
            _ => {}
        }
    }

    fn is_process_exit(&self, callee: NodeId) -> bool {
        matches!(self.model[callee].expr, Expr::Member { object, name, .. }
            if self.model.names.is(name, "exit") && self.model.last_name(object) == Some("process"))
    }

    pub(super) fn note_declarable(&mut self, target: NodeId) {
        if matches!(self.model[target].expr, Expr::Name { name, .. } if !self.is_declared(name)) {
            self.model.statement_targets.push(target);
        }
    }

    pub(super) fn declaration(&mut self, declaration: &mut ast::Decl, doc: Option<Doc>) {
        match declaration {
            ast::Decl::Var(variables) => self.variables(variables, doc),
            ast::Decl::Fn(ast::FnDecl { ident, function, .. }) => {
                let node = self.function_declaration(ident, function);
                doc.and_then(|doc| self.document(doc, node));
            }
            ast::Decl::Class(ast::ClassDecl { ident, class, .. }) => {
                let node = self.class_declaration(ident, class);
                doc.and_then(|doc| self.document(doc, node));
            }
            ast::Decl::Using(using) => {
                self.feature(Feature::Using, using.span);
                self.set_flag(FunctionFlags::OPAQUE, true);
                self.declarators(&mut using.decls, BindingKind::Const, doc);
            }
            ast::Decl::TsInterface(interface) => self.interface(interface),
            ast::Decl::TsTypeAlias(alias) => self.type_alias(alias),
            ast::Decl::TsEnum(enumeration) => self.enumeration(enumeration),
            ast::Decl::TsModule(namespace) => self.namespace(namespace),
        }
    }

    pub(super) fn variables(&mut self, variables: &mut ast::VarDecl, doc: Option<Doc>) {
        let kind = self.variable_kind(variables, Feature::Const);
        if variables.declare {
            // The value comes from elsewhere, and is not known to be `undefined`.
            for declarator in &mut variables.decls {
                let value = self.node(declarator.span, Expr::Unknown);
                if let ast::Pat::Ident(name) = &declarator.name {
                    let binding = self.bind(name, Some(value), kind);
                    self.model.bindings[binding].is_ambient = true;
                }
            }
            return;
        }
        self.declarators(&mut variables.decls, kind, doc);
    }

    pub(super) fn variable_kind(
        &mut self,
        variables: &ast::VarDecl,
        const_feature: Feature,
    ) -> BindingKind {
        let (kind, feature, keyword) = match variables.kind {
            ast::VarDeclKind::Var => return BindingKind::Var,
            ast::VarDeclKind::Let => (BindingKind::Let, Feature::Let, "let"),
            ast::VarDeclKind::Const => (BindingKind::Const, const_feature, "const"),
        };
        let start = syntax::span(variables.span).start;
        self.model.features.push((feature, Span::new(start, start + keyword.len() as u32)));
        kind
    }

    fn declarators(
        &mut self,
        declarators: &mut [ast::VarDeclarator],
        kind: BindingKind,
        mut doc: Option<Doc>,
    ) {
        for declarator in declarators {
            let doc = self.doc_before(declarator.span).or(doc.take());
            let value = declarator.init.as_mut().map(|init| self.value(init));
            let Some(doc) = doc else {
                self.pattern(&mut declarator.name, value, Target::Declare(kind));
                continue;
            };
            let subject = value.unwrap_or_else(|| self.node(declarator.span, Expr::Nothing));
            let annotation = self.document(doc, subject);
            match &mut declarator.name {
                ast::Pat::Ident(name) => {
                    let binding = self.bind(name, value, kind);
                    let known = &mut self.model.bindings[binding].annotation;
                    *known = known.or(annotation);
                }
                pattern => self.pattern(pattern, value, Target::Declare(kind)),
            }
        }
    }
}

/// A statement's outermost node was made last, so it lies beyond what the walk has been reading.
fn read_ahead(statement: &ast::Stmt) {
    match statement {
        ast::Stmt::Expr(statement) => memory::prefetch(&*statement.expr),
        ast::Stmt::Decl(ast::Decl::Fn(declaration)) => memory::prefetch(&*declaration.function),
        ast::Stmt::Decl(ast::Decl::Var(variables)) => memory::prefetch(&**variables),
        _ => {}
    }
}
