//! Members of modules, objects and built-ins that inference can name.

use super::{RULE, is_optional, suggest};
use crate::builtins::{self, Host, Shape};
use crate::diagnostic::{Diagnostic, Evidence, Severity};
use crate::rules::deferred::Supply;
use crate::rules::rule::{Findings, LinkedFile, evidence};
use crate::semantic::infer::{Entity, Inference, Lack, Value};
use crate::semantic::{
    Access, CallKind, Expr, ImportId, Imported, Model, NodeId, ObjectKind, RegionKind, Spelling,
};
use crate::source::{FileKind, Span};
use crate::words::{Likeness, closest, is_mistyped, likeness, near_names};

const CHAIN_LINKS: usize = 16;

pub fn check_import<'m>(
    file: &LinkedFile<'_, 'm>,
    node: NodeId,
    import: ImportId,
    inference: &mut Inference<'m>,
    out: &mut Findings,
) {
    let model = file.model;
    let Imported::Named(name) = model[import].what else { return };
    let (name, specifier) = (&model[name], &model[model[import].specifier]);
    // A query, or a name such as `__setMock`, asks a bundler or a test runner for something else.
    if specifier.contains(['?', '!']) || name.starts_with("__") {
        return;
    }
    let Some(module) = inference.lacking_module(file.at(import)) else { return };
    let variable = model.variable_declared_as(node);
    // TypeScript drops an import that only types use, and bundlers one that nothing does.
    let is_used = match variable {
        Some(variable) => model.references(variable).any(|it| model.access(it) != Access::Type),
        None => model.exports_node(node),
    };
    let is_linked_by_node = !model.is_typescript()
        && (file.settings.implies_module(&file.module.path)
            || FileKind::of(&file.module.path) == Some(FileKind::Module));
    if is_mocked(model, specifier) || !is_used && !is_linked_by_node {
        return;
    }
    let what = if name == "default" {
        "no default export".to_owned()
    } else {
        format!("no export `{name}`")
    };
    let local = variable.map(|it| &model[model[it].name]).filter(|_| name == "default");
    let help = match (
        local.filter(|it| inference.has_member(module, it)),
        nearest(module, name, inference),
    ) {
        (Some(local), _) => format!("import it by name: `{{ {local} }}`"),
        (_, Some(near)) => format!("did you mean `{near}`?"),
        _ => "export it there, or import it from the file that has it".to_owned(),
    };
    out.report(
        Diagnostic::new(&RULE.info, model[node].span, format!("`{specifier}` has {what}"))
            .with_severity(Severity::error_if(is_used))
            .with_evidence(definition(file, module, None, inference))
            .with_help(help),
    );
}

/// `jest.mock('./store')` puts another module in its place.
fn is_mocked(model: &Model, specifier: &str) -> bool {
    let mut mocks = model.calls_named(&["mock", "doMock", "unstable_mockModule"]);
    mocks
        .any(|(call, _)| model.argument(call, 0).and_then(|it| model.string(it)) == Some(specifier))
}

