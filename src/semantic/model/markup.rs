//! Where the code of a page's or a component's markup is among the nodes.

use super::*;
use crate::knowledge::{TRACKING_CALLEES, VUE_TEMPLATE_GLOBALS};
use crate::syntax::Role;

/// Its nodes come after those of all scripts.
#[derive(Clone, Copy, Debug)]
pub struct Markup {
    pub role: Role,
    pub first: NodeId,
    pub first_binding: BindingId,
    /// The component has a `<script setup>`, whose variables its template sees.
    pub has_setup: bool,
}

impl Model {
    pub fn is_in_markup(&self, node: NodeId) -> bool {
        self.markup.is_some_and(|it| node >= it.first)
    }

    pub fn has_vue_template(&self) -> bool {
        self.markup.is_some_and(|it| it.role == Role::VueTemplate)
    }

    /// Whether a name is one that a Vue template looks up on its component, and not among the globals.
    pub fn is_on_instance(&self, reference: NodeId) -> bool {
        self.has_vue_template()
            && self.is_in_markup(reference)
            && self.global_name(reference).is_some_and(|name| !VUE_TEMPLATE_GLOBALS.has(name))
    }

    /// Whether a node is where the variables of the file's top level are out of reach: in the template
    /// of a component with options, or in a script that Astro sends to the browser.
    pub fn is_apart_from_module(&self, node: NodeId) -> bool {
        self.has_vue_template() && self.markup.is_some_and(|it| node >= it.first && !it.has_setup)
            || self.is_in_client_script(node)
    }

    pub fn is_in_client_script(&self, node: NodeId) -> bool {
        self.client_scripts.is_some_and(|(first, end)| (first..end).contains(&node))
    }

    /// The bindings that the scripts declare, which are in the order of the file.
    pub(super) fn script_bindings(&self) -> &[Binding] {
        let end = self.markup.map(|it| it.first_binding).or(self.first_implied);
        &self.bindings.items()[..end.map_or(self.bindings.items().len(), Id::index)]
    }

    /// Whether a framework notes what is read at `node`, to run that code again when it changes.
    pub fn is_tracked(&self, node: NodeId) -> bool {
        let tracks = |call: &Call| {
            let owner = self.member(call.callee).map(|(owner, _)| owner);
            owner
                .into_iter()
                .chain([call.callee])
                .filter_map(|it| self.last_name(it))
                .any(|it| TRACKING_CALLEES.has(it))
        };
        // A callback of `forEach` runs while the effect does.
        let mut functions = self.function_chain(self.function_around(node)).take(2);
        lies_in(&self.reactive_statements, node)
            || functions.any(|it| self.passed_to(it).is_some_and(tracks))
    }
}
