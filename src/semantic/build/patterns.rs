//! Spells destructuring out as reads of members and elements.

use swc_common::Spanned;
use swc_ecma_ast as ast;
use swc_ecma_visit::{Visit, VisitWith};

use super::Builder;
use crate::builtins::Shape;
use crate::semantic::model::*;
use crate::syntax;

/// What a pattern does with the names in it.
#[derive(Clone, Copy)]
pub enum Target {
    Declare(BindingKind),
    Assign,
}

impl Builder<'_> {
    pub(super) fn pattern(
        &mut self,
        pattern: &mut ast::Pat,
        value: Option<NodeId>,
        target: Target,
    ) {
        if let (ast::Pat::Ident(name), Target::Declare(kind)) = (&*pattern, target) {
            self.bind(name, value, kind);
            return;
        }
        let span = pattern.span();
        let value = value.unwrap_or_else(|| self.node(span, Expr::Unknown));
        match pattern {
            ast::Pat::Ident(name) => {
                let place = self.reference(name, Access::Write);
                self.assign(syntax::span(span), AssignOp::Assign, place, value);
            }
            ast::Pat::Expr(place) => {
                let place = self.accessed(place, Access::Write);
                self.assign(syntax::span(span), AssignOp::Assign, place, value);
            }
            ast::Pat::Assign(ast::AssignPat { left, right, .. }) => {
                let value = self.with_default(span, value, right);
                self.pattern(left, Some(value), target);
            }
            ast::Pat::Rest(rest) => {
                self.feature(Feature::Rest, span);
                let value = self.node(span, Expr::Kind(Shape::ARRAY));
                self.pattern(&mut rest.arg, Some(value), target);
            }
            ast::Pat::Array(array) => {
                self.feature(Feature::ArrayDestructuring, span);
                let value = self.annotated(value, array.type_ann.as_deref());
                for (position, element) in array.elems.iter_mut().enumerate() {
                    let Some(element) = element else { continue };
                    let item =
                        self.node(element.span(), Expr::ElementOf(value, position.try_into().ok()));
                    self.pattern(element, Some(item), target);
                }
            }
            ast::Pat::Object(object) => {
                self.feature(Feature::ObjectDestructuring, span);
                let value = self.annotated(value, object.type_ann.as_deref());
                for property in &mut object.props {
                    self.property_pattern(property, value, target);
                }
            }
            ast::Pat::Invalid(_) => {}
        }
    }

    pub(super) fn bind(
        &mut self,
        name: &ast::BindingIdent,
        value: Option<NodeId>,
        kind: BindingKind,
    ) -> BindingId {
        let binding = self.declare_ident(name, kind);
        if let Some(annotation) = &name.type_ann {
            self.model.bindings[binding].annotation = Some(self.annotation(&annotation.type_ann));
        }
        if let Some(value) = value {
            self.initialize(binding, syntax::span(name.id.span), value);
            if self.model[binding].init == Some(value) {
                self.model.set_role(value, NodeRole::Initializer);
            }
        }
        binding
    }

    fn property_pattern(
        &mut self,
        property: &mut ast::ObjectPatProp,
        object: NodeId,
        target: Target,
    ) {
        let access = Access::Read;
        match property {
            ast::ObjectPatProp::KeyValue(ast::KeyValuePatProp { key, value: pattern }) => {
                let span = key.span();
                let (name, spelling) = self.key(key);
                let optional = pattern.is_assign();
                let member = name.map_or(Expr::Unknown, |name| Expr::Member {
                    object,
                    name,
                    access,
                    spelling,
                    optional,
                });
                let value = self.node(span, member);
                self.pattern(pattern, Some(value), target);
            }
            ast::ObjectPatProp::Assign(ast::AssignPatProp { span, key, value: default }) => {
                let name = self.intern(&key.sym);
                let optional = default.is_some();
                self.check_shorthand_target(key);
                let member =
                    Expr::Member { object, name, access, spelling: Spelling::Implied, optional };
                let mut value = self.node(key.span, member);
                if let Some(default) = default {
                    value = self.with_default(*span, value, default);
                }
                self.pattern(&mut ast::Pat::Ident(std::mem::take(key)), Some(value), target);
            }
            ast::ObjectPatProp::Rest(rest) => {
                self.feature(Feature::ObjectRestOrSpread, rest.span);
                let value = self.node(rest.span, Expr::Unknown);
                self.pattern(&mut rest.arg, Some(value), target);
            }
        }
    }

    fn with_default(
        &mut self,
        span: swc_common::Span,
        value: NodeId,
        default: &mut ast::Expr,
    ) -> NodeId {
        self.feature(Feature::DestructuringDefault, span);
        let skipped = self.exit;
        self.continue_from(skipped);
        let default = self.value(default);
        self.join(skipped, self.exit);
        self.node(span, Expr::Defaulted { value, default })
    }

    fn annotated(&mut self, value: NodeId, annotation: Option<&ast::TsTypeAnn>) -> NodeId {
        let Some(annotation) = annotation else { return value };
        let annotation = self.annotation(&annotation.type_ann);
        self.push(self.model[value].span, Expr::Cast { value, annotation })
    }
}

/// The variables that a pattern or an assignment's target names.
pub fn bound_names(pattern: &impl VisitWith<BoundNames>) -> Vec<ast::Ident> {
    let mut names = BoundNames(Vec::new());
    pattern.visit_with(&mut names);
    names.0
}

pub struct BoundNames(Vec<ast::Ident>);

impl Visit for BoundNames {
    fn visit_binding_ident(&mut self, name: &ast::BindingIdent) {
        self.0.push(name.id.clone());
    }

    fn visit_expr(&mut self, _: &ast::Expr) {}

    fn visit_ts_type(&mut self, _: &ast::TsType) {}
}
