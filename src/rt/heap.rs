//! The global allocator: all the main RAM that the program and its payload leave.
//!
//! It is a two-level segregated fit (TLSF), so each call takes a short, bounded time.

use core::alloc::{GlobalAlloc, Layout};
use core::ptr::{self, NonNull};

use rlsf::Tlsf;

use crate::hw::{mailbox, without_interrupts};

/// How full the heap is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, defmt::Format)]
#[non_exhaustive]
pub struct HeapUsage {
    /// The bytes of all live allocations. Each takes 8 to 23 more.
    pub used: usize,
    /// The size of the heap in bytes.
    pub size: usize,
}

/// How full the heap is. It needs the feature `heap`.
pub fn heap_usage() -> HeapUsage {
    with_heap(|heap| heap.usage)
}

struct Heap {
    /// Blocks of 16 bytes to 4 MiB, with 32 classes for each doubling.
    blocks: Tlsf<'static, u32, u32, 18, 32>,
    usage: HeapUsage,
}

fn with_heap<R>(work: impl FnOnce(&mut Heap) -> R) -> R {
    static mut HEAP: Heap = Heap {
        blocks: Tlsf::new(),
        usage: HeapUsage { used: 0, size: 0 },
    };
    without_interrupts(|| {
        let heap = &raw mut HEAP;
        // SAFETY: there is one core, interrupts are off, and `work` never allocates.
        let heap = unsafe { &mut *heap };
        if heap.usage.size == 0 {
            heap.take_free_memory();
        }
        work(heap)
    })
}

impl Heap {
    #[cold]
    fn take_free_memory(&mut self) {
        unsafe extern "C" {
            static __heap_end: u8;
        }
        let start = mailbox::payload().as_ptr_range().end.addr();
        let bytes = (&raw const __heap_end).addr().saturating_sub(start);
        let memory = ptr::slice_from_raw_parts_mut(ptr::with_exposed_provenance_mut(start), bytes);
        // SAFETY: link.x leaves this range to nothing else.
        let taken =
            NonNull::new(memory).and_then(|it| unsafe { self.blocks.insert_free_block_ptr(it) });
        self.usage.size = taken.map_or(0, usize::from);
    }
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: the blocks come from memory that is the heap's alone, and each has the layout asked for.
unsafe impl GlobalAlloc for Allocator {
    /// When this gives null, `Vec` and `Box` panic with the size, and `try_reserve` fails.
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let block = with_heap(|heap| {
            let block = heap.blocks.allocate(layout);
            block.inspect(|_| heap.usage.used += layout.size())
        });
        block.map_or(ptr::null_mut(), NonNull::as_ptr)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        with_heap(|heap| {
            heap.usage.used -= layout.size();
            // SAFETY: the caller had the block from this allocator, with this layout.
            unsafe {
                heap.blocks
                    .deallocate(NonNull::new_unchecked(block), layout.align())
            };
        });
    }

    /// Grows a block in place where it can, so that one `Vec` can fill most of the heap.
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let block = with_heap(|heap| {
            // SAFETY: as for `dealloc`; the caller also vouches for the new size.
            let block = unsafe {
                let grown = Layout::from_size_align_unchecked(size, layout.align());
                heap.blocks.reallocate(NonNull::new_unchecked(block), grown)
            };
            block.inspect(|_| heap.usage.used = heap.usage.used - layout.size() + size)
        });
        block.map_or(ptr::null_mut(), NonNull::as_ptr)
    }
}
