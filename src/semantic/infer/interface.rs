//! What a file offers to others, in a form that can be compared between two versions of a project.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::Inference;
use super::at::At;
use super::value::{Entity, Value};
use crate::semantic::Module;
use crate::semantic::model::definitions::Source;
use crate::semantic::model::*;
use crate::source::Span;

/// The name under which `export * from` is listed.
pub const ALL_EXPORTS: &str = "*";

/// How far a summary follows results and base classes.
const DEPTH: u32 = 3;

/// An export, a global or a member.
pub struct Offer {
    pub name: String,
    /// The code that defines it.
    pub span: Span,
    /// Differs if inference says something else about its value.
    pub summary: u64,
}

impl<'m> Inference<'m> {
    pub fn interface(&mut self, module: &'m Module) -> Vec<Offer> {
        let model = &module.model;
        let offer = |(name, span, value): (Cow<str>, Span, Option<NodeId>)| {
            let mut summary = FxHasher::default();
            if let Some(id) = value {
                let value = self.value(At { module, id });
                self.summarise(value, DEPTH, &mut summary);
            }
            Offer { name: name.into_owned(), span, summary: summary.finish() }
        };
        let mut offers = Vec::from_iter(definitions(model).map(offer));
        offers.extend(model.exports.stars.iter().map(|&specifier| {
            let mut summary = FxHasher::default();
            model[specifier].hash(&mut summary);
            Offer { name: ALL_EXPORTS.to_owned(), span: Span::at(0), summary: summary.finish() }
        }));
        offers
    }

    fn summarise(&mut self, value: Value<'m>, depth: u32, summary: &mut FxHasher) {
        self.spell(value).hash(summary);
        let (Some(entity), Some(depth)) = (self.awaited(value).entity(), depth.checked_sub(1))
        else {
            return;
        };
        entity.module().module.path.hash(summary);
        let next = match entity {
            Entity::Function(function) => {
                (function.get().flags.bits(), self.function_purity(function)).hash(summary);
                Some(self.returns(function))
            }
            Entity::Class(object) | Entity::InstanceOf(object) | Entity::Object(object) => {
                let model = object.model();
                for property in &model[object.get().properties] {
                    (property.name.map(|name| &model[name]), property.is_static).hash(summary);
                }
                object.get().base.map(|base| self.value(object.with(base)))
            }
            _ => None,
        };
        if let Some(next) = next {
            self.summarise(next, depth, summary);
        }
    }
}

/// Each name that another file can reach, with its place and the node that gives its value.
fn definitions(model: &Model) -> impl Iterator<Item = (Cow<'_, str>, Span, Option<NodeId>)> {
    let of_node = |name, node: NodeId| (name, model[model.origin(node)].span, Some(node));
    let named = |name: NameId| Cow::Borrowed(&model[name]);
    let exports = model.exports.named.iter().map(move |&(name, node)| of_node(named(name), node));
    let whole = model.exports.whole.map(|node| of_node("default".into(), node));

    let has_globals = model.shares_names();
    let bindings = model.bindings().filter(move |(_, it)| has_globals && it.is_top_level);
    let declared = bindings.map(move |(_, it)| match it.init.or(it.annotation) {
        Some(node) => of_node(named(it.name), node),
        None => (named(it.name), it.span, None),
    });
    let globals = model.defined_globals().map(|(name, _)| (name, Span::at(0), None));

    // The data in a literal counts through the summary of whatever holds or returns it.
    let properties = model.objects().iter().flat_map(move |object| {
        model[object.properties].iter().filter_map(move |property| {
            let is_data = object.kind == ObjectKind::Literal
                && object.name.is_none()
                && model.function_at(model.origin(property.value)).is_none();
            Some(of_node(named(property.name.filter(|_| !is_data)?), property.value))
        })
    });
    let assigned =
        model.all_member_definitions().iter().filter_map(
            move |&(name, definition)| match definition.source {
                Source::Value(node) | Source::Annotation(node) | Source::Getter(node) => {
                    Some(of_node(named(name), node))
                }
                Source::Unknown => None,
            },
        );
    exports.chain(whole).chain(declared).chain(globals).chain(properties).chain(assigned)
}
