//! Shortens the search for the region, block or call at a node. In a large file each step of a
//! binary search over all of them misses the processor's cache.

use super::{Id, NodeId};

const NODES_APART: usize = 32;

/// For nodes at even distances, how many items of a sorted list come before each.
#[derive(Default)]
pub struct Milestones(Vec<u32>);

impl Milestones {
    pub fn new<T>(items: &[T], place: impl Fn(&T) -> NodeId) -> Self {
        let mut counts = Vec::new();
        for (index, item) in items.iter().enumerate() {
            counts.resize(counts.len().max(place(item).index() / NODES_APART + 1), index as u32);
        }
        Self(counts)
    }

    /// How many of the items are at `node` or before it. It holds for a list that is still growing.
    pub fn count_up_to<T>(&self, items: &[T], place: impl Fn(&T) -> NodeId, node: NodeId) -> usize {
        let milestone = node.index() / NODES_APART;
        let start = self.0.get(milestone).or(self.0.last()).map_or(0, |&it| it as usize);
        let end = self.0.get(milestone + 1).map_or(items.len(), |&it| it as usize);
        start + items[start..end].partition_point(|item| place(item) <= node)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_count_is_that_of_a_plain_search(mut places: Vec<u8>, known in 0..100usize, node: u8) {
            places.sort_unstable();
            let place = |it: &u8| NodeId::from_index(usize::from(*it));
            let milestones = Milestones::new(&places[..known.min(places.len())], place);
            let count = milestones.count_up_to(&places, place, place(&node));
            prop_assert_eq!(count, places.partition_point(|&it| it <= node));
        }
    }
}
