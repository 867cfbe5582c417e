//! A browser global whose name suggests a forgotten local.

use crate::builtins::{self, Host, Shape};
use crate::diagnostic::{Diagnostic, Family, RuleInfo, Severity};
use crate::knowledge::COMPONENT_LOOKALIKES;
use crate::rules::deferred::Unless;
use crate::rules::rule::{Context, Findings, Hook, Rule};
use crate::semantic::{Access, BinaryOp, Call, Expr, Model, NameId, NodeId};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "confusing-global",
        family: Family::Free,
        severity: Severity::Warning,
        fix: None,
        summary: "A bare `event`, `name`, `status` or the like, which works only by accident",
        page: include_str!("../../../rules/confusing-global.md"),
        aliases: &["no-restricted-globals", "no-undef", "noRestrictedGlobals", "noGlobalAssign"],
        outranks: &["native-override"],
    },
    applies: |context| context.parsed.is_complete,
    hooks: &[Hook::FreeName(check), Hook::FreeName(check_component)],
};

/// What a window property is, which tells a deliberate use from an accident.
#[derive(Clone, Copy)]
enum WindowProperty {
    Value,
    /// Another window.
    Window,
    Method,
}

fn window_property(name: &str) -> Option<WindowProperty> {
    Some(match name {
        "event" | "name" | "status" | "length" | "closed" | "origin" | "external"
        | "orientation" | "menubar" | "toolbar" | "statusbar" | "scrollbars" | "find" => {
            WindowProperty::Value
        }
        "top" | "parent" | "opener" | "frames" => WindowProperty::Window,
        "open" | "close" | "stop" | "focus" | "blur" | "scroll" => WindowProperty::Method,
        _ => return None,
    })
}

fn check(context: &Context, id: NameId, out: &mut Findings) {
    let (model, name) = (context.model, &context.model[id]);
    let Some(kind) = window_property(name).filter(|_| !context.provides(name)) else { return };
    let is_assigned = model.is_assigned_freely(id);
    for reference in model.free_references(id) {
        let is_mistake = match model.access(reference) {
            Access::Write => true,
            Access::Typeof | Access::Type | Access::Delete => false,
            // The assignment is the mistake, and is reported once.
            _ => {
                !is_assigned
                    && !model.is_dead(reference)
                    && !is_deliberate(model, reference, name, kind)
            }
        };
        let is_window_property = || {
            let on_page = context.environment.hosts.contains(Host::Browser)
                || context.isolated_around(reference).is_some();
            on_page
                && super::global_at(context, reference, name)
                    .is_some_and(|global| global.builtin && !global.declared)
        };
        if is_mistake && is_window_property() && !model.is_inside_with(reference) {
            let message = format!("`{name}` is not declared here, so it means `window.{name}`");
            let finding = Diagnostic::new(&RULE.info, model[reference].span, message)
                .with_help(format!("declare `{name}`, or write `window.{name}` if that is meant"));
            out.report_unless(Unless::GlobalDeclared(name.to_owned()), finding);
        }
    }
}

fn is_deliberate(model: &Model, reference: NodeId, name: &str, kind: WindowProperty) -> bool {
    let is_tested = model.is_guarded(reference, |condition| {
        condition.test != reference
            && model.global_name(condition.test).is_none()
            && model.presence(condition).is_some_and(|presence| presence.proves_global(name))
    });
    let parent = model.parent(reference).map(|parent| model[parent].expr);
    is_tested
        || match (kind, parent) {
            // `e || event` is how old browsers were served.
            (WindowProperty::Value, Some(Expr::Binary { op: BinaryOp::LogicalOr, right, .. })) => {
                name == "event" && right == reference
            }
            (WindowProperty::Value, Some(Expr::Member { .. })) => name == "external",
            (WindowProperty::Value, _) => false,
            (WindowProperty::Method, Some(Expr::Member { .. })) => true,
            (WindowProperty::Method, _) => {
                model.call_of(reference).is_some_and(|call| suits_window(model, name, call))
            }
            (WindowProperty::Window, Some(Expr::Member { name, .. })) => {
                let on_element =
                    Shape::named("HTMLElement").and_then(|element| element.member(&model[name]));
                builtins::global(&model[name]).is_some() || on_element.is_none()
            }
            (WindowProperty::Window, Some(Expr::Binary { op, .. })) => {
                use BinaryOp::{EqEq, EqEqEq, In, NotEq, NotEqEq};
                op.may_short_circuit() || matches!(op, EqEq | EqEqEq | NotEq | NotEqEq | In)
            }
            (WindowProperty::Window, Some(Expr::Index { .. } | Expr::Conditional { .. })) => true,
            (WindowProperty::Window, _) => model.is_condition(reference),
        }
}

/// Whether the arguments are those that the window's own method takes.
fn suits_window(model: &Model, method: &str, call: &Call) -> bool {
    let has_arguments = !call.arguments.is_empty();
    match method {
        "open" => has_arguments || !call.usage.is_discarded(),
        "scroll" => has_arguments,
        // Only a worker or a pop-up can close itself.
        "close" => {
            let signs = ["onmessage", "postMessage", "importScripts", "opener"];
            !has_arguments && signs.into_iter().any(|sign| model.mentions(sign))
        }
        "stop" => false,
        _ => !has_arguments,
    }
}

/// `<Image>` with its import forgotten finds the browser's class, which is no component.
fn check_component(context: &Context, id: NameId, out: &mut Findings) {
    let (model, name) = (context.model, &context.model[id]);
    if !COMPONENT_LOOKALIKES.has(name)
        || !context.environment.global(name).is_some_and(|it| it.builtin && !it.declared)
    {
        return;
    }
    for reference in model.free_references(id).filter(|&it| model.access(it) != Access::Type) {
        let span = model[reference].span;
        let (before, after) =
            (&context.text[..span.start as usize], &context.text[span.end as usize..]);
        if before.ends_with('<') && !after.starts_with('.') {
            let message = format!("`{name}` is not declared here, so it means the browser's class");
            let finding = Diagnostic::new(&RULE.info, span, message)
                .with_help(format!("import the component `{name}`"));
            out.report_unless(Unless::GlobalDeclared(name.to_owned()), finding);
        }
    }
}
