//! Whether a function gives a result, and where its `return` belongs.

use crate::builtins::{Effect, Shape};
use crate::diagnostic::{Diagnostic, Edit, Fix, Safety};
use crate::rules::rule::LinkedFile;
use crate::semantic::infer::{Inference, Purity};
use crate::semantic::{Expr, Function, FunctionFlags as Flags, FunctionId, Model, NodeId};

/// It has code, can come back, and has no `return` with a value.
pub fn gives_nothing(function: &Function) -> bool {
    let excuses = Flags::EMPTY | Flags::SIGNATURE | Flags::GENERATOR | Flags::NEVER_RETURNS;
    function.returns.is_empty() && !function.flags.intersects(excuses)
}

/// A last call that only computes is reported itself, as a result that is thrown away.
pub fn ends_in_lost_result<'m>(
    file: &LinkedFile<'_, 'm>,
    function: FunctionId,
    inference: &mut Inference<'m>,
) -> bool {
    let Some(Expr::Call(last)) = file.model[function].last_dropped.map(|it| file.model[it].expr)
    else {
        return false;
    };
    let site = file.trace(last, inference);
    inference.call_purity(site.at, &site.callee) == Purity::OnlyComputes
        && !inference.result_of(site.at, &site.callee).is_nullish()
}

/// Whether it calls a method that is there for its effect, such as `push` or `log`.
pub fn is_called_for_effect(model: &Model, node: NodeId) -> bool {
    let name = model.call_at(node).and_then(|it| model.last_name(it.callee));
    name.is_some_and(|name| {
        let mut signatures = [Shape::ARRAY, Shape::MAP, Shape::SET]
            .into_iter()
            .filter_map(|it| it.member(name)?.signature());
        signatures.any(|it| it.effect == Effect::ChangesReceiver) || name == "log"
    })
}

/// The last statement is the likely result, if it is an expression with a value.
pub fn with_remedy(finding: Diagnostic, model: &Model, function: FunctionId) -> Diagnostic {
    let is_value = |&last: &NodeId| match model[last].expr {
        Expr::Call(call) => model[call].starts_statement && !is_called_for_effect(model, last),
        Expr::Name { .. } | Expr::Member { .. } => true,
        _ => false,
    };
    let last = model[function].last_dropped.filter(is_value);
    finding.with_help("return the result").with_fixes(last.map(|it| return_fix(model, it)))
}

pub fn return_fix(model: &Model, statement: NodeId) -> Fix {
    Fix::new(Safety::Unsafe, "Return it", [Edit::insert(model[statement].span.start, "return ")])
}
