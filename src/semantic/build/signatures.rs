//! Lowers what TypeScript's annotations say about a function.

use swc_ecma_ast as ast;

use super::Builder;
use crate::semantic::model::*;
use crate::source::Span;

/// A parameter of a function or of a signature, as far as types go.
pub struct TypedParameter<'t> {
    is_required: bool,
    is_rest: bool,
    annotation: Option<&'t ast::TsTypeAnn>,
}

impl Builder<'_> {
    pub(super) fn type_parameters(&mut self, parameters: Option<&ast::TsTypeParamDecl>) {
        for parameter in parameters.into_iter().flat_map(|list| &list.params) {
            let binding = self.declare_ident(&parameter.name, BindingKind::Type);
            self.model.bindings[binding].init =
                parameter.constraint.as_ref().map(|bound| self.annotation(bound));
        }
    }

    /// The type parameters and return type of the function that is open.
    pub(super) fn signature_types(
        &mut self,
        generics: Option<&ast::TsTypeParamDecl>,
        returns: Option<&ast::TsTypeAnn>,
    ) {
        self.type_parameters(generics);
        if let Some(returns) = returns {
            self.model.functions[self.function].return_annotation =
                Some(self.annotation(&returns.type_ann));
        }
    }

    /// What tells the open function's overloads apart, and whether it returns what it is given.
    pub(super) fn parameter_types<'t>(
        &mut self,
        parameters: impl Iterator<Item = TypedParameter<'t>>,
        generics: Option<&ast::TsTypeParamDecl>,
        returns: Option<&ast::TsTypeAnn>,
    ) {
        let Some(returns) = returns else { return };
        let is_generic = |name: &&str| {
            generics.is_some_and(|list| list.params.iter().any(|it| it.name.sym == *name))
        };
        let returned = type_name(returns).filter(is_generic);
        let function = &mut self.model.functions[self.function];
        function.arity = (0, 0);
        for (index, parameter) in (0..u8::MAX).zip(parameters) {
            function.arity.0 += u8::from(parameter.is_required);
            function.arity.1 = if parameter.is_rest { u8::MAX } else { index + 1 };
            if returned.is_some() && parameter.annotation.and_then(type_name) == returned {
                function.returns_like.get_or_insert(index);
            }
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
        let passed =
            parameters.iter().filter(|it| it.as_ident().is_none_or(|name| name.sym != "this"));
        self.parameter_types(passed.map(TypedParameter::from), generics, returns);
        self.close_function(open)
    }
}

fn type_name(annotation: &ast::TsTypeAnn) -> Option<&str> {
    Some(&annotation.type_ann.as_ts_type_ref()?.type_name.as_ident()?.sym)
}

impl<'t> TypedParameter<'t> {
    fn new(name: Option<&'t ast::BindingIdent>, is_rest: bool, has_default: bool) -> Self {
        let is_required = !is_rest && !has_default && name.is_none_or(|name| !name.optional);
        Self { is_required, is_rest, annotation: name.and_then(|name| name.type_ann.as_deref()) }
    }
}

impl<'t> From<&'t ast::Pat> for TypedParameter<'t> {
    fn from(pattern: &'t ast::Pat) -> Self {
        Self::new(pattern.as_ident(), pattern.is_rest(), pattern.is_assign())
    }
}

impl<'t> From<&'t ast::TsFnParam> for TypedParameter<'t> {
    fn from(parameter: &'t ast::TsFnParam) -> Self {
        Self::new(parameter.as_ident(), parameter.is_rest(), false)
    }
}
