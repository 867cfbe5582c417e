//! Matches end tags with start tags.

use rustc_hash::FxHashMap;

/// The elements that are open, each with what its reader has to know when it ends.
pub(super) struct OpenElements<'a, T> {
    stack: Vec<(&'a str, T)>,
    /// By name, so that many stray end tags do not each search the stack.
    counts: FxHashMap<&'a str, usize>,
}

impl<T> Default for OpenElements<'_, T> {
    fn default() -> Self {
        Self { stack: Vec::new(), counts: FxHashMap::default() }
    }
}

impl<'a, T> OpenElements<'a, T> {
    pub fn push(&mut self, name: &'a str, data: T) {
        self.stack.push((name, data));
        *self.counts.entry(name).or_default() += 1;
    }

    /// Ends the innermost element of that name, and first those inside it that lack an end tag.
    pub fn close(&mut self, name: &str) -> Vec<T> {
        let mut closed = Vec::new();
        while self.has(name)
            && let Some((other, data)) = self.stack.pop()
        {
            self.counts.entry(other).and_modify(|count| *count -= 1);
            closed.push(data);
            if other == name {
                break;
            }
        }
        closed
    }

    pub fn has(&self, name: &str) -> bool {
        self.counts.get(name).is_some_and(|&count| count > 0)
    }

    pub fn len(&self) -> usize {
        self.stack.len()
    }

    pub fn is_empty(&self) -> bool {
        self.stack.is_empty()
    }
}
