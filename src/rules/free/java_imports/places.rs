//! Finds the imported package that each undeclared class name comes from.

use std::collections::BTreeMap;

use super::listed;
use crate::builtins::{self, ClassIndex, Hosts, JavaValue, JdkClass, Level};
use crate::rules::rule::Context;
use crate::semantic::{Access, Call, CallKind, NameId, NodeId};
use crate::words::is_mistyped;

/// Each name is looked for in each import, so a file with more of either is left alone.
const MOST_IMPORTS: usize = 256;
const MOST_NAMES: usize = 2048;

pub struct JavaImports<'c, 'a> {
    pub(super) context: &'c Context<'a>,
    /// In the order of the text.
    pub(super) imports: Vec<PackageImport<'a>>,
    pub(super) places: BTreeMap<&'a str, Place>,
}

/// One argument of `importPackage`.
pub(super) struct PackageImport<'a> {
    pub call: &'a Call,
    /// The argument in outline, if the package is computed.
    pub package: String,
    pub is_computed: bool,
}

pub(super) enum Place {
    In(String),
    /// It is in several of the packages, or may be in those whose classes are not all known.
    Among(Vec<String>),
    /// No import has it, and this says what was likely meant.
    Mistaken(String),
}

impl<'c, 'a> JavaImports<'c, 'a> {
    pub fn new(context: &'c Context<'a>) -> Self {
        let model = context.model;
        let mut found = Self { context, imports: Vec::new(), places: BTreeMap::new() };
        if !model.uses_global("importPackage") || !Hosts::JVM.includes(context.environment.hosts) {
            return found;
        }
        let calls = model.global_references("importPackage").filter_map(|it| model.call_of(it));
        let mut arguments = Vec::from_iter(
            calls.flat_map(|call| model[call.arguments].iter().map(move |&it| (it, call))),
        );
        let names = Vec::from_iter(model.free_names().filter(|&id| may_be_class(context, id)));
        if arguments.len() > MOST_IMPORTS || names.len() > MOST_NAMES {
            return found;
        }
        arguments.sort_by_key(|&(argument, _)| argument);
        for (argument, call) in arguments {
            let named = package_name(context, argument);
            let package = named.map_or_else(|| model.outline(argument), str::to_owned);
            found.imports.push(PackageImport { call, package, is_computed: named.is_none() });
        }
        let mut packages = Vec::from_iter(found.imports.iter().map(|it| it.package.clone()));
        packages.sort_unstable();
        packages.dedup();
        let placed = |id| Some((&model[id], find_place(context, &packages, id)?));
        found.places = names.into_iter().filter_map(placed).collect();
        found
    }

    pub(super) fn place(&self, name: &str) -> Option<&Place> {
        self.places.get(name)
    }

    pub(super) fn imports_of(&self, call: &Call) -> impl Iterator<Item = &PackageImport<'a>> {
        self.imports.iter().filter(|import| import.call.node == call.node)
    }

    /// The names that this call may supply, and that cannot be placed.
    pub(super) fn doubtful_names(&self, call: &Call) -> Vec<&'a str> {
        let own = Vec::from_iter(self.imports_of(call));
        let is_doubtful = |place: &Place| match place {
            Place::Among(packages) => own.iter().any(|it| packages.contains(&it.package)),
            _ => false,
        };
        self.places.iter().filter(|(_, place)| is_doubtful(place)).map(|(&name, _)| name).collect()
    }
}

fn package_name<'a>(context: &Context<'a>, argument: NodeId) -> Option<&'a str> {
    match context.java().value(argument) {
        Some(JavaValue::Package(path)) => Some(path),
        // A package's name may have a capital too.
        Some(JavaValue::Class(path)) => JdkClass::named(path).is_none().then_some(path),
        // Nashorn's `importPackage` also takes the name as a string.
        _ => context.model.string(argument),
    }
}

fn may_be_class(context: &Context, id: NameId) -> bool {
    let (model, name) = (context.model, &context.model[id]);
    // An engine that lacks a newer built-in, such as `Proxy`, finds Java's class of that name.
    let is_recent = || builtins::global(name).is_some_and(|it| it.level() > Level::Es5);
    model.may_import_class(name)
        && context.environment.global(name).is_none_or(|it| !it.declared && is_recent())
        && !model.is_assigned_freely(id)
        && !context.defines_indirectly(name)
}

fn find_place(context: &Context, packages: &[String], id: NameId) -> Option<Place> {
    let (model, name) = (context.model, &context.model[id]);
    let (jdk, own) = (ClassIndex::jdk(), context.project_classes());
    let those = |keep: &dyn Fn(&str) -> bool| {
        Vec::from_iter(packages.iter().filter(|package| keep(package)).cloned())
    };
    // `Map$Entry` is a class inside `Map`.
    let outer = name.split('$').next()?;
    let holders = those(&|package| jdk.has_class(package, outer) || own.has_class(package, outer));
    match &holders[..] {
        _ if context.environment.global(name).is_some() => {
            return place_of_builtin(context, holders, id);
        }
        [] => {}
        [only] => return Some(Place::In(only.clone())),
        _ => return Some(Place::Among(holders)),
    }
    // `LIMIT` is a constant from somewhere else, unless it is used as `UUID` would be.
    let is_used_as_class =
        |it| model.access(it) == Access::Call || model.member_after(it).is_some();
    if !name.contains(char::is_lowercase) && !model.free_references(id).any(is_used_as_class)
        || model.free_references(id).all(|it| model.is_inside_with(it))
    {
        return None;
    }
    let unknown = those(&|package| !jdk.has_package(package) && !own.has_package(package));
    if !unknown.is_empty() {
        return Some(Place::Among(unknown));
    }
    mistake(own, packages, name).map(Place::Mistaken).or_else(|| {
        // A build may generate more classes, or compile them from another language.
        let open = those(&|package| !jdk.has_package(package));
        (!open.is_empty()).then_some(Place::Among(open))
    })
}

/// For a name that is both a built-in and an imported class, the uses may show which is meant.
fn place_of_builtin(context: &Context, holders: Vec<String>, id: NameId) -> Option<Place> {
    let (model, name) = (context.model, &context.model[id]);
    let full_name = format!("{}.{name}", holders.first()?);
    let class = JdkClass::named(&full_name);
    let is_constructed = |it| model.call_of(it).is_some_and(|call| call.kind == CallKind::New);
    if class.is_some_and(JdkClass::is_interface) && model.free_references(id).any(is_constructed) {
        return None;
    }
    let is_javas = |member: &str| {
        class.is_some_and(|class| class.static_member(member).is_some())
            || JdkClass::named(&format!("{full_name}${member}")).is_some()
    };
    let mut members = model.free_references(id).filter_map(|it| model.member_after(it));
    Some(match &holders[..] {
        [only] if members.any(|it| model.last_name(it).is_some_and(is_javas)) => {
            Place::In(only.clone())
        }
        _ => Place::Among(holders),
    })
}

/// Newer JDKs add classes, so a name that is merely unknown is not taken for a mistake.
fn mistake(own: &ClassIndex, packages: &[String], name: &str) -> Option<String> {
    let indexes = [own, ClassIndex::jdk()];
    let mut elsewhere = indexes.iter().map(|index| index.packages_with(name));
    if let Some(holders) = elsewhere.find(|holders| !holders.is_empty()) {
        return Some(format!("it is a class of {}, which is not imported", listed(&holders)));
    }
    let mut imported =
        packages.iter().flat_map(|package| indexes.iter().flat_map(|it| it.classes_in(package)));
    imported.find(|other| is_mistyped(name, other)).map(|other| format!("did you mean `{other}`?"))
}
