//! Follows a value through variables and operators to the places that use it.

use crate::builtins::Shape;
use crate::semantic::{
    AssignOp, BinaryOp, BindingId, CallId, CallKind, Consumer, Expr, Model, NameId, NodeId,
    UnaryOp, guesses,
};

/// A variable with more references than this is not followed.
const REFERENCES: u32 = 64;
/// How many nodes are searched for the reads of a property that was just set.
const NODES_SEARCHED: usize = 128;
/// Bounds the work on one value.
const STEPS: u32 = 256;

#[derive(Clone, Copy)]
pub struct Use {
    pub node: NodeId,
    pub kind: UseKind,
    /// No other value can arrive here.
    pub is_sole: bool,
    /// The value has been kept in a variable or a property on its way.
    pub is_stored: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UseKind {
    Tested,
    /// Compared with a literal, or for its order.
    Compared,
    Computed,
    Indexed,
    Iterated,
    Spread,
    Text,
    Json,
    Property(NameId),
    Argument(CallId),
    /// The value of a property in an object literal.
    Field,
    /// Awaited, asked for `then`, or tested for its kind.
    AsPromise,
    /// Returned, or put where it cannot be followed.
    Escapes,
}

impl UseKind {
    /// Whether it makes sense only for a value that is at hand.
    pub fn is_plain(self) -> bool {
        !matches!(self, Self::Argument(_) | Self::Field | Self::AsPromise | Self::Escapes)
    }
}

/// In source order.
pub fn uses_of(model: &Model, node: NodeId) -> Vec<Use> {
    Search::run(model, |search, route| search.follow(node, route))
}

pub fn uses_of_variable(model: &Model, variable: BindingId) -> Vec<Use> {
    Search::run(model, |search, route| search.variable(variable, None, route))
}

/// How the value got this far, in the terms of [`Use`].
#[derive(Clone, Copy)]
struct Route {
    is_sole: bool,
    is_stored: bool,
}

struct Search<'m> {
    model: &'m Model,
    found: Vec<Use>,
    steps: u32,
}

impl<'m> Search<'m> {
    fn run(model: &'m Model, start: impl FnOnce(&mut Self, Route)) -> Vec<Use> {
        let mut search = Self { model, found: Vec::new(), steps: 0 };
        start(&mut search, Route { is_sole: true, is_stored: false });
        search.found.sort_by_key(|it| it.node);
        search.found
    }

    fn add(&mut self, node: NodeId, kind: UseKind, Route { is_sole, is_stored }: Route) {
        self.found.push(Use { node, kind, is_sole, is_stored });
    }

    fn follow(&mut self, node: NodeId, route: Route) {
        self.steps += 1;
        let kind = match self.model.consumer(node) {
            _ if self.steps > STEPS => UseKind::AsPromise,
            Consumer::Statement => return,
            Consumer::Condition => UseKind::Tested,
            Consumer::Variable(variable) => return self.variable(variable, Some(node), route),
            Consumer::Expression(parent) => return self.operand(node, parent, route),
            Consumer::Return | Consumer::Markup | Consumer::Other => UseKind::Escapes,
        };
        self.add(node, kind, route);
    }

