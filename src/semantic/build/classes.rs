//! Lowers classes and object literals to lists of properties.

use swc_common::Spanned;
use swc_ecma_ast as ast;
use swc_ecma_visit::VisitMutWith;

use super::Builder;
use super::scopes::ScopeKind;
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax;

impl Builder<'_> {
    pub(super) fn new_object(&mut self, kind: ObjectKind) -> ObjectId {
        let (name, site, properties) = (None, DefinitionSite::None, List::EMPTY);
        self.model.objects.push(Object {
            kind,
            name,
            site,
            properties,
            spreads: List::EMPTY,
            base: None,
            base_type_arguments: List::EMPTY,
            type_parameters: List::EMPTY,
            constructor: None,
            is_decorated: false,
        })
    }

    pub(super) fn close_object(
        &mut self,
        id: ObjectId,
        properties: ListStart,
        span: Span,
    ) -> NodeId {
        let properties = self.model.properties.close(properties);
        let spreads =
            self.model.properties[properties].iter().filter(|it| it.kind == PropertyKind::Spread);
        let object = &mut self.model.objects[id];
        object.spreads = self.model.node_lists.of(spreads.map(|spread| spread.value));
        object.properties = properties;
        self.push(span, Expr::Object(id))
    }

    /// Adds a property to the open list. A method takes the place of the overloads before it.
    pub(super) fn add_property(&mut self, owner: ObjectId, list: ListStart, property: Property) {
        let site = if property.is_static {
            DefinitionSite::Static(owner)
        } else {
            DefinitionSite::Member(owner)
        };
        self.place(property.value, site, property.name.map(|name| (name, property.key)));
        if property.kind == PropertyKind::Method {
            let earlier = self.model.properties.pending(list).last();
            let same =
                earlier.filter(|it| (it.name, it.is_static) == (property.name, property.is_static));
            if self.follows_signature(same.map(|earlier| earlier.value), property.value) {
                self.model.properties.pop();
            }
        }
        self.model.properties.push(property);
    }

    pub(super) fn key(&mut self, key: &mut ast::PropName) -> (Option<NameId>, Spelling) {
        match key {
            ast::PropName::Ident(name) => (Some(self.intern(&name.sym)), Spelling::Key),
            ast::PropName::Str(name) => (Some(self.intern_string(&name.value)), Spelling::Quoted),
            ast::PropName::Computed(computed) => {
                self.feature(Feature::ComputedKey, computed.span);
                let key = self.value(&mut computed.expr);
                match self.model[key].expr {
                    Expr::String(name) => (Some(name), Spelling::Quoted),
                    _ => (None, Spelling::Implied),
                }
            }
            ast::PropName::Num(_) | ast::PropName::BigInt(_) => (None, Spelling::Implied),
        }
    }

    fn keyed(
        &mut self,
        key: &mut ast::PropName,
        value: impl FnOnce(&mut Self) -> (PropertyKind, NodeId),
    ) -> Property {
        let (name, spelling) = self.key(key);
        let (kind, value) = value(self);
        Property { spelling, ..Property::new(name, syntax::span(key.span()), kind, value) }
    }

    pub(super) fn object_literal(&mut self, object: &mut ast::ObjectLit) -> NodeId {
        let id = self.new_object(ObjectKind::Literal);
        let list = self.model.properties.open();
        let mut sets_prototype = false;
        for property in &mut object.props {
            let doc = self.doc_before(property.span());
            let property = self.literal_property(property);
            doc.and_then(|doc| self.document(doc, property.value));
            let is_plain =
                property.kind == PropertyKind::Value && property.spelling != Spelling::Implied;
            if is_plain && property.name.is_some_and(|name| self.model.names.is(name, "__proto__"))
            {
                let is_computed = self.text[property.key.range()].starts_with('[');
                if !is_computed && std::mem::replace(&mut sets_prototype, true) {
                    self.error(
                        property.key,
                        "an object literal may set `__proto__` only once".to_owned(),
                    );
                }
            }
            self.add_property(id, list, property);
        }
        let span = syntax::span(object.span);
        let inside = self
            .text
            .get(..span.end.saturating_sub(1) as usize)
            .unwrap_or_default()
            .trim_ascii_end();
        let is_in_comment = || self.comment_ends_at(inside.len() as u32);
        if inside.ends_with(',') && !object.props.is_empty() && !is_in_comment() {
            let end = inside.len() as u32;
            self.model.features.push((Feature::TrailingCommaInObject, Span::new(end - 1, end)));
        }
        self.close_object(id, list, span)
    }

    fn literal_property(&mut self, property: &mut ast::PropOrSpread) -> Property {
        let property = match property {
            ast::PropOrSpread::Prop(property) => &mut **property,
            ast::PropOrSpread::Spread(spread) => {
                self.feature(Feature::ObjectRestOrSpread, spread.dot3_token);
                let value = self.value(&mut spread.expr);
                return Property::new(None, self.model[value].span, PropertyKind::Spread, value);
            }
        };
        let (key, function, kind, feature) = match property {
            ast::Prop::KeyValue(ast::KeyValueProp { key, value }) => {
                return self.keyed(key, |this| (PropertyKind::Value, this.value(value)));
            }
            ast::Prop::Shorthand(ident) => return self.shorthand(ident),
            ast::Prop::Assign(ast::AssignProp { span, key, value }) => {
                let message =
                    format!("`{0} = …` is only valid in a pattern; write `{0}: …`", key.sym);
                self.error(syntax::span(*span), message);
                return self.keyed(&mut key.clone().into(), |this| {
                    (PropertyKind::Value, this.value(value))
                });
            }
            ast::Prop::Method(it) => {
                (&mut it.key, &mut it.function, PropertyKind::Method, Feature::ShorthandMethod)
            }
            ast::Prop::Getter(it) => {
                (&mut it.key, &mut it.function, PropertyKind::Getter, Feature::Accessor)
            }
            ast::Prop::Setter(it) => {
                (&mut it.key, &mut it.function, PropertyKind::Setter, Feature::Accessor)
            }
        };
        self.feature(feature, key.span());
        if function.is_generator && !function.is_async {
            self.feature(Feature::GeneratorMethod, key.span());
        }
        self.keyed(key, |this| (kind, this.function(function, FunctionKind::Method)))
    }

    fn shorthand(&mut self, ident: &ast::Ident) -> Property {
        self.feature(Feature::ShorthandProperty, ident.span);
        let (name, span) = (self.intern(&ident.sym), syntax::span(ident.span));
        let value = self.named_reference(name, span, Access::Read);
        Property::new(Some(name), span, PropertyKind::Value, value)
    }

    pub(super) fn class_declaration(
        &mut self,
        ident: &ast::Ident,
        class: &mut ast::Class,
    ) -> NodeId {
        let binding = self.declare_ident(ident, BindingKind::Class);
        let node = self.class(class);
        self.initialize(binding, syntax::span(ident.span), node);
        node
    }

    pub(super) fn class_expression(&mut self, expression: &mut ast::ClassExpr) -> NodeId {
        let Some(ident) = &expression.ident else { return self.class(&mut expression.class) };
        self.open_scope(ScopeKind::Block);
        let node = self.class_declaration(ident, &mut expression.class);
        self.close_scope();
        node
    }

    pub(super) fn class(&mut self, class: &mut ast::Class) -> NodeId {
        self.feature(Feature::Class, class.span);
        class.decorators.visit_mut_with(self);
        self.open_scope(ScopeKind::Block);
        let id = self.new_object(ObjectKind::Class);
        self.model.objects[id].type_parameters = self.type_parameters(class.type_params.as_deref());
        self.model.objects[id].base = class.super_class.as_mut().map(|base| self.value(base));
        self.model.objects[id].base_type_arguments =
            self.type_arguments(class.super_type_params.as_deref());
        self.model.objects[id].is_decorated = !class.decorators.is_empty();
        self.declare_private_names(&class.body);
        let list = self.model.properties.open();
        for mut member in class.body.drain(..) {
            self.class_member(id, list, &mut member);
        }
        self.private_names.leave_class();
        self.close_scope();
        self.close_object(id, list, syntax::span(class.span))
    }

    fn class_member(&mut self, class: ObjectId, list: ListStart, member: &mut ast::ClassMember) {
        use ast::ClassMember as Member;
        let doc = self.doc_before(member.span());
        let (mut property, is_static, accessibility) = match member {
            Member::Constructor(constructor) => {
                let node = self.constructor(class, constructor);
                doc.and_then(|doc| self.document(doc, node));
                return;
            }
            Member::Method(it) => {
                let property =
                    self.keyed(&mut it.key, |this| this.method(it.kind, &mut it.function));
                (property, it.is_static, it.accessibility)
            }
            Member::PrivateMethod(it) => {
                let method = self.method(it.kind, &mut it.function);
                (self.private(&it.key, method), it.is_static, None)
            }
            Member::ClassProp(it) => {
                self.feature(Feature::ClassField, it.key.span());
                let property = self.keyed(&mut it.key, |this| {
                    this.field(it.span, &mut it.value, &it.type_ann, &mut it.decorators)
                });
                (property, it.is_static, it.accessibility)
            }
            Member::PrivateProp(it) => {
                let field = self.field(it.span, &mut it.value, &it.type_ann, &mut it.decorators);
                (self.private(&it.key, field), it.is_static, None)
            }
            Member::AutoAccessor(it) => {
                self.feature(Feature::Decorator, it.span);
                let field = self.field(it.span, &mut it.value, &it.type_ann, &mut it.decorators);
                let property = match &mut it.key {
                    ast::Key::Private(key) => self.private(key, field),
                    ast::Key::Public(key) => self.keyed(key, |_| field),
                };
                (property, it.is_static, it.accessibility)
            }
            Member::StaticBlock(it) => {
                self.feature(Feature::StaticBlock, it.span);
                let open = self.open_function(
                    syntax::span(it.span),
                    FunctionKind::Initializer,
                    FunctionFlags::empty(),
                );
                self.body(&mut it.body.stmts);
                let node = self.close_function(open);
                return self.place(node, DefinitionSite::Static(class), None);
            }
            Member::TsIndexSignature(_) | Member::Empty(_) => return,
        };
        property.is_static = is_static;
        if is_static {
            self.check_static_name(&property);
        }
        property.is_private |= accessibility == Some(ast::Accessibility::Private);
        if let Some(doc) = doc {
            self.document_member(doc, property.value);
        }
        self.add_property(class, list, property);
    }

    fn method(
        &mut self,
        kind: ast::MethodKind,
        function: &mut ast::Function,
    ) -> (PropertyKind, NodeId) {
        let kind = match kind {
            ast::MethodKind::Method => PropertyKind::Method,
            ast::MethodKind::Getter => PropertyKind::Getter,
            ast::MethodKind::Setter => PropertyKind::Setter,
        };
        (kind, self.function(function, FunctionKind::Method))
    }

    /// A field's value is what a function of its own returns, since it has its own `this`.
    fn field(
        &mut self,
        span: swc_common::Span,
        value: &mut Option<Box<ast::Expr>>,
        annotation: &Option<Box<ast::TsTypeAnn>>,
        decorators: &mut Vec<ast::Decorator>,
    ) -> (PropertyKind, NodeId) {
        decorators.visit_mut_with(self);
        let flags =
            if decorators.is_empty() { FunctionFlags::empty() } else { FunctionFlags::OPAQUE };
        let open = self.open_function(syntax::span(span), FunctionKind::Initializer, flags);
        self.signature_types(None, annotation.as_deref());
        if let Some(value) = value {
            let value = self.value(value);
            self.returns.push(value);
        }
        (PropertyKind::Field, self.close_function(open))
    }

    fn constructor(&mut self, class: ObjectId, constructor: &mut ast::Constructor) -> NodeId {
        let (mut patterns, mut fields) = (Vec::new(), Vec::new());
        for (index, parameter) in constructor.params.drain(..).enumerate() {
            let (mut decorators, pattern) = match parameter {
                ast::ParamOrTsParamProp::Param(it) => (it.decorators, it.pat),
                ast::ParamOrTsParamProp::TsParamProp(it) => {
                    fields.push(index);
                    match it.param {
                        ast::TsParamPropParam::Ident(name) => (it.decorators, name.into()),
                        ast::TsParamPropParam::Assign(pattern) => (it.decorators, pattern.into()),
                    }
                }
            };
            decorators.visit_mut_with(self);
            patterns.push(pattern);
        }
        let span = syntax::span(constructor.span);
        let open = self.open_function(span, FunctionKind::Constructor, FunctionFlags::empty());
        self.parameters(patterns.iter_mut());
        for index in fields {
            let Some(binding) = self.model[self.model[open.id].parameters][index].binding else {
                continue;
            };
            let Binding { name, span, .. } = self.model[binding];
            let value = self.named_reference(name, span, Access::Read);
            self.model.properties.push(Property::new(Some(name), span, PropertyKind::Value, value));
        }
        self.function_body(constructor.body.as_mut());
        self.model.objects[class].constructor = Some(open.id);
        let node = self.close_function(open);
        let name = (self.intern("constructor"), syntax::span(constructor.key.span()));
        self.place(node, DefinitionSite::Member(class), Some(name));
        node
    }
}
