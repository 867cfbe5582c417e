//! Tells which expressions are Java packages, classes and objects, in a script on a JVM engine.

use super::model::*;
use crate::builtins::{self, Hosts, JdkClass, Member, Type, TypeView};

/// Bounds the work on one expression, which follows receivers and variables.
const STEPS: u32 = 64;
/// A variable with more references than this is not searched for its assignments.
const REFERENCES_SEARCHED: u32 = 64;
/// Imports are searched one by one, so only so many count.
const IMPORTS: usize = 512;
const STRING: &str = "java.lang.String";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum JavaValue {
    /// A path such as `java.util`. `Packages` is the empty one.
    Package(String),
    /// A class by its binary name. An engine takes a name that starts with a capital for one.
    Class(String),
    /// `is_exact` says that the object is of this very class, and so has no other members.
    Object {
        class: Option<JdkClass>,
        is_exact: bool,
    },
    /// A string that came from Java.
    String,
    Array(Option<Type>),
}

impl JavaValue {
    /// The JDK's member behind a property of this value, which may name an overload.
    pub fn member(&self, key: &str) -> Option<Member> {
        let name = key.split_once('(').map_or(key, |(name, _)| name);
        match self {
            Self::Class(class) => JdkClass::named(class)?.static_member(name),
            Self::Object { class, .. } => class.as_ref()?.instance_member(name),
            Self::String => JdkClass::named(STRING)?.instance_member(name),
            Self::Package(_) | Self::Array(_) => None,
        }
    }

    /// The accessor, such as `getName`, that a bean property stands for.
    pub fn accessor(&self, prefixes: &[&str], property: &str) -> Option<Member> {
        let mut letters = property.chars();
        let capitalised: String = letters.next()?.to_uppercase().chain(letters).collect();
        prefixes.iter().find_map(|prefix| self.member(&format!("{prefix}{capitalised}")))
    }

    fn of_type(java_type: Type) -> Option<Self> {
        match java_type.view() {
            TypeView::Array(element) => Some(Self::Array(Some(element))),
            TypeView::Shape(shape) if shape.name() == STRING => Some(Self::String),
            TypeView::Shape(shape) => {
                Some(Self::Object { class: Some(JdkClass::of(shape)?), is_exact: false })
            }
            _ => None,
        }
    }
}

/// A file's view of Java: the classes and packages that it imports.
pub struct Java<'m> {
    model: &'m Model,
    imports: Vec<JavaValue>,
}

impl<'m> Java<'m> {
    pub fn new(model: &'m Model) -> Self {
        let plain = Self { model, imports: Vec::new() };
        let importers = ["importClass", "importPackage", "JavaImporter"];
        let imported = importers.into_iter().flat_map(|importer| model.arguments_of(importer));
        Self {
            model,
            imports: imported.filter_map(|node| plain.value(node)).take(IMPORTS).collect(),
        }
    }

    pub fn value(&self, node: NodeId) -> Option<JavaValue> {
        self.follow(node, &mut { STEPS })
    }

    /// The class that `node` itself looks up, as `Java.type('a.B')` or as the path `a.B`.
    pub fn class_looked_up(&self, node: NodeId) -> Option<String> {
        match self.model.call_at(node) {
            Some(call) => self.type_argument(call),
            None => match (self.value(self.model.member(node)?.0)?, self.value(node)?) {
                (JavaValue::Package(_), JavaValue::Class(name)) => Some(name),
                _ => None,
            },
        }
    }

    /// The class that a bare name stands for because its package is imported.
    pub fn class_from_package(&self, name: &str) -> Option<JdkClass> {
        if builtins::is_global_on(name, Hosts::JVM) {
            return None;
        }
        self.imports.iter().find_map(|import| match import {
            JavaValue::Package(package) => JdkClass::named(&format!("{package}.{name}")),
            _ => None,
        })
    }

    fn follow(&self, node: NodeId, steps: &mut u32) -> Option<JavaValue> {
        *steps = steps.checked_sub(1)?;
        let model = self.model;
        match model[node].expr {
            Expr::Name { name, binding: None, .. } => self.global(&model[name]),
            Expr::Name { binding: Some(binding), .. } => self.variable(binding, steps),
            Expr::Cast { value, .. } | Expr::Assign { op: AssignOp::Assign, value, .. } => {
                self.follow(value, steps)
            }
            Expr::Call(call) => self.result(&model[call], steps),
            Expr::Member { object, .. } | Expr::Index { object, .. } | Expr::ElementOf(object) => {
                match (self.follow(object, steps)?, model.member(node)) {
                    (JavaValue::Array(element), None) => JavaValue::of_type(element?),
                    (holder, member) => property(&holder, member?.1),
                }
            }
            _ => None,
        }
    }

    fn global(&self, name: &str) -> Option<JavaValue> {
        match name {
            "Packages" => return Some(JavaValue::Package(String::new())),
            "java" | "javax" | "javafx" | "com" | "org" | "edu" | "net" => {
                return Some(JavaValue::Package(name.into()));
            }
            _ => {}
        }
        let is_named = |import: &&JavaValue| match import {
            JavaValue::Class(class) => class.rsplit('.').next() == Some(name),
            _ => false,
        };
        let from_package = || Some(JavaValue::Class(self.class_from_package(name)?.name().into()));
        self.imports.iter().find(is_named).cloned().or_else(from_package)
    }

