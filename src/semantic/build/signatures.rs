//! Lowers what TypeScript's annotations say about a function.

use swc_ecma_ast as ast;

use super::Builder;
use crate::semantic::model::*;
use crate::source::Span;

impl Builder<'_> {
    pub(super) fn type_parameters(
        &mut self,
        parameters: Option<&ast::TsTypeParamDecl>,
    ) -> List<BindingId> {
        let Some(parameters) = parameters else { return List::EMPTY };
        let list = self.model.binding_lists.open();
        for parameter in &parameters.params {
            let id = self.declare_ident(&parameter.name, BindingKind::Type);
            let constraint = parameter.constraint.as_ref().map(|it| self.annotation(it));
            let default = parameter.default.as_ref().map(|it| self.annotation(it));
            let binding = &mut self.model.bindings[id];
            (binding.init, binding.annotation, binding.is_type_parameter) =
                (constraint, default, true);
            self.model.binding_lists.push(id);
        }
        self.model.binding_lists.close(list)
    }

    pub(super) fn type_arguments(
        &mut self,
        arguments: Option<&ast::TsTypeParamInstantiation>,
    ) -> List<NodeId> {
        let Some(arguments) = arguments else { return List::EMPTY };
        self.annotations(arguments.params.iter().map(|argument| &**argument))
    }

    /// Notes the type arguments of the call whose callee has just been lowered.
    pub(super) fn call_type_arguments(
        &mut self,
        callee: NodeId,
        arguments: Option<&ast::TsTypeParamInstantiation>,
    ) {
        if arguments.is_some() {
            let arguments = self.type_arguments(arguments);
            self.model.type_arguments.push((callee, arguments));
        }
    }

    /// The type parameters and return type of the function that is open.
    pub(super) fn signature_types(
        &mut self,
        generics: Option<&ast::TsTypeParamDecl>,
        returns: Option<&ast::TsTypeAnn>,
    ) {
        self.model.functions[self.function].type_parameters = self.type_parameters(generics);
        if let Some(returns) = returns {
            self.model.functions[self.function].return_annotation =
                Some(self.annotation(&returns.type_ann));
        }
    }

    /// A function type, or a method of an object type.
    pub(super) fn signature(
        &mut self,
        span: Span,
        parameters: &[ast::TsFnParam],
        generics: Option<&ast::TsTypeParamDecl>,
        returns: Option<&ast::TsTypeAnn>,
    ) -> NodeId {
        let open = self.open_function(span, FunctionKind::Method, FunctionFlags::SIGNATURE);
        self.signature_types(generics, returns);
        let list = self.model.parameters.open();
        for parameter in parameters {
            let (annotation, is_optional) = match parameter {
                ast::TsFnParam::Ident(it) if it.sym == "this" => continue,
                ast::TsFnParam::Ident(it) => (&it.type_ann, it.optional),
                ast::TsFnParam::Array(it) => (&it.type_ann, it.optional),
                ast::TsFnParam::Object(it) => (&it.type_ann, it.optional),
                ast::TsFnParam::Rest(it) => (&it.type_ann, true),
            };
            let annotation = annotation.as_ref().map(|it| self.annotation(&it.type_ann));
            let is_rest = parameter.is_rest();
            let parameter = Parameter { annotation, is_optional, is_rest, ..Parameter::default() };
            self.model.parameters.push(parameter);
        }
        self.model.functions[open.id].parameters = self.model.parameters.close(list);
        self.close_function(open)
    }
}
