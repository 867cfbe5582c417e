//! Whether all of an object's members are in sight, so that a missing one is really not there.

use rustc_hash::FxHashSet;

use super::Inference;
use super::at::At;
use super::value::{Certainty, Entity, Value};
use crate::builtins::Shape;
use crate::semantic::model::writes::Key;
use crate::semantic::model::*;
use crate::source::FileKind;
use crate::syntax::Goal;

/// A variable with more references than this counts as escaping.
const REFERENCES: u32 = 256;
const ALIASES: usize = 8;
const WRITES_SEARCHED: usize = 1024;

impl<'m> Inference<'m> {
    /// `object` is the expression that gives `value`, and `name` the member that is wanted of it.
    pub(super) fn is_closed(
        &mut self,
        object: At<'m, NodeId>,
        value: Value<'m>,
        name: At<'m, NameId>,
    ) -> bool {
        let model = object.model();
        match value {
            Value::Builtin(Shape::STRING | Shape::NUMBER | Shape::BOOLEAN, _) => {
                !model.assigns_member(name.get())
            }
            Value::Builtin(shape, _) => {
                !shape.is_instance()
                    && shape != Shape::GLOBAL
                    && !model.assigns_member(name.get())
                    && source(model, object.id).is_some()
            }
            Value::User(Entity::InstanceOf(_), Certainty::Exact, _) => {
                let maker = source(model, object.id).and_then(|it| model.call_at(it));
                maker.is_some_and(|it| it.kind == CallKind::New) && self.has_fixed_members(value)
            }
            Value::User(_, Certainty::Exact, _) => {
                source(model, object.id).is_some() && self.has_fixed_members(value)
            }
            _ => false,
        }
    }

    /// Whether the module that makes an object gives it nothing that cannot be seen.
    pub(super) fn has_fixed_members(&mut self, value: Value<'m>) -> bool {
        let Value::User(entity, Certainty::Exact, scope) = value else { return false };
        self.step(false, |this| match entity {
            Entity::Object(at) => {
                let mut spreads = at.model()[at.get().spreads].iter();
                is_spelt_out(at)
                    && spreads.all(|&spread| {
                        let copied = this.within(scope, |this| this.value(at.with(spread)));
                        source(at.model(), spread).is_some() && this.has_fixed_members(copied)
                    })
            }
            Entity::Class(at) | Entity::InstanceOf(at) => {
                // A constructor may return another object, such as a Proxy.
                let returns_another =
                    at.get().constructor.is_some_and(|it| !at.model()[it].returns.is_empty());
                is_spelt_out(at)
                    && !returns_another
                    && this.base(entity, scope).is_none_or(|base| this.has_fixed_members(base))
            }
            Entity::Exports(module) => lists_all_exports(module),
            _ => false,
        })
    }
}

/// Where an expression's object is made or imported, unless a variable on the way lets it escape.
fn source(model: &Model, mut node: NodeId) -> Option<NodeId> {
    for _ in 0..ALIASES {
        node = match model[node].expr {
            Expr::Name { binding: Some(binding), .. } if !escapes(model, binding) => {
                model.sole_value(node)?
            }
            Expr::Member { object, .. } if model.is_imported_value(object) => object,
            Expr::Call(call) if model[call].kind == CallKind::New => return Some(node),
            Expr::Name { binding: None, .. } | Expr::Object(_) => return Some(node),
            _ => {
                return model
                    .is_imported_value(node)
                    .then_some(node)
                    .filter(|_| model.binding_at(node).is_none());
            }
        };
    }
    None
}

fn escapes(model: &Model, binding: BindingId) -> bool {
    let is_shared = model[binding].is_top_level && model.is_classic_script();
    is_shared
        || model[binding].reference_count > REFERENCES
        || !model.references(binding).all(|it| is_kept(model, it))
}

/// Whether one mention of an object leaves it where it is, with the members that it has.
fn is_kept(model: &Model, node: NodeId) -> bool {
    if let Some(member) = model.member_after(node) {
        return !matches!(model.last_name(member), Some("prototype" | "__proto__"))
            || model.member_after(member).is_some();
    }
    let later = |distance: usize| {
        model.nodes.get(NodeId::from_index(node.index() + distance)).map(|it| it.expr)
    };
    let is_exported = |distance| matches!(later(distance), Some(Expr::Assign { target, value, .. }) if value == node && is_export(model, target));
    model.access(node) != Access::Read
        || matches!(later(1), Some(Expr::Spread(_) | Expr::ElementOf(..) | Expr::Unary { .. }))
        || matches!(later(1), Some(Expr::Binary { op: BinaryOp::InstanceOf | BinaryOp::In, .. }))
        || model.simple_index_of(node).is_some_and(|index| model.access(index) == Access::Read)
        || (3..=4).any(is_exported)
        || model.is_base_or_spread(node)
}

