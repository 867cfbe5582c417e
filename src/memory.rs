//! The program's allocator: mimalloc, with a faster path for syntax trees.
//!
//! A tree is millions of small boxes that are made together, read once in the order they were
//! made, and freed together. While [`building_tree`] runs, they are bump-allocated from
//! small slabs, so that making one is an addition and the walk reads memory in order.
//! `docs/performance.md` has the measurement that justifies the `unsafe` here.
//!
//! Nothing depends on how long a block lives or which thread frees it. Each slab counts its live
//! blocks, and goes back to mimalloc when the last is freed. A thread may delay that for one slab.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering};

use mimalloc::MiMalloc;

/// Slabs are aligned to their size, so a block's address gives that of its slab's counter.
const SLAB: Layout = match Layout::from_size_align(32 << 10, 32 << 10) {
    Ok(layout) => layout,
    Err(_) => panic!("the size is a power of two"),
};
const LARGEST_BLOCK: usize = 2048;
/// mimalloc's blocks start at multiples of this, and a slab's blocks halfway between two, which is
/// how the two kinds are told apart.
const GRAIN: usize = 16;
const HALF_GRAIN: usize = GRAIN / 2;
/// A slab's count starts here, above any real count, so that it cannot reach zero while it is open.
const OPEN: usize = SLAB.size();

const KEPT_MILLISECONDS: std::ffi::c_long = 14;

/// The global allocator of the `jsvet` binary. It is no part of the library's interface.
pub struct Allocator;

/// Allocates consecutive blocks from this thread's open slab.
struct BumpAllocator {
    is_on: Cell<bool>,
    /// Null, or a slab that is kept alive by `OPEN`.
    slab: Cell<*mut u8>,
    /// The offset of the next block. With no slab it is at the end.
    next: Cell<usize>,
    blocks: Cell<usize>,
    /// A slab, and the shares of its count that this thread has yet to release. Adjacent blocks
    /// are freed one after another, so one atomic operation releases them all.
    pending_release: Cell<(*mut u8, usize)>,
}

thread_local! {
    // With no destructor and no lazy start, reaching this neither allocates nor fails.
    static BUMP_ALLOCATOR: BumpAllocator = const {
        BumpAllocator {
            is_on: Cell::new(false),
            slab: Cell::new(ptr::null_mut()),
            next: Cell::new(SLAB.size()),
            blocks: Cell::new(0),
            pending_release: Cell::new((ptr::null_mut(), 0)),
        }
    };
}

/// Has mimalloc keep freed memory longer than its default of 10 ms, so that more of one large tree's
/// pages are reused for the next instead of being returned to the system and cleared again.
pub fn keep_freed_pages() {
    // The bindings have no name for `mi_option_purge_delay`, which follows this one in mimalloc.h.
    let purge_delay = libmimalloc_sys::mi_option_eager_commit_delay + 1;
    // SAFETY: this stores one number. It is called before any other thread starts.
    unsafe { libmimalloc_sys::mi_option_set(purge_delay, KEPT_MILLISECONDS) };
}

/// Runs `work` with this thread's small allocations taken from slabs. Under another global
/// allocator it only runs `work`.
///
/// One live block keeps its whole slab, so nothing that `work` allocates should outlive the tree.
pub fn building_tree<T>(work: impl FnOnce() -> T) -> T {
    struct Finish;

    impl Drop for Finish {
        fn drop(&mut self) {
            BUMP_ALLOCATOR.with(|bump| {
                bump.is_on.set(false);
                bump.close();
            });
        }
    }

    BUMP_ALLOCATOR.with(|bump| bump.is_on.set(true));
    let _finish = Finish;
    work()
}

/// Asks the processor for the part of a tree that a walk will reach soon after `node`. A large
/// tree has left the cache by the time it is parsed, and waiting for it was a third of the walk.
#[inline(always)]
pub fn read_ahead<T>(node: &T) {
    for distance in [2048, 2112, 2176] {
        prefetch(ptr::from_ref(node).cast::<u8>().wrapping_add(distance));
    }
}

/// Asks the processor for memory that will be needed soon.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

        // SAFETY: every x86-64 processor has the instruction, which ignores an invalid address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

impl BumpAllocator {
    #[inline]
    fn allocate(&self, size: usize) -> Option<*mut u8> {
        let start = self.next.get();
        (start + size <= SLAB.size()).then(|| {
            self.next.set(start + size);
            self.blocks.set(self.blocks.get() + 1);
            let block = self.slab.get().wrapping_add(start);
            prefetch(block.wrapping_add(1024));
            block
        })
    }

