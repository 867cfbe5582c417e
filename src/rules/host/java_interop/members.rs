//! Using Java's objects: methods, properties, arrays and threads.

use super::{GRAALJS, Hazard, NASHORN, RHINO, plain_graaljs};
use crate::builtins::{Hosts, JavaValue, JdkClass, Member, Shape, is_java_primitive};
use crate::diagnostic::{Edit, Fix, Safety};
use crate::rules::rule::Context;
use crate::semantic::{Access, BinaryOp, Call, CallKind, Expr, Model, NodeId, Spelling};

const OPERATORS_FOLLOWED: u32 = 4;

pub(super) fn call(context: &Context, call: &Call) -> Option<Hazard> {
    let (model, java) = (context.model, context.java());
    if call.kind == CallKind::New {
        let JavaValue::Class(class) = java.value(call.callee)? else { return None };
        return constructor(context, call, JdkClass::named(class)?);
    }
    let (object, key) = model.member(call.callee)?;
    let Some(receiver) = java.value(object) else { return reflected_method(context, object, key) };
    match &receiver {
        JavaValue::Package(_) | JavaValue::String => None,
        JavaValue::Array(_) => array_method(key),
        _ => overload_name(key).or_else(|| {
            let method = receiver.member(key)?;
            other_thread(context, call, method)
                .or_else(|| fraction(context, call, method))
                .or_else(|| text_for_bytes(model, call, method))
        }),
    }
}

pub(super) fn member(context: &Context, node: NodeId) -> Option<Hazard> {
    let model = context.model;
    let (object, name) = model.member(node)?;
    let holder = context.java().value(object)?;
    let JavaValue::Object { class: Some(_), is_exact } = holder else { return None };
    if holder.member(name).is_some()
        || Shape::OBJECT.member(name).is_some()
        || !matches!(model.access(node), Access::Read | Access::Write | Access::ReadWrite)
    {
        return None;
    }
    let hazard = bean_property(context, node, &holder, name).or_else(|| {
        let is_entry = is_exact && holder.is_map() && name != "length";
        let problem =
            format!("a property of a Java map is not its entry `{}`", name.escape_debug());
        let method = if model.access(node).writes() { "put" } else { "get" };
        is_entry.then(|| Hazard::new(RHINO, problem, format!("call `{method}`")))
    })?;
    Some(hazard.at(model.property_span(node)))
}

fn constructor(context: &Context, call: &Call, class: JdkClass) -> Option<Hazard> {
    let model = context.model;
    if class.name() == "java.lang.Thread" {
        return script_on_thread(context, call);
    }
    let span = model[call.node].span;
    // `new Runnable() { ... }` is a matter of syntax, and is reported as such.
    let has_body = context.text[span.range()].ends_with('}');
    (class.is_interface() && !call.arguments.is_empty() && !has_body).then(|| {
        let problem =
            format!("`new` on the interface `{}` works only with `nashorn-compat`", class.name());
        let help = format!(
            "pass the function or object itself, or write `new (Java.extend({}))({{ ... }})`",
            model.outline(call.callee)
        );
        let callee = model[call.callee].span;
        let edits = Edit::wrap(callee, "(Java.extend(", "))");
        let is_object = matches!(model[call.arguments], [only] if model.object_at(only).is_some());
        let fix = (is_object && !context.environment.hosts.intersects(RHINO))
            .then(|| Fix::new(Safety::Unsafe, "Use `Java.extend`", edits));
        Hazard { fix, ..Hazard::new(plain_graaljs(context), problem, help) }
    })
}

/// Nashorn's Java methods are not JavaScript functions.
fn reflected_method(context: &Context, method: NodeId, key: &str) -> Option<Hazard> {
    let model = context.model;
    let (object, name) =
        model.member(model.origin(method)).filter(|_| matches!(key, "apply" | "bind" | "call"))?;
    let receiver =
        context.java().value(object).filter(|receiver| *receiver != JavaValue::String)?;
    receiver.member(name)?.signature()?;
    let help = "call the method on its object, inside a function if it has to be passed on";
    Some(Hazard::new(NASHORN, format!("a Java method has no `{key}`"), help))
}

fn array_method(method: &str) -> Option<Hazard> {
    let help =
        "copy it to a JavaScript array first, with `Java.from` or `Array.prototype.slice.call`";
    if matches!(method, "pop" | "push" | "shift" | "unshift") {
        return Some(Hazard::new(
            Hosts::JVM,
            format!("`{method}` fails, as a Java array cannot change its length"),
            help,
        ));
    }
    let is_array_method =
        Shape::ARRAY.member(method).is_some() && Shape::OBJECT.member(method).is_none();
    is_array_method.then(|| Hazard::new(NASHORN, format!("a Java array has no `{method}`"), help))
}

