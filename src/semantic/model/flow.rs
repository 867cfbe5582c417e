//! Which assignments reach each use of a variable, and which code leads to which.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{
    AssignOp, BindingId, BindingKind, BlockId, DefinitionSite, Expr, FunctionId, Id, Model, NodeId,
    RegionKind,
};

/// When a search has visited this many blocks, every assignment counts as reaching.
const BLOCKS_VISITED: usize = 96;
/// The same for a search that wants a single answer, which is near if there is one.
const BLOCKS_NEARBY: usize = 8;
/// The same for a search round a loop, which then counts as not repeating.
const BLOCKS_OF_LOOP: usize = 2048;
/// With more assignments than this, a variable is followed only if one function has it to itself.
const MOST_SHARED_ASSIGNMENTS: usize = 16;
const MOST_ASSIGNMENTS: usize = 256;
/// Code that is longer than this is taken to hold a call.
const NODES_SEARCHED: usize = 32;

/// A basic block: the nodes from `first` up to the start of the next block.
#[derive(Debug)]
pub struct Block {
    pub first: NodeId,
    pub predecessors: [Option<BlockId>; 2],
    /// Any assignment from this node up to the block may have run too, as in a `try` that threw.
    pub interrupted_from: Option<NodeId>,
    /// A function starts here.
    pub is_entry: bool,
}

/// A node that gives a variable a new value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Assignment {
    pub binding: BindingId,
    pub node: NodeId,
    pub function: FunctionId,
}

#[derive(Debug, Default)]
pub struct Reaching {
    /// Each is an assignment, or the value that the variable is declared with.
    pub values: SmallVec<[NodeId; 8]>,
    /// The variable may still be as its function found it: an argument, or `undefined`.
    pub includes_entry: bool,
}

impl Model {
    /// Lists the assignments, once every name is resolved.
    pub(in crate::semantic) fn index_assignments(&mut self, written: &[(NodeId, FunctionId)]) {
        let assignment = |&(target, function): &(NodeId, FunctionId)| {
            Some(Assignment { binding: self.binding_at(target)?, node: target.next(), function })
        };
        self.assignments = written.iter().filter_map(assignment).collect();
        self.assignments.sort_unstable();
        for (index, assignment) in self.assignments.iter().enumerate() {
            self.assignment_starts.resize(assignment.binding.index() + 1, index as u32);
        }
        self.assignment_starts.push(self.assignments.len() as u32);
    }

    /// The operator and value of each assignment to a binding.
    pub fn assignments(&self, binding: BindingId) -> impl Iterator<Item = (AssignOp, NodeId)> {
        self.assignments_of(binding).iter().filter_map(|it| match self[it.node].expr {
            Expr::Assign { op, value, .. } => Some((op, value)),
            _ => None,
        })
    }

    pub fn is_assigned_between(&self, binding: BindingId, first: NodeId, end: NodeId) -> bool {
        !between(self.assignments_of(binding), first, end).is_empty()
    }

    /// What a variable may hold at one of its references. `None` means anything that it ever holds.
    pub fn reaching_definitions(&self, id: BindingId, at: NodeId) -> Option<Reaching> {
        self.search(id, at, BLOCKS_VISITED)
    }

    pub(super) fn definitions_nearby(&self, id: BindingId, at: NodeId) -> Option<Reaching> {
        self.search(id, at, BLOCKS_NEARBY)
    }

    fn search(&self, id: BindingId, at: NodeId, most_blocks: usize) -> Option<Reaching> {
        let (binding, assignments) = (&self[id], self.assignments_of(id));
        let user = self.function_around(at);
        let is_local = || {
            assignments.len() <= MOST_ASSIGNMENTS
                && assignments.iter().all(|it| it.function == user)
        };
        if assignments.len() > MOST_SHARED_ASSIGNMENTS && !is_local() {
            return None;
        }
        let is_hoisted = binding.kind == BindingKind::Function;
        let init = binding.init.filter(|_| !is_hoisted);
        let mut search = Search {
            model: self,
            assignments,
            init,
            found: SmallVec::new(),
            visited: SmallVec::new(),
            visited_bits: 0,
            most_blocks,
        };
        let reaches_entry = search.through_closures(at, user, binding.function)?;
        let mut values = search.found;
        values.extend(binding.init.filter(|_| is_hoisted && reaches_entry));
        values.sort_unstable();
        values.dedup();
        let includes_entry = reaches_entry && !is_hoisted;
        // Nothing at all reaches code that never runs.
        (includes_entry || !values.is_empty()).then_some(Reaching { values, includes_entry })
    }