    fn operand(&mut self, node: NodeId, parent: NodeId, route: Route) {
        let model = self.model;
        let one_of_several = Route { is_sole: false, ..route };
        let kind = match model[parent].expr {
            Expr::Await(_) => UseKind::AsPromise,
            Expr::Member { name, access, .. } => {
                let is_of_promise = Shape::PROMISE
                    .member(&model[name])
                    .is_some_and(|it| it.owner() == Shape::PROMISE);
                match () {
                    _ if is_of_promise || guesses::is_assertion_getter(&model[name]) => {
                        UseKind::AsPromise
                    }
                    _ if access.writes() || Shape::OBJECT.member(&model[name]).is_some() => {
                        UseKind::Escapes
                    }
                    _ => UseKind::Property(name),
                }
            }
            Expr::Index { key, .. } if key == node => UseKind::Text,
            // A promise may be given a mark under a symbol.
            Expr::Index { access, .. } if access.writes() => UseKind::Escapes,
            Expr::Index { .. } => UseKind::Indexed,
            Expr::ElementOf(..) | Expr::Spread(_) => UseKind::Iterated,
            Expr::Template(_) if is_tagged(model, parent) => UseKind::Escapes,
            Expr::Template(_) => UseKind::Text,
            Expr::Object(object) if model[model[object].spreads].contains(&node) => UseKind::Spread,
            Expr::Object(_) => UseKind::Field,
            Expr::Unary { op: UnaryOp::Bang, .. } => UseKind::Tested,
            Expr::Unary { op: UnaryOp::TypeOf, .. } => UseKind::AsPromise,
            Expr::Unary { op: UnaryOp::Void | UnaryOp::Delete, .. } => UseKind::Escapes,
            Expr::Unary { .. } => UseKind::Computed,
            Expr::Conditional { test, .. } if test == node => UseKind::Tested,
            Expr::Conditional { .. } | Expr::Defaulted { .. } => {
                return self.follow(parent, one_of_several);
            }
            // A cast to `any` or to another type says that its author knows better.
            Expr::Cast { .. } => return self.follow(parent, one_of_several),
            Expr::Binary { op, left, right } if op.may_short_circuit() => {
                if op != BinaryOp::LogicalAnd || right == node {
                    self.follow(parent, one_of_several);
                }
                // `ready && start() || fallback()` picks one of two, and `task.then(…) && next` only joins.
                let is_choice = op != BinaryOp::LogicalAnd && !route.is_sole;
                let is_joined = model
                    .call_at(node)
                    .is_some_and(|it| model.last_name(it.callee) == Some("then"));
                if left != node || is_choice || is_joined {
                    return;
                }
                UseKind::Tested
            }
            Expr::Binary { op, left, right } => {
                operation(model, op, if left == node { right } else { left })
            }
            Expr::Assign { op, target, value } if value == node => match op {
                AssignOp::Assign => return self.assigned(parent, target, route),
                _ if op.may_short_circuit() => {
                    return self.assigned(parent, target, one_of_several);
                }
                _ => UseKind::Computed,
            },
            Expr::Call(call) => {
                match model[model[call].arguments].iter().position(|&it| it == node) {
                    Some(position) => {
                        conversion(model, call, position).unwrap_or(UseKind::Argument(call))
                    }
                    None => UseKind::Escapes,
                }
            }
            _ => UseKind::Escapes,
        };
        self.add(if matches!(kind, UseKind::Property(_)) { parent } else { node }, kind, route);
    }

    fn assigned(&mut self, assignment: NodeId, target: NodeId, route: Route) {
        let model = self.model;
        self.follow(assignment, route);
        if let Some(variable) = model.binding_at(target) {
            return self.variable(variable, Some(assignment), route);
        }
        self.add(target, UseKind::Escapes, route);
        let end = model[model.function_around(assignment)].end;
        let later = model.own_nodes_between(assignment.next(), end).take(NODES_SEARCHED);
        let mentions = later.filter(|&it| model.is_same_place(it, target));
        for read in mentions.take_while(|&it| !model.access(it).writes()) {
            if model.flows_to(assignment, read) {
                self.follow(read, Route { is_sole: false, is_stored: true });
            }
        }
    }

