//! A member of a JDK class that is misspelt, or read where it has to be called.

use super::Hazard;
use crate::builtins::{self, Hosts, JavaValue, JdkClass};
use crate::diagnostic::{Edit, Fix, Safety};
use crate::rules::rule::Context;
use crate::semantic::{Access, BinaryOp, Consumer, Expr, NodeId, Spelling};
use crate::words::is_mistyped;

/// Shorter names are one letter apart by chance.
const SHORTEST_RELATED: usize = 5;
/// How many uses of a variable are searched for one that needs a function.
const USES_READ: usize = 32;

pub(super) fn member(context: &Context, node: NodeId) -> Option<Hazard> {
    let model = context.model;
    let Expr::Member { object, name, spelling: Spelling::Dotted, .. } = model[node].expr else {
        return None;
    };
    let (holder, name) = (context.java().value(object)?, &model[name]);
    let hazard = match model.access(node) {
        // Any property of a map may be one of its entries.
        Access::Read if holder.is_map() => None,
        Access::Read if holder.member(name).is_some() => uncalled_size(context, node, holder, name),
        Access::Read | Access::Call => misspelt(context, node, holder, name),
        _ => None,
    };
    Some(hazard?.at(model.property_span(node)))
}

/// Newer JDKs and subclasses add members, so only a name close to a known one counts as wrong.
fn misspelt(context: &Context, node: NodeId, holder: JavaValue, name: &str) -> Option<Hazard> {
    let (model, class) = (context.model, holder.class()?);
    // The engines lend Java's objects many of JavaScript's members, and inherit static ones.
    if builtins::is_known_name(name)
        || holder.accessor(&["get", "is"], name).is_some()
        || JdkClass::named(&format!("{}${name}", class.name())).is_some()
        || model.defines_member(name)
        || model.access(node) == Access::Read && model.has_fallback(node)
    {
        return None;
    }
    let is_exact = !matches!(holder, JavaValue::Object { is_exact: false, .. });
    let is_near = |other: &str| {
        is_mistyped(name, other)
            || is_exact && name.len() >= SHORTEST_RELATED && strsim::osa_distance(name, other) == 1
    };
    let mut near = holder.member_names();
    near.retain(|other| is_near(other));
    let meant = *near.first()?;
    let problem = format!("`{}` has no member `{name}`", class.name());
    let mut hazard = Hazard::new(Hosts::JVM, problem, format!("did you mean `{meant}`?"));
    hazard.polyfill = (holder == JavaValue::String).then(|| format!("String.prototype.{name}"));
    hazard.fix = (near.len() == 1).then(|| Fix::change_to(model.property_span(node), meant));
    Some(hazard)
}

/// `file.length` and `list.size` look like JavaScript's properties, and are methods.
fn uncalled_size(context: &Context, node: NodeId, holder: JavaValue, name: &str) -> Option<Hazard> {
    let model = context.model;
    if !matches!(name, "length" | "size") || !matches!(holder, JavaValue::Object { .. }) {
        return None;
    }
    holder.member(name)?.signature()?;
    let is_number = match model.consumer(node) {
        Consumer::Variable(variable) => {
            !model
                .references(variable)
                .take(USES_READ)
                .any(|it| model.access(it) == Access::Call || model.member_after(it).is_some())
                && model.references(variable).take(USES_READ).any(|it| {
                    model.access(it) == Access::Typeof || is_operand_of_arithmetic(context, it)
                })
        }
        _ => is_operand_of_arithmetic(context, node),
    };
    let edit = Edit::insert(model[node].span.end, "()");
    is_number.then(|| {
        let problem = format!("`{name}` of this Java object is a method, not a number");
        Hazard::new(Hosts::JVM, problem, format!("call it: `{name}()`")).with_fix(Fix::new(
            Safety::Unsafe,
            format!("Call `{name}`"),
            [edit],
        ))
    })
}

fn is_operand_of_arithmetic(context: &Context, node: NodeId) -> bool {
    use BinaryOp::*;
    let model = context.model;
    model.parent(node).is_some_and(|parent| match model[parent].expr {
        Expr::Binary { op: EqEq | NotEq | EqEqEq | NotEqEq, left, right } => {
            [left, right].iter().any(|&it| matches!(model[it].expr, Expr::Number(_)))
        }
        Expr::Binary { op, .. } => {
            matches!(op, Lt | LtEq | Gt | GtEq | Add | Sub | Mul | Div | Mod)
        }
        _ => false,
    })
}
