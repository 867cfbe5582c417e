//! An import, export, method or property that its owner does not have.

mod known;
mod spelling;

use crate::diagnostic::{Diagnostic, Edit, Family, Fix, RuleInfo, Safety, Severity};
use crate::knowledge::LEGACY_MEMBERS;
use crate::rules::rule::{Context, Findings, Hook, LinkedFile, Rule, always};
use crate::semantic::infer::Inference;
use crate::semantic::{Access, AssignOp, CallKind, Consumer, Expr, Model, NodeId, Spelling};
use crate::source::FileKind;
use crate::syntax::Goal;
use crate::words::leading_name;

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "missing-member",
        family: Family::Free,
        severity: Severity::Error,
        fix: Some(Safety::Unsafe),
        summary: "An import, export, method or property that its owner does not have",
        page: include_str!("../../../../rules/missing-member.md"),
        aliases: &["import/named", "import/default", "import/namespace", "n/no-exports-assign"],
        outranks: &[],
    },
    applies: always,
    hooks: &[Hook::File(check_exports), Hook::LinkedFile(check)],
};

/// How many uses of a variable are searched for a test.
const REFERENCES: usize = 32;

fn check<'m>(file: &LinkedFile<'_, 'm>, inference: &mut Inference<'m>, out: &mut Findings) {
    let model = file.model;
    if !model.is_complete() || FileKind::of(&file.module.path) == Some(FileKind::Declaration) {
        return;
    }
    let mut unjudged = Vec::new();
    for (id, node) in model.nodes() {
        match node.expr {
            Expr::Import(import) => known::check_import(file, id, import, inference, out),
            Expr::Member { access: Access::Read | Access::Call, .. }
                if !known::check_member(file, id, inference, out) =>
            {
                unjudged.push(id)
            }
            _ => {}
        }
    }
    spelling::check(file, &unjudged, inference, out);
}

/// `exports = { … }` only changes a local variable.
fn check_exports(context: &Context, out: &mut Findings) {
    let model = context.model;
    if model.goal() == Goal::Module || model.is_classic_script() || model.assigns_member("exports")
    {
        return;
    }
    for target in model.global_references("exports") {
        if let Some((AssignOp::Assign, value)) = model.assignment_to(target)
            && matches!(model[model.origin(value)].expr, Expr::Object(_) | Expr::Function(_))
            && model.consumer(target.next()) == Consumer::Statement
            && context.environment.global("require").is_some()
        {
            let span = model[target].span;
            // Other hosts, such as Closure's modules and MongoDB's functions, do read it back.
            let is_node = model.uses_global("require") || context.settings.package_name.is_some();
            out.report(
                Diagnostic::new(&RULE.info, span, "assigning to `exports` exports nothing")
                    .with_severity(Severity::error_if(is_node && !model.uses_global("goog")))
                    .with_label("this only changes a local variable")
                    .with_help("assign to `module.exports`")
                    .with_fixes([Fix::new(
                        Safety::Unsafe,
                        "Assign to `module.exports`",
                        [Edit::insert(span.start, "module.exports = ")],
                    )]),
            );
        }
    }
}

/// Whether the code is ready for the member not to be there.
fn is_optional(model: &Model, node: NodeId) -> bool {
    let Some((object, name)) = model.member(node) else { return false };
    let is_tested = |node| {
        model.has_fallback(node)
            || model
                .member_after(node)
                .is_some_and(|it| matches!(model[it].expr, Expr::Member { optional: true, .. }))
    };
    let variable = model.variable_declared_as(node);
    let has_default = matches!(
        model[node].expr,
        Expr::Member { optional: true, spelling: Spelling::Key | Spelling::Implied, .. }
    );
    has_default
        || model.is_classic_script() && LEGACY_MEMBERS.has(name)
        || is_tested(node)
        || model.call_of(node).is_some_and(|it| it.kind == CallKind::Optional)
        || variable.is_some_and(|it| model.references(it).take(REFERENCES).any(is_tested))
        || model.may_be_guarded(node, |test| {
            model.presence(test).is_some_and(|it| {
                it.name == name || it.object.is_some_and(|it| model.is_same_place(it, object))
            })
        })
        || model.is_dead(node)
}

/// Adds "did you mean", and a fix where the name is written only as a member.
fn suggest(finding: Diagnostic, model: &Model, node: NodeId, near: &str) -> Diagnostic {
    let is_renamable =
        matches!(model[node].expr, Expr::Member { spelling: Spelling::Dotted | Spelling::Key, .. });
    let fix = Fix::change_to(model.property_span(node), near);
    let is_name = leading_name(near) == near;
    finding
        .with_help(format!("did you mean `{near}`?"))
        .with_fixes((is_renamable && is_name).then_some(fix))
}