    /// Moves the end of the latest block, if `block` is that and there is room. A parser often
    /// grows what it has just made.
    #[inline]
    fn resize_latest(&self, block: *mut u8, old: usize, new: usize) -> bool {
        let start = block.addr().wrapping_sub(self.slab.get().addr());
        let fits = !self.slab.get().is_null()
            && start.wrapping_add(old.next_multiple_of(GRAIN)) == self.next.get()
            && start < SLAB.size()
            && start + new.next_multiple_of(GRAIN) <= SLAB.size();
        if fits {
            self.next.set(start + new.next_multiple_of(GRAIN));
        }
        fits
    }

    fn allocate_in_new_slab(&self, size: usize) -> Option<*mut u8> {
        self.close();
        // SAFETY: the layout's size is not zero.
        let slab = ptr::NonNull::new(unsafe { MiMalloc.alloc(SLAB) })?;
        // SAFETY: the slab is ours alone, and aligned. Blocks start after the counter.
        unsafe { slab.cast().write(AtomicUsize::new(OPEN)) };
        #[cfg(test)]
        tests::count_slabs(1);
        self.slab.set(slab.as_ptr());
        self.next.set(HALF_GRAIN);
        self.allocate(size)
    }

    /// # Safety
    ///
    /// `block` is a live block of a slab, and is not used again.
    #[inline]
    unsafe fn free(&self, block: *mut u8) {
        let slab = block.map_addr(|address| address & !(SLAB.size() - 1));
        let (earlier, shares) = self.pending_release.get();
        if earlier == slab {
            return self.pending_release.set((slab, shares + 1));
        }
        self.pending_release.set((slab, 1));
        if !earlier.is_null() {
            // SAFETY: each of those shares came with a block that was freed here.
            unsafe { release(earlier, shares) };
        }
    }

    /// Turns the open slab's count into the number of its blocks that are still live.
    fn close(&self) {
        self.next.set(SLAB.size());
        let slab = self.slab.replace(ptr::null_mut());
        if !slab.is_null() {
            // SAFETY: this thread held that share of the count since it opened the slab.
            unsafe { release(slab, OPEN - self.blocks.take()) };
        }
    }
}

/// # Safety
///
/// The caller owns `share` of the slab's count.
#[inline(never)]
unsafe fn release(slab: *mut u8, share: usize) {
    // SAFETY: the caller's share keeps the slab, and the counter at its start, alive until here.
    // Whoever takes the count to zero has acquired every other thread's last use of a block.
    unsafe {
        if (*slab.cast::<AtomicUsize>()).fetch_sub(share, Ordering::AcqRel) == share {
            MiMalloc.dealloc(slab, SLAB);
            #[cfg(test)]
            tests::count_slabs(-1);
        }
    }
}

#[inline]
fn is_in_slab(block: *mut u8) -> bool {
    block.addr() & HALF_GRAIN != 0
}

/// What mimalloc is asked for, so that none of its blocks looks like a slab's.
#[inline]
fn whole_grains(layout: Layout) -> Option<Layout> {
    Some(layout.align_to(GRAIN).ok()?.pad_to_align())
}

#[inline(never)]
fn allocate_slowly(layout: Layout, fits_slab: bool) -> *mut u8 {
    let Some(padded) = whole_grains(layout) else { return ptr::null_mut() };
    let block = BUMP_ALLOCATOR.with(|bump| {
        (fits_slab && bump.is_on.get()).then(|| bump.allocate_in_new_slab(padded.size()))
    });
    // SAFETY: `GlobalAlloc`'s callers never ask for zero bytes.
    block.flatten().unwrap_or_else(|| unsafe { MiMalloc.alloc(padded) })
}

