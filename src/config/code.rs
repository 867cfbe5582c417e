//! Reads a configuration that is written as code. It is parsed and never run, so only what it
//! spells out is known.

use std::panic;
use std::path::Path;

use indexmap::IndexMap;

use super::ConfigError;
use crate::semantic::{Expr, Model, NodeId};
use crate::source::{FileKind, SourceFile};
use crate::syntax::{self, ParseOptions};

/// Nobody writes a larger one by hand.
const MAX_BYTES: usize = 1 << 20;
/// Bounds the work on one list or table, whose parts may spread each other in a circle.
const PARTS_FOLLOWED: usize = 1 << 14;

pub struct ConfigCode<'a> {
    pub model: Model,
    pub path: &'a Path,
    text: &'a str,
}

/// What to make of a part that is there only under a condition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branches {
    All,
    None,
}

impl<'a> ConfigCode<'a> {
    pub fn parse(path: &'a Path, source: &'a SourceFile) -> Result<Self, ConfigError> {
        let text = source.text();
        let refusal =
            |position, message: &str| ConfigError::in_file(path, position, message.into());
        if text.len() > MAX_BYTES {
            return Err(refusal(None, "is too large to be read as a configuration"));
        }
        let kind = FileKind::of(path).unwrap_or(FileKind::JavaScript);
        let build = || {
            let mut parsed = syntax::parse(text, kind, ParseOptions::default())
                .map_err(|limit| refusal(None, &limit.to_string()))?;
            if let Some(error) = parsed.errors.first().filter(|_| parsed.scripts.is_empty()) {
                let position = Some(source.position(error.span.start));
                return Err(refusal(position, "a syntax error hides this configuration"));
            }
            Ok(Model::build(&mut parsed, text))
        };
        let model = panic::catch_unwind(panic::AssertUnwindSafe(build))
            .unwrap_or_else(|_| Err(refusal(None, "was not read because of an internal error")))?;
        Ok(Self { model, path, text })
    }

    /// Every property with a constant name, in any object of the file.
    pub fn properties(&self) -> impl Iterator<Item = (&str, NodeId)> {
        let model = &self.model;
        let all = model.objects().iter().flat_map(|object| &model[object.properties]);
        all.filter_map(|property| Some((&model[property.name?], property.value)))
    }

    /// The value of every property with this name.
    pub fn values_of(&self, key: &str) -> impl Iterator<Item = NodeId> {
        self.properties().filter(move |&(name, _)| name == key).map(|(_, value)| value)
    }

    /// The keys and values of an object, with those of the objects that are spread into it.
    pub fn entries(&self, object: NodeId, branches: Branches) -> IndexMap<&str, NodeId> {
        let model = &self.model;
        let mut entries = IndexMap::new();
        let mut pending = vec![(None, object)];
        let mut budget = PARTS_FOLLOWED;
        while let Some((key, node)) = pending.pop().filter(|_| budget > 0) {
            budget -= 1;
            if let Some(key) = key {
                entries.insert(key, node);
            } else if let Some(object) = model.object_at(node) {
                let object = &model[object];
                let parts =
                    model[object.properties].iter().take(budget.saturating_sub(pending.len()));
                pending.extend(parts.rev().filter_map(|part| match part.name {
                    Some(name) => Some((Some(&model[name]), part.value)),
                    None => {
                        let is_spread = model[object.spreads].binary_search(&part.value).is_ok();
                        is_spread.then_some((None, part.value))
                    }
                }));
            } else {
                pending
                    .extend(self.outcomes(node, branches).into_iter().rev().map(|it| (None, it)));
            }
        }
        entries
    }

    /// The value of one key among [`Self::entries`] that holds under no condition.
    pub fn entry(&self, object: NodeId, key: &str) -> Option<NodeId> {
        self.entries(object, Branches::None).get(key).copied()
    }

    /// The items of a list, with those of the lists inside it. Any other value is its own one item.
    pub fn items(&self, list: NodeId, branches: Branches) -> Vec<NodeId> {
        let model = &self.model;
        let (mut items, mut pending) = (Vec::new(), vec![list]);
        let mut budget = PARTS_FOLLOWED;
        while let Some(node) = pending.pop().filter(|_| budget > 0) {
            budget -= 1;
            match model[model.origin(node)].expr {
                Expr::Array(parts) => {
                    let room = budget.saturating_sub(pending.len());
                    pending.extend(model[parts].iter().take(room).rev());
                }
                Expr::Spread(inner) => pending.push(inner),
                Expr::Conditional { then, otherwise, .. } if branches == Branches::All => {
                    pending.extend([otherwise, then]);
                }
                _ => items.push(node),
            }
        }
        items
    }

    /// The strings in a list, without those that a condition decides on.
    pub fn strings(&self, list: NodeId) -> Vec<String> {
        let items = self.items(list, Branches::None).into_iter();
        items.filter_map(|item| self.model.string(item)).map(str::to_owned).collect()
    }

    /// How an expression is written, for the few that the model does not describe.
    pub(super) fn spelling(&self, node: NodeId) -> &str {
        self.text.get(self.model[node].span.range()).unwrap_or_default()
    }

    /// The expressions whose value may become that of `node`.
    fn outcomes(&self, node: NodeId, branches: Branches) -> Vec<NodeId> {
        let model = &self.model;
        let outcomes = match model[model.origin(node)].expr {
            Expr::Conditional { then, otherwise, .. } => vec![then, otherwise],
            Expr::Binary { left, right, .. } => vec![left, right],
            Expr::Call(call) => {
                let function = model.function_at(model[call].callee);
                function.map(|it| model[model[it].returns].to_vec()).unwrap_or_default()
            }
            _ => Vec::new(),
        };
        if branches == Branches::All || outcomes.len() == 1 { outcomes } else { Vec::new() }
    }
}
