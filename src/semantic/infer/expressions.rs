//! The value of an expression or of a type.

use super::{At, Contents, Entity, Inference, Value};
use crate::builtins::{self, Hosts, Member, Shape, Type, TypeView};
use crate::semantic::ImportStyle;
use crate::semantic::model::*;

/// How many items of an array literal are compared.
const ITEMS: usize = 16;

impl<'m> Inference<'m> {
    pub fn value(&mut self, node: At<'m, NodeId>) -> Value<'m> {
        self.step(Value::Unknown, |this| this.evaluate(node))
    }

    fn evaluate(&mut self, node: At<'m, NodeId>) -> Value<'m> {
        let model = node.model();
        match node.get().expr {
            Expr::Name { binding: Some(binding), .. } => self.binding(node.with(binding)),
            Expr::Name { name, .. } => self.global(node.with(name)),
            Expr::Member { object, name, .. } => {
                self.member_expression(node.with(object), node.with(name))
            }
            Expr::Call(call) => self.result(node.with(call)),
            Expr::Function(function) => Entity::Function(node.with(function)).exactly(),
            Expr::Object(object) => match model[object].kind {
                ObjectKind::Class => Entity::Class(node.with(object)).exactly(),
                ObjectKind::Literal => Entity::Object(node.with(object)).exactly(),
                ObjectKind::Type => Entity::Object(node.with(object)).exactly().replaceable(),
            },
            Expr::This(function) => self.this(node.with(function)),
            Expr::Super(function) => self.super_value(node.with(function)),
            Expr::Import(import) => self.import(node.with(import)),
            Expr::Argument { function, index } => self.argument(node.with(function), index.into()),
            Expr::Unknown | Expr::Spread(_) => Value::Unknown,
            Expr::Nothing => Value::Nothing,
            Expr::Void => Value::Void,
            Expr::Kind(shape) => Value::of(shape),
            Expr::Boolean(_) => Value::of(Shape::BOOLEAN),
            Expr::Number(_) => Value::of(Shape::NUMBER),
            Expr::String(_) | Expr::Template(_) => Value::of(Shape::STRING),
            Expr::Regex { .. } => Value::of(Shape::REGEXP),
            Expr::Array(_) => Value::Builtin(Shape::ARRAY, Contents::Items(node)),
            Expr::Index { object, key, .. } => self.indexed(node.with(object), node.with(key)),
            Expr::ElementOf(source) => {
                let source = self.value(node.with(source));
                self.element(source)
            }
            Expr::Await(operand) => {
                let operand = self.value(node.with(operand));
                self.awaited(operand)
            }
            Expr::Unary { op, .. } => match op {
                UnaryOp::Void => Value::Nothing,
                UnaryOp::TypeOf => Value::of(Shape::STRING),
                UnaryOp::Bang | UnaryOp::Delete => Value::of(Shape::BOOLEAN),
                UnaryOp::Minus | UnaryOp::Plus | UnaryOp::Tilde => Value::of(Shape::NUMBER),
            },
            Expr::Binary { op, left, right } => self.binary(op, node.with(left), node.with(right)),
            Expr::Assign { op, target, value } => match op.to_update() {
                Some(op) => self.binary(op, node.with(target), node.with(value)),
                None => self.value(node.with(value)),
            },
            Expr::Conditional { then, otherwise, .. } => {
                self.either(node.with(then), node.with(otherwise))
            }
            Expr::Defaulted { value, default } => {
                let value = self.value(node.with(value));
                self.or_like_default(value, node.with(default))
            }
            Expr::Union(options) => {
                self.join_all(&model[options], |this, &option| this.value(node.with(option)))
            }
            Expr::Cast { value, annotation } => match self.annotation(node.with(annotation)) {
                Value::Unknown => self.value(node.with(value)),
                declared => declared,
            },
            Expr::OfType { name, argument } => {
                self.of_type(node.with(name), argument.map(|id| node.with(id)))
            }
        }
    }

    /// The value of a type. What a type describes, anything of that form can provide.
    pub(super) fn annotation(&mut self, annotation: At<'m, NodeId>) -> Value<'m> {
        self.value(annotation).replaceable()
    }

    fn either(&mut self, one: At<'m, NodeId>, other: At<'m, NodeId>) -> Value<'m> {
        self.value(one).join(self.value(other))
    }

    /// A default that is a string, array or the like shows what kind the value is meant to be.
    pub(super) fn or_like_default(
        &mut self,
        value: Value<'m>,
        default: At<'m, NodeId>,
    ) -> Value<'m> {
        if !matches!(value, Value::Unknown | Value::Nothing) {
            return value.replaceable();
        }
        match self.value(default) {
            Value::Builtin(shape, _) if shape != Shape::BOOLEAN => Value::of(shape),
            default @ Value::User(Entity::InstanceOf(_) | Entity::MadeBy(_), _) => {
                default.replaceable()
            }
            _ => Value::Unknown,
        }
    }

    fn binary(&mut self, op: BinaryOp, left: At<'m, NodeId>, right: At<'m, NodeId>) -> Value<'m> {
        use BinaryOp::*;
        let string = Value::of(Shape::STRING);
        match op {
            // The left side is the result only when it is falsy.
            LogicalAnd => self.value(right),
            LogicalOr | NullishCoalescing => match self.value(left) {
                Value::Unknown => self.or_like_default(Value::Unknown, right),
                left => left.join(self.value(right)),
            },
            Add => match self.value(right) {
                right if right == string => string,
                right => match (self.value(left), right) {
                    (left, _) if left == string => string,
                    (left, right) if left.join(right) == Value::of(Shape::NUMBER) => {
                        Value::of(Shape::NUMBER)
                    }
                    (Value::Pending, _) | (_, Value::Pending) => Value::Pending,
                    _ => Value::Unknown,
                },
            },
            EqEq | NotEq | EqEqEq | NotEqEq | Lt | LtEq | Gt | GtEq | In | InstanceOf => {
                Value::of(Shape::BOOLEAN)
            }
            _ => Value::of(Shape::NUMBER),
        }
    }