// SAFETY: a slab's blocks do not overlap, since `next` never falls below a live one's end. They
// are aligned to `HALF_GRAIN`, which is the most that a slab is asked for, and each holds a share
// of the count until it is freed.
// All other blocks are mimalloc's, and go back to it with the layout that they were made with.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let fits_slab = layout.size() <= LARGEST_BLOCK && layout.align() <= HALF_GRAIN;
        let block = fits_slab.then(|| {
            BUMP_ALLOCATOR.with(|bump| bump.allocate(layout.size().next_multiple_of(GRAIN)))
        });
        block.flatten().unwrap_or_else(|| allocate_slowly(layout, fits_slab))
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if is_in_slab(block) {
            // SAFETY: the caller does not use the block again.
            BUMP_ALLOCATOR.with(|bump| unsafe { bump.free(block) });
        } else if let Some(padded) = whole_grains(layout) {
            // SAFETY: mimalloc made the block with this layout.
            unsafe { MiMalloc.dealloc(block, padded) }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let Ok(wanted) = Layout::from_size_align(size, layout.align()) else {
            return ptr::null_mut();
        };
        // mimalloc would leave a block where it is until it has shrunk by half, and waste the rest.
        let shrinks = size < layout.size() - layout.size() / 8;
        if !is_in_slab(block) && !shrinks {
            let Some((old, new)) = whole_grains(layout).zip(whole_grains(wanted)) else {
                return ptr::null_mut();
            };
            // SAFETY: mimalloc made the block with the old layout, and keeps its alignment.
            return unsafe { MiMalloc.realloc(block, old, new.size()) };
        }
        if is_in_slab(block)
            && BUMP_ALLOCATOR.with(|bump| bump.resize_latest(block, layout.size(), size))
        {
            return block;
        }
        // SAFETY: both blocks are live and distinct, and hold at least the bytes that are copied.
        unsafe {
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    #[global_allocator]
    static ALLOCATOR: Allocator = Allocator;

    thread_local! {
        static LIVE_SLABS: Cell<isize> = const { Cell::new(0) };
    }

    /// The slabs that this thread has allocated, less those that it has freed.
    pub fn live_slabs() -> isize {
        LIVE_SLABS.get()
    }

    pub(super) fn count_slabs(change: isize) {
        LIVE_SLABS.set(LIVE_SLABS.get() + change);
    }

    struct Block(*mut u8, Layout, u8);

    // SAFETY: a block is plain memory with one owner.
    unsafe impl Send for Block {}

    impl Block {
        fn new(size: usize, align: usize, filler: u8) -> Self {
            let layout = Layout::from_size_align(size, align).unwrap();
            // SAFETY: the size is not zero, and only the block's own bytes are written.
            let start = unsafe {
                let start = Allocator.alloc(layout);
                start.write_bytes(filler, size);
                start
            };
            assert_eq!(start.addr() % align, 0);
            Self(start, layout, filler)
        }

        fn grow_check_and_free(self) {
            let Self(start, layout, filler) = self;
            // SAFETY: the block is live, and its first bytes survive growing.
            unsafe {
                let grown = Allocator.realloc(start, layout, layout.size() * 3);
                assert!(
                    std::slice::from_raw_parts(grown, layout.size())
                        .iter()
                        .all(|&byte| byte == filler)
                );
                Allocator.dealloc(
                    grown,
                    Layout::from_size_align(layout.size() * 3, layout.align()).unwrap(),
                );
            }
        }
    }

    #[test]
    fn blocks_keep_their_bytes_whenever_and_wherever_they_are_freed() {
        let make = |n: usize| Block::new(1 + n * 7 % 700, 1 << (n % 6), n as u8);
        let kept: Vec<_> = building_tree(|| {
            let (kept, short_lived): (Vec<_>, Vec<_>) =
                (0..20_000).map(make).partition(|block| block.2 % 50 == 0);
            short_lived.into_iter().for_each(Block::grow_check_and_free);
            kept
        });
        assert!(kept.iter().any(|block| is_in_slab(block.0)));
        let later: Vec<_> = building_tree(|| (0..20_000).map(make).collect());
        std::thread::spawn(|| kept.into_iter().chain(later).for_each(Block::grow_check_and_free))
            .join()
            .unwrap();
    }

    #[test]
    fn a_vector_that_shrinks_keeps_its_items_and_gives_up_its_block() {
        let mut items = Vec::with_capacity(10_000);
        items.extend(0..7_000_u32);
        let before = items.as_ptr();
        items.shrink_to_fit();
        assert_ne!(items.as_ptr(), before);
        assert!(items.into_iter().eq(0..7_000));
    }

    #[test]
    fn slabs_are_not_used_after_a_panic() {
        assert!(
            std::panic::catch_unwind(|| building_tree(|| panic!("the parser gave up"))).is_err()
        );
        for size in 1..100 {
            let block = Block::new(size, 1, 0);
            assert!(!is_in_slab(block.0));
            block.grow_check_and_free();
        }
    }
}
