//! Vectors addressed by small typed ids.

use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

pub trait Id: Copy {
    fn from_index(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($name:ident),*) => {$(
        /// Stored off by one, so that an optional id is no larger than an id.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(NonZeroU32);

        impl Id for $name {
            fn from_index(index: usize) -> Self {
                Self(NonZeroU32::MIN.saturating_add(index as u32))
            }

            fn index(self) -> usize {
                (self.0.get() - 1) as usize
            }
        }
    )*};
}

ids!(NodeId, NameId, BindingId, FunctionId, CallId, ObjectId, ImportId, RegionId, BlockId);

impl NodeId {
    pub fn next(self) -> Self {
        Self(self.0.saturating_add(1))
    }
}

impl FunctionId {
    /// The code outside every function.
    pub const TOP_LEVEL: Self = Self(NonZeroU32::MIN);
}

pub struct Arena<I, T> {
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I, T> Default for Arena<I, T> {
    fn default() -> Self {
        Self { items: Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T> Arena<I, T> {
    pub fn push(&mut self, item: T) -> I {
        let id = self.next_id();
        self.items.push(item);
        id
    }

    pub fn next_id(&self) -> I {
        I::from_index(self.items.len())
    }

    pub fn get(&self, id: I) -> Option<&T> {
        self.items.get(id.index())
    }

    pub fn iter(&self) -> impl Iterator<Item = (I, &T)> {
        self.items.iter().enumerate().map(|(index, item)| (I::from_index(index), item))
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn reserve(&mut self, additional: usize) {
        self.items.reserve(additional);
    }

    pub fn shrink(&mut self) {
        self.items.shrink_to_fit();
    }
}

impl<I: Id, T> Index<I> for Arena<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Arena<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}

/// A run of items in a [`Lists`].
#[derive(Debug)]
pub struct List<T> {
    start: u32,
    end: u32,
    item: PhantomData<T>,
}

impl<T> List<T> {
    pub const EMPTY: Self = Self { start: 0, end: 0, item: PhantomData };

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<T> {}

/// Many short lists in one allocation. Lists nest while they are built, so items wait on a stack
/// until their list is closed.
pub struct Lists<T> {
    closed: Vec<T>,
    open: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { closed: Vec::new(), open: Vec::new() }
    }
}

/// Where a list under construction began.
#[derive(Clone, Copy)]
pub struct ListStart(usize);

impl<T> Lists<T> {
    pub fn open(&self) -> ListStart {
        ListStart(self.open.len())
    }

    pub fn push(&mut self, item: T) {
        self.open.push(item);
    }

    pub fn pop(&mut self) {
        self.open.pop();
    }

    /// The items pushed so far to a list that is still open.
    pub fn pending(&self, start: ListStart) -> &[T] {
        &self.open[start.0..]
    }

    pub fn close(&mut self, start: ListStart) -> List<T> {
        let first = self.closed.len() as u32;
        self.closed.extend(self.open.drain(start.0..));
        List { start: first, end: self.closed.len() as u32, item: PhantomData }
    }

    pub fn shrink(&mut self) {
        self.closed.shrink_to_fit();
        self.open = Vec::new();
    }

    pub fn of(&mut self, items: impl IntoIterator<Item = T>) -> List<T> {
        let start = self.open();
        self.open.extend(items);
        self.close(start)
    }
}

impl<T> Index<List<T>> for Lists<T> {
    type Output = [T];

    fn index(&self, list: List<T>) -> &[T] {
        &self.closed[list.start as usize..list.end as usize]
    }
}
