//! Lowers the statements that branch and loop, and notes what runs only under a condition.

use swc_common::Spanned;
use swc_ecma_ast as ast;

use super::Builder;
use super::flow::Exit;
use super::patterns::Target;
use super::scopes::ScopeKind;
use crate::builtins::Shape;
use crate::semantic::model::*;

impl Builder<'_> {
    /// May leave a region open, for the code after an early exit. The enclosing list closes it.
    pub(super) fn if_statement(&mut self, statement: &mut ast::IfStmt) {
        let test = self.condition(&mut statement.test);
        let start = self.exit;
        let then = self.branch(&mut statement.cons, start, test, true);
        let otherwise = match &mut statement.alt {
            Some(alternative) => self.branch(alternative, start, test, false),
            None => start,
        };
        self.join(then, otherwise);
        if then.is_some() != otherwise.is_some() {
            self.open_guard(test, then.is_some());
        }
    }

    fn condition(&mut self, test: &mut ast::Expr) -> NodeId {
        self.root(test, Usage::Used, NodeRole::Condition)
    }

    fn branch(&mut self, statement: &mut ast::Stmt, from: Exit, test: NodeId, holds: bool) -> Exit {
        let outer = self.open_guard(test, holds);
        self.continue_from(from);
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
        self.exit
    }

    pub(super) fn try_statement(&mut self, statement: &mut ast::TryStmt) {
        let (outer, start, first_jump) = (self.region, self.exit, self.jumps.len());
        let first = self.model.nodes.next_id();
        self.continue_from(start);
        if statement.finalizer.is_some() {
            self.open_region(RegionKind::BeforeFinally);
        }
        let around = self.region;
        let attempt = statement.handler.as_ref().map(|_| {
            self.open_region(RegionKind::Try);
            self.region
        });
        self.block(&mut statement.block);
        self.close_regions(around);
        if let (Some(handler), Some(Some(attempt))) = (&mut statement.handler, attempt) {
            let completed = self.exit;
            self.resume_from(start, first);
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
            self.close_regions(around);
            self.join(completed, self.exit);
        }
        self.close_regions(outer);
        if let Some(finalizer) = &mut statement.finalizer {
            let (completed, jumps) = (self.exit, first_jump..self.jumps.len());
            self.resume_from(start, first);
            let first = self.model.nodes.next_id();
            self.block(finalizer);
            let goes_on = self.exit.is_some();
            self.pass_through(jumps, first);
            self.resume_from(completed.filter(|_| goes_on), first);
        }
    }

    pub(super) fn switch_statement(&mut self, statement: &mut ast::SwitchStmt) {
        let left = self.value(&mut statement.discriminant);
        let (start, first_jump) = (self.exit, self.jumps.len());
        self.open_scope(ScopeKind::Block);
        let mut falls_in = None;
        for case in &mut statement.cases {
            let outer = self.region;
            self.join(start, falls_in);
            if let Some(label) = &mut case.test {
                let right = self.value(label);
                if falls_in.is_none() {
                    let matches = Expr::Binary { op: BinaryOp::EqEqEq, left, right };
                    let test = self.push(self.model[right].span, matches);
                    self.open_guard(test, true);
                }
            }
            self.statements(&mut case.cons);
            self.close_regions(outer);
            falls_in = self.exit;
        }
        self.close_scope();
        let has_default = statement.cases.iter().any(|case| case.test.is_none());
        self.join(falls_in, start.filter(|_| !has_default));
        self.land(first_jump, |jump| !jump.is_continue && jump.label.is_none());
    }

    pub(super) fn labelled_statement(&mut self, statement: &mut ast::LabeledStmt) {
        let (label, first_jump) = (Some(self.intern(&statement.label.sym)), self.jumps.len());
        self.statement(&mut statement.body);
        self.land(first_jump, |jump| !jump.is_continue && jump.label == label);
        let outward = self.jumps.split_off(first_jump).into_iter();
        self.jumps.extend(outward.filter(|jump| jump.label != label));
    }

    /// Leaves the loop's region open.
    pub(super) fn loop_statement(&mut self, statement: &mut ast::Stmt) {
        use ast::Stmt;
        let (first_jump, is_reached) = (self.jumps.len(), self.exit.is_some());
        let has_returned = std::mem::replace(&mut self.has_return, false);
        let finished = match statement {
            Stmt::For(statement) => self.for_statement(statement),
            Stmt::ForIn(ast::ForInStmt { left, right, body, .. }) => {
                self.for_each(left, right, body, |_| Expr::Kind(Shape::STRING))
            }
            Stmt::ForOf(ast::ForOfStmt { span, is_await: true, left, right, body }) => {
                self.feature(Feature::AsyncIteration, span.with_hi(right.span_hi()));
                self.set_flag(FunctionFlags::AWAITS, true);
                self.for_each(left, right, body, |_| Expr::Unknown)
            }
            Stmt::ForOf(ast::ForOfStmt { span, left, right, body, .. }) => {
                self.feature(Feature::ForOf, span.with_hi(right.span_hi()));
                self.for_each(left, right, body, |source| Expr::ElementOf(source, None))
            }
            Stmt::While(ast::WhileStmt { test, body, .. }) => {
                self.open_region(RegionKind::Loop);
                let head = self.start_loop();
                let test = self.condition(test);
                let tested = self.exit;
                self.branch(body, tested, test, true);
                self.land(first_jump, |jump| jump.is_continue);
                self.loop_back(head);
                tested.filter(|_| !self.is_always_true(test))
            }
            Stmt::DoWhile(ast::DoWhileStmt { test, body, .. }) => {
                self.open_region(RegionKind::Loop);
                let head = self.start_loop();
                self.statement(body);
                self.land(first_jump, |jump| jump.is_continue);
                let test = self.condition(test);
                self.loop_back(head);
                self.exit.filter(|_| !self.is_always_true(test))
            }
            _ => self.exit,
        };
        self.continue_from(finished);
        self.land(first_jump, |jump| !jump.is_continue && jump.label.is_none());
        let is_left = self.exit.is_some() || self.has_return || self.jumps.len() > first_jump;
        if is_reached && !is_left {
            self.set_flag(FunctionFlags::ENDLESS, true);
        }
        self.has_return |= has_returned;
    }

    fn is_always_true(&self, test: NodeId) -> bool {
        matches!(self.model[test].expr, Expr::Boolean(true) | Expr::Number(1.0))
    }

    fn for_statement(&mut self, statement: &mut ast::ForStmt) -> Exit {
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
        let (head, first_jump) = (self.start_loop(), self.jumps.len());
        let test = statement.test.as_mut().map(|test| self.condition(test));
        if let Some(test) = test {
            self.open_guard(test, true);
        }
        let tested = self.exit;
        // The update is written before the body, and is reached only from there.
        let update_head = self.start_loop();
        self.model.blocks[update_head].predecessors[0] = None;
        if let Some(update) = &mut statement.update {
            self.expression(update, Usage::Dropped);
        }
        self.loop_back(head);
        self.continue_from(tested);
        self.statement(&mut statement.body);
        self.land(first_jump, |jump| jump.is_continue);
        self.loop_back(update_head);
        self.close_scope();
        tested.filter(|_| test.is_some_and(|test| !self.is_always_true(test)))
    }

    fn for_each(
        &mut self,
        head: &mut ast::ForHead,
        source: &mut ast::Expr,
        body: &mut ast::Stmt,
        item_of: fn(NodeId) -> Expr,
    ) -> Exit {
        let source = self.value(source);
        let (start, first_jump) = (self.start_loop(), self.jumps.len());
        let finished = self.exit;
        self.continue_from(finished);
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
        self.land(first_jump, |jump| jump.is_continue);
        self.loop_back(start);
        self.close_scope();
        finished
    }
}
