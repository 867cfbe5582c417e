//! A member of a built-in that the target lacks.

use crate::builtins::{self, Host, Hosts, JavaValue, Level, Member, Shape};
use crate::diagnostic::{Diagnostic, Family, RuleInfo, Severity};
use crate::knowledge::POLYFILL_PACKAGES;
use crate::rules::deferred::Unless;
use crate::rules::rule::{Context, Findings, Hook, Rule};
use crate::semantic::infer::{Entity, Value};
use crate::semantic::{
    Access, BinaryOp, BindingKind, Call, CallKind, Consumer, Expr, Model, NodeId, Presence, UnaryOp,
};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "unsupported-builtin",
        family: Family::Host,
        severity: Severity::Error,
        fix: None,
        summary: "A member of a built-in that the target lacks, unguarded and not polyfilled",
        page: include_str!("../../../rules/unsupported-builtin.md"),
        aliases: &["compat/compat"],
        outranks: &[],
    },
    applies: |context| {
        (context.environment.level < Level::EsNext || is_on_graaljs(context))
            && !loads_polyfills(context.model)
    },
    hooks: &[Hook::Member(check_member), Hook::Call(check_alias)],
};

/// Methods that, called with at most so many arguments, are hardly ever anyone's but a built-in's.
const DISTINCTIVE_METHODS: [(Shape, usize, &[&str]); 6] = [
    (Shape::STRING, 0, &["trim", "trimEnd", "trimStart"]),
    (Shape::STRING, 1, &["endsWith", "matchAll", "startsWith"]),
    (Shape::STRING, 2, &["padEnd", "padStart", "replaceAll"]),
    (Shape::FUNCTION, 1, &["bind"]),
    (
        Shape::ARRAY,
        1,
        &[
            "at",
            "every",
            "filter",
            "map",
            "some",
            "findIndex",
            "findLast",
            "findLastIndex",
            "flat",
            "flatMap",
            "forEach",
            "includes",
            "toReversed",
            "toSorted",
        ],
    ),
    (Shape::ARRAY, 3, &["copyWithin", "toSpliced"]),
];

fn is_on_graaljs(context: &Context) -> bool {
    super::failing_engine(context, super::GRAALJS).is_some()
}

