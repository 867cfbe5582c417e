//! The members of a Vue component's instance, which its template uses by their bare names.

use super::*;
use crate::source::Span;

/// Bounds the work on types and objects that spread one another.
const PARTS_READ: usize = 1024;
/// The options whose keys are not members.
const OTHER_OPTIONS: [&str; 7] =
    ["watch", "components", "directives", "filters", "emits", "provide", "model"];

#[derive(Default)]
pub struct InstanceMembers {
    pub listed: Vec<InstanceMember>,
    /// It may have others, from a mixin, a base or code that does not spell them out.
    pub is_open: bool,
}

pub struct InstanceMember {
    pub name: String,
    pub span: Span,
    pub method: Option<NodeId>,
}

impl Model {
    pub(in crate::semantic) fn instance_members(&self) -> InstanceMembers {
        let mut reader =
            Reader { model: self, members: InstanceMembers::default(), budget: PARTS_READ };
        let exported = self
            .find_name("default")
            .and_then(|name| self.exports.named.iter().find(|it| it.0 == name));
        match exported {
            Some(&(_, options)) => reader.read_component(options),
            None => reader.members.is_open = self.markup.is_none_or(|it| !it.has_setup),
        }
        for (call, name) in self.calls_named(&["defineProps", "defineModel", "defineOptions"]) {
            reader.read_macro(call, name);
        }
        reader.read_writes();
        reader.members
    }

    /// The names that this file may give to every component: on Vue's prototype, among the global
    /// properties, or in a mixin.
    pub fn shared_component_members(&self, is_component: bool) -> Vec<String> {
        let mut reader =
            Reader { model: self, members: InstanceMembers::default(), budget: PARTS_READ };
        let is_mixin = |it: &&Object| {
            !is_component
                || matches!(it.site, DefinitionSite::Argument(call) if self.last_name(self[call].callee) == Some("mixin"))
        };
        if ["methods", "computed", "mixin"].iter().any(|it| self.mentions(it)) {
            for property in
                self.objects().iter().filter(is_mixin).flat_map(|it| &self[it.properties])
            {
                if property
                    .name
                    .is_some_and(|it| matches!(&self[it], "methods" | "computed" | "data"))
                {
                    reader.read_option(property);
                }
            }
        }
        let mut names = Vec::from_iter(reader.members.listed.into_iter().map(|it| it.name));
        if self.mentions("globalProperties") || self.mentions("Vue") || self.mentions("install") {
            let is_shared = |it: &&writes::PropertyWrite| {
                matches!(
                    self.last_name(self.origin(it.object)),
                    Some("globalProperties" | "prototype")
                )
            };
            names.extend(
                self.property_writes()
                    .iter()
                    .filter(is_shared)
                    .flat_map(|it| self.key_names(it.key))
                    .map(Into::into),
            );
        }
        names
    }
}

struct Reader<'m> {
    model: &'m Model,
    members: InstanceMembers,
    budget: usize,
}

impl Reader<'_> {
    fn read_component(&mut self, node: NodeId) {
        let model = self.model;
        let node = model.origin(node);
        let definer = model.call_at(node).filter(|call| match model.member(call.callee) {
            Some((base, "extend")) => model.last_name(base) == Some("Vue"),
            _ => matches!(
                model.last_name(call.callee),
                Some("defineComponent" | "defineNuxtComponent")
            ),
        });
        let Some(object) =
            model.object_at(definer.and_then(|it| model.argument(it, 0)).unwrap_or(node))
        else {
            return self.members.is_open = true;
        };
        if model[object].kind == ObjectKind::Class {
            self.members.is_open = true;
            return self.read_keys(node, false);
        }
        model[model[object].properties].iter().for_each(|option| self.read_option(option));
    }

    fn read_option(&mut self, option: &Property) {
        let model = self.model;
        match option.name.map(|it| &model[it]) {
            None | Some("mixins" | "extends") => self.members.is_open = true,
            Some("methods") => self.read_keys(option.value, true),
            Some("props" | "computed" | "inject") => self.read_keys(option.value, false),
            Some("data" | "setup" | "asyncData") => match model.function_at(option.value) {
                Some(function) => {
                    model[model[function].returns].iter().for_each(|&it| self.read_keys(it, false))
                }
                None => self.read_keys(option.value, false),
            },
            Some(other) if OTHER_OPTIONS.contains(&other) => {}
            // Plugins add options that list members, as `apollo` does.
            Some(_) if model.object_at(option.value).is_some() => {
                self.read_keys(option.value, false)
            }
            Some(_) => {}
        }
    }

    fn read_macro(&mut self, call: &Call, name: &str) {
        let model = self.model;
        let argument = model.argument(call, 0);
        match (name, argument) {
            ("defineOptions", Some(options)) => self.read_component(options),
            ("defineModel", _) => {
                let named = argument.and_then(|it| model.string(it)).unwrap_or("modelValue");
                self.add(named, model[call.node].span, None);
            }
            _ => argument
                .iter()
                .chain(model.type_arguments(call))
                .for_each(|&it| self.read_keys(it, false)),
        }
    }

    /// A hook may add a member by assigning to it.
    fn read_writes(&mut self) {
        let model = self.model;
        let on_this = model
            .property_writes()
            .iter()
            .filter(|it| matches!(model[model.origin(it.object)].expr, Expr::This(_)));
        for write in on_this {
            let names = model.key_names(write.key);
            // `this[field] = value` sets members that are declared elsewhere.
            self.members.is_open |= matches!(write.key, writes::Key::Unknown);
            names.iter().for_each(|name| self.add(name, model[write.site].span, None));
        }
    }

    /// Reads the keys of an object or a type, the strings of an array, or those given to `mapState`.
    fn read_keys(&mut self, node: NodeId, are_methods: bool) {
        let model = self.model;
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            // Other code that has the variable may add to the object.
            let variable = model
                .binding_at(node)
                .map(|it| &model[it])
                .filter(|_| model.access(node) != Access::Type);
            self.members.is_open |=
                self.budget == 0 || variable.is_some_and(|it| it.reference_count > 1);
            let node = model.origin(node);
            self.budget = self.budget.saturating_sub(1);
            match model[node].expr {
                _ if self.budget == 0 => {}
                Expr::Object(object) => {
                    for property in &model[model[object].properties] {
                        let method = Some(property.value).filter(|&it| {
                            are_methods && matches!(model[it].expr, Expr::Function(_))
                        });
                        match property.name.map(|it| &model[it]) {
                            None if property.kind == PropertyKind::Spread => {
                                pending.push(property.value)
                            }
                            None | Some(INDEX_SIGNATURE) => self.members.is_open = true,
                            Some(name) => self.add(name, property.key, method),
                        }
                    }
                }
                Expr::Array(items) | Expr::Union(items) => pending.extend(&model[items]),
                // Vuex names a getter of a module `cart/total`.
                Expr::String(name) => self.add(
                    model[name].rsplit('/').next().unwrap_or_default(),
                    model[node].span,
                    None,
                ),
                Expr::OfType { name: inner, .. }
                | Expr::Generic { body: inner, .. }
                | Expr::Spread(inner) => pending.push(inner),
                Expr::Call(call)
                    if model
                        .last_name(model[call].callee)
                        .is_some_and(|it| it.starts_with("map") && it != "map") =>
                {
                    pending.extend(model[model[call].arguments].last());
                }
                _ => self.members.is_open = true,
            }
        }
    }

    fn add(&mut self, name: &str, span: Span, method: Option<NodeId>) {
        self.members.listed.push(InstanceMember {
            name: crate::words::camel_case(name),
            span,
            method,
        });
    }
}
