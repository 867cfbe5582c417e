//! Reads a condition as a feature test.

use super::model::*;

const CHAIN_LINKS: usize = 8;

/// What a condition shows about whether a name or property exists.
#[derive(Clone, Copy, Debug)]
pub struct Presence<'m> {
    /// The object that is probed, or `None` for a global, whether bare or as `window.name`.
    pub object: Option<NodeId>,
    pub name: &'m str,
    pub exists: bool,
}

impl Presence<'_> {
    pub fn proves_global(self, name: &str) -> bool {
        self.exists && self.object.is_none() && self.name == name
    }
}

impl Model {
    /// Understands truthiness, `typeof`, comparison with `undefined`, `in` and `hasOwnProperty`.
    /// Pass it the simple conditions that [`Model::is_guarded`] offers.
    pub fn presence(&self, condition: Condition) -> Option<Presence<'_>> {
        let Condition { test, holds } = condition;
        if let Some((operand, kind, is_kind)) = self.typeof_test(condition) {
            return self.presence_of(operand, is_kind != (kind == "undefined"));
        }
        match self[test].expr {
            Expr::Binary { op: BinaryOp::In, left, right } => {
                Some(self.probe(right, self.string(left)?, holds))
            }
            Expr::Binary { op: BinaryOp::InstanceOf, left, .. } if holds => {
                self.property_presence(left, true)
            }
            Expr::Binary { op, left, right } => {
                let is_equal = match op {
                    BinaryOp::EqEq | BinaryOp::EqEqEq => holds,
                    BinaryOp::NotEq | BinaryOp::NotEqEq => !holds,
                    _ => return None,
                };
                let is_missing =
                    |node| self.is_undefined(node) || matches!(self[node].expr, Expr::Nothing);
                let operand =
                    if is_missing(right) { left } else { is_missing(left).then_some(right)? };
                self.property_presence(operand, !is_equal)
            }
            Expr::Call(call) => {
                let call = &self[call];
                let (object, key) = match (self.member(call.callee)?, &self[call.arguments]) {
                    ((object, "hasOwnProperty"), &[key])
                    | ((_, "hasOwn" | "has"), &[object, key]) => (object, key),
                    ((kinds, "includes"), &[kind]) => return self.among_kinds(kinds, kind, holds),
                    ((method, "call"), &[object, key])
                        if self.last_name(self.origin(method)) == Some("hasOwnProperty") =>
                    {
                        (object, key)
                    }
                    _ => return None,
                };
                Some(self.probe(object, self.string(key)?, holds))
            }
            _ => self.presence_of(test, holds),
        }
    }

    /// The global whose existence a successful probe shows: `app`, for `window.app?.ready`.
    pub fn global_behind<'m>(&'m self, presence: Presence<'m>) -> Option<&'m str> {
        let outwards = std::iter::successors(Some(presence).filter(|it| it.exists), |inner| {
            self.property_presence(inner.object?, true)
        });
        outwards.take(CHAIN_LINKS).find(|it| it.object.is_none()).map(|it| it.name)
    }

    /// Whether the code is ready for `node` to be undefined: it tests it, or has another value to use.
    pub fn has_fallback(&self, node: NodeId) -> bool {
        let is_test =
            |region: &Region| matches!(region.kind, RegionKind::Guard(it) if it.test == node);
        self.regions_around(node.next()).any(is_test)
            || self.parent(node).is_some_and(|parent| match self[parent].expr {
                Expr::Unary { op, .. } => matches!(op, UnaryOp::Bang | UnaryOp::TypeOf),
                Expr::Binary { op, left, right } => {
                    op.may_short_circuit() || self.is_undefined(left) || self.is_undefined(right)
                }
                _ => false,
            })
    }

    /// What the block of a `try` runs, which is another way to test for a feature.
    pub fn nodes_tried(&self, attempt: &Region) -> impl Iterator<Item = NodeId> {
        self.own_nodes_between(attempt.first, attempt.end)
    }

    /// `['function', 'object'].includes(typeof x)`
    fn among_kinds(&self, kinds: NodeId, kind: NodeId, holds: bool) -> Option<Presence<'_>> {
        let (Expr::Array(kinds), Expr::Unary { op: UnaryOp::TypeOf, operand }) =
            (self[self.origin(kinds)].expr, self[kind].expr)
        else {
            return None;
        };
        let lists_undefined = self[kinds].iter().any(|&it| self.string(it) == Some("undefined"));
        self.presence_of(operand, holds != lists_undefined)
    }

    fn presence_of(&self, node: NodeId, exists: bool) -> Option<Presence<'_>> {
        let node = self.origin(node);
        match self.global_name(node) {
            Some(name) => Some(Presence { object: None, name, exists }),
            None => self.property_presence(node, exists),
        }
    }

    fn property_presence(&self, node: NodeId, exists: bool) -> Option<Presence<'_>> {
        let (object, name) = self.member(self.origin(node))?;
        Some(self.probe(object, name, exists))
    }

    fn probe<'m>(&self, object: NodeId, name: &'m str, exists: bool) -> Presence<'m> {
        Presence {
            object: Some(object).filter(|&object| !self.is_global_object(object)),
            name,
            exists,
        }
    }
}
