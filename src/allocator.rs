//! The system's allocator, with a request for huge pages for large blocks.
//!
//! Many Linux systems give huge pages only to a program that asks. Without them, a large model spends
//! a third of its loading time on page faults and on misses in the cache of addresses.

use std::alloc::{GlobalAlloc, Layout, System};

use rustix::mm::{Advice, madvise};

/// Two huge pages, so that a block holds a whole one wherever it starts.
const LARGE_BLOCK: usize = 4 << 20;

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

// SAFETY: Each call is passed on to `System`, and its block is returned unchanged.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE_BLOCK && !block.is_null() {
        ask_for_huge_pages(block, size);
    }
    block
}

/// The advice covers every page that the block touches. That keeps its mapping in one piece, so that
/// it can still grow without being copied.
#[cold]
fn ask_for_huge_pages(block: *mut u8, size: usize) {
    let lead = block.addr() % rustix::param::page_size();
    // SAFETY: This advice changes no byte of memory, and no right to access it. A refusal does no harm.
    _ = unsafe { madvise(block.wrapping_sub(lead).cast(), lead + size, Advice::LinuxHugepage) };
}
