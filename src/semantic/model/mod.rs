//! The flat, owned description of one file, and plain questions about it.

mod arena;
mod constants;
mod consumers;
mod declarations;
pub(super) mod definitions;
mod feature;
mod flow;
mod markup;
mod milestones;
mod names;
mod node;
mod paths;
mod region;
mod vue;
pub(super) mod writes;

use std::ops::Index;
use std::sync::OnceLock;

pub(super) use arena::{Arena, BlockId, ListStart, Lists, RegionId};
pub use arena::{BindingId, CallId, FunctionId, Id, ImportId, List, NameId, NodeId, ObjectId};
pub use consumers::Consumer;
pub(super) use consumers::NodeRole;
pub use declarations::*;
pub use feature::Feature;
pub(super) use flow::{Block, Reaching};
pub(super) use markup::Markup;
pub(super) use names::Names;
pub use node::*;
pub use region::{Condition, Region, RegionKind};
use rustc_hash::{FxHashMap, FxHashSet};

use self::definitions::Definitions;
use self::flow::Assignment;
use self::milestones::Milestones;
use self::writes::PropertyWrite;
use crate::source::Span;
use crate::syntax::Goal;

/// How far past a node its parent is looked for. Only a huge sibling puts it farther away.
const PARENT_DISTANCE: usize = 2048;

/// Everything that rules and queries know about a file. Other files ask it what its exports are
/// and do, long after the syntax tree is gone.
#[derive(Default)]
pub struct Model {
    pub(super) goal: Option<Goal>,
    pub(super) is_typescript: bool,
    pub(super) is_svelte: bool,
    pub(super) markup: Option<Markup>,
    /// The nodes of the scripts that an Astro component sends to the browser.
    pub(super) client_scripts: Option<(NodeId, NodeId)>,
    /// The nodes of each of Svelte's `$:` statements.
    pub(super) reactive_statements: Vec<(NodeId, NodeId)>,
    /// The nodes of each statement that follows a `return` or the like, in order.
    pub(super) unreachable: Vec<(NodeId, NodeId)>,
    /// This binding and all after it have no declaration.
    pub(super) first_implied: Option<BindingId>,
    /// All of the file was read, and no server adds to it.
    pub(super) is_complete: bool,
    pub(super) names: Names,
    pub(super) nodes: Arena<NodeId, Node>,
    /// By node. Those past its end are operands.
    pub(super) roles: Vec<NodeRole>,
    pub(super) bare_statements: Vec<NodeId>,
    /// The conditions of statements and of `?:`, the operands of `!` and the left sides of `&&`.
    pub(super) tests: Vec<NodeId>,
    pub(super) node_lists: Lists<NodeId>,
    pub(super) calls: Arena<CallId, Call>,
    /// For each name, the last call whose callee ends in it.
    pub(super) last_call: Vec<Option<CallId>>,
    /// Variables declared as another name or a property, with that other name.
    pub(super) aliases: Vec<(NameId, BindingId)>,
    pub(super) bindings: Arena<BindingId, Binding>,
    pub(super) binding_lists: Lists<BindingId>,
    pub(super) functions: Arena<FunctionId, Function>,
    pub(super) parameters: Lists<Parameter>,
    pub(super) objects: Arena<ObjectId, Object>,
    pub(super) properties: Lists<Property>,
    pub(super) imports: Arena<ImportId, Import>,
    pub(super) exports: Exports,
    pub(super) regions: Arena<RegionId, Region>,
    pub(super) blocks: Arena<BlockId, Block>,
    region_milestones: Milestones,
    block_milestones: Milestones,
    call_milestones: Milestones,
    /// By variable, where its assignments start.
    assignment_starts: Vec<u32>,
    /// Each assignment to a variable, by variable and then in order.
    pub(super) assignments: Vec<Assignment>,
    /// The explicit type arguments of calls, by callee.
    pub(super) type_arguments: Vec<(NodeId, List<NodeId>)>,
    pub(super) features: Vec<(Feature, Span)>,
    /// The last reference to each name that no scope of the file declares.
    pub(super) free_names: FxHashMap<NameId, NodeId>,
    /// The variables that `typeof` is applied to.
    pub(super) typeof_names: FxHashSet<NameId>,
    /// The properties that are assigned or deleted.
    pub(super) member_writes: Vec<NodeId>,
    /// The variables, in order, whose assignment could be turned into a declaration.
    pub(super) statement_targets: Vec<NodeId>,
    /// Assignment targets with the type that a doc comment gives them.
    pub(super) annotated_members: Vec<(NodeId, NodeId)>,
    /// The names in `declare global`.
    pub(super) ambient_globals: Vec<NameId>,
    /// What those names stand for, types included.
    pub(super) ambient_values: Vec<(NameId, NodeId)>,
    /// The specifier of each `declare module`, with the namespace that holds its exports.
    pub(super) declared_modules: Vec<(NameId, BindingId)>,
    /// What each TypeScript namespace or enum exports.
    pub(super) namespace_members: Vec<(BindingId, NameId, NodeId)>,
    pub(super) is_classic_script: OnceLock<bool>,
    pub(super) property_writes: OnceLock<Vec<PropertyWrite>>,
    /// The keys of its literals, classes and types.
    pub(super) defined_members: OnceLock<FxHashSet<NameId>>,
    pub(super) writes_to_globals: OnceLock<Vec<PropertyWrite>>,
    pub(super) definitions: OnceLock<Definitions>,
    /// The classes and literals whose methods hand `this` on, or index it to write.
    pub(super) objects_leaking_this: OnceLock<FxHashSet<ObjectId>>,
    /// The statements of the top level that pass a variable to a function.
    pub(super) possible_mixin_calls: OnceLock<Vec<CallId>>,
}

