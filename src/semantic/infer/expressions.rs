//! The value of an expression.

use super::Inference;
use super::at::At;
use super::value::{Cause, Entity, Lazy, Meaning, Value};
use crate::builtins::{self, Hosts, Shape};
use crate::semantic::Ambient;
use crate::semantic::model::*;

impl<'m> Inference<'m> {
    pub fn value(&mut self, node: At<'m, NodeId>) -> Value<'m> {
        self.step(Value::Unknown(Cause::Budget), |this| this.evaluate(node))
    }

    fn evaluate(&mut self, node: At<'m, NodeId>) -> Value<'m> {
        let model = node.model();
        match node.get().expr {
            Expr::Name { binding: Some(binding), .. } => {
                self.variable(node.with(binding), Some(node.id))
            }
            Expr::Name { name, .. } => self.global(node, &model[name]),
            Expr::Member { object, name, .. } => {
                self.member_expression(node.with(object), node.with(name))
            }
            Expr::Call(call) => self.result(node.with(call)),
            Expr::Function(function) => Entity::Function(node.with(function)).within(self.scope),
            Expr::Object(object) => match model[object].kind {
                ObjectKind::Class => Entity::Class(node.with(object)).within(self.scope),
                ObjectKind::Literal => Entity::Object(node.with(object)).within(self.scope),
                ObjectKind::Type => {
                    self.replaceable(Entity::Object(node.with(object)).within(self.scope))
                }
            },
            Expr::This(function) => self.this(node.with(function)),
            Expr::Super(function) => self.super_value(node.with(function)),
            Expr::Import(import) => self.import(node.with(import), Meaning::Value),
            Expr::Argument { function, index } => self.parameter(node.with(function), index.into()),
            Expr::Unknown | Expr::Spread(_) => Value::Unknown(Cause::Syntax),
            Expr::Nothing => Value::Nullish,
            Expr::Never => Value::Never,
            Expr::Void => Value::Void,
            Expr::Kind(shape) => Value::of(shape),
            Expr::Boolean(_) => Value::of(Shape::BOOLEAN),
            Expr::Number(_) => Value::of(Shape::NUMBER),
            Expr::String(_) | Expr::Template(_) => Value::of(Shape::STRING),
            Expr::Regex { .. } => Value::of(Shape::REGEXP),
            Expr::Array(items) if items.is_empty() => Value::of(Shape::ARRAY),
            Expr::Array(items) | Expr::Tuple(items) => {
                self.container(Shape::ARRAY, &[Lazy::Items(node.with(&model[items]), self.scope)])
            }
            Expr::ArrayOf(item) => {
                self.container(Shape::ARRAY, &[Lazy::Node(node.with(item), self.scope)])
            }
            Expr::Index { object, key, .. } => self.indexed(node.with(object), node.with(key)),
            Expr::ElementOf(source, position) => {
                let source = self.value(node.with(source));
                self.element(source, position.map(usize::from))
            }
            Expr::Await(operand) => {
                let operand = self.value(node.with(operand));
                self.awaited(operand)
            }
            Expr::Unary { op, .. } => match op {
                UnaryOp::Void => Value::Nullish,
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
                self.union_of([then, otherwise], |this, option| this.value(node.with(option)))
            }
            Expr::Defaulted { value, default } => {
                let value = self.value(node.with(value));
                self.or_default(value, node.with(default))
            }
            Expr::Union(options) => {
                self.union_of(&model[options], |this, &option| this.value(node.with(option)))
            }
            Expr::Cast { value, annotation } => match self.annotation(node.with(annotation)) {
                Value::Unknown(_) => self.value(node.with(value)),
                declared => declared,
            },
            Expr::OfType { name, arguments } => self.of_type(node.with(name), &model[arguments]),
            Expr::ConditionalType(then, otherwise) => {
                self.agreed([then, otherwise].map(|it| node.with(it)))
            }
            Expr::Generic { .. } => Entity::Generic(node).within(self.scope),
        }
    }

    /// A default that is a string, array or the like shows what kind an unknown value is meant to be.
    pub(super) fn or_default(&mut self, value: Value<'m>, default: At<'m, NodeId>) -> Value<'m> {
        let (value, default) = (self.never_absent(value), self.value(default));
        let given = self.filtered(value, |option| !option.is_nullish());
        let Value::Unknown(cause) = given else { return self.union(given, default) };
        let meant = match default.defined() {
            Value::Builtin(
                shape @ (Shape::STRING | Shape::ARRAY | Shape::REGEXP | Shape::DATE),
                _,
            ) => Value::of(shape),
            // Other things stand in for a map, a promise or a function.
            Value::Builtin(shape, _) if shape != Shape::BOOLEAN => {
                return self.union(Value::of(shape), given);
            }
            made @ Value::User(Entity::InstanceOf(_) | Entity::MadeBy(_), ..) => {
                self.replaceable(made)
            }
            _ => return given,
        };
        // A summary leaves room for what a call really passes.
        if cause == Cause::Argument { self.union(meant, given) } else { meant }
    }

    fn binary(&mut self, op: BinaryOp, left: At<'m, NodeId>, right: At<'m, NodeId>) -> Value<'m> {
        use BinaryOp::*;
        match op {
            // The left side is the result only when it is falsy.
            LogicalAnd => {
                let right = self.value(right);
                let is_plain = matches!(right.shape(), Some(Shape::BOOLEAN | Shape::NUMBER));
                if is_plain || right == Value::Never {
                    right
                } else {
                    self.union(right, Value::Nullish)
                }
            }
            LogicalOr | NullishCoalescing => {
                let left = self.value(left);
                self.or_default(left, right)
            }
            Add => self.sum(left, right),
            EqEq | NotEq | EqEqEq | NotEqEq | Lt | LtEq | Gt | GtEq | In | InstanceOf => {
                Value::of(Shape::BOOLEAN)
            }
            _ => Value::of(Shape::NUMBER),
        }
    }

