//! Lowers TypeScript's types to nodes that stand for any value of the type.

use swc_common::Spanned;
use swc_ecma_ast as ast;

use super::Builder;
use super::scopes::ScopeKind;
use crate::builtins::Shape;
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax;

impl Builder<'_> {
    pub(super) fn annotation(&mut self, annotation: &ast::TsType) -> NodeId {
        use ast::TsType as Type;
        use ast::TsUnionOrIntersectionType::{TsIntersectionType, TsUnionType};
        let span = syntax::span(annotation.span());
        let expr = match annotation {
            Type::TsKeywordType(keyword) => keyword_type(keyword.kind),
            Type::TsTypeRef(reference) => {
                let name = self.entity_name(&reference.type_name, true);
                self.of_type(name, reference.type_params.as_deref())
            }
            Type::TsArrayType(array) => Expr::ArrayOf(self.annotation(&array.elem_type)),
            Type::TsTupleType(tuple)
                if tuple.elem_types.iter().any(|it| it.ty.is_ts_rest_type()) =>
            {
                Expr::Kind(Shape::ARRAY)
            }
            Type::TsTupleType(tuple) => {
                Expr::Tuple(self.annotations(tuple.elem_types.iter().map(|it| &*it.ty)))
            }
            Type::TsConditionalType(it) => Expr::ConditionalType(
                self.annotation(&it.true_type),
                self.annotation(&it.false_type),
            ),
            Type::TsMappedType(mapped) => return self.mapped_type(span, mapped),
            Type::TsUnionOrIntersectionType(TsUnionType(union)) => {
                Expr::Union(self.annotations(union.types.iter().map(|option| &**option)))
            }
            Type::TsUnionOrIntersectionType(TsIntersectionType(all)) => {
                let bases = all.types.iter().map(|part| self.annotation(part)).collect();
                return self.object_type(span, bases, &[]);
            }
            Type::TsTypeLit(literal) => {
                return self.object_type(span, Vec::new(), &literal.members);
            }
            Type::TsFnOrConstructorType(ast::TsFnOrConstructorType::TsFnType(function)) => {
                return self.signature(
                    span,
                    &function.params,
                    function.type_params.as_deref(),
                    Some(&function.type_ann),
                );
            }
            Type::TsFnOrConstructorType(ast::TsFnOrConstructorType::TsConstructorType(it)) => {
                let value =
                    self.signature(span, &it.params, it.type_params.as_deref(), Some(&it.type_ann));
                return self.type_with(CONSTRUCT_SIGNATURE, value, span);
            }
            Type::TsParenthesizedType(ast::TsParenthesizedType { type_ann, .. })
            | Type::TsOptionalType(ast::TsOptionalType { type_ann, .. })
            | Type::TsTypeOperator(ast::TsTypeOperator {
                op: ast::TsTypeOperatorOp::ReadOnly,
                type_ann,
                ..
            }) => {
                return self.annotation(type_ann);
            }
            Type::TsTypeQuery(ast::TsTypeQuery {
                expr_name: ast::TsTypeQueryExpr::TsEntityName(name),
                ..
            }) => {
                return self.entity_name(name, false);
            }
            Type::TsImportType(import) => match &import.qualifier {
                Some(ast::TsEntityName::Ident(name)) => {
                    let what = Imported::Named(self.intern(&name.sym));
                    let name = self.imported(&import.arg, what, import.span);
                    self.of_type(name, import.type_args.as_deref())
                }
                _ => Expr::Unknown,
            },
            Type::TsLitType(literal) => match &literal.lit {
                ast::TsLit::Str(text) => Expr::String(self.intern_string(&text.value)),
                ast::TsLit::Bool(boolean) => Expr::Boolean(boolean.value),
                ast::TsLit::Tpl(_) => Expr::Kind(Shape::STRING),
                ast::TsLit::Number(_) => Expr::Kind(Shape::NUMBER),
                ast::TsLit::BigInt(_) => Expr::Kind(Shape::BIGINT),
            },
            Type::TsIndexedAccessType(access) => {
                match access.index_type.as_ts_lit_type().map(|key| &key.lit) {
                    Some(ast::TsLit::Str(key)) => {
                        let (object, name) =
                            (self.annotation(&access.obj_type), self.intern_string(&key.value));
                        return self.type_member(object, name, span);
                    }
                    _ if matches!(*access.index_type, Type::TsKeywordType(_)) => {
                        Expr::ElementOf(self.annotation(&access.obj_type), None)
                    }
                    _ => Expr::Unknown,
                }
            }
            Type::TsTypePredicate(predicate) if !predicate.asserts => Expr::Kind(Shape::BOOLEAN),
            Type::TsThisType(_) => Expr::This(self.this),
            _ => Expr::Unknown,
        };
        self.push(span, expr)
    }

    fn of_type(&mut self, name: NodeId, arguments: Option<&ast::TsTypeParamInstantiation>) -> Expr {
        Expr::OfType { name, arguments: self.type_arguments(arguments) }
    }

    pub(super) fn annotations<'t>(
        &mut self,
        types: impl Iterator<Item = &'t ast::TsType>,
    ) -> List<NodeId> {
        let list = self.model.node_lists.open();
        for annotation in types {
            let node = self.annotation(annotation);
            self.model.node_lists.push(node);
        }
        self.model.node_lists.close(list)
    }

    /// `{ [K in keyof T]: T[K] }` only restates `T`. Any other gives one type to keys that are not known.
    fn mapped_type(&mut self, span: Span, mapped: &ast::TsMappedType) -> NodeId {
        let is_key = |index: &ast::TsType| {
            let name = index.as_ts_type_ref().and_then(|it| it.type_name.as_ident());
            name.is_some_and(|name| name.sym == mapped.type_param.name.sym)
        };
        match mapped.type_ann.as_deref() {
            Some(ast::TsType::TsIndexedAccessType(it)) if is_key(&it.index_type) => {
                self.annotation(&it.obj_type)
            }
            Some(annotation) => {
                let value = self.annotation(annotation);
                self.type_with(INDEX_SIGNATURE, value, span)
            }
            None => self.push(span, Expr::Unknown),
        }
    }

    /// An object type with nothing but this signature.
    fn type_with(&mut self, signature: &str, value: NodeId, span: Span) -> NodeId {
        let property =
            Property::new(Some(self.intern(signature)), span, PropertyKind::Value, value);
        self.doc_object_type(vec![property], span)
    }

    fn generic(&mut self, parameters: List<BindingId>, body: NodeId) -> NodeId {
        let span = self.model[body].span;
        if parameters.is_empty() {
            body
        } else {
            self.push(span, Expr::Generic { parameters, body })
        }
    }

    /// `A.B.C`, where `A` is looked up among types or among values.
    pub(super) fn entity_name(&mut self, name: &ast::TsEntityName, is_type: bool) -> NodeId {
        match name {
            ast::TsEntityName::Ident(ident) if is_type => self.type_ident(ident),
            ast::TsEntityName::Ident(ident) => self.reference(ident, Access::Type),
            ast::TsEntityName::TsQualifiedName(qualified) => {
                let object = self.entity_name(&qualified.left, is_type);
                let name = self.intern(&qualified.right.sym);
                self.type_member(object, name, syntax::span(qualified.span))
            }
        }
    }

    fn type_ident(&mut self, ident: &ast::Ident) -> NodeId {
        let name = self.intern(&ident.sym);
        self.type_reference(name, syntax::span(ident.span))
    }

    pub(super) fn type_member(&mut self, object: NodeId, name: NameId, span: Span) -> NodeId {
        let (access, spelling) = (Access::Type, Spelling::Implied);
        self.push(span, Expr::Member { object, name, access, spelling, optional: false })
    }

    fn object_type(
        &mut self,
        span: Span,
        bases: Vec<NodeId>,
        members: &[ast::TsTypeElement],
    ) -> NodeId {
        let id = self.new_object(ObjectKind::Type);
        let list = self.model.properties.open();
        for base in bases {
            self.model.properties.push(Property::new(None, span, PropertyKind::Spread, base));
        }
        for member in members {
            let doc = self.doc_before(member.span());
            if let Some(property) = self.type_element(member) {
                doc.and_then(|doc| self.document(doc, property.value));
                let is_optional = match member {
                    ast::TsTypeElement::TsPropertySignature(it) => it.optional,
                    ast::TsTypeElement::TsMethodSignature(it) => it.optional,
                    _ => false,
                };
                self.add_property(id, list, Property { is_optional, ..property });
            }
        }
        self.close_object(id, list, span)
    }

    fn type_element(&mut self, member: &ast::TsTypeElement) -> Option<Property> {
        use ast::TsTypeElement as Element;
        let span = syntax::span(member.span());
        let (key, kind, value) = match member {
            Element::TsPropertySignature(ast::TsPropertySignature {
                key,
                computed: false,
                type_ann,
                ..
            })
            | Element::TsGetterSignature(ast::TsGetterSignature {
                key,
                computed: false,
                type_ann,
                ..
            }) => (key, PropertyKind::Value, self.annotation(&type_ann.as_ref()?.type_ann)),
            Element::TsMethodSignature(method) if !method.computed => {
                let value = self.signature(
                    span,
                    &method.params,
                    method.type_params.as_deref(),
                    method.type_ann.as_deref(),
                );
                (&method.key, PropertyKind::Method, value)
            }
            Element::TsCallSignatureDecl(ast::TsCallSignatureDecl {
                params,
                type_params,
                type_ann,
                ..
            })
            | Element::TsConstructSignatureDecl(ast::TsConstructSignatureDecl {
                params,
                type_params,
                type_ann,
                ..
            }) => {
                let value =
                    self.signature(span, params, type_params.as_deref(), type_ann.as_deref());
                let name = if member.is_ts_call_signature_decl() {
                    CALL_SIGNATURE
                } else {
                    CONSTRUCT_SIGNATURE
                };
                return Some(Property::new(
                    Some(self.intern(name)),
                    span,
                    PropertyKind::Method,
                    value,
                ));
            }
            Element::TsIndexSignature(index) => {
                let value = self.annotation(&index.type_ann.as_ref()?.type_ann);
                let name = Some(self.intern(INDEX_SIGNATURE));
                return Some(Property::new(name, span, PropertyKind::Value, value));
            }
            _ => return None,
        };
        let name = match &**key {
            ast::Expr::Ident(ident) => self.intern(&ident.sym),
            ast::Expr::Lit(ast::Lit::Str(name)) => self.intern_string(&name.value),
            _ => return None,
        };
        Some(Property::new(Some(name), syntax::span(key.span()), kind, value))
    }

    pub(super) fn interface(&mut self, interface: &ast::TsInterfaceDecl) {
        let binding = self.declare_ident(&interface.id, BindingKind::Type);
        self.open_scope(ScopeKind::Block);
        let parameters = self.type_parameters(interface.type_params.as_deref());
        let mut bases = Vec::from_iter(self.model[binding].init);
        // An earlier declaration of the same interface has type parameters of its own.
        if let Some(earlier) = bases.first_mut().filter(|_| !parameters.is_empty()) {
            let (own, span) = (self.model[parameters].to_vec(), self.model[binding].span);
            let own = Vec::from_iter(
                own.into_iter().map(|it| self.type_reference(self.model[it].name, span)),
            );
            let arguments = self.model.node_lists.of(own);
            *earlier = self.push(span, Expr::OfType { name: *earlier, arguments });
        }
        for base in &interface.extends {
            let name = self.heritage(&base.expr);
            let expr = self.of_type(name, base.type_args.as_deref());
            bases.push(self.node(base.span, expr));
        }
        let node = self.object_type(syntax::span(interface.span), bases, &interface.body.body);
        self.close_scope();
        self.model.bindings[binding].init = Some(self.generic(parameters, node));
    }

    fn heritage(&mut self, name: &ast::Expr) -> NodeId {
        match name {
            ast::Expr::Ident(ident) => self.type_ident(ident),
            ast::Expr::Member(ast::MemberExpr {
                span,
                obj,
                prop: ast::MemberProp::Ident(name),
            }) => {
                let (object, name) = (self.heritage(obj), self.intern(&name.sym));
                self.type_member(object, name, syntax::span(*span))
            }
            _ => self.node(name.span(), Expr::Unknown),
        }
    }

    pub(super) fn type_alias(&mut self, alias: &ast::TsTypeAliasDecl) {
        let binding = self.declare_ident(&alias.id, BindingKind::Type);
        self.open_scope(ScopeKind::Block);
        let parameters = self.type_parameters(alias.type_params.as_deref());
        let body = self.annotation(&alias.type_ann);
        self.model.bindings[binding].init = Some(self.generic(parameters, body));
        self.close_scope();
    }

    /// An enum's members see one another by their bare names.
    pub(super) fn enumeration(&mut self, enumeration: &mut ast::TsEnumDecl) {
        let binding = self.declare_ident(&enumeration.id, BindingKind::Namespace);
        for member in &mut enumeration.members {
            let value = match &mut member.init {
                Some(init) => self.value(init),
                None => self.node(member.span, Expr::Kind(Shape::NUMBER)),
            };
            if let ast::TsEnumMemberId::Ident(ident) = &member.id {
                let name = self.intern(&ident.sym);
                self.model.namespace_members.push((binding, name, value));
            }
        }
    }
}

fn keyword_type(kind: ast::TsKeywordTypeKind) -> Expr {
    use ast::TsKeywordTypeKind::*;
    match kind {
        TsStringKeyword => Expr::Kind(Shape::STRING),
        TsNumberKeyword => Expr::Kind(Shape::NUMBER),
        TsBooleanKeyword => Expr::Kind(Shape::BOOLEAN),
        TsBigIntKeyword => Expr::Kind(Shape::BIGINT),
        TsSymbolKeyword => Expr::Kind(Shape::SYMBOL),
        TsVoidKeyword => Expr::Void,
        TsUndefinedKeyword | TsNullKeyword => Expr::Nothing,
        TsNeverKeyword => Expr::Never,
        TsAnyKeyword | TsUnknownKeyword | TsObjectKeyword | TsIntrinsicKeyword => Expr::Unknown,
    }
}