fn loads_polyfills(model: &Model) -> bool {
    let is_in = |text: &str, package| {
        text.strip_prefix(package).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    model.texts().any(|text| POLYFILL_PACKAGES.iter().any(|package| is_in(text, package)))
}

fn check_member(context: &Context, node: NodeId, out: &mut Findings) {
    if is_relied_on(context.model, node) || is_text_in_use(context.model, node) {
        check(context, node, node, out);
    }
}

/// After `const { hasOwn } = Object`, it is the call that fails.
fn check_alias(context: &Context, call: &Call, out: &mut Findings) {
    let model = context.model;
    if call.kind != CallKind::Optional && model.binding_at(call.callee).is_some() {
        let read = model.origin(call.callee);
        if model.native_path(read).is_some() && !is_relied_on(model, read) {
            check(context, read, call.callee, out);
        }
    }
}

/// `node` is the place that relies on the member that `read` gives.
fn check(context: &Context, read: NodeId, node: NodeId, out: &mut Findings) {
    let model = context.model;
    let Some((object, name)) = model.member(read) else { return };
    let member = match context.value(object) {
        Value::Builtin(Shape::GLOBAL, _) => return check_global(context, node, name, out),
        Value::Builtin(shape, _) => shape.member(name),
        Value::User(Entity::Function(_), ..) => {
            Shape::FUNCTION.member(name).filter(|_| name == "bind")
        }
        value if value.options().any(Value::is_unknown) => {
            guess(context, object, name, model.call_of(node))
        }
        _ => None,
    };
    let is_excused = |member| {
        is_on_missing_global(context, member)
            || may_be_javas(context, object, member)
            || is_on_own_console(context, member)
    };
    let Some(member) = member.filter(|&member| !is_excused(member)) else {
        return;
    };
    let Some(target) =
        lacking_target(context, member).filter(|_| !is_tested_for(context, node, name))
    else {
        return;
    };
    let path = match member.owner().name() {
        "Console" => format!("console.{name}"),
        owner if member.owner().is_instance() => format!("{owner}.prototype.{name}"),
        owner => format!("{}.{name}", owner.trim_end_matches("Constructor")),
    };
    let mut finding = finding(context, node, member, &path, &target);
    if node == read && !is_relied_on(model, node) {
        // Nothing throws, and the code may be ready for `undefined`.
        finding = finding.with_severity(Severity::Warning);
    }
    super::report_unless_polyfilled(context, path, finding, out);
}

/// `window.name`; the bare name is an undefined variable.
fn check_global(context: &Context, node: NodeId, name: &str, out: &mut Findings) {
    let environment = context.environment;
    let is_missing = environment.global(name).is_none()
        && !context.provides(name)
        && !is_tested_for(context, node, name);
    // A global of another host altogether is most likely the page's own.
    let Some(global) = builtins::global(name)
        .filter(|global| is_missing && global.hosts().contains(Host::Browser))
    else {
        return;
    };
    if (global.level() > Level::Es3 || environment.hosts.contains(Host::Ie8))
        && let Some(target) = lacking_target(context, global)
    {
        out.report_unless(
            Unless::GlobalDefined(name.to_owned()),
            finding(context, node, global, name, &target),
        );
    }
}

/// Whether the code goes wrong if the member is undefined. A plain read may be a feature test.
fn is_relied_on(model: &Model, node: NodeId) -> bool {
    let is_optional =
        |node: NodeId| matches!(model[node].expr, Expr::Member { optional: true, .. });
    match model.access(node) {
        Access::Call => model.call_of(node).is_some_and(|call| call.kind != CallKind::Optional),
        Access::Read => match model.member_after(node) {
            Some(next) => !is_optional(next),
            None => {
                model.member(node).is_some_and(|(object, _)| model.is_native(object, &["Number"]))
                    && !model.has_fallback(node)
            }
        },
        _ => false,
    }
}

/// Whether `node` reads one of the language's newer text properties, and passes it on untested.
fn is_text_in_use(model: &Model, node: NodeId) -> bool {
    let is_newer_text = |name| {
        [Shape::SYMBOL, Shape::REGEXP]
            .iter()
            .filter_map(|shape| shape.member(name))
            .any(|it| it.level() > Level::Es5 && it.value().shape() == Some(Shape::STRING))
    };
    model.access(node) == Access::Read
        && model.member(node).is_some_and(|(_, name)| is_newer_text(name))
        && match model.consumer(node) {
            Consumer::Variable(_) | Consumer::Return => true,
            Consumer::Expression(user) => {
                matches!(model[user].expr, Expr::Call(_) | Expr::Binary { op: BinaryOp::Add, .. })
            }
            _ => false,
        }
}

/// A `console` that the engine does not bring may have any method.
fn is_on_own_console(context: &Context, member: Member) -> bool {
    member.owner().name() == "Console"
        && (context.provides("console")
            || context.environment.global("console").is_none_or(|it| it.declared || !it.builtin))
}

/// The member meant by a call on a value of unknown kind.
fn guess(context: &Context, receiver: NodeId, name: &str, call: Option<&Call>) -> Option<Member> {
    let model = context.model;
    let arguments = &model[call?.arguments];
    let &(shape, ..) = DISTINCTIVE_METHODS
        .iter()
        .find(|(_, most, names)| arguments.len() <= *most && names.contains(&name))?;
    let is_ambiguous = match name {
        // Java's streams have these, and so have jQuery's objects.
        "flatMap" => super::runs_on_jvm(context),
        "every" | "filter" | "map" | "some" => {
            context.environment.hosts.intersects(Hosts::MODERN | Host::Ie8)
        }
        // Many collections have an `at`, but few count from the end.
        "at" => !matches!(model[*arguments.first()?].expr, Expr::Unary { op: UnaryOp::Minus, .. }),
        "replaceAll" => arguments.len() < 2,
        _ => false,
    };
    let is_own = model.defines_member(name);
    // A global, an import or a call may give a library's object with methods of these names.
    let is_plain_data = match model[model.origin(receiver)].expr {
        Expr::Name { name, binding: Some(binding), .. } => {
            model[binding].kind != BindingKind::Import
                && model[name].starts_with(char::is_lowercase)
        }
        Expr::Member { .. } | Expr::Index { .. } | Expr::ElementOf(_, _) => true,
        _ => false,
    };
    shape.member(name).filter(|_| is_plain_data && !is_ambiguous && !is_own)
}

/// On Rhino, a string that came from Java has Java's methods too.
fn may_be_javas(context: &Context, string: NodeId, member: Member) -> bool {
    member.owner() == Shape::STRING
        && context.environment.hosts.contains(Host::Rhino)
        && JavaValue::String.member(member.name()).is_some()
        && !super::is_javascript_string(context, string)
}

/// Where `Map` itself is missing, that is the finding, and a polyfill of it brings its members.
fn is_on_missing_global(context: &Context, member: Member) -> bool {
    let root = member
        .owner()
        .name()
        .trim_end_matches("Constructor")
        .split('.')
        .next()
        .and_then(builtins::global);
    let environment = context.environment;
    // Iterators are older than the global `Iterator`, which came with their helpers.
    let is_helper = member.owner() == Shape::ITERATOR && member.level() > Level::Es2015;
    !is_helper && root.is_some_and(|root| !environment.has_on(root, environment.hosts))
}

/// The name of a target that lacks the member.
fn lacking_target(context: &Context, member: Member) -> Option<String> {
    let environment = context.environment;
    if let Some(host) =
        super::old_engines(context).find(|&host| !environment.has_on(member, host.into()))
    {
        return Some(super::engine_title(context, host));
    }
    if is_on_graaljs(context) && !member.hosts().contains(Host::GraalJs) {
        return Some(Host::GraalJs.title().to_owned());
    }
    let ceiling =
        super::level_ceiling(context).filter(|_| environment.hosts.intersects(Hosts::MODERN))?;
    (member.level() > ceiling).then(|| ceiling.name().to_owned())
}

fn is_tested_for(context: &Context, node: NodeId, name: &str) -> bool {
    let model = context.model;
    // One new feature implies others, and so does the lack of an old one such as `attachEvent`.
    let implies_it = |Presence { object, name: tested, exists }: Presence| {
        let member = match object {
            None => builtins::global(tested),
            Some(object) => context.shape(object).and_then(|shape| shape.member(tested)),
        };
        match exists {
            true => {
                tested == name
                    || member.is_some_and(|member| lacking_target(context, member).is_some())
            }
            false => builtins::global(tested).is_some_and(|old| {
                old.hosts().contains(Host::Ie8) && !old.hosts().contains(Host::Browser)
            }),
        }
    };
    super::is_probe(model, node)
        || model.is_guarded(node, |condition| model.presence(condition).is_some_and(implies_it))
}

fn finding(
    context: &Context,
    node: NodeId,
    member: Member,
    path: &str,
    target: &str,
) -> Diagnostic {
    let finding = Diagnostic::new(
        &RULE.info,
        context.model.property_span(node),
        format!("{target} has no `{path}`"),
    );
    let finding = finding.with_help(super::help_with_release(
        context,
        "test for it first, add a polyfill, or use an older way",
        member.added_to_rhino_in(),
    ));
    match member.level() {
        Level::Es3 => finding,
        level => finding.with_label(format!("added in {}", level.name())),
    }
}
