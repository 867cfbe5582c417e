//! What a call calls, and what it gives back.

use super::{At, Certainty, Contents, Entity, Inference, Question, Value};
use crate::builtins::{Effect, Member, Shape, Signature};
use crate::semantic::ImportStyle;
use crate::semantic::model::*;

/// A function with more overloads than this has an unknown result.
const OVERLOADS: usize = 64;

#[derive(Clone, Copy)]
pub struct Callee<'m> {
    pub target: Target<'m>,
    /// What the function gets as `this`, and its value.
    pub receiver: Option<(NodeId, Value<'m>)>,
    /// `None` when `apply` hides them.
    pub arguments: Option<&'m [NodeId]>,
}

#[derive(Clone, Copy)]
pub enum Target<'m> {
    /// Whatever this value does when it is called.
    Other(Value<'m>),
    /// `member` is `None` for a constructor or another callable object.
    Builtin {
        signature: Signature,
        member: Option<Member>,
    },
    Function(At<'m, FunctionId>, Certainty),
    Class(At<'m, ObjectId>, Certainty),
}

impl<'m> Inference<'m> {
    pub fn callee(&mut self, call: At<'m, CallId>) -> Callee<'m> {
        let (model, Call { callee, arguments, kind, .. }) = (call.model(), *call.get());
        let arguments = &model[arguments];
        let (value, receiver) = match model[callee].expr {
            Expr::Member { object, name, .. } if matches!(&model[name], "call" | "apply") => {
                let function = self.value(call.with(object));
                if let Value::Native(_) | Value::User(Entity::Function(_), _) = function {
                    let receiver =
                        arguments.first().map(|&node| (node, self.value(call.with(node))));
                    let arguments = arguments.get(1..).filter(|_| &model[name] == "call");
                    return Callee { target: self.target(function, kind), receiver, arguments };
                }
                (self.member(function, call.with(name)), Some((object, function)))
            }
            Expr::Member { object, name, .. } => match self.value(call.with(object)) {
                Value::Unknown => match self.likely_method(call, object, &model[name]) {
                    Some((method, receiver)) => (Value::Native(method), Some((object, receiver))),
                    None => (Value::Unknown, Some((object, Value::Unknown))),
                },
                receiver => (self.member(receiver, call.with(name)), Some((object, receiver))),
            },
            Expr::Super(function) => {
                let Home::Member(class) = model[function].home else {
                    return Callee::unknown(arguments);
                };
                let base = self.base(Entity::Class(call.with(class)));
                let target = self.target(base, CallKind::New);
                return Callee {
                    target,
                    receiver: Some((callee, Value::Unknown)),
                    arguments: Some(arguments),
                };
            }
            _ => (self.value(call.with(callee)), None),
        };
        Callee { target: self.target(value, kind), receiver, arguments: Some(arguments) }
    }

    pub(super) fn target(&mut self, value: Value<'m>, kind: CallKind) -> Target<'m> {
        let builtin = |signature: Option<Signature>, member| {
            signature.map_or(Target::Other(Value::Unknown), |signature| Target::Builtin {
                signature,
                member,
            })
        };
        match (value, kind) {
            (Value::User(Entity::Function(function), certainty), _) => {
                Target::Function(function, certainty)
            }
            (Value::User(Entity::Class(class), certainty), CallKind::New) => {
                Target::Class(class, certainty)
            }
            (Value::Builtin(shape, _), CallKind::New) => builtin(shape.construct(), None),
            (Value::Builtin(shape, _), _) => builtin(shape.call(), None),
            (Value::Native(member), CallKind::Plain | CallKind::Optional | CallKind::Tag) => {
                builtin(member.signature(), Some(member))
            }
            (Value::User(Entity::Object(object), _), _)
                if object.get().kind == ObjectKind::Type =>
            {
                let signature = object
                    .model()
                    .find_name(CALL_SIGNATURE)
                    .map(|name| self.lookup(value, object.with(name)));
                match signature {
                    Some(Value::User(Entity::Function(function), _)) => {
                        Target::Function(function, Certainty::Replaceable)
                    }
                    _ => Target::Other(Value::Unknown),
                }
            }
            _ => Target::Other(value),
        }
    }

    pub(super) fn result(&mut self, call: At<'m, CallId>) -> Value<'m> {
        let model = call.model();
        if call.get().kind == CallKind::Import {
            return Value::Builtin(Shape::PROMISE, Contents::Imported(call));
        }
        if model.required_specifier(call.get()).is_some() {
            return self.module_named_by(call, ImportStyle::Require);
        }
        if let Some(namespace) = self.interop(call) {
            return namespace;
        }
        let callee = self.callee(call);
        self.result_of(call, &callee)
    }

    /// The module that `require()` or `import()` asks for.
    pub(super) fn module_named_by(
        &mut self,
        call: At<'m, CallId>,
        style: ImportStyle,
    ) -> Value<'m> {
        let model = call.model();
        match model.argument(call.get(), 0).map(|specifier| model[model.origin(specifier)].expr) {
            Some(Expr::String(specifier)) => self.whole_module(call.with(specifier), style),
            _ => Value::Unknown,
        }
    }

    pub fn result_of(&mut self, call: At<'m, CallId>, callee: &Callee<'m>) -> Value<'m> {
        let is_new = call.get().kind == CallKind::New;
        match callee.target {
            Target::Builtin { signature, member } => {
                self.builtin_result(call, callee, signature, member)
            }
            Target::Class(class, certainty) => Value::User(Entity::InstanceOf(class), certainty),
            Target::Function(function, certainty) if is_new => {
                // `if (!(this instanceof C)) return new C()` returns an instance too.
                let instance = Value::User(Entity::MadeBy(function), certainty);
                match self.returns(function) {
                    Value::Void | Value::Nothing => instance,
                    returned if returned.entity() == instance.entity() => instance,
                    _ => Value::Foreign,
                }
            }
            Target::Function(function, certainty) => {
                let result = self.returns_given(function, call.with(callee.arguments));
                if certainty == Certainty::Exact {
                    result
                } else {
                    result.or_unknown().replaceable()
                }
            }
            Target::Other(Value::Pending) => Value::Pending,
            Target::Other(_) if is_new => Value::Foreign,
            Target::Other(Value::Promisified) => Value::of(Shape::PROMISE),
            Target::Other(_) if call.get().kind == CallKind::Import => Value::of(Shape::PROMISE),
            Target::Other(_) => Value::Unknown,
        }
    }

    /// The tables give a type; some results also depend on the arguments.
    fn builtin_result(
        &mut self,
        call: At<'m, CallId>,
        callee: &Callee<'m>,
        signature: Signature,
        member: Option<Member>,
    ) -> Value<'m> {
        let receiver = callee.receiver.map_or(Value::Unknown, |(_, value)| value);
        let first = callee.arguments.and_then(<[_]>::first).map(|&node| call.with(node));
        if member.is_none()
            && self
                .value(call.with(call.get().callee))
                .shape()
                .is_some_and(|it| it.name() == "util.promisify")
        {
            return Value::Promisified;
        }
        let (Some(member), Some(first)) = (member, first) else {
            return self.builtin_type(signature.returns, receiver);
        };
        match (member.owner(), member.name()) {
            (Shape::FUNCTION, "bind") if receiver != Value::Unknown => receiver.replaceable(),
            (owner, "get") if matches!(owner.name(), "Map" | "WeakMap") => self.contents(receiver),
            (Shape::ARRAY, "map") => self.mapped(first),
            (owner, "from") if owner.name() == "ArrayConstructor" => match callee.arguments {
                Some(&[_, mapper]) => self.mapped(call.with(mapper)),
                _ => Value::of(Shape::ARRAY),
            },
            (Shape::ARRAY, "concat") if receiver.shape().is_some() => Value::of(Shape::ARRAY),
            (Shape::ARRAY, "reduce") => match callee.arguments {
                // A chain of promises, built up from a resolved one.
                Some(&[_, seed]) if self.value(call.with(seed)).is_promise() => {
                    Value::of(Shape::PROMISE)
                }
                _ => Value::Unknown,
            },
            (_, "freeze" | "seal") => self.value(first),
            // The copy adds members that the first argument's own description lacks.
            (_, "assign") if signature.effect == Effect::ChangesFirstArgument => {
                match self.value(first) {
                    function @ Value::User(Entity::Function(_), _) => function,
                    _ => Value::Foreign,
                }
            }
            (_, "create") if call.model().last_name(first.id) == Some("prototype") => {
                self.value(first).replaceable()
            }
            _ => self.builtin_type(signature.returns, receiver),
        }
    }

    fn mapped(&mut self, callback: At<'m, NodeId>) -> Value<'m> {
        match self.value(callback) {
            Value::User(Entity::Function(callback), _) => {
                Value::Builtin(Shape::ARRAY, Contents::Results(callback))
            }
            _ => Value::of(Shape::ARRAY),
        }
    }

    /// Like [`Self::returns`], where the arguments choose an overload or are handed back.
    fn returns_given(
        &mut self,
        at: At<'m, FunctionId>,
        arguments: At<'m, Option<&'m [NodeId]>>,
    ) -> Value<'m> {
        let (function, given) = (at.get(), arguments.id.unwrap_or_default());
        if let Some(&argument) =
            function.returns_like.and_then(|index| given.get(usize::from(index)))
        {
            return self.value(arguments.with(argument)).replaceable();
        }
        let is_spread = |&node: &NodeId| matches!(arguments.model()[node].expr, Expr::Spread(_));
        if function.overload.is_none() || arguments.id.is_none() || given.iter().any(is_spread) {
            return self.returns(at);
        }
        match self.declared_result(at, Some(given.len())) {
            Value::Unknown => self.returns(at),
            declared => declared,
        }
    }

    /// What a call of the function gives.
    pub fn returns(&mut self, at: At<'m, FunctionId>) -> Value<'m> {
        self.remembered(Question::Returns(at), |this| {
            let function = at.get();
            if function.flags.contains(FunctionFlags::GENERATOR) {
                return Value::Foreign;
            }
            let declared = this.declared_result(at, None);
            if function.flags.contains(FunctionFlags::ASYNC) {
                return if declared.is_promise() {
                    declared
                } else {
                    Value::Builtin(Shape::PROMISE, Contents::Resolution(at))
                };
            }
            let is_placeholder = function.flags.intersects(
                FunctionFlags::SIGNATURE
                    | FunctionFlags::EMPTY
                    | FunctionFlags::THROWS
                    | FunctionFlags::NEVER_RETURNS,
            );
            let has_body_to_trust = !is_placeholder
                && function.kind != FunctionKind::Initializer
                && function.returns.is_empty();
            match declared {
                _ if has_body_to_trust => Value::Void,
                Value::Unknown | Value::Foreign
                    if function.flags.contains(FunctionFlags::SIGNATURE)
                        || function.overload.is_some() =>
                {
                    declared
                }
                Value::Unknown => this.returned_by_body(at),
                Value::Foreign if !function.returns.is_empty() => match this.returned_by_body(at) {
                    promise if promise.is_promise() => promise,
                    _ => declared,
                },
                _ => declared,
            }
        })
    }

    /// What the annotation says, or the overloads that take so many arguments agree on.
    fn declared_result(&mut self, at: At<'m, FunctionId>, arguments: Option<usize>) -> Value<'m> {
        let model = at.model();
        let last = match at.get().overload {
            Some(signature) if !at.get().flags.contains(FunctionFlags::SIGNATURE) => signature,
            _ => at.id,
        };
        let mut agreed = None;
        let fits = |&signature: &FunctionId| {
            let (fewest, most) = model[signature].arity;
            arguments.is_none_or(|count| (usize::from(fewest)..=usize::from(most)).contains(&count))
        };
        let signatures = || std::iter::successors(Some(last), |&function| model[function].overload);
        if signatures().nth(OVERLOADS).is_some() {
            return Value::Unknown;
        }
        for signature in signatures().filter(fits) {
            let declared = model[signature]
                .return_annotation
                .map_or(Value::Unknown, |it| self.annotation(at.with(it)));
            agreed = Some(match agreed {
                None => declared,
                Some(other)
                    if other == declared
                        || (declared.shape().is_some()
                            && declared.shape() == Value::shape(other)) =>
                {
                    declared.join(other)
                }
                Some(_) => return Value::Unknown,
            });
        }
        agreed.unwrap_or(Value::Unknown)
    }

    pub(super) fn returned_by_body(&mut self, function: At<'m, FunctionId>) -> Value<'m> {
        match &function.model()[function.get().returns] {
            // A function that always throws, or waits to be replaced, says nothing about a result.
            [] if function
                .get()
                .flags
                .intersects(FunctionFlags::NEVER_RETURNS | FunctionFlags::EMPTY) =>
            {
                Value::Nothing
            }
            [] => Value::Void,
            returns => self.join_all(returns, |this, &node| this.value(function.with(node))),
        }
    }
}

impl<'m> Callee<'m> {
    fn unknown(arguments: &'m [NodeId]) -> Self {
        Self { target: Target::Other(Value::Unknown), receiver: None, arguments: Some(arguments) }
    }

    /// The built-in member that is called.
    pub fn member(&self) -> Option<Member> {
        match self.target {
            Target::Builtin { member, .. } => member,
            _ => None,
        }
    }
}