    /// What a variable holds, when all that is assigned to it, `null` aside, agrees.
    fn variable(&self, binding: BindingId, steps: &mut u32) -> Option<JavaValue> {
        let model = self.model;
        if let Some(value) = model.sole_value(binding) {
            return self.follow(value, steps);
        }
        let is_local = matches!(model[binding].kind, BindingKind::Var | BindingKind::Let);
        if !is_local || model[binding].reference_count > REFERENCES_SEARCHED {
            return None;
        }
        let assigned =
            model.assignments(binding).map(|(op, value)| (op == AssignOp::Assign).then_some(value));
        let is_null = |value: &Option<NodeId>| {
            value.is_some_and(|value| matches!(model[value].expr, Expr::Nothing))
        };
        let mut values =
            assigned.chain(model[binding].init.map(Some)).filter(|value| !is_null(value));
        let first = self.follow(values.next()??, steps)?;
        values
            .all(|value| value.and_then(|value| self.follow(value, steps)).as_ref() == Some(&first))
            .then_some(first)
    }

    fn result(&self, call: &Call, steps: &mut u32) -> Option<JavaValue> {
        let model = self.model;
        if call.kind == CallKind::New {
            let JavaValue::Class(name) = self.follow(call.callee, steps)? else { return None };
            return Some(match JdkClass::named(&name) {
                _ if name.ends_with("[]") => JavaValue::Array(None),
                _ if name == STRING => JavaValue::String,
                class => JavaValue::Object {
                    class,
                    is_exact: class.is_some_and(|class| !class.is_interface()),
                },
            });
        }
        if let Some(name) = self.type_argument(call) {
            return Some(JavaValue::Class(name));
        }
        if model.is_native(call.callee, &["Java", "to"]) {
            let is_array = model
                .argument(call, 1)
                .is_none_or(|kind| model.string(kind).is_some_and(|kind| kind.ends_with("[]")));
            return is_array.then_some(JavaValue::Array(None));
        }
        let (receiver, method) = model.member(call.callee)?;
        match self.follow(receiver, steps)? {
            // Outside Rhino this is JavaScript's method, and gives JavaScript's array.
            JavaValue::String if method == "split" => None,
            JavaValue::Class(class)
                if class == "java.lang.reflect.Array" && method == "newInstance" =>
            {
                Some(JavaValue::Array(None))
            }
            receiver => JavaValue::of_type(
                receiver.member(method)?.java_result(model[call.arguments].len())?,
            ),
        }
    }

    fn type_argument(&self, call: &Call) -> Option<String> {
        let model = self.model;
        let is_lookup =
            call.kind != CallKind::New && model.is_native(call.callee, &["Java", "type"]);
        Some(model.constant_string(model.argument(call, 0).filter(|_| is_lookup)?)?.into_owned())
    }
}

impl Model {
    /// The globals that `importClass` defines.
    pub fn imported_classes(&self) -> impl Iterator<Item = &str> {
        self.arguments_of("importClass").filter_map(|class| match self.call_at(class) {
            Some(lookup) => self.string(self.argument(lookup, 0)?)?.rsplit(['.', '$']).next(),
            None => self.last_name(self.origin(class)),
        })
    }

    /// Whether `importPackage` may have defined the name.
    pub fn may_import_class(&self, name: &str) -> bool {
        let is_part_of_bridge =
            matches!(name, "Java" | "JavaAdapter" | "JavaImporter" | "JSAdapter" | "Polyglot");
        name.starts_with(char::is_uppercase)
            && !is_part_of_bridge
            && self.arguments_of("importPackage").next().is_some()
    }

    fn arguments_of(&self, global: &str) -> impl Iterator<Item = NodeId> + use<'_> {
        let calls = self.global_references(global).filter_map(|callee| self.call_of(callee));
        calls.flat_map(|call| self[call.arguments].iter().copied())
    }
}

fn property(holder: &JavaValue, name: &str) -> Option<JavaValue> {
    let is_capitalised = name.starts_with(char::is_uppercase);
    match holder {
        JavaValue::Package(path) if path.is_empty() && !is_capitalised => {
            Some(JavaValue::Package(name.into()))
        }
        JavaValue::Package(path) if !is_capitalised => {
            Some(JavaValue::Package(format!("{path}.{name}")))
        }
        JavaValue::Package(path) if path.is_empty() => Some(JavaValue::Class(name.into())),
        // No package is just `org`, but a host may well give scripts an object of that name.
        JavaValue::Package(path) => {
            path.contains('.').then(|| JavaValue::Class(format!("{path}.{name}")))
        }
        JavaValue::Class(outer) if holder.member(name).is_none() => {
            Some(JavaValue::Class(JdkClass::named(&format!("{outer}${name}"))?.name().into()))
        }
        _ => match holder.member(name) {
            Some(field) => JavaValue::of_type(field.value()),
            None => JavaValue::of_type(holder.accessor(&["get"], name)?.java_result(0)?),
        },
    }
}
