//! Lays out the basic blocks, in the order of their nodes.

use super::Builder;
use crate::semantic::model::*;

/// The end of a block, from which control goes on. `None` stands for code that is never reached.
pub type Exit = Option<BlockId>;

/// A `break` or `continue` whose target has yet to be lowered.
#[derive(Clone, Copy)]
pub struct Jump {
    from: BlockId,
    pub label: Option<NameId>,
    pub is_continue: bool,
}

impl Builder<'_> {
    /// Starts a block that control enters from either exit.
    pub(super) fn join(&mut self, one: Exit, other: Exit) {
        self.start_block([one, other], None);
    }

    pub(super) fn continue_from(&mut self, exit: Exit) {
        self.join(exit, None);
    }

    /// Like [`Self::continue_from`], where any part of the code since `first` may have run as well.
    pub(super) fn resume_from(&mut self, exit: Exit, first: NodeId) {
        self.start_block([exit, None], Some(first));
    }

    pub(super) fn start_entry_block(&mut self) {
        let block = self.start_block([None, None], None);
        self.model.blocks[block].is_entry = true;
        self.exit = Some(block);
    }

    /// Starts a block that [`Self::loop_back`] gives a second predecessor.
    pub(super) fn start_loop(&mut self) -> BlockId {
        self.start_block([self.exit, None], None)
    }

    pub(super) fn loop_back(&mut self, head: BlockId) {
        self.model.blocks[head].predecessors[1] = self.exit;
    }

    /// Ends the path, as `return` and `throw` do.
    pub(super) fn leave(&mut self) {
        self.continue_from(None);
    }

    pub(super) fn jump(&mut self, label: Option<NameId>, is_continue: bool) {
        self.jumps.extend(self.exit.map(|from| Jump { from, label, is_continue }));
        self.leave();
    }

    /// Joins in the jumps since `first` that `ends_here` accepts. A labelled `continue` counts for
    /// each loop on its way, and stays until its label ends.
    pub(super) fn land(&mut self, first: usize, ends_here: impl Fn(&Jump) -> bool) {
        for jump in self.jumps.split_off(first) {
            if ends_here(&jump) {
                self.join(self.exit, Some(jump.from));
            }
            if !ends_here(&jump) || jump.is_continue && jump.label.is_some() {
                self.jumps.push(jump);
            }
        }
    }

    /// Leads the jumps out of a `try` through its `finally`, which starts at `finalizer`.
    pub(super) fn pass_through(&mut self, jumps: std::ops::Range<usize>, finalizer: NodeId) {
        for index in jumps {
            let from = Some(self.jumps[index].from);
            self.jumps[index].from = self.start_block([from, None], Some(finalizer));
        }
    }

    fn start_block(
        &mut self,
        predecessors: [Exit; 2],
        interrupted_from: Option<NodeId>,
    ) -> BlockId {
        let first = self.model.nodes.next_id();
        let block = Block { first, predecessors, interrupted_from, is_entry: false };
        let id = self.model.blocks.push(block);
        self.exit = Some(id).filter(|_| predecessors != [None, None]);
        id
    }
}
