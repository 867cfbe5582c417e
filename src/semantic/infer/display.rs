//! Spells a value out, for `jsvet infer` and the fixtures of inference.

use super::Inference;
use super::value::{Cause, Entity, LibraryItem, Value};
use crate::builtins::JavaValue;
use crate::semantic::{NameId, ObjectKind};

/// How deep type arguments are shown.
const DEPTH: u32 = 3;

impl<'m> Inference<'m> {
    pub fn spell(&mut self, value: Value<'m>) -> String {
        self.spell_to(value, DEPTH)
    }

    fn spell_to(&mut self, value: Value<'m>, depth: u32) -> String {
        match value {
            Value::Unknown(_) => "unknown".to_owned(),
            Value::Opaque(_) => "opaque".to_owned(),
            Value::Never => "never".to_owned(),
            Value::Absent => "absent".to_owned(),
            Value::Nullish => "null".to_owned(),
            Value::Void => "void".to_owned(),
            Value::Builtin(shape, arguments) => {
                let shown = arguments.iter().filter(|_| depth > 0).map(|&argument| {
                    let argument = self.force(argument);
                    let argument =
                        if shape.name() == "Promise" { self.awaited(argument) } else { argument };
                    self.spell_to(argument, depth - 1)
                });
                let shown = Vec::from_iter(shown);
                match shown.iter().all(|argument| argument == "unknown") {
                    true => shape.name().to_owned(),
                    false => format!("{}<{}>", shape.name(), shown.join(", ")),
                }
            }
            Value::Native(member) => format!("{member:?}"),
            Value::Promisified => "promisified".to_owned(),
            Value::Library(library, _) => match library.item {
                LibraryItem::Object(api) => format!("{}.{}", api.package().name(), api.name()),
                LibraryItem::Function(export) => {
                    format!("function of {}", export.owner().package().name())
                }
            },
            Value::Java(JavaValue::Package(name) | JavaValue::Class(name)) => (*name).to_owned(),
            Value::Java(_) => "Java object".to_owned(),
            Value::User(entity, ..) => spell_entity(entity),
            Value::Union(options) => {
                let mut spelt =
                    Vec::from_iter(options.iter().map(|&it| {
                        (it.known().is_none(), it.is_nullish(), self.spell_to(it, depth))
                    }));
                spelt.sort();
                Vec::from_iter(spelt.into_iter().map(|(.., text)| text)).join(" | ")
            }
        }
    }
}

fn spell_entity(entity: Entity) -> String {
    let model = entity.module().model();
    let named = |kind: &str, name: Option<(NameId, _)>| {
        format!("{kind} {}", name.map_or("", |(name, _)| &model[name])).trim().to_owned()
    };
    match entity {
        Entity::Function(function) => named("function", function.get().name),
        Entity::MadeBy(function) => named("", function.get().name),
        Entity::Class(class) => named("class", class.get().name),
        Entity::InstanceOf(class) => named("", class.get().name),
        Entity::Object(object) if object.get().kind == ObjectKind::Type => {
            named("type", object.get().name)
        }
        Entity::Object(object) => named("object", object.get().name),
        Entity::Namespace(binding) => format!("namespace {}", &model[binding.get().name]),
        Entity::Exports(_) => "module".to_owned(),
        Entity::Generic(_) => "generic type".to_owned(),
    }
}

impl Cause {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Argument | Self::Parameter => "a parameter whose callers are not all seen",
            Self::ManyOptions => "a union of too many options",
            Self::This => "`this` in a function with no known owner",
            Self::Global => "a global that no table or file describes",
            Self::Import => "an import that cannot be followed",
            Self::OpenObject => "a member of an object that others may change",
            Self::ComputedKey => "a computed key",
            Self::Contents => "an item of an array, promise or collection",
            Self::Type => "a type that is not found or not understood",
            Self::Overloads => "overloads that disagree",
            Self::Table => "a built-in or library whose table has no type for it",
            Self::Operator => "a sum of mixed operands",
            Self::Syntax => "`any`, or syntax with no model, such as `yield`",
            Self::Recursion => "a cycle that does not settle",
            Self::Budget => "a search that was cut short",
        }
    }
}
