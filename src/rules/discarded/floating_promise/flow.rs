//! What runs around a call and after it, within its function.

use crate::semantic::{Call, Expr, Model, NodeId, RegionKind};

pub fn is_in_try_or_catch(model: &Model, node: NodeId) -> bool {
    model
        .own_regions_around(node)
        .any(|it| matches!(it.kind, RegionKind::Try | RegionKind::Catch(_)))
}

pub fn has_later_work(model: &Model, call: &Call) -> bool {
    let is_work = |node: NodeId| {
        matches!(model[node].expr, Expr::Call(_) | Expr::Assign { .. } | Expr::Await(_))
    };
    later_nodes(model, call).any(is_work)
}

pub fn later_nodes(model: &Model, call: &Call) -> impl Iterator<Item = NodeId> {
    model.own_nodes_between(call.node.next(), model[call.function].end)
}
