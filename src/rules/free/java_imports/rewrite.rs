//! Fixes that turn Rhino's imports into `Java.type`, and its adapters into `Java.extend`.

use super::places::{JavaImports, Place};
use crate::builtins::JavaValue;
use crate::diagnostic::{Edit, Fix, Safety};
use crate::rules::rule::Context;
use crate::rules::statement_edit::replace_statement;
use crate::semantic::{Call, CallKind, Expr, FunctionId, Model, NodeId};
use crate::source::Span;
use crate::words::is_name_character;

/// How many classes deep a nested class is followed.
const NESTING: usize = 4;

/// Declares the classes that the file takes from the packages. The call stays for as long as it
/// may supply another name.
pub(super) fn package_import(found: &JavaImports, call: &Call) -> Option<Fix> {
    let (context, model) = (found.context, found.context.model);
    let own = Vec::from_iter(found.imports_of(call));
    if own.is_empty() || own.iter().any(|it| it.is_computed) || only_imports(model) {
        return None;
    }
    let mut statements = Vec::new();
    for (&name, place) in &found.places {
        let Place::In(package) = place else { continue };
        if !own.iter().any(|it| it.package == *package) {
            continue;
        }
        let importers = found.imports.iter().filter(|it| it.package == *package);
        let importers = Vec::from_iter(importers.map(|it| it.call));
        if !reaches_every_use(model, &importers, name) {
            return None;
        }
        let is_declared_earlier = importers.iter().any(|other| {
            other.node < call.node
                && other.function == call.function
                && model.own_regions_around(other.node).next().is_none()
        });
        let is_used = model.global_references(name).any(|it| is_within(model, it, call.function));
        if is_used && !is_declared_earlier {
            statements.push(declaration(context, name, &format!("{package}.{name}"))?);
        }
    }
    let is_still_needed = !found.doubtful_names(call).is_empty();
    let title = match (statements.is_empty(), is_still_needed) {
        (true, true) => return None,
        (true, false) => "Remove the import",
        (false, _) => "Declare its classes with `Java.type`",
    };
    if is_still_needed {
        statements.push(format!("{};", &context.text[model[call.node].span.range()]));
    }
    Some(Fix::new(Safety::Unsafe, title, [replace_statement(context, call, &statements)?]))
}

pub(super) fn class_import(context: &Context, call: &Call) -> Option<Fix> {
    let model = context.model;
    let importers = || {
        let calls = model.global_references("importClass").filter_map(|it| model.call_of(it));
        Vec::from_iter(calls)
    };
    let declare = |&argument: &NodeId| {
        let class = class_name(context, argument, NESTING)?;
        let name = class.rsplit(['.', '$']).next()?;
        let is_taken =
            model.bindings().any(|(_, it)| it.function == call.function && &model[it.name] == name);
        let is_in_reach = call.function == FunctionId::TOP_LEVEL || {
            let mut with_same_name = importers();
            with_same_name.retain(|it| {
                model[it.arguments].iter().any(|&other| model.last_name(other) == Some(name))
            });
            with_same_name.push(call);
            reaches_every_use(model, &with_same_name, name)
        };
        declaration(context, name, &class).filter(|_| is_in_reach && !is_taken)
    };
    let statements = model[call.arguments].iter().map(declare).collect::<Option<Vec<_>>>()?;
    let edit = replace_statement(context, call, &statements)?;
    Some(Fix::new(Safety::Unsafe, "Declare the class with `Java.type`", [edit]))
}

/// `new JavaAdapter(A, B, { ... })` becomes `new (Java.extend(A, B))({ ... })`.
pub(super) fn adapter(context: &Context, call: &Call) -> Option<Fix> {
    let model = context.model;
    let [ref types @ .., last_type, body] = model[call.arguments] else { return None };
    let between = Span::new(model[last_type].span.end, model[body].span.start);
    let is_plain = call.kind == CallKind::New
        && matches!(model[body].expr, Expr::Object(_))
        && types.iter().chain([&last_type]).all(|&it| model.object_at(it).is_none())
        && context.text.get(between.range())?.trim() == ","
        && context.text[model[call.callee].span.end as usize..].trim_start().starts_with('(');
    let edits =
        [Edit::replace(model[call.callee].span, "(Java.extend"), Edit::replace(between, "))(")];
    is_plain.then(|| Fix::new(Safety::Unsafe, "Use `Java.extend`", edits))
}

/// `var`, as scripts that share a scope or run twice would clash over a `const`.
fn declaration(context: &Context, name: &str, class: &str) -> Option<String> {
    let is_plain = name.starts_with(char::is_uppercase)
        && class.chars().all(|c| c == '.' || is_name_character(c));
    let count = |quote| context.text.bytes().filter(|&byte| byte == quote).count();
    let quote = if count(b'"') > count(b'\'') { '"' } else { '\'' };
    is_plain.then(|| format!("var {name} = Java.type({quote}{class}{quote});"))
}

fn class_name(context: &Context, node: NodeId, depth: usize) -> Option<String> {
    if let Some(JavaValue::Class(name)) = context.java().value(node) {
        return Some(name.to_owned());
    }
    let (outer, name) = context.model.member(node)?;
    Some(format!("{}${name}", class_name(context, outer, depth.checked_sub(1)?)?))
}

/// An import makes a global wherever it stands, and `var` only a variable of its function.
fn reaches_every_use(model: &Model, importers: &[&Call], name: &str) -> bool {
    model
        .global_references(name)
        .all(|it| importers.iter().any(|call| is_within(model, it, call.function)))
}

fn is_within(model: &Model, node: NodeId, function: FunctionId) -> bool {
    function == FunctionId::TOP_LEVEL || (model[function].node..model[function].end).contains(&node)
}

/// Such a file imports on behalf of the scripts that load it.
fn only_imports(model: &Model) -> bool {
    let is_import = |call: &Call| {
        matches!(model.global_name(call.callee), Some("importPackage" | "importClass" | "load"))
    };
    model.bindings().next().is_none()
        && model.statements().all(|it| model.call_at(it).is_some_and(is_import))
        && model.calls().iter().all(is_import)
}
