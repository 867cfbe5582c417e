//! Tells which expressions are Java packages, classes and objects, in a script on a JVM engine.

use std::borrow::Cow;
use std::cell::RefCell;

use super::Module;
use super::infer::{At, Inference, Program, Value};
use super::model::*;
use crate::builtins::{JavaValue, JdkClass};
use crate::knowledge::PAGE_GLOBALS;

/// Imports are searched one by one, so only so many count.
const IMPORTS: usize = 512;
/// How many uses of `org` or `com` are searched for an assignment.
const USES_READ: usize = 64;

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
    /// Whether it reaches into Java in a way that only a JVM engine allows, without asking first.
    pub fn uses_java(&self) -> bool {
        let is_bridge = |node| match self.global_name(node) {
            Some("Java") => self
                .member_after(node)
                .and_then(|member| self.last_name(member))
                .is_some_and(|name| matches!(name, "type" | "extend" | "from" | "to")),
            Some("java" | "javax" | "Packages") => self.member_after(node).is_some(),
            Some("org" | "com") => self.names_java_class(node),
            _ => self.access(node) == Access::Call,
        };
        let java_entry_points = [
            "Java",
            "Packages",
            "java",
            "javax",
            "importPackage",
            "importClass",
            "JavaImporter",
            "org",
            "com",
        ];
        let uses = || java_entry_points.iter().flat_map(|name| self.global_references(name));
        let is_tested = |node| {
            self.is_guarded(node, |condition| {
                self.presence(condition).is_some_and(|it| it.object.is_none())
            })
        };
        let serves_other_hosts =
            || ["window", "process", "document"].iter().any(|name| self.uses_global(name));
        // A bundle for the web may hold a library's fallback for Rhino, which never runs there.
        let is_fallback = |node| {
            matches!(self.global_name(node), Some("java" | "javax" | "Packages"))
                && self.function_around(node) != FunctionId::TOP_LEVEL
                && (self.uses_global("window") || self.knows_modules())
        };
        uses().any(|node| {
            is_bridge(node) && !(serves_other_hosts() && (is_tested(node) || is_fallback(node)))
        })
    }

    /// Whether a path such as `org.example.Clock` starts at `root`. Scripts for pages name their own
    /// namespaces in that way too, and those are set up by assignment.
    fn names_java_class(&self, root: NodeId) -> bool {
        let path = || std::iter::successors(Some(root), |&it| self.member_after(it));
        let class = path().position(|it| {
            self.last_name(it).is_some_and(|name| name.starts_with(char::is_uppercase))
        });
        let is_written = |start| {
            std::iter::successors(Some(start), |&it| self.member_after(it))
                .any(|it| self.access(it).writes())
        };
        let is_namespace = || {
            self.global_references(self.last_name(root).unwrap_or_default())
                .take(USES_READ)
                .any(is_written)
        };
        class.is_some_and(|it| it > 1)
            && self.global_name(root).is_some_and(|it| !self.tests_type_of(it))
            && !PAGE_GLOBALS.iter().chain(["define"]).any(|it| self.uses_global(it))
            && !is_namespace()
    }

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
