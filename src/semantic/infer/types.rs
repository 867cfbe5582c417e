//! The value that a named type stands for.

use super::Inference;
use super::at::At;
use super::value::{Binds, Cause, Entity, Lazy, Meaning, Value};
use crate::builtins::{self, Host, Shape};
use crate::semantic::model::*;
use crate::semantic::{Ambient, ImportStyle};

impl<'m> Inference<'m> {
    /// The value of a type. What a type describes, anything of that form can provide.
    pub(super) fn annotation(&mut self, annotation: At<'m, NodeId>) -> Value<'m> {
        let value = self.value(annotation);
        self.replaceable(self.never_absent(value))
    }

    pub(super) fn of_type(&mut self, name: At<'m, NodeId>, arguments: &'m [NodeId]) -> Value<'m> {
        let arguments = self.deferred(name.with(arguments));
        let named = match name.model().global_name(name.id) {
            Some(global) if let Some(value) = self.standard_type(name, global, &arguments) => {
                return value;
            }
            _ => self.type_named(name),
        };
        let instance = self.each(named, |this, named| this.instantiated(named, &arguments));
        self.replaceable(self.never_absent(instance))
    }

    pub(super) fn deferred(&self, types: At<'m, &[NodeId]>) -> Vec<Lazy<'m>> {
        let defer = |&node: &NodeId| match types.model()[node].expr {
            Expr::Kind(shape) => Lazy::Known(Value::of(shape)),
            Expr::Void => Lazy::Known(Value::Void),
            _ => Lazy::Node(types.with(node), self.scope),
        };
        types.id.iter().map(defer).collect()
    }

    /// What a name means as a type, before any type arguments.
    pub(super) fn type_named(&mut self, name: At<'m, NodeId>) -> Value<'m> {
        let model = name.model();
        self.step(Value::Unknown(Cause::Budget), |this| match name.get().expr {
            Expr::Name { binding: Some(binding), .. } => match model[binding].init {
                Some(import) if matches!(model[import].expr, Expr::Import(_)) => {
                    this.type_named(name.with(import))
                }
                _ => this.variable(name.with(binding), None),
            },
            Expr::Name { name: global, .. } => {
                let ambient = this.ambient(name.with(()), Ambient::Type(&model[global]));
                ambient
                    .or_else(|| this.library_global(&model[global]))
                    .unwrap_or(Value::Unknown(Cause::Type))
            }
            Expr::Import(import) => this.import(name.with(import), Meaning::Type),
            Expr::Member { object, name: member, .. } => {
                let namespace = match model[object].expr {
                    // `import('./store').Options` may be a typedef beside `module.exports`.
                    Expr::Import(import) if matches!(model[import].what, Imported::Required) => {
                        this.whole_module(name.with(model[import].specifier), ImportStyle::Import)
                    }
                    _ => this.type_named(name.with(object)),
                };
                this.each(namespace, |this, namespace| {
                    this.lookup(namespace, &model[member], Meaning::Type)
                })
            }
            _ => this.value(name),
        })
    }

    /// What `new` makes of a constructor, or a generic type of its arguments. Any other value
    /// already stands for an instance.
    pub(super) fn instantiated(&mut self, maker: Value<'m>, arguments: &[Lazy<'m>]) -> Value<'m> {
        let bound = |this: &Self, parameters: At<'m, List<BindingId>>, outer| match parameters
            .id
            .is_empty()
        {
            true => outer,
            false => this.bind(
                Binds::Types(parameters.with(parameters.get()), this.type_arguments(arguments)),
                outer,
            ),
        };
        match maker {
            Value::User(Entity::Generic(generic), _, outer)
                if let Expr::Generic { parameters, body } = generic.get().expr =>
            {
                match bound(self, generic.with(parameters), outer) {
                    None => Value::Unknown(Cause::Recursion),
                    scope => self.within(scope, |this| this.value(generic.with(body))),
                }
            }
            Value::User(Entity::Class(class), certainty, outer) => Value::User(
                Entity::InstanceOf(class),
                certainty,
                bound(self, class.with(class.get().type_parameters), outer),
            ),
            Value::User(Entity::Function(function), certainty, _)
                if function.get().kind == FunctionKind::Plain
                    && !function.model().is_typescript() =>
            {
                Value::User(Entity::MadeBy(function), certainty, None)
            }
            Value::Builtin(shape, _) if !shape.is_instance() => {
                let prototype = shape.member("prototype").and_then(|member| member.value().shape());
                prototype
                    .map_or(Value::Opaque(Cause::Table), |shape| self.container(shape, arguments))
            }
            Value::Library(library, certainty) if !arguments.is_empty() => {
                Value::Library(self.with_type_arguments(library, arguments), certainty)
            }
            _ => maker,
        }
    }

    /// The types of TypeScript's own library.
    fn standard_type(
        &mut self,
        name: At<'m, NodeId>,
        global: &str,
        arguments: &[Lazy<'m>],
    ) -> Option<Value<'m>> {
        let first = |this: &mut Self| {
            arguments.first().map_or(Value::Unknown(Cause::Type), |&it| this.force(it))
        };
        let global = match global {
            "Record" | "Object" if arguments.len() == 2 => {
                return Some(self.container(Shape::OBJECT, arguments));
            }
            "ReturnType" => {
                let function = first(self);
                let returned = self.results_of(function);
                return Some(self.replaceable(returned));
            }
            "InstanceType" => {
                let class = first(self);
                return Some(self.instantiated(class, &[]));
            }
            "Awaited" => {
                let promise = first(self);
                return Some(self.awaited(promise));
            }
            "NonNullable" => return Some(first(self).defined()),
            "Readonly" | "Partial" | "Required" | "Pick" | "Omit" | "NoInfer" => {
                return Some(first(self));
            }
            // Which options stay would take a comparison of types.
            "Exclude" | "Extract" => {
                let value = first(self).defined();
                return Some(if matches!(value, Value::Union(_)) {
                    Value::Unknown(Cause::Type)
                } else {
                    value
                });
            }
            "PromiseLike" => "Promise",
            "Object" | "Function" | "Iterator" => return Some(Value::Unknown(Cause::Type)),
            _ => global.strip_prefix("Readonly").unwrap_or(global),
        };
        // JSDoc often names a project's own `Node` or `Event` without importing it.
        let is_meant = |shape: &Shape| {
            name.model().is_typescript()
                || builtins::global(global).is_some_and(|it| it.hosts().contains(Host::None))
                || shape.name().ends_with("Element")
                || *shape == Shape::BUFFER
        };
        Some(self.container(Shape::named(global).filter(is_meant)?, arguments))
    }

    /// The type of the members that an object type does not name.
    pub(super) fn index_signature(&mut self, object: Value<'m>) -> Option<Value<'m>> {
        let is_type =
            matches!(object.entity()?, Entity::Object(it) if it.get().kind == ObjectKind::Type);
        is_type
            .then(|| self.lookup(object.defined(), INDEX_SIGNATURE, Meaning::Value))
            .filter(|&it| it != Value::Absent)
    }
}