/// Says whether a missing member has been reported or excused, so that its spelling needs no check.
pub fn check_member<'m>(
    file: &LinkedFile<'_, 'm>,
    node: NodeId,
    inference: &mut Inference<'m>,
    out: &mut Findings,
) -> bool {
    let model = file.model;
    let Expr::Member { object, name: id, access, spelling, .. } = model[node].expr else {
        return false;
    };
    let name = &model[id];
    if !is_worth_tracing(model, node, object, name) {
        return false;
    }
    let Some(Lack { owner, is_closed }) = inference.lack(file.at(object), file.at(id)) else {
        return false;
    };
    let is_unused =
        model.variable_declared_as(node).is_some_and(|it| model[it].reference_count == 0);
    if name.starts_with("__")
        || model.may_extend_with(name)
        || model.is_set_before(object, name)
        || is_unused
        || is_optional(model, node)
    {
        return true;
    }
    if let Some(finding) = shadowed_module(model, node, object, name) {
        out.report(finding);
        return true;
    }
    let is_taken = access == Access::Call
        || matches!(spelling, Spelling::Key | Spelling::Implied) && model.is_imported_value(object);
    let is_excused = |it: Entity| !is_taken || it.module().model().defines_member(name);
    if !is_closed && owner.entity().is_some_and(is_excused) {
        return false;
    }
    let near = nearest(owner, name, inference);
    let is_slip = near.is_some_and(|near| likeness(name, near) == Likeness::Mistyped);
    let signs =
        Signs { is_call: access == Access::Call, is_taken, is_near: near.is_some(), is_slip };
    let verdict = match owner {
        Value::Builtin(..) if !is_slip && is_guessed(file, object, inference) => None,
        Value::Builtin(shape, _) => of_builtin(model, shape, name, signs),
        Value::User(entity, ..) => of_own(file, (object, name), entity, is_closed, signs),
        _ => None,
    };
    let is_replaced = || {
        model
            .binding_at(object)
            .and_then(|it| model.imported_from(it))
            .is_some_and(|it| is_mocked(model, it.specifier))
    };
    let Some((severity, supply)) = verdict.filter(|_| !is_replaced()) else { return false };
    let kind = if access == Access::Call { "method" } else { "member" };
    let owner_name = model
        .call_at(object)
        .and_then(|it| model.required_specifier(it))
        .map_or_else(|| model.outline(object), str::to_owned);
    let finding = Diagnostic::new(
        &RULE.info,
        model.property_span(node),
        format!("`{owner_name}` has no {kind} `{name}`"),
    )
    .with_severity(severity)
    .with_label(if access == Access::Call { "this call throws" } else { "this is `undefined`" })
    .with_evidence(definition(file, owner, near, inference))
    .with_help("add it there, or use one that exists");
    out.report_unless_supplied(
        name,
        supply,
        near.map_or(finding.clone(), |near| suggest(finding, model, node, near)),
    );
    true
}

/// `crypto.randomBytes(…)` with no import gets the web's `crypto`, not Node's.
fn shadowed_module(model: &Model, node: NodeId, object: NodeId, name: &str) -> Option<Diagnostic> {
    let global = model.global_name(object)?;
    builtins::node_module(global)?.member(name).filter(|_| {
        global != "process"
            && global != "console"
            && !model.is_classic_script()
            && !model.own_regions_around(node).any(|it| matches!(it.kind, RegionKind::Catch(_)))
    })?;
    let message = format!("the global `{global}` has no member `{name}`");
    let help = format!("import Node's module: `node:{global}`");
    Some(
        Diagnostic::new(&RULE.info, model.property_span(node), message)
            .with_label("this is `undefined`")
            .with_help(help),
    )
}

/// Calls are traced, and the reads of what is imported or global.
fn is_worth_tracing(model: &Model, node: NodeId, object: NodeId, name: &str) -> bool {
    let is_fixed = || model.global_name(object).is_some() || model.is_imported_value(object);
    if model.access(node) != Access::Call {
        return is_fixed();
    }
    // What the file defines somewhere is missing only from an object that is seen whole.
    let may_be_closed = || {
        let origin = model.origin(object);
        matches!(model[origin].expr, Expr::Object(_))
            || model.call_at(origin).is_some_and(|it| it.kind == CallKind::New)
            || model.member(origin).is_some_and(|(owner, _)| model.is_imported_value(owner))
    };
    let is_everyday =
        || [Shape::STRING, Shape::ARRAY, Shape::PROMISE].iter().any(|it| it.member(name).is_some());
    model.untyped_parameter_behind(object).is_none()
        && (is_fixed() || (!model.defines_member(name) || may_be_closed()) && !is_everyday())
}

#[derive(Clone, Copy)]
struct Signs {
    is_call: bool,
    /// The member is called, or taken out of an import, so `undefined` will not do.
    is_taken: bool,
    /// The owner has a member with a similar name.
    is_near: bool,
    /// That one is one typo away.
    is_slip: bool,
}

fn of_own(
    file: &LinkedFile,
    (object, name): (NodeId, &str),
    owner: Entity,
    is_closed: bool,
    Signs { is_call, is_taken, is_near, is_slip }: Signs,
) -> Option<(Severity, Supply)> {
    let (model, home) = (file.model, owner.module().module);
    let is_declared = matches!(owner, Entity::Object(it) if it.get().kind == ObjectKind::Type)
        || FileKind::of(&home.path) == Some(FileKind::Declaration);
    // Only the files of this package are asked whether they add to it.
    if is_declared || !home.path.starts_with(&file.settings.root) {
        return None;
    }
    if is_closed {
        // In code that has been run, a call of what is plainly gone survives only where it is dead.
        let is_sure = is_near || !is_call;
        let severity = Severity::error_if(is_sure);
        return (is_taken || is_slip).then_some((severity, Supply::Extension));
    }
    // What a literal's methods get as `this` is up to whoever is given the literal.
    let is_borrowed =
        matches!((model[model.origin(object)].expr, owner), (Expr::This(_), Entity::Object(_)));
    let is_suspect = (is_slip || is_near && !is_borrowed) && !model.defines_member(name);
    is_suspect.then_some((Severity::error_if(is_slip), Supply::Mention))
}