    /// Whatever a variable holds at any time.
    pub fn all_definitions(&self, id: BindingId) -> Reaching {
        let (init, assignments) = (self[id].init, self.assignments_of(id).iter().map(|it| it.node));
        Reaching {
            values: init.into_iter().chain(assignments).collect(),
            includes_entry: init.is_none(),
        }
    }

    /// Whether control can go on from one node to a later one of the same function, with no
    /// exception and no further turn of a loop.
    pub fn flows_to(&self, from: NodeId, to: NodeId) -> bool {
        let Some((first, last)) = self.block_at(from).zip(self.block_at(to)) else { return false };
        let (mut visited, mut next) = (vec![last], 0);
        while let Some(&id) = visited.get(next).filter(|_| next < BLOCKS_VISITED) {
            if id == first {
                return from < to;
            }
            for earlier in self.blocks[id].predecessors.into_iter().flatten() {
                if (first..id).contains(&earlier) && !visited.contains(&earlier) {
                    visited.push(earlier);
                }
            }
            next += 1;
        }
        false
    }

    /// Whether a loop can bring control back to `node` after it has run. It cannot where every
    /// way on from there leaves the loop.
    pub fn may_run_again(&self, node: NodeId) -> bool {
        let Some(own) = self.block_at(node).filter(|_| self.is_in_loop(node)) else { return false };
        let (mut queue, mut visited, mut next) = (vec![own], FxHashSet::default(), 0);
        while let Some(&id) = queue.get(next).filter(|_| next < BLOCKS_OF_LOOP) {
            let block = &self.blocks[id];
            let catches =
                block.interrupted_from.is_some_and(|it| (it..block.first).contains(&node));
            if catches || block.predecessors.contains(&Some(own)) {
                return true;
            }
            queue.extend(block.predecessors.into_iter().flatten().filter(|&it| visited.insert(it)));
            next += 1;
        }
        false
    }

    fn block_at(&self, node: NodeId) -> Option<BlockId> {
        let after =
            self.block_milestones.count_up_to(self.blocks.items(), |block| block.first, node);
        after.checked_sub(1).map(BlockId::from_index)
    }

    fn assignments_of(&self, binding: BindingId) -> &[Assignment] {
        match self.assignment_starts.get(binding.index()..binding.index() + 2) {
            Some(&[start, end]) => &self.assignments[start as usize..end as usize],
            _ => &[],
        }
    }

    /// The first node that may run after a closure is made: in a loop, that is the loop's start.
    fn made_from(&self, closure: FunctionId) -> NodeId {
        let place = self[closure].node;
        let loops = self.own_regions_around(place).filter(|it| it.kind == RegionKind::Loop);
        loops.last().map_or(place, |outermost| outermost.first)
    }

    fn may_run_other_code(&self, first: NodeId, end: NodeId) -> bool {
        end.index() - first.index() > NODES_SEARCHED
            || self
                .own_nodes_between(first, end)
                .any(|it| matches!(self[it].expr, Expr::Call(_) | Expr::Await(_) | Expr::Unknown))
    }

    /// A function declaration can be called before the place where it is written.
    pub fn is_hoisted(&self, function: FunctionId) -> bool {
        matches!(self[function].site, DefinitionSite::Binding(it) if self[it].kind == BindingKind::Function)
    }
}

fn between(assignments: &[Assignment], first: NodeId, end: NodeId) -> &[Assignment] {
    let from = &assignments[assignments.partition_point(|it| it.node < first)..];
    &from[..from.partition_point(|it| it.node < end)]
}

