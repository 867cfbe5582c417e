//! What takes an expression's value.

use super::*;

const ANCESTORS: usize = 32;

/// What a node is to the statement around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NodeRole {
    /// A part of a larger expression, or of something that the model does not describe.
    #[default]
    Operand,
    Statement,
    /// The test of an `if` or a loop.
    Condition,
    /// What a variable is declared with.
    Initializer,
    Returned,
    /// A child of a JSX element.
    Rendered,
    /// An expression in a component's markup.
    Passed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Consumer {
    Expression(NodeId),
    /// Nothing does: it is a statement.
    Statement,
    Condition,
    Variable(BindingId),
    Return,
    Markup,
    /// Something that the model does not describe, such as `yield` or an attribute.
    Other,
}

impl Model {
    pub fn consumer(&self, node: NodeId) -> Consumer {
        match self.role(node) {
            NodeRole::Operand => self.parent(node).map_or(Consumer::Other, Consumer::Expression),
            NodeRole::Statement => Consumer::Statement,
            NodeRole::Condition => Consumer::Condition,
            NodeRole::Initializer => {
                self.variable_declared_as(node).map_or(Consumer::Other, Consumer::Variable)
            }
            NodeRole::Returned => Consumer::Return,
            NodeRole::Rendered => Consumer::Markup,
            NodeRole::Passed => Consumer::Other,
        }
    }

    /// The expression that uses `node`.
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        let start = match self[node].expr {
            _ if self.role(node) != NodeRole::Operand => return None,
            Expr::Function(function) => self[function].end,
            _ => node.next(),
        };
        // No expression goes on past the end of its statement.
        let ends_search = |&later: &NodeId| {
            self.has_operand(later, node)
                || !matches!(self.role(later), NodeRole::Operand | NodeRole::Rendered)
        };
        let mut later = self.own_nodes_between(start, self.nodes.next_id()).take(PARENT_DISTANCE);
        later.find(ends_search).filter(|&found| self.has_operand(found, node))
    }

    /// The expressions that are statements.
    pub fn statements(&self) -> impl Iterator<Item = NodeId> {
        let roles = self.roles.iter().enumerate();
        roles
            .filter(|(_, role)| **role == NodeRole::Statement)
            .map(|(at, _)| NodeId::from_index(at))
    }

    /// The few of [`Self::statements`] that are neither a call nor an assignment.
    pub fn bare_statements(&self) -> impl Iterator<Item = NodeId> {
        self.bare_statements.iter().copied()
    }

    /// The expressions whose truth decides something, with `!`, `&&` and `||` taken apart. The left
    /// of an `||` that gives a value is not among them, since it may be that value.
    pub fn tested_nodes(&self) -> Vec<NodeId> {
        let mut tested = self.tests.clone();
        let mut simple = Vec::new();
        while let Some(test) = tested.pop() {
            match self[test].expr {
                Expr::Binary { op: BinaryOp::LogicalAnd, right, .. } => tested.push(right),
                Expr::Binary { op: BinaryOp::LogicalOr, left, right } => {
                    tested.extend([left, right])
                }
                _ => simple.push(test),
            }
        }
        simple.sort_unstable();
        simple
    }

    /// The operands on the way from `node` out to its statement, `node` first.
    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&inner| self.parent(inner)).take(ANCESTORS)
    }

    /// The links of a chain of members and calls, from `last` back to where it starts.
    pub fn chain(&self, last: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(last), |&link| match self[link].expr {
            Expr::Member { object, .. } | Expr::Index { object, .. } => Some(object),
            Expr::Call(call) => Some(self[call].callee),
            _ => None,
        })
    }

    /// `node`, then the receiver of the method call that made it, and so on, through variables with
    /// one value.
    pub fn receivers(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&link| {
            Some(self.member(self.call_at(self.origin(link))?.callee)?.0)
        })
    }

    pub(in crate::semantic) fn set_role(&mut self, node: NodeId, role: NodeRole) {
        if self.roles.len() <= node.index() {
            self.roles.resize(node.index() + 1, NodeRole::Operand);
        }
        self.roles[node.index()] = role;
        match (role, self[node].expr) {
            (NodeRole::Condition, _) => self.tests.push(node),
            (NodeRole::Statement, Expr::Call(_) | Expr::Assign { .. }) => {}
            (NodeRole::Statement, _) => self.bare_statements.push(node),
            _ => {}
        }
    }

    fn role(&self, node: NodeId) -> NodeRole {
        self.roles.get(node.index()).copied().unwrap_or_default()
    }

    fn has_operand(&self, parent: NodeId, node: NodeId) -> bool {
        match self[parent].expr {
            Expr::Member { object: only, .. }
            | Expr::Unary { operand: only, .. }
            | Expr::Cast { value: only, .. }
            | Expr::Await(only)
            | Expr::Spread(only)
            | Expr::ElementOf(only, _) => only == node,
            Expr::Index { object: one, key: other, .. }
            | Expr::Binary { left: one, right: other, .. }
            | Expr::Assign { target: one, value: other, .. }
            | Expr::Defaulted { value: one, default: other } => one == node || other == node,
            Expr::Conditional { test, then, otherwise } => [test, then, otherwise].contains(&node),
            Expr::Array(items) | Expr::Template(items) => self[items].binary_search(&node).is_ok(),
            Expr::Call(call) => {
                self[call].callee == node || self[self[call].arguments].binary_search(&node).is_ok()
            }
            Expr::Object(object) => {
                self[self[object].properties].iter().any(|property| property.value == node)
            }
            _ => false,
        }
    }
}
