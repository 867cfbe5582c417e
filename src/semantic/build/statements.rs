//! Lowers statements, and notes which code runs only under a condition.

use swc_common::Spanned;
use swc_ecma_ast as ast;

use super::Builder;
use super::doc_comments::Doc;
use super::patterns::Target;
use super::scopes::ScopeKind;
use crate::builtins::Shape;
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
        let outer_returned = std::mem::replace(&mut self.has_return, false);
        let outer_jumps = self.jumps;
        self.statements(statements);
        self.jumps = outer_jumps;
        self.set_flag(FunctionFlags::NEVER_RETURNS, self.exits && !self.has_return);
        self.has_return = outer_returned;
        self.model.functions[self.function].last_dropped =
            self.dropped.filter(|_| ends_in_expression);
    }

    fn statements(&mut self, statements: &mut Vec<ast::Stmt>) {
        let outer = self.region;
        let mut exits = false;
        let mut statements = statements.drain(..);
        while let Some(mut statement) = statements.next() {
            if let Some(later) = statements.as_slice().get(1) {
                read_ahead(later);
            }
            self.statement(&mut statement);
            exits |= self.exits;
        }
        self.exits = exits;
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
        self.exits = match statement {
            Stmt::Expr(statement) => self.expression_statement(statement),
            Stmt::Decl(declaration) => {
                let doc = self.doc_before(declaration.span());
                self.declaration(declaration, doc);
                false
            }
            Stmt::Return(statement) => {
                self.has_return = true;
                self.jumps += 1;
                if let Some(value) = &mut statement.arg {
                    let value = self.expression(value, Usage::Returned);
                    self.returns.push(value);
                }
                true
            }
            Stmt::If(statement) => self.if_statement(statement),
            Stmt::Block(block) => {
                self.block(block);
                self.exits
            }
            Stmt::Throw(statement) => {
                self.set_flag(FunctionFlags::THROWS, true);
                self.expression(&mut statement.arg, Usage::Thrown);
                true
            }
            Stmt::Break(_) => {
                self.jumps += 1;
                true
            }
            Stmt::Continue(_) => true,
            Stmt::Try(statement) => self.try_statement(statement),
            _ => {
                let (outer, jumps) = (self.region, self.jumps);
                let has_no_test = match statement {
                    Stmt::While(it) => {
                        it.test.as_lit().and_then(ast::Lit::as_bool).is_some_and(|it| it.value)
                    }
                    Stmt::For(it) => it.test.is_none(),
                    _ => false,
                };
                self.compound_statement(statement);
                if has_no_test && self.jumps == jumps {
                    self.set_flag(FunctionFlags::ENDLESS, true);
                }
                self.close_regions(outer);
                false
            }
        };
    }

    /// The statements that are taken to complete normally.
    fn compound_statement(&mut self, statement: &mut ast::Stmt) {
        use ast::Stmt;
        match statement {
            Stmt::For(statement) => self.for_statement(statement),
            Stmt::ForIn(ast::ForInStmt { left, right, body, .. }) => {
                self.for_each(left, right, body, |_| Expr::Kind(Shape::STRING));
            }
            Stmt::ForOf(ast::ForOfStmt { span, is_await, left, right, body }) => {
                let head = span.with_hi(right.span_hi());
                self.feature(
                    if *is_await { Feature::AsyncIteration } else { Feature::ForOf },
                    head,
                );
                if *is_await {
                    self.set_flag(FunctionFlags::AWAITS, true);
                }
                self.for_each(
                    left,
                    right,
                    body,
                    if *is_await { |_| Expr::Unknown } else { Expr::ElementOf },
                );
            }
            Stmt::While(ast::WhileStmt { test, body, .. }) => {
                self.open_region(RegionKind::Loop);
                let test = self.value(test);
                self.branch(body, test, true);
            }
            Stmt::DoWhile(ast::DoWhileStmt { test, body, .. }) => {
                self.open_region(RegionKind::Loop);
                self.statement(body);
                self.value(test);
            }
            Stmt::Switch(statement) => self.switch_statement(statement),
            Stmt::With(ast::WithStmt { obj, body, .. }) => {
                self.set_flag(FunctionFlags::OPAQUE, true);
                self.value(obj);
                self.open_region(RegionKind::With);
                self.statement(body);
            }
            Stmt::Labeled(statement) => {
                if statement.label.sym == "$" && self.role == Role::Svelte {
                    self.declare_reactive(&statement.body);
                }
                self.statement(&mut statement.body);
            }
            Stmt::Debugger(_) => self.set_flag(FunctionFlags::OPAQUE, true),
            _ => {}
        }
    }

    fn expression_statement(&mut self, statement: &mut ast::ExprStmt) -> bool {
        let tests_types = self.expects_type_error(statement.span);
        // A comment before a parenthesis is a cast, which the parenthesis takes.
        let is_cast = self.has_comment_before(statement.span)
            && self.text.as_bytes().get(syntax::span(statement.span).start as usize) == Some(&b'(');
        let doc = if is_cast { None } else { self.doc_before(statement.span) };
        let node = self.expression(&mut statement.expr, Usage::Statement);
        self.dropped = Some(node);
        match self.model[node].expr {
            Expr::Assign { target, value, .. } => {
                if statement.expr.is_assign() {
                    self.note_declarable(target);
                }
                if let Some(annotation) = doc.and_then(|doc| self.document(doc, value)) {
                    self.model.annotated_members.push((target, annotation));
                }
                false
            }
            // A bare read is there for its getter.
            Expr::Member { .. } | Expr::Index { .. } | Expr::Unary { op: UnaryOp::Void, .. } => {
                self.set_flag(FunctionFlags::OPAQUE, true);
                false
            }
            Expr::Call(call) => {
                self.model.calls[call].starts_statement =
                    self.model[node].span.start == syntax::span(statement.span).start;
                self.model.calls[call].tests_types = tests_types;
                self.is_process_exit(self.model[call].callee)
            }
            _ => false,
        }
    }

    fn is_process_exit(&self, callee: NodeId) -> bool {
        matches!(self.model[callee].expr, Expr::Member { object, name, .. }
            if &self.model[name] == "exit" && self.model.last_name(object) == Some("process"))
    }

    fn note_declarable(&mut self, target: NodeId) {
        if matches!(self.model[target].expr, Expr::Name { name, .. } if !self.is_declared(name)) {
            self.model.statement_targets.push(target);
        }
    }

    fn if_statement(&mut self, statement: &mut ast::IfStmt) -> bool {
        let test = self.value(&mut statement.test);
        let then_exits = self.branch(&mut statement.cons, test, true);
        let else_exits = statement.alt.as_mut().is_some_and(|alt| self.branch(alt, test, false));
        if then_exits != else_exits {
            self.open_guard(test, else_exits);
        }
        then_exits && else_exits
    }

    fn branch(&mut self, statement: &mut ast::Stmt, test: NodeId, holds: bool) -> bool {
        let outer = self.open_guard(test, holds);
        // Sloppy code may use a function declaration as a branch, as if it were in a block.
        let needs_scope = statement.is_decl();
        if needs_scope {
            self.open_scope(ScopeKind::Block);
        }
        self.statement(statement);
        if needs_scope {
            self.close_scope();
        }
        self.close_regions(outer);
        self.exits
    }

    fn try_statement(&mut self, statement: &mut ast::TryStmt) -> bool {
        let outer = self.region;
        let attempt = statement.handler.as_ref().map(|_| {
            self.open_region(RegionKind::Try);
            self.region
        });
        self.block(&mut statement.block);
        self.close_regions(outer);
        let mut exits = self.exits;
        if let (Some(handler), Some(Some(attempt))) = (&mut statement.handler, attempt) {
            self.open_region(RegionKind::Catch(attempt));
            self.open_scope(ScopeKind::Catch);
            match &mut handler.param {
                Some(pattern) => self.pattern(pattern, None, Target::Declare(BindingKind::Caught)),
                None => self.feature(
                    Feature::OptionalCatchBinding,
                    handler.span.with_hi(handler.body.span.lo),
                ),
            }
            self.statements(&mut handler.body.stmts);
            self.close_scope();
            self.close_regions(outer);
            exits &= self.exits;
        }
        if let Some(finalizer) = &mut statement.finalizer {
            self.block(finalizer);
            exits |= self.exits;
        }
        exits
    }

    fn switch_statement(&mut self, statement: &mut ast::SwitchStmt) {
        let left = self.value(&mut statement.discriminant);
        self.open_scope(ScopeKind::Block);
        let mut falls_in = false;
        for case in &mut statement.cases {
            let outer = self.region;
            if let Some(label) = &mut case.test {
                let right = self.value(label);
                if !falls_in {
                    let matches = Expr::Binary { op: BinaryOp::EqEqEq, left, right };
                    let test = self.push(self.model[right].span, matches);
                    self.open_guard(test, true);
                }
            }
            self.statements(&mut case.cons);
            self.close_regions(outer);
            falls_in = !self.exits;
        }
        self.close_scope();
    }

    fn for_statement(&mut self, statement: &mut ast::ForStmt) {
        self.open_scope(ScopeKind::Block);
        match &mut statement.init {
            Some(ast::VarDeclOrExpr::VarDecl(variables)) => self.variables(variables, None),
            Some(ast::VarDeclOrExpr::Expr(init)) => {
                let node = self.expression(init, Usage::Dropped);
                if let (true, Expr::Assign { target, .. }) =
                    (init.is_assign(), self.model[node].expr)
                {
                    self.note_declarable(target);
                }
            }
            None => {}
        }
        self.open_region(RegionKind::Loop);
        if let Some(test) = &mut statement.test {
            let test = self.value(test);
            self.open_guard(test, true);
        }
        if let Some(update) = &mut statement.update {
            self.expression(update, Usage::Dropped);
        }
        self.statement(&mut statement.body);
        self.close_scope();
    }

    fn for_each(
        &mut self,
        head: &mut ast::ForHead,
        source: &mut ast::Expr,
        body: &mut ast::Stmt,
        item_of: fn(NodeId) -> Expr,
    ) {
        let source = self.value(source);
        let item = Some(self.push(self.model[source].span, item_of(source)));
        self.open_scope(ScopeKind::Block);
        let (declarators, kind) = match head {
            ast::ForHead::VarDecl(variables) => {
                let kind = self.variable_kind(variables, Feature::ConstInLoopHead);
                (&mut variables.decls[..], kind)
            }
            ast::ForHead::UsingDecl(using) => (&mut using.decls[..], BindingKind::Const),
            ast::ForHead::Pat(pattern) => {
                let target = pattern.is_ident().then(|| self.model.nodes.next_id());
                self.pattern(pattern, item, Target::Assign);
                self.model.statement_targets.extend(target);
                (&mut [][..], BindingKind::Var)
            }
        };
        for declarator in declarators {
            if let Some(legacy_init) = &mut declarator.init {
                self.value(legacy_init);
            }
            self.pattern(&mut declarator.name, item, Target::Declare(kind));
        }
        self.open_region(RegionKind::Loop);
        self.statement(body);
        self.close_scope();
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

    fn variables(&mut self, variables: &mut ast::VarDecl, doc: Option<Doc>) {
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

    fn variable_kind(&mut self, variables: &ast::VarDecl, const_feature: Feature) -> BindingKind {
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

/// A statement's outermost node was made last, so it lies beyond what the walk has been reading.
fn read_ahead(statement: &ast::Stmt) {
    match statement {
        ast::Stmt::Expr(statement) => memory::prefetch(&*statement.expr),
        ast::Stmt::Decl(ast::Decl::Fn(declaration)) => memory::prefetch(&*declaration.function),
        ast::Stmt::Decl(ast::Decl::Var(variables)) => memory::prefetch(&**variables),
        _ => {}
    }
}