struct Search<'m> {
    model: &'m Model,
    assignments: &'m [Assignment],
    init: Option<NodeId>,
    found: SmallVec<[NodeId; 8]>,
    visited: SmallVec<[BlockId; BLOCKS_VISITED]>,
    /// A block whose bit is clear is not in `visited`, which spares most searches of that.
    visited_bits: u128,
    most_blocks: usize,
}

impl Search<'_> {
    /// Searches the function of the use, and then each one around it up to the variable's own.
    /// Says whether it got to the start of that one.
    fn through_closures(
        &mut self,
        mut place: NodeId,
        user: FunctionId,
        owner: FunctionId,
    ) -> Option<bool> {
        let model = self.model;
        // A function that does not enclose the use may be called at any time.
        let encloses = |id: FunctionId| (model[id].node..model[id].end).contains(&place);
        let elsewhere = self.assignments.iter().filter(|it| !encloses(it.function));
        self.found.extend(elsewhere.map(|it| it.node));
        let mut is_declared_later = false;
        for function in model.function_chain(user) {
            let (start, end) = (model[function].node, model[function].end);
            let is_set_here =
                between(self.assignments, start, end).iter().any(|it| it.function == function);
            let reaches_entry =
                !(is_set_here || function <= owner) || self.backwards_from(place)?;
            if function <= owner {
                return Some(reaches_entry && !is_declared_later);
            }
            if !reaches_entry {
                // During a call or an `await`, the functions around this one may run on.
                let own = self.found.iter().copied().filter(|&it| start < it && it < place).min();
                if own.is_none_or(|first| model.may_run_other_code(first, place)) {
                    let first = if model.is_hoisted(function) {
                        model[owner].node
                    } else {
                        model.made_from(function)
                    };
                    self.found.extend(
                        between(self.assignments, first, model[owner].end).iter().map(|it| it.node),
                    );
                }
                return Some(false);
            }
            if model.is_hoisted(function) {
                return None;
            }
            // A closure also sees what its earlier calls did, and whatever runs after it is made.
            place = model[function].node;
            let end = model[model[function].parent].end;
            self.add_between(model.made_from(function), end);
            is_declared_later |= self.init.is_some_and(|init| (place..end).contains(&init));
        }
        None
    }

    /// Says whether some path from the start of its function gets to `place` with no assignment.
    fn backwards_from(&mut self, place: NodeId) -> Option<bool> {
        let blocks = &self.model.blocks;
        let mut pending: SmallVec<[_; 16]> = smallvec![(self.model.block_at(place)?, place)];
        let mut reaches_entry = false;
        while let Some((id, end)) = pending.pop() {
            let block = &blocks[id];
            let assigned = between(self.assignments, block.first, end).last().map(|it| it.node);
            let declared = self.init.filter(|init| (block.first..end).contains(init));
            if let Some(last) = assigned.max(declared) {
                self.found.push(last);
                continue;
            }
            reaches_entry |= block.is_entry;
            if let Some(first) = block.interrupted_from {
                self.add_between(first, block.first);
            }
            for earlier in block.predecessors.into_iter().flatten() {
                if self.visited.len() == self.most_blocks {
                    return None;
                }
                if self.visit(earlier) {
                    let next = blocks.get(BlockId::from_index(earlier.index() + 1));
                    pending.push((earlier, next.map_or(self.model.nodes.next_id(), |it| it.first)));
                }
            }
        }
        Some(reaches_entry)
    }

    /// Says whether this is the first visit.
    fn visit(&mut self, block: BlockId) -> bool {
        let bit = 1 << (block.index() % u128::BITS as usize);
        let is_new =
            self.visited_bits & bit == 0 || !self.visited.iter().rev().any(|&it| it == block);
        if is_new {
            self.visited.push(block);
            self.visited_bits |= bit;
        }
        is_new
    }

    fn add_between(&mut self, first: NodeId, end: NodeId) {
        self.found.extend(between(self.assignments, first, end).iter().map(|it| it.node));
        self.found.extend(self.init.filter(|init| (first..end).contains(init)));
    }
}