/// Nashorn alone lets `list['add(Object)']` do for `list['add(java.lang.Object)']`.
fn overload_name(key: &str) -> Option<Hazard> {
    let (method, list) = key.strip_suffix(')')?.split_once('(')?;
    let full_name = |written: &str| {
        let base = written.trim_end_matches("[]");
        let is_full = base.contains('.') || base.is_empty() || is_java_primitive(base);
        let known = || JdkClass::with_simple_name(base).map(JdkClass::name);
        if is_full {
            written.to_owned()
        } else {
            written.replacen(base, known().unwrap_or("..."), 1)
        }
    };
    let exact = list.split(',').map(str::trim).map(full_name).collect::<Vec<_>>().join(",");
    (exact != list).then(|| {
        let help = format!("write `{}({})`", method.escape_debug(), exact.escape_debug());
        Hazard::new(
            GRAALJS | RHINO,
            "an overload is named by full type names, with no spaces",
            help,
        )
    })
}

fn other_thread(context: &Context, call: &Call, method: Member) -> Option<Hazard> {
    let (owner, name) = (method.owner().name(), method.name());
    let schedules = matches!(name, "execute" | "submit")
        || name.starts_with("schedule")
        || name.ends_with("Async");
    let has_threads = owner.starts_with("java.util.concurrent.") || owner == "java.util.Timer";
    script_on_thread(context, call).filter(|_| schedules && has_threads)
}

fn script_on_thread(context: &Context, call: &Call) -> Option<Hazard> {
    let model = context.model;
    let is_literal = |node| model.function_at(node).is_some() || model.object_at(node).is_some();
    // `new Runnable({ run: ... })` and `new Task()`, where `Task` comes from `Java.extend`.
    let is_adapter = |adapter: &Call| {
        let extends = |maker: &Call| model.is_native(maker.callee, &["Java", "extend"]);
        let implements = match context.java().value(adapter.callee) {
            Some(JavaValue::Class(class)) => JdkClass::named(class).is_some(),
            _ => false,
        };
        adapter.kind == CallKind::New
            && (implements && model[adapter.arguments].iter().copied().any(is_literal)
                || model.call_at(model.origin(adapter.callee)).is_some_and(extends))
    };
    let is_script = |&node: &NodeId| {
        is_literal(node) || model.call_at(model.origin(node)).is_some_and(is_adapter)
    };
    model[call.arguments].iter().any(is_script).then(|| {
        let help = "start the thread from Java, with a context of its own";
        Hazard::new(
            GRAALJS,
            "JavaScript cannot run on another thread while its context is in use",
            help,
        )
    })
}

fn fraction(context: &Context, call: &Call, method: Member) -> Option<Hazard> {
    let model = context.model;
    let mut arguments = model[call.arguments].iter().enumerate();
    let (_, &lossy) = arguments.find(|&(position, &argument)| {
        method.takes_whole_number(position) && is_fraction(model, argument)
    })?;
    let span = model[lossy].span;
    let edits = Edit::wrap(span, "Math.trunc(", ")");
    let problem =
        format!("`{}` takes a whole number, and throws rather than drop a fraction", method.name());
    let hazard = Hazard::new(
        plain_graaljs(context),
        problem,
        "round it first, with `Math.trunc` or `Math.round`",
    );
    Some(hazard.at(span).with_fix(Fix::new(Safety::Unsafe, "Drop the fraction", edits)))
}

/// A literal with a fraction, or a random number, however it is scaled and shifted.
fn is_fraction(model: &Model, node: NodeId) -> bool {
    matches!(model[model.origin(node)].expr, Expr::Number(number) if number.fract().is_normal())
        || is_random(model, node, OPERATORS_FOLLOWED)
}

fn is_random(model: &Model, node: NodeId, depth: u32) -> bool {
    match model[model.origin(node)].expr {
        Expr::Call(call) => model.is_native(model[call].callee, &["Math", "random"]),
        Expr::Binary { op: BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul, left, right }
            if depth > 0 =>
        {
            is_random(model, left, depth - 1) || is_random(model, right, depth - 1)
        }
        _ => false,
    }
}

fn text_for_bytes(model: &Model, call: &Call, method: Member) -> Option<Hazard> {
    let is_encoder = method.owner().name() == "java.util.Base64$Encoder";
    model.constant_string(model.argument(call, 0).filter(|_| is_encoder)?)?;
    let help =
        "get its bytes first; on Rhino and Nashorn, `new java.lang.String(text).getBytes('UTF-8')`";
    Some(Hazard::new(Hosts::JVM, format!("`{}` takes bytes, not a string", method.name()), help))
}

fn bean_property(
    context: &Context,
    node: NodeId,
    holder: &JavaValue,
    name: &str,
) -> Option<Hazard> {
    let model = context.model;
    let is_read = model.access(node) == Access::Read;
    // On a map, such a property is an entry.
    let holder = Some(holder).filter(|it| !it.is_map())?;
    let accessor = holder.accessor(if is_read { &["get", "is"] } else { &["set"] }, name)?.name();
    let problem = format!("`{name}` stands for `{accessor}()` only with `nashorn-compat`");
    let hazard = Hazard::new(plain_graaljs(context), problem, format!("call `{accessor}`"));
    if !is_read || !matches!(model[node].expr, Expr::Member { spelling: Spelling::Dotted, .. }) {
        return Some(hazard);
    }
    let edit = Edit::replace(model.property_span(node), format!("{accessor}()"));
    Some(hazard.with_fix(Fix::new(Safety::Unsafe, format!("Call `{accessor}`"), [edit])))
}