    fn global(&mut self, name: At<'m, NameId>) -> Value<'m> {
        match name.get() {
            "undefined" => Value::Nothing,
            "exports" => self.commonjs_exports(name.with(())),
            // An old engine's globals have everyday names, which elsewhere are the project's own.
            name => builtins::global(name)
                .filter(|global| global.hosts().intersects(Hosts::MODERN))
                .map_or(Value::Unknown, |global| self.builtin_member(global, Value::Unknown)),
        }
    }

    pub(super) fn builtin_member(&mut self, member: Member, receiver: Value<'m>) -> Value<'m> {
        match self.builtin_type(member.value(), receiver) {
            value if value.shape() == Some(Shape::FUNCTION) && member.signature().is_some() => {
                Value::Native(member)
            }
            value => value,
        }
    }

    pub(super) fn builtin_type(&mut self, of: Type, receiver: Value<'m>) -> Value<'m> {
        match of.view() {
            TypeView::Unknown => Value::Unknown,
            TypeView::Void => Value::Void,
            TypeView::Shape(shape) => Value::of(shape),
            TypeView::Receiver => receiver.shape().map_or(Value::Unknown, |_| receiver),
            TypeView::Element => self.contents(receiver),
            TypeView::Array(item) => Value::Builtin(Shape::ARRAY, Contents::Type(item)),
            TypeView::Promise(item) => Value::Builtin(Shape::PROMISE, Contents::Type(item)),
        }
    }

    /// What an array, promise or collection holds.
    pub fn contents(&mut self, container: Value<'m>) -> Value<'m> {
        match container {
            Value::Builtin(_, Contents::Imported(_)) => self.exact_contents(container),
            _ => self.exact_contents(container).or_unknown().replaceable(),
        }
    }

    /// Like [`Self::contents`], but a promise of nothing gives `Void`.
    pub fn exact_contents(&mut self, container: Value<'m>) -> Value<'m> {
        let Value::Builtin(_, contents) = container else {
            return if container == Value::Pending { container } else { Value::Unknown };
        };
        self.step(Value::Unknown, |this| match contents {
            Contents::Unknown => Value::Unknown,
            Contents::Type(of) => this.builtin_type(of, Value::Unknown),
            Contents::Node(node) => this.value(node),
            Contents::Items(array) => match array.get().expr {
                Expr::Array(items) if array.model()[items].len() <= ITEMS => {
                    this.join_all(&array.model()[items], |this, &item| this.value(array.with(item)))
                }
                _ => Value::Unknown,
            },
            Contents::Imported(call) => this.module_named_by(call, ImportStyle::Import),
            Contents::Results(function) => this.returns(function),
            Contents::Resolution(function) => {
                let returned = this.returned_by_body(function);
                this.awaited(returned)
            }
        })
    }

    pub(super) fn element(&mut self, iterable: Value<'m>) -> Value<'m> {
        match iterable.shape() {
            Some(Shape::STRING) => iterable,
            Some(Shape::ARRAY | Shape::SET | Shape::OBJECT) | None => self.contents(iterable),
            Some(_) => Value::Unknown,
        }
    }

    fn awaited(&mut self, value: Value<'m>) -> Value<'m> {
        match value {
            _ if value.is_promise() => match self.contents(value) {
                nested if nested.is_promise() => Value::Unknown,
                settled => settled,
            },
            // It may be a thenable.
            Value::Foreign => Value::Unknown,
            _ => value,
        }
    }

    fn indexed(&mut self, object: At<'m, NodeId>, key: At<'m, NodeId>) -> Value<'m> {
        let origin = key.model().origin(key.id);
        if let Expr::String(name) = key.model()[origin].expr {
            return self.member_expression(object, key.with(name));
        }
        let object = self.value(object);
        if object.shape() == Some(Shape::SET) { Value::Unknown } else { self.element(object) }
    }

    fn of_type(&mut self, name: At<'m, NodeId>, argument: Option<At<'m, NodeId>>) -> Value<'m> {
        let contents = argument.map_or(Contents::Unknown, Contents::Node);
        let Some(global) = name.model().global_name(name.id) else {
            let named = self.value(name);
            return match self.instance_of(named) {
                Value::Builtin(shape, Contents::Unknown) => Value::Builtin(shape, contents),
                instance => instance.replaceable(),
            };
        };
        let global = match global {
            "Record" => return Value::Builtin(Shape::OBJECT, contents),
            "ReturnType" => {
                return match argument.map(|function| self.value(function)) {
                    Some(Value::User(Entity::Function(function), _)) => {
                        self.returns(function).replaceable()
                    }
                    _ => Value::Unknown,
                };
            }
            "Readonly" | "Partial" | "Required" | "NonNullable" | "Pick" | "Omit" | "Exclude" => {
                return argument.map_or(Value::Unknown, |inner| self.value(inner));
            }
            "PromiseLike" => "Promise",
            "Object" | "Function" | "Iterator" => return Value::Unknown,
            _ => global.strip_prefix("Readonly").unwrap_or(global),
        };
        // JSDoc often names a project's own `Node` or `Event` without importing it.
        let is_meant = |shape: &Shape| {
            name.model().is_typescript()
                || builtins::global(global)
                    .is_some_and(|it| it.hosts().contains(builtins::Host::None))
                || shape.name().ends_with("Element")
                || *shape == Shape::BUFFER
        };
        Shape::named(global)
            .filter(is_meant)
            .map_or(Value::Unknown, |shape| Value::Builtin(shape, contents))
    }

    /// What `new` makes of a constructor. Any other value already stands for an instance.
    pub(super) fn instance_of(&mut self, maker: Value<'m>) -> Value<'m> {
        match maker {
            Value::User(Entity::Class(class), certainty) => {
                Value::User(Entity::InstanceOf(class), certainty)
            }
            Value::User(Entity::Function(function), certainty)
                if function.get().kind == FunctionKind::Plain =>
            {
                Value::User(Entity::MadeBy(function), certainty)
            }
            Value::Builtin(shape, _) if !shape.is_instance() => {
                let prototype = shape.member("prototype").and_then(|member| member.value().shape());
                prototype.map_or(Value::Foreign, Value::of)
            }
            _ => maker,
        }
    }
}
