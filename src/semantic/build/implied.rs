//! Resolves the names that no declaration in scope explains: a component's members, an element's
//! properties, placeholders, and what code that was not read declares.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Builder;
use crate::builtins::{self, Shape};
use crate::knowledge::{HANDLER_SCOPES, VUE_TEMPLATE_GLOBALS};
use crate::semantic::model::*;
use crate::source::Span;
use crate::syntax::{PLACEHOLDER, Parsed, Role};

impl Builder<'_> {
    pub(super) fn resolve_implied_names(&mut self, parsed: &Parsed) {
        let mut detached = std::mem::take(&mut self.detached);
        detached.sort_unstable();
        let members = self
            .model
            .markup
            .filter(|it| it.role == Role::VueTemplate)
            .map(|_| self.model.instance_members());
        let is_open = members.as_ref().is_some_and(|it| it.is_open);
        let mut implied = FxHashMap::default();
        for member in members.into_iter().flat_map(|it| it.listed) {
            let name = self.intern(&member.name);
            implied.entry(name).or_insert_with(|| {
                self.model.imply(name, member.span, member.method, Implied::Member)
            });
        }
        let local_names = FxHashSet::from_iter(
            parsed.control_names.iter().chain(&parsed.given_names).map(String::as_str),
        );
        for node in detached {
            let Expr::Name { name, .. } = self.model[node].expr else { continue };
            let how = self.model.implication(node, &self.model[name], &local_names, is_open);
            let is_for_members = self.model.is_in_markup(node) || how.is_some();
            match (implied.get(&name).filter(|_| is_for_members), how) {
                (Some(&binding), _) => self.model.bind(node, binding),
                (None, Some(how)) => {
                    let binding = self.model.imply(name, self.model[node].span, None, how);
                    implied.insert(name, binding);
                    self.model.bind(node, binding);
                }
                (None, None) => self.model.leave_free(node),
            }
        }
        if !self.model.is_complete
            || self.model.markup.is_some()
            || !parsed.assumed_names.is_empty()
        {
            self.assume_names(&parsed.assumed_names);
        }
    }

    fn assume_names(&mut self, assumed: &[String]) {
        let model = &mut self.model;
        let assumed = FxHashSet::from_iter(assumed.iter().map(String::as_str));
        // A keyword in a comment or a string may stand before the name of a built-in.
        let is_assumed = |name: &str| {
            name.starts_with(PLACEHOLDER)
                || assumed.contains(name) && builtins::global(name).is_none()
        };
        let mut names = Vec::from_iter(model.free_names().filter(|&it| is_assumed(&model[it])));
        names.sort_unstable();
        for name in names {
            let references = Vec::from_iter(model.free_references(name));
            let binding = model.imply(name, model[references[0]].span, None, Implied::Unseen);
            references.into_iter().rev().for_each(|node| model.bind(node, binding));
            model.free_names.remove(&name);
        }
    }
}

impl Model {
    /// Why a name that nothing declares has a meaning at `node` all the same.
    fn implication(
        &self,
        node: NodeId,
        name: &str,
        local_names: &FxHashSet<&str>,
        is_open: bool,
    ) -> Option<Implied> {
        let is_elements =
            || HANDLER_SCOPES.iter().filter_map(Shape::named).any(|it| it.member(name).is_some());
        match self.markup.filter(|it| node >= it.first).map(|it| it.role) {
            // Vue and its plugins start their own members with these, and a bundler replaces `require`.
            Some(Role::VueTemplate)
                if name.starts_with(['$', '_'])
                    || name == "require"
                    || local_names.contains(name) =>
            {
                Some(Implied::Unseen)
            }
            Some(Role::VueTemplate) => {
                (is_open && !VUE_TEMPLATE_GLOBALS.has(name)).then_some(Implied::Inherited)
            }
            Some(Role::Handlers) => {
                (local_names.contains(name) || is_elements()).then_some(Implied::Unseen)
            }
            Some(_) => None,
            None => local_names.contains(name).then_some(Implied::Unseen),
        }
    }

    fn imply(&mut self, name: NameId, span: Span, init: Option<NodeId>, how: Implied) -> BindingId {
        let end = self.nodes.next_id();
        // Only a component's members are worth offering in place of a misspelt name.
        let first = self.markup.filter(|_| how == Implied::Member).map_or(end, |it| it.first);
        self.first_implied.get_or_insert(self.bindings.next_id());
        self.bindings.push(Binding {
            name,
            kind: BindingKind::Implied(how),
            span,
            function: FunctionId::TOP_LEVEL,
            init,
            annotation: None,
            last_reference: None,
            reference_count: 0,
            is_reassigned: false,
            is_top_level: false,
            is_ambient: true,
            is_type_parameter: false,
            scope: (first, end),
        })
    }

    /// Call it for each reference in order.
    fn bind(&mut self, node: NodeId, id: BindingId) {
        let Expr::Name { binding: resolved, previous, access, .. } = &mut self.nodes[node].expr
        else {
            return;
        };
        let binding = &mut self.bindings[id];
        (*resolved, *previous) = (Some(id), binding.last_reference.replace(node));
        binding.reference_count += 1;
        // What it holds at other times is unknown, so no assignment tells its value.
        if access.writes() {
            binding.init = None;
        }
    }

    /// Call it for each reference in order.
    fn leave_free(&mut self, node: NodeId) {
        let is_member = self.is_on_instance(node);
        let Expr::Name { name, previous, access, .. } = &mut self.nodes[node].expr else { return };
        *previous = self.free_names.insert(*name, node);
        // An assignment in a template makes no global, so the name is as undefined as in a read.
        if is_member && *access == Access::Write {
            *access = Access::ReadWrite;
        }
    }
}