macro_rules! index_by {
    ($($key:ty => $field:ident: $item:ty),* $(,)?) => {$(
        impl Index<$key> for Model {
            type Output = $item;

            fn index(&self, key: $key) -> &$item {
                &self.$field[key]
            }
        }
    )*};
}

index_by! {
    NodeId => nodes: Node,
    CallId => calls: Call,
    BindingId => bindings: Binding,
    FunctionId => functions: Function,
    ObjectId => objects: Object,
    ImportId => imports: Import,
    RegionId => regions: Region,
    List<NodeId> => node_lists: [NodeId],
    List<BindingId> => binding_lists: [BindingId],
    List<Parameter> => parameters: [Parameter],
    List<Property> => properties: [Property],
}

impl Index<NameId> for Model {
    type Output = str;

    fn index(&self, name: NameId) -> &str {
        self.names.get(name)
    }
}

impl Model {
    /// Prepares the searches by node, once the last node is made.
    pub(super) fn index_places(&mut self) {
        self.region_milestones = Milestones::new(self.regions.items(), |it| it.first);
        self.block_milestones = Milestones::new(self.blocks.items(), |it| it.first);
        self.call_milestones = Milestones::new(self.calls.items(), |it| it.node);
    }

    /// Gives up the room to grow. A package's models are all kept until it is linked.
    pub(super) fn shrink(&mut self) {
        self.nodes.shrink();
        self.calls.shrink();
        self.bindings.shrink();
        self.functions.shrink();
        self.regions.shrink();
        self.blocks.shrink();
        self.node_lists.shrink();
        self.properties.shrink();
        self.names.shrink();
        self.features.shrink_to_fit();
        self.last_call.shrink_to_fit();
    }

    pub fn goal(&self) -> Goal {
        self.goal.unwrap_or(Goal::Script)
    }

    pub fn is_typescript(&self) -> bool {
        self.is_typescript
    }

    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub fn is_unreachable(&self, node: NodeId) -> bool {
        lies_in(&self.unreachable, node)
    }

    pub fn nodes(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        self.nodes.iter()
    }

    pub fn calls(&self) -> &[Call] {
        self.calls.items()
    }

    pub fn calls_by_id(&self) -> impl Iterator<Item = (CallId, &Call)> {
        self.calls.iter()
    }

    pub fn bindings(&self) -> impl Iterator<Item = (BindingId, &Binding)> {
        self.bindings.iter()
    }

    pub fn functions(&self) -> impl Iterator<Item = (FunctionId, &Function)> {
        self.functions.iter()
    }

    pub fn objects(&self) -> &[Object] {
        self.objects.items()
    }

    /// Each use of syntax newer than ES3.
    pub fn features(&self) -> &[(Feature, Span)] {
        &self.features
    }

