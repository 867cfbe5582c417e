//! What surrounds a node: its function, the conditions under which it runs, `try` and `with`.

use super::arena::{FunctionId, Id, NodeId, RegionId};
use super::{BinaryOp, BindingKind, Expr, Model, UnaryOp};

/// Early returns nest one region in the next, so a search outwards needs a bound to stay linear.
const REGIONS_SEARCHED: usize = 512;
/// Bounds the nodes visited in one condition, however its parts are shared through variables.
const CONDITION_PARTS: u32 = 64;
/// A `catch` that cares about its error names it early.
const CATCH_NODES: usize = 64;

/// A range of nodes. Regions nest, and are stored in the order in which they open.
#[derive(Debug)]
pub struct Region {
    pub first: NodeId,
    pub end: NodeId,
    pub parent: Option<RegionId>,
    /// The innermost region that is still open where this one ends.
    pub outlived_by: Option<RegionId>,
    pub function: FunctionId,
    pub kind: RegionKind,
}

impl Region {
    pub fn contains(&self, node: NodeId) -> bool {
        (self.first..self.end).contains(&node)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegionKind {
    Function,
    /// Runs only when `test` has this truth value: a branch, or the code after an early exit.
    Guard(Condition),
    /// The block of a `try` that has a `catch`.
    Try,
    /// The `catch` of the `try` whose block is this region.
    Catch(RegionId),
    /// The block and the `catch` of a `try` that has a `finally`.
    BeforeFinally,
    With,
    Loop,
}

/// An expression known to be truthy or falsy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    pub test: NodeId,
    pub holds: bool,
}

impl Model {
    /// The regions around `node`, innermost first.
    pub fn regions_around(&self, node: NodeId) -> impl Iterator<Item = &Region> {
        let opened = self.regions_opened_at(node);
        let last = opened.checked_sub(1).map(|index| &self.regions[RegionId::from_index(index)]);
        let follow = |link: Option<RegionId>| link.map(|id| &self.regions[id]);
        let innermost = std::iter::successors(last, |region| follow(region.outlived_by))
            .find(|region| node < region.end);
        std::iter::successors(innermost, move |region| follow(region.parent)).take(REGIONS_SEARCHED)
    }

    fn regions_opened_at(&self, node: NodeId) -> usize {
        self.region_milestones.count_up_to(self.regions.items(), |region| region.first, node)
    }

    pub fn function_around(&self, node: NodeId) -> FunctionId {
        self.regions_around(node).next().map_or(FunctionId::TOP_LEVEL, |region| region.function)
    }

    /// `function` and those that enclose it, ending with the top level.
    pub fn function_chain(&self, function: FunctionId) -> impl Iterator<Item = FunctionId> {
        std::iter::successors(Some(function), |&id| {
            (id != FunctionId::TOP_LEVEL).then(|| self[id].parent)
        })
    }

    /// The regions around `node` that lie within its own function, innermost first.
    pub fn own_regions_around(&self, node: NodeId) -> impl Iterator<Item = &Region> {
        self.regions_around(node).take_while(|region| region.kind != RegionKind::Function)
    }

    /// The `try` block of the same function that catches what `node` throws.
    pub fn try_around(&self, node: NodeId) -> Option<&Region> {
        self.own_regions_around(node).find(|region| region.kind == RegionKind::Try)
    }

    /// Whether a loop of the same function repeats `node`.
    pub fn is_in_loop(&self, node: NodeId) -> bool {
        self.own_regions_around(node).any(|region| region.kind == RegionKind::Loop)
    }

    /// Whether the `catch` of a `try` block does without the error, and so expected it.
    pub fn expects_failure(&self, attempt: &Region) -> bool {
        let is_error =
            |node| self.binding_at(node).is_some_and(|it| self[it].kind == BindingKind::Caught);
        self.catch_of(attempt).is_none_or(|catch| {
            !self.own_nodes_between(catch.first, catch.end).take(CATCH_NODES).any(is_error)
        })
    }

    pub fn catch_of(&self, attempt: &Region) -> Option<&Region> {
        let regions = self.regions.items();
        let after = &regions[regions.partition_point(|region| region.first < attempt.end)..];
        let is_its_catch = |region: &&Region| matches!(region.kind, RegionKind::Catch(of) if std::ptr::eq(&self[of], attempt));
        after.iter().take(REGIONS_SEARCHED).find(is_its_catch)
    }

    /// Inside `with`, any name may be a property of the object.
    pub fn is_inside_with(&self, node: NodeId) -> bool {
        self.regions_around(node).any(|region| region.kind == RegionKind::With)
    }

    /// Whether `node`, or its negation, decides whether some code runs.
    pub fn is_condition(&self, node: NodeId) -> bool {
        let regions = self.regions.items();
        let after = &regions[self.regions_opened_at(node)..];
        let negation = |test: NodeId| matches!(self[test].expr, Expr::Unary { op: UnaryOp::Bang, operand } if operand == node);
        after.iter().take(2).any(|region: &Region| {
            matches!(region.kind, RegionKind::Guard(Condition { test, .. }) if test == node || negation(test))
        })
    }