fn is_export(model: &Model, target: NodeId) -> bool {
    model
        .dotted_path(target)
        .is_some_and(|path| path.trim_start_matches("module.").split('.').next() == Some("exports"))
}

fn is_spelt_out(at: At<ObjectId>) -> bool {
    let (model, object) = (at.model(), at.get());
    let is_named = |it: &Property| {
        it.kind == PropertyKind::Spread || it.name.is_some_and(|name| &model[name] != "__proto__")
    };
    let stays = match object.site {
        DefinitionSite::Binding(binding) => !escapes(model, binding),
        DefinitionSite::Assigned(target) => is_export(model, target) && keeps_exports(model),
        DefinitionSite::None => true,
        _ => false,
    };
    // A function from elsewhere gets the object as its `this`, and is not among its methods.
    let is_borrowed = |it: &Property| {
        model.function_at(it.value).is_some_and(|function| {
            model[function].kind == FunctionKind::Plain && model[function].node != it.value
        })
    };
    object.kind != ObjectKind::Type
        && (!model[object.properties].iter().any(is_borrowed) || !model.writes_to_this(|_| true))
        && !object.is_decorated
        && stays
        && !model.takes_unknown_members(at.id)
        && !model.leaks_this(at.id)
        && model[object.properties].iter().all(is_named)
}

fn lists_all_exports(module: At<()>) -> bool {
    let model = module.model();
    // A component's exports come from its compiler, and declarations may leave some out.
    let is_plain = FileKind::of(&module.module.path)
        .is_some_and(|it| !it.is_markup() && it != FileKind::Declaration);
    is_plain
        && model.is_complete
        && match model.goal() {
            Goal::Module => {
                model.has_module_syntax()
                    && !model.uses_global("exports")
                    && !model.uses_global("module")
            }
            _ => {
                let exports = model.uses_global("exports") || model.uses_global("module");
                exports
                    && !model.is_classic_script()
                    && !model.uses_global("define")
                    && keeps_exports(model)
            }
        }
}

/// Whether CommonJS's `exports` is only ever given members by name.
fn keeps_exports(model: &Model) -> bool {
    let of_module = model.global_references("module").map(|it| model.member_after(it));
    let mentions =
        of_module.filter(|it| it.is_none_or(|it| model.last_name(it) == Some("exports")));
    let mut mentions = mentions.chain(model.global_references("exports").map(Some));
    let is_replaced =
        |node| model.assignment_to(node).is_some_and(|(_, value)| model.object_at(value).is_some());
    let alias = |node: NodeId| model.variable_declared_as(node);
    let stays = |alias: BindingId| !escapes(model, alias) && !model[alias].is_reassigned;
    !model.writes_to_this(|function| function == FunctionId::TOP_LEVEL)
        && mentions.all(|it| {
            it.is_some_and(|it| {
                model.member_after(it).is_some()
                    || alias(it).is_some_and(stays)
                    || is_replaced(it) && alias(it.next()).is_none_or(stays)
            })
        })
}

impl Model {
    fn writes_to_this(&self, of: impl Fn(FunctionId) -> bool) -> bool {
        let writes = self.property_writes();
        writes.len() > WRITES_SEARCHED
            || writes
                .iter()
                .any(|it| matches!(self[it.object].expr, Expr::This(function) if of(function)))
    }

    fn is_base_or_spread(&self, node: NodeId) -> bool {
        let is_user =
            |object: &Object| object.base == Some(node) || self[object.spreads].contains(&node);
        self.objects().len() <= REFERENCES as usize && self.objects().iter().any(is_user)
    }

    /// Whether a method of the object hands `this` on, or writes to it under a computed key.
    fn leaks_this(&self, object: ObjectId) -> bool {
        let leaking = self.objects_leaking_this.get_or_init(|| {
            let named = self.property_writes().iter().filter(|it| !matches!(it.key, Key::Name(_)));
            let written = FxHashSet::from_iter(named.map(|write| write.object));
            let owner = |(id, node): (NodeId, &Node)| match node.expr {
                Expr::This(function) if written.contains(&id) || !is_kept(self, id) => match self
                    [function]
                    .site
                {
                    DefinitionSite::Member(owner) | DefinitionSite::Static(owner) => Some(owner),
                    _ => None,
                },
                _ => None,
            };
            self.nodes().filter_map(owner).collect()
        });
        leaking.contains(&object)
    }
}