    /// `definition` is the assignment or initial value, or `None` for a parameter's argument.
    fn variable(&mut self, id: BindingId, definition: Option<NodeId>, route: Route) {
        let (model, binding) = (self.model, &self.model[id]);
        let route = Route { is_stored: true, ..route };
        if guesses::is_promise_name(&model[binding.name]) {
            return self.found.extend(definition.or(binding.last_reference).map(|node| Use {
                node,
                kind: UseKind::AsPromise,
                is_sole: route.is_sole,
                is_stored: true,
            }));
        }
        let shared =
            (binding.is_top_level && model.is_classic_script()).then_some(UseKind::Escapes);
        let unseen =
            (binding.reference_count > REFERENCES).then_some(UseKind::AsPromise).or(shared);
        if let Some((node, kind)) = definition.zip(unseen) {
            self.add(node, kind, route);
        }
        for reference in
            model.references(id).take(REFERENCES as usize).filter(|&it| !model.access(it).writes())
        {
            let reaching = binding.is_reassigned.then(|| model.reaching_definitions(id, reference));
            let (reaches, is_sole) = match (reaching, definition) {
                (None, _) => (true, true),
                (Some(Some(it)), Some(own)) => {
                    (it.values.contains(&own), it.values.len() == 1 && !it.includes_entry)
                }
                (Some(Some(it)), None) => (it.includes_entry, it.values.is_empty()),
                (Some(None), _) => (definition.is_some(), false),
            };
            let is_elsewhere = binding.is_reassigned
                && definition.is_some_and(|it| {
                    model.function_around(it) != model.function_around(reference)
                });
            let before = self.found.len();
            if reaches {
                self.follow(reference, Route { is_sole: route.is_sole && is_sole, ..route });
            }
            // A variable that outlives its function is tested to see whether it has been set.
            if is_elsewhere || definition.is_some_and(|it| binding.is_reassigned && reference < it)
            {
                let tests = self.found[before..].iter_mut().filter(|it| it.kind == UseKind::Tested);
                tests.for_each(|it| it.kind = UseKind::Escapes);
            }
        }
    }
}

fn is_tagged(model: &Model, template: NodeId) -> bool {
    model
        .parent(template)
        .and_then(|it| model.call_at(it))
        .is_some_and(|it| it.kind == CallKind::Tag)
}

fn operation(model: &Model, op: BinaryOp, other: NodeId) -> UseKind {
    use BinaryOp::*;
    match (op, model[other].expr) {
        (InstanceOf | In, _) => UseKind::AsPromise,
        (
            EqEq | EqEqEq | NotEq | NotEqEq,
            Expr::String(_) | Expr::Number(_) | Expr::Boolean(_) | Expr::Template(_),
        ) => UseKind::Compared,
        (EqEq | EqEqEq | NotEq | NotEqEq, Expr::Nothing) => UseKind::Tested,
        (EqEq | EqEqEq | NotEq | NotEqEq, _) if model.is_undefined(other) => UseKind::Tested,
        // Two promises may be compared to see which is the latest.
        (EqEq | EqEqEq | NotEq | NotEqEq, _) => UseKind::Escapes,
        (Lt | LtEq | Gt | GtEq, _) => UseKind::Compared,
        (Add, Expr::String(_) | Expr::Template(_)) => UseKind::Text,
        _ => UseKind::Computed,
    }
}

/// The built-ins that make something else of their first argument.
fn conversion(model: &Model, call: CallId, position: usize) -> Option<UseKind> {
    let callee = model[call].callee;
    let response = model.chain(callee).last().and_then(|it| model.last_name(it));
    if matches!(model.last_name(callee), Some("json" | "send"))
        && response.is_some_and(guesses::is_response_name)
    {
        return Some(UseKind::Json);
    }
    let path = model.native_path(callee).filter(|_| position == 0)?;
    Some(match path.segments() {
        ["JSON", "stringify"] => UseKind::Json,
        ["JSON", "parse"] | ["String" | "parseInt" | "parseFloat" | "encodeURIComponent"] => {
            UseKind::Text
        }
        ["Boolean"] => UseKind::Tested,
        ["Number"] | ["Math", _] => UseKind::Computed,
        ["Object", "keys" | "values" | "entries"] => UseKind::Spread,
        ["Array", "from" | "isArray"] | ["Set" | "Map"] | ["Object", "fromEntries"] => {
            UseKind::Iterated
        }
        ["Promise", "resolve"] => UseKind::AsPromise,
        _ => return None,
    })
}