fn of_builtin(
    model: &Model,
    shape: Shape,
    name: &str,
    Signs { is_taken, is_near, is_slip, .. }: Signs,
) -> Option<(Severity, Supply)> {
    let is_final = [
        Shape::STRING,
        Shape::ARRAY,
        Shape::NUMBER,
        Shape::MAP,
        Shape::SET,
        Shape::DATE,
        Shape::REGEXP,
    ]
    .contains(&shape);
    let is_vague = [Shape::GLOBAL, Shape::OBJECT, Shape::FUNCTION].contains(&shape)
        || shape.name() == "Window";
    // An element may well be an input, with an input's members.
    let may_be_of_subtype =
        shape.is_instance() && !is_final && builtins::owners_of(name).next().is_some();
    // A framework's global `Comment` or `Notification` is not the web's.
    let global = shape.name().strip_suffix("Constructor").and_then(builtins::global);
    let may_be_other_global = global.is_some_and(|it| !it.hosts().contains(Host::None));
    let severity = match () {
        _ if is_vague || may_be_of_subtype || model.defines_member(name) => return None,
        _ if is_slip => Severity::Error,
        _ if !is_near || !is_taken || may_be_other_global => return None,
        _ if is_final || !shape.is_instance() => Severity::Error,
        _ => Severity::Warning,
    };
    Some((severity, Supply::Extension))
}

/// Whether a value is taken for an array or a string only because a method with such a name made it.
fn is_guessed<'m>(file: &LinkedFile<'_, 'm>, node: NodeId, inference: &mut Inference<'m>) -> bool {
    let model = file.model;
    let links = Vec::from_iter(model.receivers(node).take(CHAIN_LINKS));
    links.windows(2).any(|pair| {
        let method = model.call_at(model.origin(pair[0])).and_then(|it| model.last_name(it.callee));
        // A builder's steps give the builder again, unlike `split`.
        let is_step = |it| {
            Shape::ARRAY.member(it).is_some()
                || Shape::STRING.member(it).is_some()
                    && inference.value(file.at(pair[0])).shape() == Some(Shape::STRING)
        };
        method.is_some_and(is_step) && inference.value(file.at(pair[1])).cause().is_some()
    })
}

fn nearest<'m>(owner: Value<'m>, name: &str, inference: &mut Inference<'m>) -> Option<&'m str> {
    let mut near =
        Vec::from_iter(near_names(name, inference.possible_members(owner)).map(|it| it.1));
    // `find` is no slip for the `bind` that every class has.
    near.retain(|&other| {
        Shape::FUNCTION.member(other).is_none()
            || is_mistyped(name, other)
            || owner.shape().is_some_and(Shape::is_instance)
    });
    near.sort_unstable();
    near.dedup();
    near.retain(|other| inference.has_member(owner, other));
    closest(name, near)
}

/// A label on the member that may be meant, or else on the owner.
fn definition<'m>(
    file: &LinkedFile<'_, 'm>,
    owner: Value<'m>,
    near: Option<&'m str>,
    inference: &mut Inference<'m>,
) -> Option<Evidence> {
    if let Some(function) = near.and_then(|near| inference.method(owner, near)) {
        return Some(evidence(
            file.module,
            function.with(function.get().name?.1),
            "it has this one",
        ));
    }
    let place = match owner.entity()? {
        Entity::Class(it) | Entity::InstanceOf(it) | Entity::Object(it) => {
            let first = it.model()[it.get().properties].first().map(|it| it.key);
            it.with(it.get().name.map(|it| it.1).or(first)?)
        }
        Entity::Exports(module) => {
            module.with(module.model().first_export().unwrap_or(Span::at(0)))
        }
        _ => return None,
    };
    Some(evidence(file.module, place, "its members are defined here"))
}
