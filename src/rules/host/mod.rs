//! Rules about what the engine takes, has and allows.

pub mod detached_method;
pub mod java_interop;
pub mod nonstandard_syntax;
mod rhino_semantics;
pub mod sandbox_violation;
mod syntax_support;
pub mod unsupported_builtin;
pub mod unsupported_syntax;

use super::deferred::Unless;
use super::rule::{Context, Findings};
use crate::builtins::{Host, Hosts, Level, RhinoVersion, Shape};
use crate::diagnostic::Diagnostic;
use crate::semantic::{BinaryOp, CallKind, Expr, Model, NodeId, Patch};

const GRAALJS: Hosts = Hosts::of(&[Host::GraalJs]);
const NASHORN: Hosts = Hosts::of(&[Host::Nashorn]);
const RHINO: Hosts = Hosts::of(&[Host::Rhino]);

/// How many nodes a `try` block may have and still be there just to see whether something works.
const PROBE_NODES: usize = 8;

fn runs_on_jvm(context: &Context) -> bool {
    context.environment.hosts.intersects(Hosts::JVM)
}

/// The targeted engine that is one of `failing`. A script that names no engine may run on any of
/// the JVM's three, so there all three have to fail.
fn failing_engine(context: &Context, failing: Hosts) -> Option<Host> {
    let environment = context.environment;
    let is_excused = environment.is_jvm_guess && !failing.includes(Hosts::JVM);
    failing.iter().find(|&host| environment.hosts.contains(host) && !is_excused)
}

/// The targeted engines that have their own mix of features, rather than those of a level.
fn old_engines(context: &Context) -> impl Iterator<Item = Host> + use<> {
    let environment = context.environment;
    let hosts = if environment.is_jvm_guess { Hosts::EMPTY } else { environment.hosts };
    hosts.without(Hosts::MODERN).iter()
}

/// An engine's name in a sentence. Rhino's has its release, since they differ so much.
fn engine_title(context: &Context, host: Host) -> String {
    match host {
        Host::Rhino => format!("Rhino {}", context.settings.rhino_version().name()),
        _ => host.title().to_owned(),
    }
}

/// The help, with the way out for a user whose Rhino is newer than the one that is set.
fn help_with_release(context: &Context, help: &str, release: Option<RhinoVersion>) -> String {
    let is_on_rhino = failing_engine(context, RHINO).is_some();
    match release.filter(|&it| is_on_rhino && it > context.settings.rhino_version()) {
        Some(release) => {
            let name = release.name();
            format!("{help}; on Rhino {name} or later, set `version` under `[rhino]`")
        }
        None => help.to_owned(),
    }
}

/// The level that code must keep to. An old engine has more than the level that it implies.
fn level_ceiling(context: &Context) -> Option<Level> {
    let environment = context.environment;
    if old_engines(context).next().is_some() {
        environment.listed_level
    } else {
        Some(environment.level)
    }
}

/// Whether `node` is all that a `try` block does.
fn is_probe(model: &Model, node: NodeId) -> bool {
    model
        .try_around(node)
        .is_some_and(|attempt| model.nodes_tried(attempt).nth(PROBE_NODES).is_none())
}

/// `target` is a built-in such as `Array.prototype.at`, which this file or another may install.
fn report_unless_polyfilled(
    context: &Context,
    target: String,
    finding: Diagnostic,
    out: &mut Findings,
) {
    let owner = target.rsplit_once('.').map(|(owner, _)| owner);
    let installs =
        |patch: &Patch| patch.target == target || patch.target.strip_suffix(".*") == owner;
    if !context.patches().iter().any(installs) {
        out.report_unless(Unless::Polyfilled(target), finding);
    }
}

/// Whether `node` is surely a string of JavaScript's. What `trim` gives may be one of Java's.
fn is_javascript_string(context: &Context, node: NodeId) -> bool {
    let model = context.model;
    match model[model.origin(node)].expr {
        Expr::String(_) | Expr::Template(_) => true,
        Expr::Binary { op: BinaryOp::Add, .. } => context.shape(node) == Some(Shape::STRING),
        Expr::Call(call) => {
            model[call].kind == CallKind::Plain && model.is_native(model[call].callee, &["String"])
        }
        _ => false,
    }
}