    fn sum(&mut self, left: At<'m, NodeId>, right: At<'m, NodeId>) -> Value<'m> {
        let right = self.value(right);
        if right.shape() == Some(Shape::STRING) {
            return right.defined();
        }
        let left = self.value(left);
        match (left.shape(), right.shape()) {
            (Some(Shape::STRING), _) | (Some(Shape::NUMBER), Some(Shape::NUMBER)) => left.defined(),
            _ if left == Value::Never || right == Value::Never => Value::Never,
            _ => Value::Unknown(
                [left, right].into_iter().filter_map(Value::cause).min().unwrap_or(Cause::Operator),
            ),
        }
    }

    fn global(&mut self, node: At<'m, NodeId>, name: &'m str) -> Value<'m> {
        match name {
            "undefined" => return Value::Nullish,
            "exports" => return self.commonjs_exports(node.with(())),
            _ => {}
        }
        // An old engine's globals have everyday names, which elsewhere are the project's own.
        let builtin =
            builtins::global(name).filter(|global| global.hosts().intersects(Hosts::MODERN));
        (self.java_global(name))
            .or_else(|| Some(self.builtin_member(builtin?, Value::Unknown(Cause::Table))))
            .or_else(|| self.script_global(node, name))
            .or_else(|| self.ambient(node.with(()), Ambient::Value(name)))
            .or_else(|| self.library_global(name))
            .unwrap_or(Value::Unknown(Cause::Global))
    }

    fn indexed(&mut self, object: At<'m, NodeId>, key: At<'m, NodeId>) -> Value<'m> {
        let position = match key.model()[key.model().origin(key.id)].expr {
            Expr::String(name) => return self.member_expression(object, key.with(name)),
            Expr::Number(number) if matches!(object.get().expr, Expr::Call(_) | Expr::Await(_)) => {
                Some(number as usize)
            }
            _ => None,
        };
        let object = self.value(object).defined();
        self.each(object, |this, object| match object {
            Value::Builtin(Shape::SET | Shape::MAP, _) => Value::Unknown(Cause::ComputedKey),
            Value::Builtin(Shape::OBJECT, _) => this.contents(object),
            Value::User(..) => {
                this.index_signature(object).unwrap_or(Value::Unknown(Cause::ComputedKey))
            }
            _ => this.element(object, position),
        })
    }
}
