//! Lowers expressions, passing down what becomes of each value.

use swc_common::Spanned;
use swc_common::util::take::Take;
use swc_ecma_ast as ast;
use swc_ecma_visit::VisitMutWith;

use super::Builder;
use super::flow::Exit;
use super::patterns::Target;
use crate::builtins::Shape;
use crate::memory;
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax;

impl Builder<'_> {
    pub(super) fn value(&mut self, expression: &mut ast::Expr) -> NodeId {
        self.expression(expression, Usage::Used)
    }

    pub(super) fn expression(&mut self, expression: &mut ast::Expr, usage: Usage) -> NodeId {
        use ast::Expr as Ast;
        memory::read_ahead(expression);
        match expression {
            Ast::Ident(ident) => self.reference(ident, Access::Read),
            Ast::Member(member) => self.member(member, Access::Read, false),
            Ast::Lit(literal) => self.literal(literal),
            Ast::Call(call) => self.call(call, usage),
            Ast::Bin(binary) => self.binary(binary, usage),
            Ast::Assign(assignment) => self.assignment(assignment),
            Ast::This(this) => self.node(this.span, Expr::This(self.this)),
            Ast::Unary(unary) => self.unary(unary),
            Ast::Paren(paren) => self.parenthesized(paren, usage),
            Ast::Cond(conditional) => self.conditional(conditional, usage),
            Ast::Object(object) => self.object_literal(object),
            Ast::Array(array) => self.array(array),
            Ast::Fn(function) => {
                self.documented(function.function.span, |it| it.function_expression(function))
            }
            Ast::Arrow(arrow) => self.documented(arrow.span, |it| it.arrow(arrow)),
            Ast::OptChain(chain) => self.optional_chain(chain, Access::Read, usage),
            Ast::TsNonNull(ast::TsNonNullExpr { expr, .. })
            | Ast::TsSatisfies(ast::TsSatisfiesExpr { expr, .. })
            | Ast::TsConstAssertion(ast::TsConstAssertion { expr, .. })
            | Ast::TsInstantiation(ast::TsInstantiation { expr, .. }) => {
                self.expression(expr, usage)
            }
            _ => self.rarer_expression(expression, usage),
        }
    }

    /// Kept apart so that the frames of the common, deeply nesting forms stay small.
    #[inline(never)]
    fn rarer_expression(&mut self, expression: &mut ast::Expr, usage: Usage) -> NodeId {
        use ast::Expr as Ast;
        let span = expression.span();
        let expr = match expression {
            Ast::New(new) => {
                let callee = self.accessed(&mut new.callee, Access::Call);
                self.call_type_arguments(callee, new.type_args.as_deref());
                let arguments = new.args.as_deref_mut().unwrap_or_default();
                return self.finish_call(span, callee, arguments, CallKind::New, usage);
            }
            Ast::Update(update) => {
                let value = self.node(span, Expr::Number(1.0));
                let target = self.accessed(&mut update.arg, Access::ReadWrite);
                return self.assign(syntax::span(span), AssignOp::SubAssign, target, value);
            }
            Ast::Seq(sequence) => return self.sequence(sequence, usage),
            Ast::Tpl(template) => {
                self.feature(Feature::Template, span);
                return self.template(template);
            }
            Ast::TaggedTpl(tagged) => {
                self.feature(Feature::TaggedTemplate, span);
                let callee = self.accessed(&mut tagged.tag, Access::Call);
                let arguments = self.model.node_lists.open();
                let template = self.template(&mut tagged.tpl);
                self.model.node_lists.push(template);
                return self.push_call(span, callee, arguments, CallKind::Tag, usage);
            }
            Ast::Class(class) => return self.class_expression(class),
            Ast::SuperProp(member) => return self.super_member(member, Access::Read),
            Ast::Await(wait) => {
                if self.function == FunctionId::TOP_LEVEL {
                    self.feature(Feature::TopLevelAwait, span);
                }
                self.set_flag(FunctionFlags::AWAITS, true);
                Expr::Await(self.expression(&mut wait.arg, usage.through_await()))
            }
            Ast::TsAs(ast::TsAsExpr { expr, type_ann, .. })
            | Ast::TsTypeAssertion(ast::TsTypeAssertion { expr, type_ann, .. }) => {
                let value = self.expression(expr, usage);
                Expr::Cast { value, annotation: self.annotation(type_ann) }
            }
            Ast::MetaProp(meta) => {
                let is_import = meta.kind == ast::MetaPropKind::ImportMeta;
                self.feature(
                    if is_import { Feature::ImportMeta } else { Feature::NewTarget },
                    span,
                );
                Expr::Unknown
            }
            Ast::PrivateName(name) => {
                self.use_private_name(name);
                self.check_bare_private_name(name);
                Expr::Unknown
            }
            Ast::Yield(ast::YieldExpr { arg, .. }) => {
                self.set_flag(FunctionFlags::OPAQUE, true);
                arg.as_mut().map(|value| self.expression(value, Usage::Yielded));
                Expr::Unknown
            }
            _ => {
                expression.visit_mut_children_with(self);
                let is_element = expression.is_jsx_element() || expression.is_jsx_fragment();
                if is_element { Expr::Kind(Shape::OBJECT) } else { Expr::Unknown }
            }
        };
        self.node(span, expr)
    }

    /// Lowers an expression that is called, written, deleted or given to `typeof`.
    pub(super) fn accessed(&mut self, expression: &mut ast::Expr, access: Access) -> NodeId {
        use ast::Expr as Ast;
        match expression {
            Ast::Ident(ident) => self.reference(ident, access),
            Ast::Member(member) => self.member(member, access, false),
            Ast::SuperProp(member) => self.super_member(member, access),
            Ast::OptChain(chain) => self.optional_chain(chain, access, Usage::Used),
            Ast::Paren(ast::ParenExpr { expr, .. })
            | Ast::TsNonNull(ast::TsNonNullExpr { expr, .. }) => self.accessed(expr, access),
            Ast::TsAs(ast::TsAsExpr { expr, .. })
            | Ast::TsTypeAssertion(ast::TsTypeAssertion { expr, .. })
            | Ast::TsSatisfies(ast::TsSatisfiesExpr { expr, .. })
                if access != Access::Call =>
            {
                self.accessed(expr, access)
            }
            _ => self.value(expression),
        }
    }

    fn literal(&mut self, literal: &ast::Lit) -> NodeId {
        let expr = match literal {
            ast::Lit::Str(string) => Expr::String(self.intern_string(&string.value)),
            ast::Lit::Num(number) => {
                match number.raw.as_deref().unwrap_or_default().as_bytes() {
                    [b'0', b'b' | b'B' | b'o' | b'O', ..] => {
                        self.feature(Feature::BinaryOrOctalLiteral, number.span);
                    }
                    raw if raw.contains(&b'_') => {
                        self.feature(Feature::NumericSeparator, number.span)
                    }
                    _ => {}
                }
                Expr::Number(number.value as f32)
            }
            ast::Lit::Bool(boolean) => Expr::Boolean(boolean.value),
            ast::Lit::Null(_) => Expr::Nothing,
            ast::Lit::Regex(regex) => {
                Expr::Regex { pattern: self.intern(&regex.exp), flags: self.intern(&regex.flags) }
            }
            ast::Lit::BigInt(number) => {
                self.feature(Feature::BigInt, number.span);
                Expr::Kind(Shape::BIGINT)
            }
            ast::Lit::JSXText(_) => Expr::Unknown,
        };
        self.node(literal.span(), expr)
    }

    fn template(&mut self, template: &mut ast::Tpl) -> NodeId {
        let parts = self.model.node_lists.open();
        let is_plain = template.exprs.is_empty();
        let mut substitutions = template.exprs.iter_mut();
        for text in &template.quasis {
            let cooked = text.cooked.as_ref().map(|cooked| self.intern_string(cooked));
            let expr = cooked.map_or(Expr::Kind(Shape::STRING), Expr::String);
            if is_plain {
                return self.node(template.span, expr);
            }
            let part = self.node(text.span, expr);
            self.model.node_lists.push(part);
            if let Some(substitution) = substitutions.next() {
                let part = self.value(substitution);
                self.model.node_lists.push(part);
            }
        }
        let parts = self.model.node_lists.close(parts);
        self.node(template.span, Expr::Template(parts))
    }

    pub(super) fn member(
        &mut self,
        member: &mut ast::MemberExpr,
        access: Access,
        optional: bool,
    ) -> NodeId {
        let object = self.value(&mut member.obj);
        let (name, spelling) = match &mut member.prop {
            ast::MemberProp::Ident(name) => (self.intern(&name.sym), Spelling::Dotted),
            ast::MemberProp::PrivateName(name) => (self.use_private_name(name), Spelling::Dotted),
            ast::MemberProp::Computed(key) => match &*key.expr {
                ast::Expr::Lit(ast::Lit::Str(name)) => {
                    (self.intern_string(&name.value), Spelling::Quoted)
                }
                _ => {
                    let key = self.value(&mut key.expr);
                    return self.node(member.span, Expr::Index { object, key, access, optional });
                }
            },
        };
        self.node(member.span, Expr::Member { object, name, access, spelling, optional })
    }

    fn super_member(&mut self, member: &mut ast::SuperPropExpr, access: Access) -> NodeId {
        self.feature(Feature::SuperProperty, member.obj.span);
        let object = self.node(member.obj.span, Expr::Super(self.this));
        let expr = match &mut member.prop {
            ast::SuperProp::Ident(name) => {
                let name = self.intern(&name.sym);
                Expr::Member { object, name, access, spelling: Spelling::Dotted, optional: false }
            }
            ast::SuperProp::Computed(key) => {
                Expr::Index { object, key: self.value(&mut key.expr), access, optional: false }
            }
        };
        self.node(member.span, expr)
    }

    fn optional_chain(
        &mut self,
        chain: &mut ast::OptChainExpr,
        access: Access,
        usage: Usage,
    ) -> NodeId {
        if chain.optional {
            self.feature(Feature::OptionalChaining, chain.span);
        }
        match &mut *chain.base {
            ast::OptChainBase::Member(member) => {
                member.span = chain.span;
                self.member(member, access, chain.optional)
            }
            ast::OptChainBase::Call(call) => {
                let callee = self.accessed(&mut call.callee, Access::Call);
                self.call_type_arguments(callee, call.type_args.as_deref());
                let kind = if chain.optional { CallKind::Optional } else { CallKind::Plain };
                let skipped = self.exit;
                self.continue_from(skipped);
                let node = self.finish_call(chain.span, callee, &mut call.args, kind, usage);
                self.join(skipped, self.exit);
                node
            }
        }
    }

    fn array(&mut self, array: &mut ast::ArrayLit) -> NodeId {
        let items = self.model.node_lists.open();
        for item in &mut array.elems {
            match item {
                Some(item) => self.item(item),
                // A hole keeps the later items in their positions.
                None => {
                    let hole = self.push(Span::at(syntax::span(array.span).start), Expr::Nothing);
                    self.model.node_lists.push(hole);
                }
            }
        }
        let items = self.model.node_lists.close(items);
        self.node(array.span, Expr::Array(items))
    }

    fn unary(&mut self, unary: &mut ast::UnaryExpr) -> NodeId {
        let operand = match unary.op {
            UnaryOp::TypeOf => self.accessed(&mut unary.arg, Access::Typeof),
            UnaryOp::Delete => self.accessed(&mut unary.arg, Access::Delete),
            UnaryOp::Void => self.expression(&mut unary.arg, Usage::Voided),
            _ => self.value(&mut unary.arg),
        };
        if let Expr::Name { name, access: Access::Typeof, .. } = self.model[operand].expr {
            self.model.typeof_names.insert(name);
        }
        if self.model.access(operand) == Access::Delete {
            self.check_delete(&unary.arg, operand);
            self.model.member_writes.push(operand);
            if matches!(self.model[operand].expr, Expr::Member { name, spelling: Spelling::Dotted, .. } if self.model[name].starts_with('#'))
            {
                self.error(syntax::span(unary.span), "a private name cannot be deleted".to_owned());
            }
        }
        self.model.tests.extend((unary.op == UnaryOp::Bang).then_some(operand));
        self.node(unary.span, Expr::Unary { op: unary.op, operand })
    }

    fn binary(&mut self, binary: &mut ast::BinExpr, usage: Usage) -> NodeId {
        let op = binary.op;
        match op {
            BinaryOp::Exp => self.feature(Feature::Exponent, binary.span),
            BinaryOp::NullishCoalescing => self.feature(Feature::NullishCoalescing, binary.span),
            _ => {}
        }
        let (left, right);
        if op.may_short_circuit() {
            left = self.expression(&mut binary.left, Usage::Chained);
            self.model.tests.extend((op == BinaryOp::LogicalAnd).then_some(left));
            let skipped = self.exit;
            right =
                self.guarded(&mut binary.right, skipped, left, op == BinaryOp::LogicalAnd, usage);
            self.join(skipped, self.exit);
        } else {
            left = self.value(&mut binary.left);
            right = self.value(&mut binary.right);
        }
        self.node(binary.span, Expr::Binary { op, left, right })
    }

    fn conditional(&mut self, conditional: &mut ast::CondExpr, usage: Usage) -> NodeId {
        let test = self.value(&mut conditional.test);
        self.model.tests.push(test);
        let tested = self.exit;
        let then = self.guarded(&mut conditional.cons, tested, test, true, usage);
        let after_then = self.exit;
        let otherwise = self.guarded(&mut conditional.alt, tested, test, false, usage);
        self.join(after_then, self.exit);
        self.node(conditional.span, Expr::Conditional { test, then, otherwise })
    }

    fn guarded(
        &mut self,
        operand: &mut ast::Expr,
        from: Exit,
        test: NodeId,
        holds: bool,
        usage: Usage,
    ) -> NodeId {
        let outer = self.open_guard(test, holds);
        self.continue_from(from);
        let node = self.expression(operand, usage.of_operand());
        self.close_regions(outer);
        node
    }

    fn sequence(&mut self, sequence: &mut ast::SeqExpr, usage: Usage) -> NodeId {
        let Some((last, others)) = sequence.exprs.split_last_mut() else {
            return self.node(sequence.span, Expr::Unknown);
        };
        for other in others {
            self.expression(other, Usage::Dropped);
        }
        self.expression(last, usage.of_operand())
    }

    fn parenthesized(&mut self, paren: &mut ast::ParenExpr, usage: Usage) -> NodeId {
        let doc = self.doc_before(paren.span);
        let value = self.expression(&mut paren.expr, usage);
        match doc.and_then(|doc| self.document(doc, value)) {
            Some(annotation) => self.node(paren.span, Expr::Cast { value, annotation }),
            None => value,
        }
    }

    fn assignment(&mut self, assignment: &mut ast::AssignExpr) -> NodeId {
        use ast::SimpleAssignTarget as Simple;
        let (span, op) = (assignment.span, assignment.op);
        if op.may_short_circuit() {
            self.feature(Feature::LogicalAssignment, span);
        } else if op == AssignOp::ExpAssign {
            self.feature(Feature::Exponent, span);
        }
        let skipped = self.exit.filter(|_| op.may_short_circuit());
        if skipped.is_some() {
            self.continue_from(skipped);
        }
        let value = self.value(&mut assignment.right);
        if skipped.is_some() {
            self.join(skipped, self.exit);
        }
        let access = if op == AssignOp::Assign { Access::Write } else { Access::ReadWrite };
        let target = match &mut assignment.left {
            ast::AssignTarget::Simple(Simple::Ident(ident)) => self.reference(ident, access),
            ast::AssignTarget::Simple(Simple::Member(member)) => self.member(member, access, false),
            ast::AssignTarget::Simple(other) => {
                self.accessed(&mut Box::<ast::Expr>::from(other.take()), access)
            }
            ast::AssignTarget::Pat(pattern) => {
                self.pattern(&mut std::mem::take(pattern).into(), Some(value), Target::Assign);
                return value;
            }
        };
        self.assign(syntax::span(span), op, target, value)
    }

    /// `target` must be the node pushed last.
    pub(super) fn assign(
        &mut self,
        span: Span,
        op: AssignOp,
        target: NodeId,
        value: NodeId,
    ) -> NodeId {
        let name = match self.model[target].expr {
            Expr::Name { name, .. } | Expr::Member { name, .. } => {
                Some((name, self.model.property_span(target)))
            }
            _ => None,
        };
        match self.model[target].expr {
            Expr::Name { .. } => self.written.push((target, self.function)),
            _ => self.model.member_writes.push(target),
        }
        self.place(value, DefinitionSite::Assigned(target), name);
        self.push(span, Expr::Assign { op, target, value })
    }

    /// A lower-case tag is an element's name, not a variable.
    pub(super) fn jsx_name(&mut self, name: &ast::JSXElementName) {
        let root = match name {
            ast::JSXElementName::Ident(ident) => Some(ident).filter(|ident| {
                !ident.sym.starts_with(char::is_lowercase) && !ident.sym.contains('-')
            }),
            ast::JSXElementName::JSXMemberExpr(member) => {
                let mut object = &member.obj;
                while let ast::JSXObject::JSXMemberExpr(inner) = object {
                    object = &inner.obj;
                }
                object.as_ident().filter(|ident| ident.sym != "this")
            }
            ast::JSXElementName::JSXNamespacedName(_) => None,
        };
        if let Some(ident) = root {
            self.reference(ident, Access::Read);
        }
    }
}
