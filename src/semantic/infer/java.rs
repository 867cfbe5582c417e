//! Java's packages, classes and objects, for an inference that reads a script as a JVM engine does.

use super::Inference;
use super::at::At;
use super::value::{Cause, Value};
use crate::builtins::{JavaValue, JdkClass};
use crate::semantic::model::*;

impl<'m> Inference<'m> {
    pub(super) fn java_global(&self, name: &'m str) -> Option<Value<'m>> {
        let imports = self.java_imports?;
        let is_named = |import: &&JavaValue| matches!(import, JavaValue::Class(class) if class.rsplit('.').next() == Some(name));
        Some(self.java(Some(match name {
            "Packages" => JavaValue::Package(""),
            "java" | "javax" | "javafx" | "com" | "org" | "edu" | "net" => JavaValue::Package(name),
            _ => match imports.iter().find(is_named) {
                Some(&class) => class,
                None => JavaValue::Class(JdkClass::from_packages(imports, name)?.name()),
            },
        })))
    }

    pub(super) fn java_property(&self, holder: &JavaValue<'m>, name: &'m str) -> Value<'m> {
        let is_capitalised = name.starts_with(char::is_uppercase);
        let below = |path: &str| -> &'m str { self.arena.alloc_str(&format!("{path}.{name}")) };
        self.java(match *holder {
            JavaValue::Package("") if !is_capitalised => Some(JavaValue::Package(name)),
            JavaValue::Package("") => Some(JavaValue::Class(name)),
            JavaValue::Package(path) if !is_capitalised => Some(JavaValue::Package(below(path))),
            // No package is just `org`, but a host may well give scripts an object of that name.
            JavaValue::Package(path) => path.contains('.').then(|| JavaValue::Class(below(path))),
            JavaValue::Class(outer) if holder.member(name).is_none() => {
                JdkClass::named(&format!("{outer}${name}"))
                    .map(|nested| JavaValue::Class(nested.name()))
            }
            _ => {
                let getter = || holder.accessor(&["get"], name)?.java_result(0);
                holder
                    .member(name)
                    .map(|field| field.value())
                    .or_else(getter)
                    .and_then(JavaValue::of_type)
            }
        })
    }

    pub(super) fn java_element(&self, array: &JavaValue<'m>) -> Value<'m> {
        self.java(match *array {
            JavaValue::Array(element) => element.and_then(JavaValue::of_type),
            _ => None,
        })
    }

    /// Gives `None` for a call that has nothing to do with Java.
    pub(super) fn java_result(&mut self, at: At<'m, CallId>) -> Option<Value<'m>> {
        let (model, call) = (at.model(), self.java_imports.map(|_| at.get())?);
        if call.kind == CallKind::New {
            let Value::Java(&JavaValue::Class(name)) = self.value(at.with(call.callee)).defined()
            else {
                return None;
            };
            return Some(self.java(Some(JavaValue::instance_of(name))));
        }
        if let Some(name) = model.java_type_argument(call) {
            return Some(self.java(Some(JavaValue::Class(self.arena.alloc_str(&name)))));
        }
        if model.is_native(call.callee, &["Java", "to"]) {
            let is_array = |kind| model.string(kind).is_some_and(|kind| kind.ends_with("[]"));
            return Some(self.java(
                model.argument(call, 1).is_none_or(is_array).then_some(JavaValue::Array(None)),
            ));
        }
        let (receiver, method) = model.member(call.callee)?;
        let result = match self.definition(at.with(receiver)).defined() {
            // Outside Rhino this is JavaScript's method, and gives JavaScript's array.
            Value::Java(JavaValue::String) if method == "split" => None,
            Value::Java(JavaValue::Class("java.lang.reflect.Array")) if method == "newInstance" => {
                Some(JavaValue::Array(None))
            }
            Value::Java(receiver) => {
                let returned = receiver
                    .member(method)
                    .and_then(|it| it.java_result(model[call.arguments].len()));
                returned.and_then(JavaValue::of_type)
            }
            Value::Unknown(_) => None,
            _ => return None,
        };
        Some(self.java(result))
    }

    fn java(&self, value: Option<JavaValue<'m>>) -> Value<'m> {
        value.map_or(Value::Unknown(Cause::Table), |value| Value::Java(self.arena.alloc(value)))
    }
}
