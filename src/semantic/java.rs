//! Tells which expressions are Java packages, classes and objects, in a script on a JVM engine.

use std::borrow::Cow;
use std::cell::RefCell;

use super::Module;
use super::infer::{At, Inference, Program, Value};
use super::model::*;
use crate::builtins::{JavaValue, JdkClass};

/// Imports are searched one by one, so only so many count.
const IMPORTS: usize = 512;

/// A file's view of Java: the classes and packages that it imports.
pub struct Java<'m> {
    module: &'m Module,
    imports: Vec<JavaValue<'m>>,
    inference: RefCell<Inference<'m>>,
}

impl<'m> Java<'m> {
    pub fn new(module: &'m Module, program: &'m Program<'m>) -> Self {
        let knowing = |imports: Vec<_>| Self {
            module,
            inference: Inference::on_jvm(program, &imports).into(),
            imports,
        };
        let plain = knowing(Vec::new());
        let importers = ["importClass", "importPackage", "JavaImporter"];
        let imported =
            importers.into_iter().flat_map(|importer| module.model.arguments_of(importer));
        knowing(imported.filter_map(|node| plain.value(node)).take(IMPORTS).collect())
    }

    pub fn value(&self, node: NodeId) -> Option<JavaValue<'m>> {
        match self.inference.borrow_mut().value(At { module: self.module, id: node }).defined() {
            Value::Java(value) => Some(*value),
            _ => None,
        }
    }

    /// The class that `node` itself looks up, as `Java.type('a.B')` or as the path `a.B`.
    pub fn class_looked_up(&self, node: NodeId) -> Option<Cow<'m, str>> {
        let model = &self.module.model;
        match model.call_at(node) {
            Some(call) => model.java_type_argument(call),
            None => match (self.value(model.member(node)?.0)?, self.value(node)?) {
                (JavaValue::Package(_), JavaValue::Class(name)) => Some(name.into()),
                _ => None,
            },
        }
    }

    pub fn class_from_package(&self, name: &str) -> Option<JdkClass> {
        JdkClass::from_packages(&self.imports, name)
    }
}

impl Model {
    /// The class that a call of `Java.type` names.
    pub(super) fn java_type_argument(&self, call: &Call) -> Option<Cow<'_, str>> {
        let is_lookup =
            call.kind != CallKind::New && self.is_native(call.callee, &["Java", "type"]);
        self.constant_string(self.argument(call, 0).filter(|_| is_lookup)?)
    }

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