    /// Whether `node` is behind a test that is always false, as in `0 && hintForTools`.
    pub fn is_dead(&self, node: NodeId) -> bool {
        self.guards(node).any(|Condition { test, holds }| match self[test].expr {
            Expr::Boolean(value) => value != holds,
            Expr::Number(value) => (value != 0.0) != holds,
            _ => false,
        })
    }

    /// The conditions known where `node` runs.
    pub fn guards(&self, node: NodeId) -> impl Iterator<Item = Condition> {
        self.regions_around(node).filter_map(|region| match region.kind {
            RegionKind::Guard(condition) => Some(condition),
            _ => None,
        })
    }

    /// Whether some guard of `node` implies a simple condition that `accept` likes. Negation,
    /// `&&`, `||` and variables that hold a test are taken apart first.
    pub fn is_guarded(&self, node: NodeId, accept: impl FnMut(Condition) -> bool) -> bool {
        Search { model: self, accept, needs_proof: true, budget: 0 }.any_guard(node)
    }

    /// Like [`Self::is_guarded`], but one alternative is enough: `lacking || broken` may be a lack.
    pub fn may_be_guarded(&self, node: NodeId, accept: impl FnMut(Condition) -> bool) -> bool {
        Search { model: self, accept, needs_proof: false, budget: 0 }.any_guard(node)
    }

    fn predicate_body(&self, call: super::CallId) -> Option<NodeId> {
        let call = &self[call];
        if self.global_name(call.callee) == Some("Boolean") {
            return self.argument(call, 0);
        }
        match self[self[self.function_at(call.callee)?].returns] {
            [returned] => Some(returned),
            _ => None,
        }
    }

    /// Reads `typeof x === 'kind'` as the operand, the kind, and whether `x` is of that kind.
    pub fn typeof_test(&self, condition: Condition) -> Option<(NodeId, &str, bool)> {
        let Expr::Binary { op, left, right } = self[condition.test].expr else { return None };
        let (operand, other, reversed) =
            match (self.typeof_operand(left), self.typeof_operand(right)) {
                (Some(operand), _) => (operand, right, false),
                (_, Some(operand)) => (operand, left, true),
                _ => return None,
            };
        let kind = match self.typeof_operand(other) {
            Some(sample) if self.is_undefined(sample) => "undefined",
            _ => self.string(other)?,
        };
        let (kind, is_kind) = match op {
            BinaryOp::EqEq | BinaryOp::EqEqEq => (kind, true),
            BinaryOp::NotEq | BinaryOp::NotEqEq => (kind, false),
            // Minifiers write `typeof x > 'u'` for "is undefined".
            BinaryOp::Gt | BinaryOp::Lt if kind == "u" => {
                ("undefined", (op == BinaryOp::Gt) != reversed)
            }
            _ => return None,
        };
        Some((operand, kind, is_kind == condition.holds))
    }

    fn typeof_operand(&self, node: NodeId) -> Option<NodeId> {
        match self[self.origin(node)].expr {
            Expr::Unary { op: UnaryOp::TypeOf, operand } => Some(operand),
            _ => None,
        }
    }
}

/// Takes conditions apart, looking for one that `accept` likes.
struct Search<'m, F> {
    model: &'m Model,
    accept: F,
    needs_proof: bool,
    budget: u32,
}

impl<F: FnMut(Condition) -> bool> Search<'_, F> {
    fn any_guard(mut self, node: NodeId) -> bool {
        self.model.guards(node).any(|Condition { test, holds }| {
            self.budget = CONDITION_PARTS;
            self.follows(test, holds)
        })
    }

    fn follows(&mut self, test: NodeId, holds: bool) -> bool {
        let Some(budget) = self.budget.checked_sub(1) else { return false };
        self.budget = budget;
        if (self.accept)(Condition { test, holds }) {
            return true;
        }
        let model = self.model;
        let inner = match model[test].expr {
            Expr::Unary { op: UnaryOp::Bang, operand } => return self.follows(operand, !holds),
            Expr::Binary { op: op @ (BinaryOp::LogicalAnd | BinaryOp::LogicalOr), left, right } => {
                // A true `&&` or a false `||` fixes both sides. Otherwise either may be the cause.
                let either_will_do = holds == (op == BinaryOp::LogicalAnd) || !self.needs_proof;
                let right = self.follows(right, holds);
                return if right == either_will_do { right } else { self.follows(left, holds) };
            }
            Expr::Binary { op: op @ (BinaryOp::EqEqEq | BinaryOp::NotEqEq), left, right } => {
                let Expr::Boolean(compared) = model[right].expr else { return false };
                return self.follows(left, (holds == (op == BinaryOp::EqEqEq)) == compared);
            }
            Expr::Assign { value, .. } | Expr::Cast { value, .. } => Some(value),
            Expr::Name { binding: Some(_), .. } => model.sole_value(test),
            // A predicate such as `isBrowser()`, or `Boolean(test)`.
            Expr::Call(call) => model.predicate_body(call),
            _ => None,
        };
        inner.is_some_and(|inner| self.follows(inner, holds))
    }
}
