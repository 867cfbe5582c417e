//! The functions in what a call sends away.

use super::{Isolated, Realm};
use crate::semantic::model::*;

/// A text that is put together from more parts than this is not searched.
const SOURCE_PARTS: usize = 512;

/// Code on its way to another realm.
pub(super) struct SerializedCode {
    code: NodeId,
    realm: Realm,
    /// Whether the sender takes a function as it is, and not only its text.
    may_be_function: bool,
    is_guess: bool,
}

impl SerializedCode {
    pub fn of_text(code: NodeId, realm: Realm) -> Self {
        Self { code, realm, may_be_function: false, is_guess: false }
    }

    pub fn of_function_or_text(code: NodeId, realm: Realm) -> Self {
        Self { code, realm, may_be_function: true, is_guess: false }
    }

    pub fn guessed(self) -> Self {
        Self { is_guess: true, ..self }
    }

    pub fn unpack(self, model: &Model, sender: &Call) -> Vec<Isolated> {
        let mut functions =
            if self.may_be_function { model.functions_in(self.code) } else { Vec::new() };
        let mut companions = Vec::new();
        if functions.is_empty() && model.function_at(self.code).is_none() {
            companions = model.source_parts(self.code).unwrap_or_default();
            functions.extend(companions.iter().flat_map(|&part| model.functions_in(part)));
        }
        let isolated = |function| Isolated {
            function,
            realm: self.realm,
            sender: Some(sender.callee),
            companions: companions.clone(),
            is_guess: self.is_guess,
        };
        functions.into_iter().map(isolated).collect()
    }
}

impl Model {
    /// The function that `code` stands for, or those that a helper is given for this parameter.
    fn functions_in(&self, code: NodeId) -> Vec<FunctionId> {
        let code = self.origin(code);
        let passed = self.binding_at(code).into_iter().flat_map(|it| self.passed_arguments(it));
        let method = self
            .member(code)
            .and_then(|(object, name)| self.property(self.object_at(object)?, name));
        let values = passed.map(|(_, argument)| argument).chain(method).chain([code]);
        values.filter_map(|value| self.function_at(value)).collect()
    }

    /// The strings and functions that a text is put together from.
    fn source_parts(&self, text: NodeId) -> Option<Vec<NodeId>> {
        let (mut parts, mut pending) = (Vec::new(), vec![text]);
        for _ in 0..SOURCE_PARTS {
            let Some(node) = pending.pop().map(|node| self.origin(node)) else {
                return Some(parts);
            };
            match self[node].expr {
                Expr::String(_) | Expr::Function(_) | Expr::Object(_) | Expr::Name { .. } => {
                    parts.push(node)
                }
                Expr::Binary { op: BinaryOp::Add, left, right } => pending.extend([left, right]),
                Expr::Template(items) | Expr::Array(items) => pending.extend(&self[items]),
                Expr::Call(call) => {
                    match (self.member(self[call].callee), self.last_name(self[call].callee)) {
                        (Some((text, "toString")), _) => pending.push(text),
                        // On a function, these are a library's helpers, as in `$.trim(text)`.
                        (Some((text, "join" | "trim" | "slice" | "substring" | "replace")), _) => {
                            pending.extend(self.function_at(text).is_none().then_some(text))
                        }
                        (_, Some("String" | "encodeURIComponent")) => {
                            pending.extend(self.argument(&self[call], 0))
                        }
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        None
    }
}
