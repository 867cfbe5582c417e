//! What a script on a JVM engine can hold of Java.

use super::{Hosts, JdkClass, Member, Type, TypeView, is_global_on};

const STRING: &str = "java.lang.String";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JavaValue<'a> {
    /// A path such as `java.util`. `Packages` is the empty one.
    Package(&'a str),
    /// A class by its binary name. An engine takes a name that starts with a capital for one.
    Class(&'a str),
    /// `is_exact` says that the object is of this very class, and so has no other members.
    Object {
        class: Option<JdkClass>,
        is_exact: bool,
    },
    /// A string that came from Java.
    String,
    Array(Option<Type>),
}

impl JavaValue<'_> {
    /// The JDK's member behind a property of this value, which may name an overload.
    pub fn member(&self, key: &str) -> Option<Member> {
        let name = key.split_once('(').map_or(key, |(name, _)| name);
        match self {
            Self::Class(_) => self.class()?.static_member(name),
            _ => self.class()?.instance_member(name),
        }
    }

    /// The JDK class that this value is, or is an instance of.
    pub fn class(&self) -> Option<JdkClass> {
        match *self {
            Self::Class(name) => JdkClass::named(name),
            Self::Object { class, .. } => class,
            Self::String => JdkClass::named(STRING),
            Self::Package(_) | Self::Array(_) => None,
        }
    }

    pub fn member_names(&self) -> Vec<&'static str> {
        let is_static = matches!(self, Self::Class(_));
        self.class().map_or_else(Vec::new, |class| class.member_names(is_static))
    }

    pub fn is_map(&self) -> bool {
        matches!(self, Self::Object { .. }) && self.member("entrySet").is_some()
    }

    /// The accessor, such as `getName`, that a bean property stands for.
    pub fn accessor(&self, prefixes: &[&str], property: &str) -> Option<Member> {
        let mut letters = property.chars();
        let capitalised: String = letters.next()?.to_uppercase().chain(letters).collect();
        prefixes.iter().find_map(|prefix| self.member(&format!("{prefix}{capitalised}")))
    }

    /// What `new` makes of a class.
    pub fn instance_of(class: &str) -> Self {
        match JdkClass::named(class) {
            _ if class.ends_with("[]") => Self::Array(None),
            _ if class == STRING => Self::String,
            class => Self::Object { class, is_exact: class.is_some_and(|it| !it.is_interface()) },
        }
    }

    pub fn of_type(java_type: Type) -> Option<Self> {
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

impl JdkClass {
    /// The class that a bare name stands for because its package is imported.
    pub fn from_packages(imports: &[JavaValue], name: &str) -> Option<Self> {
        let class = imports.iter().find_map(|import| match import {
            JavaValue::Package(package) => Self::named(&format!("{package}.{name}")),
            _ => None,
        });
        class.filter(|_| !is_global_on(name, Hosts::JVM))
    }
}