    /// Every distinct name, string and regular expression.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.names.iter()
    }

    pub fn find_name(&self, text: &str) -> Option<NameId> {
        self.names.find(text)
    }

    /// Whether `text` occurs as a name, a property or a whole string: a quick way to rule a file out.
    pub fn mentions(&self, text: &str) -> bool {
        self.find_name(text).is_some()
    }

    pub fn tests_type_of(&self, name: &str) -> bool {
        !self.typeof_names.is_empty()
            && self.find_name(name).is_some_and(|name| self.typeof_names.contains(&name))
    }

    /// Like [`Self::mentions`], for a part of a name or string. It may be wrong towards `true`.
    pub fn mentions_part(&self, part: &str) -> bool {
        self.names.may_contain(part)
    }

    /// Every reference to a binding, last to first.
    pub fn references(&self, binding: BindingId) -> impl Iterator<Item = NodeId> {
        self.reference_chain(self[binding].last_reference)
    }

    /// The names that are used but not declared in this file, in no particular order.
    pub fn free_names(&self) -> impl Iterator<Item = NameId> {
        self.free_names.keys().copied()
    }

    /// Every reference to an undeclared name, last to first.
    pub fn free_references(&self, name: NameId) -> impl Iterator<Item = NodeId> {
        self.reference_chain(self.free_names.get(&name).copied())
    }

    /// Every reference to the global `name`, last to first.
    pub fn global_references(&self, name: &str) -> impl Iterator<Item = NodeId> + use<'_> {
        self.reference_chain(
            self.find_name(name).and_then(|name| self.free_names.get(&name).copied()),
        )
    }

    pub fn uses_global(&self, name: &str) -> bool {
        self.global_references(name).next().is_some()
    }

    pub(super) fn reference_chain(&self, last: Option<NodeId>) -> impl Iterator<Item = NodeId> {
        std::iter::successors(last, |&node| match self[node].expr {
            Expr::Name { previous, .. } => previous,
            _ => None,
        })
    }

    /// What is done with a name or a property.
    pub fn access(&self, node: NodeId) -> Access {
        match self[node].expr {
            Expr::Name { access, .. }
            | Expr::Member { access, .. }
            | Expr::Index { access, .. } => access,
            _ => Access::Read,
        }
    }

    /// The name of a reference that no scope of the file declares.
    pub fn global_name(&self, node: NodeId) -> Option<&str> {
        match self[node].expr {
            Expr::Name { name, binding: None, .. } => Some(&self[name]),
            _ => None,
        }
    }

    pub fn binding_at(&self, node: NodeId) -> Option<BindingId> {
        match self[node].expr {
            Expr::Name { binding, .. } => binding,
            _ => None,
        }
    }

    /// The object and property of `o.name`, `o['name']`, or `o[key]` with a constant key.
    pub fn member(&self, node: NodeId) -> Option<(NodeId, &str)> {
        match self[node].expr {
            Expr::Member { object, name, .. } => Some((object, &self[name])),
            Expr::Index { object, key, .. } => Some((object, self.string(key)?)),
            _ => None,
        }
    }

    /// The name of a reference, or the property of a member.
    pub fn last_name(&self, node: NodeId) -> Option<&str> {
        match self[node].expr {
            Expr::Name { name, .. } | Expr::Member { name, .. } => Some(&self[name]),
            _ => None,
        }
    }

    /// Where a member's property is written: the word after the dot, or the key.
    pub fn property_span(&self, node: NodeId) -> Span {
        let Node { span, expr } = self[node];
        match expr {
            Expr::Member { name, spelling: Spelling::Dotted, .. } => {
                Span::new(span.end.saturating_sub(self[name].len() as u32), span.end)
            }
            _ => span,
        }
    }

    pub fn call_at(&self, node: NodeId) -> Option<&Call> {
        match self[node].expr {
            Expr::Call(call) => Some(&self[call]),
            _ => None,
        }
    }

    /// Whether a `?.` somewhere in the chain that ends at `node` may make it `undefined`.
    pub fn is_optional_chain(&self, node: NodeId) -> bool {
        self.chain(node).any(|link| match self[link].expr {
            Expr::Member { optional, .. } | Expr::Index { optional, .. } => optional,
            Expr::Call(call) => self[call].kind == CallKind::Optional,
            _ => false,
        })
    }

    /// The calls of a function or method with one of these names, also through an alias such as
    /// `const { assign } = Object`. They come in source order.
    pub fn calls_named(&self, names: &[&str]) -> impl Iterator<Item = (&Call, &str)> + use<'_> {
        let wanted: Vec<_> = names.iter().filter_map(|name| self.find_name(name)).collect();
        let mut found = Vec::new();
        for &(name, alias) in self.aliases.iter().take_while(|_| !wanted.is_empty()) {
            if wanted.contains(&name) {
                let calls = self.references(alias).filter_map(|callee| self.call_of(callee));
                found.extend(calls.map(|call| (call, &self[name])));
            }
        }
        for &name in &wanted {
            found.extend(self.calls_ending_in(Some(name)).map(|call| (call, &self[name])));
        }
        found.sort_by_key(|(call, _)| call.node);
        found.dedup_by_key(|(call, _)| call.node);
        found.into_iter()
    }

    /// Every call whose callee ends in the same name as this one's, itself included.
    pub fn calls_with_same_name(&self, call: &Call) -> impl Iterator<Item = &Call> + use<'_> {
        self.calls_ending_in(match self[call.callee].expr {
            Expr::Name { name, .. } | Expr::Member { name, .. } => Some(name),
            _ => None,
        })
    }

    pub(super) fn calls_ending_in(&self, name: Option<NameId>) -> impl Iterator<Item = &Call> {
        let last = name.and_then(|name| self.last_call[name.index()]);
        std::iter::successors(last, |&call| self[call].previous_with_name).map(|call| &self[call])
    }

    /// The call whose callee is `node`.
    pub fn call_of(&self, node: NodeId) -> Option<&Call> {
        let calls = Some(self.calls()).filter(|_| self.access(node) == Access::Call)?;
        let later = &calls[self.call_milestones.count_up_to(calls, |it| it.node, node)..];
        later.iter().take(PARENT_DISTANCE).find(|call| call.callee == node)
    }

    /// The id of a call.
    pub fn call_id(&self, call: &Call) -> Option<CallId> {
        match self[call.node].expr {
            Expr::Call(id) => Some(id),
            _ => None,
        }
    }

    pub fn type_arguments(&self, call: &Call) -> &[NodeId] {
        let place = self.type_arguments.binary_search_by_key(&call.callee, |&(callee, _)| callee);
        place.map_or(&[], |place| &self[self.type_arguments[place].1])
    }

    /// The call that a function is written in as an argument.
    pub fn passed_to(&self, function: FunctionId) -> Option<&Call> {
        match self[function].site {
            DefinitionSite::Argument(call) => Some(&self[call]),
            _ => None,
        }
    }

    /// The last name of that call's callee, such as `then` or `Promise`.
    pub fn enclosing_callee_name(&self, function: FunctionId) -> Option<&str> {
        self.last_name(self.passed_to(function)?.callee)
    }

    /// A call's argument, unless a spread hides its position.
    pub fn argument(&self, call: &Call, index: usize) -> Option<NodeId> {
        self.item_at(&self[call.arguments], index)
    }

    /// One of a list of arguments or elements, unless a spread hides its position.
    pub fn item_at(&self, items: &[NodeId], index: usize) -> Option<NodeId> {
        let leading = items.get(..=index)?;
        (!self.has_spread(leading)).then_some(leading[index])
    }

    pub fn has_spread(&self, items: &[NodeId]) -> bool {
        items.iter().any(|&item| matches!(self[item].expr, Expr::Spread(_)))
    }

    /// The value of the last property with this name in an object literal.
    pub fn property(&self, object: ObjectId, name: &str) -> Option<NodeId> {
        let named = |property: &&Property| property.name.is_some_and(|key| &self[key] == name);
        self[self[object].properties].iter().rfind(named).map(|property| property.value)
    }

    /// The member read from `node`, when it is directly followed by one: the `.x` of `node.x`.
    pub fn member_after(&self, node: NodeId) -> Option<NodeId> {
        let is_member = matches!(self.nodes.get(node.next())?.expr, Expr::Member { object, .. } if object == node);
        is_member.then(|| node.next())
    }

    /// The `node[key]` that follows `node`, where the key is a single name or literal.
    pub fn simple_index_of(&self, node: NodeId) -> Option<NodeId> {
        let index = node.next().next();
        matches!(self.nodes.get(index)?.expr, Expr::Index { object, .. } if object == node)
            .then_some(index)
    }

    /// The assignment whose target is `node`.
    pub fn assignment_to(&self, node: NodeId) -> Option<(AssignOp, NodeId)> {
        match self.nodes.get(node.next())?.expr {
            Expr::Assign { op, target, value } if target == node => Some((op, value)),
            _ => None,
        }
    }

    /// Whether `node` is the target of an assignment that is a whole statement or a loop's head.
    pub fn starts_statement(&self, node: NodeId) -> bool {
        self.statement_targets.binary_search(&node).is_ok()
    }

    /// The nodes of a function, those of nested functions included.
    pub fn nodes_within(&self, function: FunctionId) -> impl Iterator<Item = NodeId> + use<> {
        let Function { node, end, .. } = self[function];
        (node.index() + 1..end.index()).map(NodeId::from_index)
    }

    /// The nodes that run when the function is called, without the bodies of nested functions.
    pub fn own_nodes(&self, function: FunctionId) -> impl Iterator<Item = NodeId> {
        self.own_nodes_between(self[function].node.next(), self[function].end)
    }

    pub fn own_nodes_between(&self, first: NodeId, end: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(first).filter(|&first| first < end), move |&node| {
            let next = match self[node].expr {
                Expr::Function(nested) => self[nested].end,
                _ => node.next(),
            };
            (next < end).then_some(next)
        })
    }
}

/// `ranges` are in order, each with its first node and the first after it.
fn lies_in(ranges: &[(NodeId, NodeId)], node: NodeId) -> bool {
    ranges.get(ranges.partition_point(|it| it.1 <= node)).is_some_and(|it| it.0 <= node)
}
