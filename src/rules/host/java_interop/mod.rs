//! Use of the Java bridge that fails, or changes meaning, on the configured engine.

mod bridge;
mod members;
mod spelling;
mod string_fixes;
mod string_methods;
mod strings;

use super::{GRAALJS, NASHORN, RHINO};
use crate::builtins::{self, Host, Hosts};
use crate::diagnostic::{Diagnostic, Family, Fix, RuleInfo, Safety, Severity};
use crate::rules::rule::{Context, Findings, Hook, Rule};
use crate::semantic::NodeId;
use crate::source::Span;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "java-interop",
        family: Family::Host,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "Java bridge use that fails, or changes meaning, on the configured engine",
        page: include_str!("../../../../rules/java-interop.md"),
        aliases: &[],
        outranks: &["unsupported-builtin", "discarded-result", "missing-member"],
    },
    applies: super::runs_on_jvm,
    hooks: &[
        Hook::Call(|context, call, out| {
            let checks = [bridge::call, members::call, strings::call, string_methods::call];
            report(context, call.node, checks.iter().find_map(|check| check(context, call)), out);
        }),
        Hook::Member(|context, node, out| {
            let checks = [bridge::member, spelling::member, members::member, strings::member];
            report(context, node, checks.iter().find_map(|check| check(context, node)), out);
        }),
        Hook::Binary(|context, node, out| {
            report(context, node, strings::comparison(context, node), out)
        }),
        Hook::File(|context, out| {
            if super::failing_engine(context, RHINO).is_some() {
                for node in context.model.tested_nodes() {
                    report(context, node, strings::truth_test(context, node), out);
                }
            }
        }),
    ],
};

/// Something that goes wrong on some engines.
struct Hazard {
    engines: Hosts,
    /// Completes "on Rhino, ...".
    problem: String,
    help: String,
    severity: Severity,
    /// Where to point, if not at the whole expression.
    span: Option<Span>,
    fix: Option<Fix>,
    /// The built-in that the project could add to make it work.
    polyfill: Option<String>,
}

impl Hazard {
    fn new(engines: Hosts, problem: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            engines,
            problem: problem.into(),
            help: help.into(),
            severity: Severity::Error,
            span: None,
            fix: None,
            polyfill: None,
        }
    }

    fn at(self, span: Span) -> Self {
        Self { span: Some(span), ..self }
    }

    fn with_fix(self, fix: Fix) -> Self {
        Self { fix: Some(fix), ..self }
    }
}

/// GraalJS, unless it is set to imitate Nashorn.
fn plain_graaljs(context: &Context) -> Hosts {
    if context.settings.graaljs.nashorn_compat { Hosts::EMPTY } else { GRAALJS }
}

fn report(context: &Context, node: NodeId, hazard: Option<Hazard>, out: &mut Findings) {
    let Some(hazard) = hazard else { return };
    let Some(engine) = super::failing_engine(context, hazard.engines) else { return };
    if hazard.engines != Hosts::JVM && is_chosen_by_engine(context, node, engine) {
        return;
    }
    let message = match hazard.engines {
        Hosts::JVM => hazard.problem,
        _ => format!("on {}, {}", engine.title(), hazard.problem),
    };
    let span = hazard.span.unwrap_or(context.model[node].span);
    let finding = Diagnostic::new(&RULE.info, span, message)
        .with_severity(hazard.severity)
        .with_help(hazard.help)
        .with_fixes(hazard.fix);
    match hazard.polyfill {
        Some(target) => super::report_unless_polyfilled(context, target, finding, out),
        None => out.report(finding),
    }
}

/// Whether the code got here by asking which engine it is on, or whether this member exists.
fn is_chosen_by_engine(context: &Context, node: NodeId, engine: Host) -> bool {
    let model = context.model;
    let member = model.last_name(model.call_at(node).map_or(node, |call| call.callee));
    let tells_engines_apart = |name| {
        builtins::global(name).is_some_and(|global| {
            global.hosts().intersects(Hosts::JVM) && !global.hosts().includes(Hosts::JVM)
        })
    };
    model.is_guarded(node, |condition| {
        model.presence(condition).is_some_and(|presence| match presence.object {
            // Code for engines that lack a global does run on this one, if it lacks it too.
            None if !presence.exists && !builtins::is_global_on(presence.name, engine.into()) => {
                false
            }
            None => tells_engines_apart(presence.name),
            Some(_) => presence.exists && Some(presence.name) == member,
        })
    })
}
