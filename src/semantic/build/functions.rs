//! Lowers functions and their parameters.

use swc_common::Spanned;
use swc_ecma_ast as ast;
use swc_ecma_visit::VisitMutWith;

use super::Builder;
use super::flow::Exit;
use super::patterns::Target;
use super::scopes::ScopeKind;
use crate::builtins::Shape;
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax;

/// The state to return to when a function closes.
pub struct OpenFunction {
    pub id: FunctionId,
    outer_this: FunctionId,
    outer_region: Option<RegionId>,
    first_return: usize,
    /// Where the code around goes on. A signature has no code, and leaves the flow alone.
    outer_exit: Option<Exit>,
}

impl Builder<'_> {
    pub(super) fn open_function(
        &mut self,
        span: Span,
        kind: FunctionKind,
        mut flags: FunctionFlags,
    ) -> OpenFunction {
        let id = self.model.functions.next_id();
        let node = self.push(span, Expr::Function(id));
        if kind != FunctionKind::TopLevel && (self.is_strict() || self.private_names.is_in_class())
        {
            flags |= FunctionFlags::STRICT;
        }
        self.model.functions.push(Function {
            node,
            end: node,
            name: None,
            parent: self.function,
            kind,
            flags,
            site: DefinitionSite::None,
            parameters: List::EMPTY,
            returns: List::EMPTY,
            return_annotation: None,
            last_dropped: None,
            overload: None,
            type_parameters: List::EMPTY,
        });
        let outer_this = self.this;
        self.function = id;
        if kind != FunctionKind::Arrow {
            self.this = id;
        }
        self.open_scope(ScopeKind::Function);
        let outer_region = self.open_region(RegionKind::Function);
        let outer_exit = (!flags.contains(FunctionFlags::SIGNATURE)).then_some(self.exit);
        if outer_exit.is_some() {
            self.start_entry_block();
        }
        OpenFunction { id, outer_this, outer_region, first_return: self.returns.len(), outer_exit }
    }

    pub(super) fn close_function(&mut self, open: OpenFunction) -> NodeId {
        let Function { node, kind, parent, .. } = self.model[open.id];
        if matches!(kind, FunctionKind::Plain | FunctionKind::Method | FunctionKind::Constructor) {
            self.declare_arguments(node);
        }
        self.close_scope();
        self.close_regions(open.outer_region);
        if let Some(exit) = open.outer_exit {
            self.continue_from(exit);
        }
        let returns = self.model.node_lists.of(self.returns.drain(open.first_return..));
        let function = &mut self.model.functions[open.id];
        function.returns = returns;
        function.end = self.model.nodes.next_id();
        (self.function, self.this) = (parent, open.outer_this);
        node
    }

    pub(super) fn function_declaration(
        &mut self,
        ident: &ast::Ident,
        function: &mut ast::Function,
    ) -> NodeId {
        let span = syntax::span(ident.span);
        // Annex B of the standard: in sloppy code the name is also a `var` of the function around.
        let is_plain = !function.is_async && !function.is_generator;
        let hoisted = (self.is_in_block() && is_plain && !self.is_strict())
            .then(|| self.declare_ident(ident, BindingKind::HoistedFunction));
        let binding = self.declare_ident(ident, BindingKind::Function);
        let node = self.function(function, FunctionKind::Plain);
        self.check_function_name(ident, node);
        self.check_repeated_block_function(binding, node, span);
        if self.follows_signature(self.model[binding].init, node) {
            self.model.bindings[binding].init = None;
        }
        if let Some(hoisted) = hoisted {
            let binding = &mut self.model.bindings[hoisted];
            // Which of several such functions is meant depends on which block ran.
            binding.init = Some(
                binding
                    .init
                    .map_or(node, |_| self.model.nodes.push(Node { span, expr: Expr::Unknown })),
            );
        }
        self.initialize(binding, span, node);
        node
    }

    /// Links a function to the overload declared before it, if `earlier` is one.
    pub(super) fn follows_signature(&mut self, earlier: Option<NodeId>, node: NodeId) -> bool {
        let earlier = earlier.map(|earlier| self.model[earlier].expr);
        let (Some(Expr::Function(earlier)), Expr::Function(id)) = (earlier, self.model[node].expr)
        else {
            return false;
        };
        let is_signature = self.model[earlier].flags.contains(FunctionFlags::SIGNATURE);
        self.model.functions[id].overload = Some(earlier).filter(|_| is_signature);
        is_signature
    }

    pub(super) fn function_expression(&mut self, expression: &mut ast::FnExpr) -> NodeId {
        let Some(ident) = &expression.ident else {
            return self.function(&mut expression.function, FunctionKind::Plain);
        };
        self.open_scope(ScopeKind::Block);
        let own_name = self.declare_ident(ident, BindingKind::Function);
        self.model.bindings[own_name].function = self.model.functions.next_id();
        let node = self.function(&mut expression.function, FunctionKind::Plain);
        self.check_function_name(ident, node);
        self.initialize(own_name, syntax::span(ident.span), node);
        self.place(node, DefinitionSite::None, None);
        self.close_scope();
        node
    }

    pub(super) fn function(&mut self, function: &mut ast::Function, kind: FunctionKind) -> NodeId {
        function.decorators.visit_mut_with(self);
        for parameter in &mut function.params {
            parameter.decorators.visit_mut_with(self);
        }
        let mut flags =
            self.async_and_generator_flags(function.span, function.is_async, function.is_generator);
        flags.set(FunctionFlags::OPAQUE, !function.decorators.is_empty());
        let open = self.open_function(syntax::span(function.span), kind, flags);
        self.signature_types(function.type_params.as_deref(), function.return_type.as_deref());
        self.parameters(function.params.iter_mut().map(|parameter| &mut parameter.pat));
        self.function_body(function.body.as_mut());
        self.close_function(open)
    }

    pub(super) fn arrow(&mut self, arrow: &mut ast::ArrowExpr) -> NodeId {
        self.feature(Feature::Arrow, arrow.span);
        let flags = self.async_and_generator_flags(arrow.span, arrow.is_async, false);
        let open = self.open_function(syntax::span(arrow.span), FunctionKind::Arrow, flags);
        self.signature_types(arrow.type_params.as_deref(), arrow.return_type.as_deref());
        self.parameters(arrow.params.iter_mut());
        match &mut *arrow.body {
            ast::ArrowFunctionBody::FunctionBody(body) => {
                let is_like_object =
                    matches!(&body.stmts[..], [ast::Stmt::Labeled(it)] if it.body.is_expr());
                self.set_flag(FunctionFlags::BODY_LIKE_OBJECT, is_like_object);
                self.function_body(Some(body));
            }
            ast::ArrowFunctionBody::Expr(body) => {
                self.start_body();
                let value = self.root(body, Usage::Returned, NodeRole::Returned);
                self.returns.push(value);
            }
        }
        self.close_function(open)
    }

    fn async_and_generator_flags(
        &mut self,
        span: swc_common::Span,
        is_async: bool,
        is_generator: bool,
    ) -> FunctionFlags {
        let (flags, feature) = match (is_async, is_generator) {
            (false, false) => return FunctionFlags::empty(),
            (true, false) => (FunctionFlags::ASYNC, Feature::Async),
            (false, true) => (FunctionFlags::GENERATOR, Feature::Generator),
            (true, true) => {
                (FunctionFlags::ASYNC | FunctionFlags::GENERATOR, Feature::AsyncIteration)
            }
        };
        self.feature(feature, span);
        flags
    }

    pub(super) fn function_body(&mut self, body: Option<&mut ast::FunctionBody>) {
        let Some(body) = body else { return self.set_flag(FunctionFlags::SIGNATURE, true) };
        self.start_body();
        self.set_flag(FunctionFlags::EMPTY, body.stmts.is_empty());
        self.body(&mut body.stmts);
    }

    pub(super) fn parameters<'p>(&mut self, patterns: impl Iterator<Item = &'p mut ast::Pat>) {
        let list = self.model.parameters.open();
        for (index, pattern) in patterns.enumerate() {
            let parameter = self.parameter(pattern, index);
            self.model.parameters.push(parameter);
        }
        self.model.functions[self.function].parameters = self.model.parameters.close(list);
        self.check_repeated_parameter();
    }

    fn parameter(&mut self, mut pattern: &mut ast::Pat, index: usize) -> Parameter {
        let mut parameter = Parameter { is_rest: pattern.is_rest(), ..Parameter::default() };
        let mut value = None;
        if let ast::Pat::Assign(ast::AssignPat { span, left, right }) = pattern {
            self.feature(Feature::DefaultParameter, *span);
            parameter.default = Some(self.value(right));
            pattern = left;
        } else if let ast::Pat::Rest(rest) = pattern {
            let is_plain =
                rest.arg.is_ident() && self.model[self.function].kind != FunctionKind::Arrow;
            self.feature(if is_plain { Feature::RestParameter } else { Feature::Rest }, rest.span);
            parameter.annotation = rest.type_ann.as_ref().map(|it| self.annotation(&it.type_ann));
            value = parameter
                .annotation
                .or_else(|| Some(self.node(rest.span, Expr::Kind(Shape::ARRAY))));
            pattern = &mut rest.arg;
        }
        parameter.is_optional = parameter.is_rest || parameter.default.is_some();
        let (annotation, is_optional) = match pattern {
            ast::Pat::Ident(name) => {
                let binding = self.bind(name, value, BindingKind::Parameter);
                parameter.binding = Some(binding);
                parameter.annotation = parameter.annotation.or(self.model[binding].annotation);
                parameter.is_optional |= name.optional;
                return parameter;
            }
            ast::Pat::Object(it) => (it.type_ann.take(), it.optional),
            ast::Pat::Array(it) => (it.type_ann.take(), it.optional),
            _ => (None, false),
        };
        parameter.is_optional |= is_optional;
        parameter.annotation =
            parameter.annotation.or(annotation.map(|it| self.annotation(&it.type_ann)));
        let index = u16::try_from(index).unwrap_or(u16::MAX);
        let argument = self.node(pattern.span(), Expr::Argument { function: self.function, index });
        self.pattern(pattern, value.or(Some(argument)), Target::Declare(BindingKind::Parameter));
        parameter
    }
}
