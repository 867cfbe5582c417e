//! A Java or DOM instance method that is called without its receiver.

use crate::builtins::{self, Host, Hosts, JavaValue, Member, Shape};
use crate::diagnostic::{Diagnostic, Edit, Evidence, Family, Fix, RuleInfo, Safety, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule, always};
use crate::semantic::{Call, CallKind, Expr, Model, NodeId, ObjectKind, PropertyKind, Spelling};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "detached-method",
        family: Family::Host,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "A Java or DOM instance method called without its receiver",
        page: include_str!("../../../rules/detached-method.md"),
        aliases: &["@typescript-eslint/unbound-method"],
        outranks: &["discarded-result"],
    },
    applies: always,
    hooks: &[Hook::Call(check_callee), Hook::Call(check_callback)],
};

const PROPERTIES_SEARCHED: usize = 64;

/// On GraalJS a method that is read from an object stays bound to it.
const UNBINDING_ENGINES: Hosts = Hosts::of(&[Host::Nashorn, Host::Rhino]);

/// A method, where it is read from its object.
struct Detached<'m> {
    read: NodeId,
    receiver: NodeId,
    name: &'m str,
    /// `None` for one of Java's.
    dom: Option<Member>,
}

fn check_callee(context: &Context, call: &Call, out: &mut Findings) {
    let model = context.model;
    let Some(stored) = stored_value(model, call.callee).filter(|_| call.kind != CallKind::New)
    else {
        return;
    };
    if let Some(method) = detached(context, stored, true) {
        let evidence = Evidence::here(model[method.read].span, "taken from its object here");
        let finding =
            finding(context, &method, call.node, "is called", model[call.arguments].len());
        out.report(finding.with_evidence([evidence]));
    }
}

/// What a callee holds when it is a variable, or a property of an object literal.
fn stored_value(model: &Model, callee: NodeId) -> Option<NodeId> {
    let Expr::Member { object, name, .. } = model[callee].expr else {
        return model.binding_at(callee).map(|_| callee);
    };
    // This runs for every method call, so it looks no further than a declaration.
    let variable = Some(&model[model.binding_at(object)?]).filter(|it| !it.is_reassigned)?;
    let Expr::Object(literal) = model[variable.init?].expr else { return None };
    let literal = &model[literal];
    let property = model[literal.properties]
        .iter()
        .take(PROPERTIES_SEARCHED)
        .find(|it| it.name == Some(name))?;
    let is_plain = literal.kind == ObjectKind::Literal && property.kind == PropertyKind::Value;
    (is_plain
        && model.member(model.origin(property.value)).is_some()
        && !model.assigns_member(&model[name]))
    .then_some(property.value)
}

fn check_callback(context: &Context, call: &Call, out: &mut Findings) {
    let model = context.model;
    let Some((caller, (callback, arguments))) =
        model.last_name(call.callee).and_then(|name| Some((name, callback(model, call, name)?)))
    else {
        return;
    };
    let Some(method) = detached(context, callback, false) else { return };
    // A listener is called on the element that it listens to, which may well have the method.
    let suits_a_listener = |method: Member| {
        Shape::named("EventTarget").is_some_and(|target| method.owner().is_a(target))
    };
    if caller != "addEventListener" || !method.dom.is_some_and(suits_a_listener) {
        out.report(finding(context, &method, callback, "will be called", arguments));
    }
}

/// The argument that a well-known function calls without a receiver, and how many arguments matter.
fn callback(model: &Model, call: &Call, caller: &str) -> Option<(NodeId, usize)> {
    match (caller, &model[call.arguments]) {
        // A second argument would be the receiver.
        ("every" | "filter" | "find" | "flatMap" | "forEach" | "map" | "some", &[callback])
        | ("then" | "catch", &[callback, ..])
        | ("addEventListener", &[_, callback, ..]) => Some((callback, 1)),
        (
            "setTimeout"
            | "setInterval"
            | "setImmediate"
            | "requestAnimationFrame"
            | "queueMicrotask"
            | "finally"
            | "Thread",
            &[callback, ..],
        ) => Some((callback, 0)),
        _ => None,
    }
}

/// A member of a Java class that jsvet does not know may be a field, unless it `is_called`.
fn detached<'m>(context: &Context<'m>, node: NodeId, is_called: bool) -> Option<Detached<'m>> {
    let model = context.model;
    let read = model.origin(node);
    let (receiver, name) = model.member(read)?;
    if super::failing_engine(context, UNBINDING_ENGINES).is_some()
        && let Some(object @ JavaValue::Object { class, .. }) = &context.java().value(receiver)
    {
        let is_method = match object.member(name) {
            Some(member) => member.signature().is_some(),
            None => name.ends_with(')') || (is_called && class.is_none()),
        };
        return is_method.then_some(Detached { read, receiver, name, dom: None });
    }
    builtins::owners_of(name).find(|member| member.needs_receiver())?;
    let member = context.shape(receiver)?.member(name).filter(|member| member.needs_receiver())?;
    // The file may have put a function of its own there, such as a spy or a bound copy.
    let is_replaced = model.assigns_member(name);
    (!is_replaced).then_some(Detached { read, receiver, name, dom: Some(member) })
}

fn finding(
    context: &Context,
    method: &Detached,
    at: NodeId,
    verb: &str,
    arguments: usize,
) -> Diagnostic {
    let model = context.model;
    let name = method.name.split('(').next().unwrap_or_default().escape_debug();
    let receiver = model.dotted_path(method.receiver);
    let object = receiver.as_deref().unwrap_or("object");
    let language = if method.dom.is_some() { "DOM" } else { "Java" };
    let message = format!("the {language} method `{name}` {verb} without its object");

    let span = model[method.read].span;
    let is_written_out = !matches!(
        model[method.read].expr,
        Expr::Member { spelling: Spelling::Key | Spelling::Implied, .. }
    ) && model[method.receiver].span.start == span.start;
    let written = if is_written_out && receiver.is_some() {
        context.text[span.range()].to_owned()
    } else {
        format!("{object}.{name}")
    };
    // Nashorn's Java methods have no `bind`, and Java picks an overload by the number of arguments.
    let parameters =
        (1..=arguments).map(|number| format!("arg{number}")).collect::<Vec<_>>().join(", ");
    let attached = match method.dom {
        Some(_) => format!("{written}.bind({object})"),
        None => format!("function ({parameters}) {{ return {written}({parameters}); }}"),
    };
    let fix = (is_written_out && receiver.is_some()).then(|| {
        Fix::new(
            Safety::Unsafe,
            "Keep the method with its object",
            [Edit::replace(span, attached.clone())],
        )
    });
    Diagnostic::new(&RULE.info, model[at].span, message)
        .with_help(format!("keep them together: `{attached}`"))
        .with_fixes(fix)
}
