//! What a call calls, and what it gives back.

use super::Inference;
use super::at::At;
use super::value::{
    Binds, CallSite, Cause, Certainty, Entity, Lazy, LibraryItem, Meaning, Scope, Value,
};
use crate::builtins::{Member, Shape, Signature};
use crate::knowledge::Export;
use crate::semantic::ImportStyle;
use crate::semantic::model::*;

#[derive(Clone, Copy)]
pub struct Callee<'m> {
    /// All that may be called.
    pub value: Value<'m>,
    /// The one thing among that which is known.
    pub target: Target<'m>,
    /// What the function gets as `this`, and its value.
    pub receiver: Option<(NodeId, Value<'m>)>,
    /// `None` when `apply` hides them.
    pub arguments: Option<&'m [NodeId]>,
}

#[derive(Clone, Copy)]
pub enum Target<'m> {
    Other,
    /// `member` is `None` for a constructor or another callable object.
    Builtin {
        signature: Signature,
        member: Option<Member>,
    },
    /// Which package and export it is.
    Library(Export, Certainty),
    Function(At<'m, FunctionId>, Certainty),
    Class(At<'m, ObjectId>, Certainty),
}

impl<'m> Inference<'m> {
    pub fn callee(&mut self, call: At<'m, CallId>) -> Callee<'m> {
        let arguments = Some(&call.model()[call.get().arguments]);
        let unknown = Callee {
            value: Value::Unknown(Cause::Budget),
            target: Target::Other,
            receiver: None,
            arguments,
        };
        self.step(unknown, |this| {
            let mut callee = this.called_value(call, unknown);
            let kind = if matches!(call.model()[call.get().callee].expr, Expr::Super(_)) {
                CallKind::New
            } else {
                call.get().kind
            };
            callee.value =
                this.each(callee.value.defined(), |this, option| this.callable(option, kind));
            callee.target = this.target(callee.value, kind);
            callee
        })
    }

    /// What calling an expression would call, if it can be nothing but a function.
    pub fn function_held(&mut self, node: At<'m, NodeId>) -> Target<'m> {
        match self.value(node).defined() {
            value @ (Value::Native(_)
            | Value::User(Entity::Function(_), ..)
            | Value::Library(..)) => self.target(value, CallKind::Plain),
            _ => Target::Other,
        }
    }

    fn called_value(&mut self, call: At<'m, CallId>, plain: Callee<'m>) -> Callee<'m> {
        let (model, callee) = (call.model(), call.get().callee);
        let (value, receiver) = match model[callee].expr {
            Expr::Member { object, name, .. } => {
                let (object, name) = (call.with(object), call.with(name));
                let receiver = self.value(object).defined();
                let receiver = self.able_to_call(receiver, name.get());
                let is_function =
                    matches!(receiver, Value::Native(_) | Value::User(Entity::Function(_), ..));
                if is_function && matches!(name.get(), "call" | "apply") {
                    let all = &model[call.get().arguments];
                    let this = all.first().map(|&node| (node, self.value(call.with(node))));
                    let arguments = all.get(1..).filter(|_| name.get() == "call");
                    return Callee { value: receiver, receiver: this, arguments, ..plain };
                }
                match self.likely_method(call, object.id, receiver, name.get()) {
                    Some((method, receiver)) => {
                        (Value::Native(method), Some((object.id, receiver)))
                    }
                    None => (self.member_of(object, receiver, name), Some((object.id, receiver))),
                }
            }
            Expr::Super(function) => {
                let base = match model[function].site {
                    DefinitionSite::Member(class) => {
                        self.base(Entity::Class(call.with(class)), None)
                    }
                    _ => None,
                };
                (
                    base.unwrap_or(Value::Opaque(Cause::This)),
                    Some((callee, Value::Unknown(Cause::This))),
                )
            }
            _ => (self.value(call.with(callee)), None),
        };
        Callee { value, receiver, ..plain }
    }

    /// Where a built-in among the options has the method, code that works calls it on no other
    /// built-in and on no function.
    fn able_to_call(&self, receiver: Value<'m>, method: &str) -> Value<'m> {
        let has_it = |option: Value| option.shape().map(|shape| shape.member(method).is_some());
        if !matches!(receiver, Value::Union(_))
            || !receiver.options().any(|it| has_it(it) == Some(true))
        {
            return receiver;
        }
        self.filtered(receiver, |it| {
            has_it(it).unwrap_or(!matches!(it.entity(), Some(Entity::Function(_))))
        })
    }

    /// An object type is called through its signature.
    pub(super) fn callable(&mut self, value: Value<'m>, kind: CallKind) -> Value<'m> {
        let Value::User(Entity::Object(object), ..) = value else { return value };
        let name = if kind == CallKind::New { CONSTRUCT_SIGNATURE } else { CALL_SIGNATURE };
        let is_type = object.get().kind == ObjectKind::Type;
        let signature =
            if is_type { self.lookup(value, name, Meaning::Value) } else { Value::Absent };
        self.never_absent(signature)
    }

    pub(super) fn target(&self, value: Value<'m>, kind: CallKind) -> Target<'m> {
        let builtin = |signature: Option<Signature>, member| {
            signature.map_or(Target::Other, |signature| Target::Builtin { signature, member })
        };
        // Beside options that cannot be seen, the known one is no more than a likely stand-in.
        let value = match value.known() {
            Some(known @ (Value::User(..) | Value::Library(..))) if value.cause().is_some() => {
                self.replaceable(known)
            }
            _ => value,
        };
        match (value, kind) {
            (Value::User(Entity::Function(function), certainty, _), _) => {
                Target::Function(function, certainty)
            }
            (Value::User(Entity::Class(class), certainty, _), CallKind::New) => {
                Target::Class(class, certainty)
            }
            (Value::Builtin(shape, _), CallKind::New) => builtin(shape.construct(), None),
            (Value::Builtin(shape, _), _) => builtin(shape.call(), None),
            (Value::Native(member), CallKind::Plain | CallKind::Optional | CallKind::Tag) => {
                builtin(member.signature(), Some(member))
            }
            (Value::Library(library, certainty), _) => match library.item {
                LibraryItem::Function(export) => Target::Library(export, certainty),
                LibraryItem::Object(api) => {
                    api.member("").map_or(Target::Other, |it| Target::Library(it, certainty))
                }
            },
            _ => Target::Other,
        }
    }

    pub(super) fn result(&mut self, call: At<'m, CallId>) -> Value<'m> {
        if call.model().required_specifier(call.get()).is_some() {
            return self.module_named_by(call, ImportStyle::Require);
        }
        self.interop(call).or_else(|| self.java_result(call)).unwrap_or_else(|| {
            let callee = self.callee(call);
            self.result_of(call, &callee)
        })
    }

    pub fn result_of(&mut self, call: At<'m, CallId>, callee: &Callee<'m>) -> Value<'m> {
        if call.get().kind == CallKind::Import {
            return self.container(Shape::PROMISE, &[Lazy::Imported(call)]);
        }
        self.step(Value::Unknown(Cause::Budget), |this| {
            this.each(callee.value, |this, option| this.result_of_one(call, option, callee))
        })
    }

    fn result_of_one(
        &mut self,
        call: At<'m, CallId>,
        value: Value<'m>,
        callee: &Callee<'m>,
    ) -> Value<'m> {
        let is_new = call.get().kind == CallKind::New;
        let receiver = callee.receiver.map_or(Value::Unknown(Cause::This), |(_, value)| value);
        let site = CallSite { call, arguments: callee.arguments, scope: self.scope };
        let closure = Callee { value, ..*callee }.closure();
        match self.target(value, call.get().kind) {
            Target::Builtin { .. }
                if value.shape().is_some_and(|it| it.name() == "util.promisify") =>
            {
                Value::Promisified
            }
            Target::Builtin { signature, member } => {
                // Of a union, only the options that have this very method are its receiver.
                let has_it = |it: Value| {
                    member.is_none_or(|member| it.shape().is_some_and(|it| it.is_a(member.owner())))
                };
                let receiver = Some(self.filtered(receiver, has_it))
                    .filter(|&it| it != Value::Never)
                    .unwrap_or(receiver);
                self.builtin_result(
                    call,
                    (signature, member),
                    receiver,
                    callee.arguments.unwrap_or_default(),
                )
            }
            Target::Library(export, _) => self.library_result(export, value, site),
            Target::Class(class, certainty) => Value::User(
                Entity::InstanceOf(class),
                certainty,
                self.instance_scope(class, site, closure),
            ),
            Target::Function(function, certainty)
                if is_new && !function.get().flags.contains(FunctionFlags::SIGNATURE) =>
            {
                // `if (!(this instanceof C)) return new C()` returns an instance too.
                let (instance, returned) = (Entity::MadeBy(function), self.returns(function));
                match returned.is_nullish() || returned.entity() == Some(instance) {
                    true => Value::User(instance, certainty, None),
                    false => Value::Opaque(Cause::OpenObject),
                }
            }
            Target::Function(function, _)
                if gives_this(function) && matches!(receiver, Value::User(..)) =>
            {
                receiver
            }
            Target::Function(function, Certainty::Exact) => {
                self.call_result(function, Some(site), closure)
            }
            Target::Function(function, Certainty::Replaceable) => {
                match self.call_result(function, Some(site), closure) {
                    // A method that only throws is there to be replaced.
                    Value::Never if function.get().flags.contains(FunctionFlags::NEVER_RETURNS) => {
                        Value::Unknown(Cause::OpenObject)
                    }
                    declared if function.get().return_annotation.is_some() => {
                        self.replaceable(declared)
                    }
                    result => self.replaceable(self.or_unseen(result, Cause::OpenObject)),
                }
            }
            Target::Other => match value {
                Value::Never => value,
                Value::Promisified => Value::of(Shape::PROMISE),
                _ if is_new => Value::Opaque(value.cause().unwrap_or(Cause::Table)),
                _ => Value::Unknown(value.cause().unwrap_or(Cause::Table)),
            },
        }
    }

    /// An instance remembers its type arguments, or else the call that made it.
    fn instance_scope(
        &mut self,
        class: At<'m, ObjectId>,
        site: CallSite<'m>,
        closure: Scope<'m>,
    ) -> Scope<'m> {
        let given = site.call.model().type_arguments(site.call.get());
        let parameters = class.with(&class.model()[class.get().type_parameters]);
        match class.get().constructor {
            _ if !given.is_empty() => {
                let arguments = self.type_arguments(&self.deferred(site.call.with(given)));
                self.bind(Binds::Types(parameters, arguments), closure)
            }
            Some(constructor)
                if !site.call.get().arguments.is_empty()
                    && (!parameters.id.is_empty() || !class.model().is_typescript()) =>
            {
                self.bind(Binds::Call(class.with(constructor), Some(site)), closure)
            }
            _ => closure,
        }
    }
}

/// Whether a method gives back its receiver, by its type or by all of its `return`s.
fn gives_this(at: At<FunctionId>) -> bool {
    let (model, function) = (at.model(), at.get());
    let is_this = |node: NodeId| matches!(model[node].expr, Expr::This(owner) if owner == at.id);
    let is_plain = !function.flags.intersects(FunctionFlags::ASYNC | FunctionFlags::GENERATOR)
        && function.overload.is_none();
    is_plain
        && match function.return_annotation {
            Some(annotation) => is_this(annotation),
            None => {
                !function.returns.is_empty()
                    && model[function.returns].iter().all(|&it| is_this(it))
            }
        }
}

impl<'m> Callee<'m> {
    /// The built-in member that is called.
    pub fn member(&self) -> Option<Member> {
        match self.target {
            Target::Builtin { member, .. } => member,
            _ => None,
        }
    }

    /// The row of a library's table that describes it.
    pub fn export(&self) -> Option<Export> {
        match self.target {
            Target::Library(export, _) => Some(export),
            _ => None,
        }
    }

    /// Nothing that is known may be called.
    pub fn is_unknown(&self) -> bool {
        self.value.known().is_none_or(|known| known == Value::Absent)
    }

    pub(super) fn closure(&self) -> Scope<'m> {
        match self.value.known() {
            Some(Value::User(_, _, scope)) => scope,
            _ => None,
        }
    }
}
