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
            Type::TsArrayType(array) => {
                let element = self.annotation(&array.elem_type);
                Expr::Array(self.model.node_lists.of([element]))
            }
            Type::TsTupleType(_) => Expr::Kind(Shape::ARRAY),
            Type::TsUnionOrIntersectionType(TsUnionType(union)) => {
                let options: Vec<_> =
                    union.types.iter().map(|option| self.annotation(option)).collect();
                Expr::Union(self.model.node_lists.of(options))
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
            Type::TsParenthesizedType(ast::TsParenthesizedType { type_ann, .. })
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
            Type::TsLitType(literal) => Expr::Kind(match literal.lit {
                ast::TsLit::Str(_) | ast::TsLit::Tpl(_) => Shape::STRING,
                ast::TsLit::Number(_) => Shape::NUMBER,
                ast::TsLit::Bool(_) => Shape::BOOLEAN,
                ast::TsLit::BigInt(_) => Shape::BIGINT,
            }),
            Type::TsIndexedAccessType(access) => {
                match access.index_type.as_ts_lit_type().map(|key| &key.lit) {
                    Some(ast::TsLit::Str(key)) => {
                        let (object, name) =
                            (self.annotation(&access.obj_type), self.intern_string(&key.value));
                        return self.type_member(object, name, span);
                    }
                    _ => Expr::Unknown,
                }
            }
            Type::TsTypePredicate(predicate) if !predicate.asserts => Expr::Kind(Shape::BOOLEAN),
            Type::TsThisType(_) => {
                Expr::OfType { name: self.push(span, Expr::This(self.this)), argument: None }
            }
            _ => Expr::Unknown,
        };
        self.push(span, expr)
    }

    fn of_type(&mut self, name: NodeId, arguments: Option<&ast::TsTypeParamInstantiation>) -> Expr {
        let arguments = arguments.map_or(&[][..], |arguments| &arguments.params);
        let narrows_first = matches!(self.model.last_name(name), Some("Pick" | "Omit" | "Exclude"));
        let last = if narrows_first { arguments.first() } else { arguments.last() };
        Expr::OfType { name, argument: last.map(|argument| self.annotation(argument)) }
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
                self.add_property(id, list, property);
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
            Element::TsCallSignatureDecl(call) => {
                let value = self.signature(
                    span,
                    &call.params,
                    call.type_params.as_deref(),
                    call.type_ann.as_deref(),
                );
                return Some(Property::new(
                    Some(self.intern(CALL_SIGNATURE)),
                    span,
                    PropertyKind::Method,
                    value,
                ));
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
        self.type_parameters(interface.type_params.as_deref());
        let mut bases: Vec<_> = self.model[binding].init.into_iter().collect();
        for base in &interface.extends {
            let name = self.heritage(&base.expr);
            let expr = self.of_type(name, base.type_args.as_deref());
            bases.push(self.node(base.span, expr));
        }
        let node = self.object_type(syntax::span(interface.span), bases, &interface.body.body);
        self.close_scope();
        self.model.bindings[binding].init = Some(node);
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
        self.type_parameters(alias.type_params.as_deref());
        self.model.bindings[binding].init = Some(self.annotation(&alias.type_ann));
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
        TsUndefinedKeyword | TsNullKeyword | TsNeverKeyword => Expr::Nothing,
        TsAnyKeyword | TsUnknownKeyword | TsObjectKeyword | TsIntrinsicKeyword => Expr::Unknown,
    }
}
