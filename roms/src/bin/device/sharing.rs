//! The heap and critical sections: the library's with the feature `heap`, and else the program's own.

extern crate alloc;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::hint::black_box;

use nds_gx::hw::registers::IME;
use nds_gx::prelude::*;
#[cfg(feature = "heap")]
use nds_gx::rt;

pub fn critical_sections(_: &mut System) {
    critical_section::with(|_| {
        critical_section::with(|_| assert_eq!(IME.read(), 0));
        assert_eq!(IME.read(), 0);
    });
    assert_eq!(IME.read(), 1);
    nds_gx::hw::without_interrupts(|| {
        critical_section::with(|_| {});
        assert_eq!(IME.read(), 0);
    });
    #[cfg(not(feature = "heap"))]
    assert_eq!(own::SECTIONS.load(portable_atomic::Ordering::Relaxed), 3);
}

pub fn allocation(_: &mut System) {
    #[repr(align(256))]
    struct Aligned(u8);
    let aligned = black_box(Box::new(Aligned(7)));
    assert_eq!(((&raw const *aligned).addr() % 256, aligned.0), (0, 7));
    assert_eq!(black_box(Vec::from_iter(1..=100)).iter().sum::<u32>(), 5050);
    drop(aligned);
    #[cfg(feature = "heap")]
    whole_heap();
}

#[cfg(feature = "heap")]
fn whole_heap() {
    let payload = Vec::from(rt::payload());
    // A handler allocates in the middle of the program's own calls.
    rt::set_handler(
        rt::Interrupt::HBlank,
        Some(|| drop(black_box(Box::new([9u8; 40])))),
    );
    let mut lists: [Vec<u16>; 37] = core::array::from_fn(|_| Vec::new());
    for turn in 0..3000usize {
        let list = &mut lists[turn * turn % 37];
        assert!(list.iter().copied().eq(0..list.len() as u16));
        *list = Vec::from_iter(0..(turn * 7 % 90) as u16);
    }
    rt::set_handler(rt::Interrupt::HBlank, None);
    drop(lists);
    assert_eq!(rt::heap_usage().used, 4 * payload.len());

    // Nothing is left in pieces, and filling the heap spoils neither the payload nor the stack.
    let mut all = Vec::<u32>::new();
    while all.try_reserve_exact(1024).is_ok() {
        all.extend([!0; 1024]);
    }
    assert!(rt::heap_usage().size - 4 * all.len() < 8192);
    assert!(all.as_ptr_range().end.addr() <= 0x0238_0000);
    assert_eq!(payload, rt::payload());
}

pub fn out_of_memory(_: &mut System) {
    black_box(Vec::<u8>::with_capacity(5_000_000));
}

#[cfg(not(feature = "heap"))]
mod own {
    use core::alloc::{GlobalAlloc, Layout};

    use nds_gx::hw::registers::IME;
    use portable_atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

    pub static SECTIONS: AtomicU32 = AtomicU32::new(0);

    struct Own;
    critical_section::set_impl!(Own);

    // SAFETY: there is one core, and interrupts are off in between.
    unsafe impl critical_section::Impl for Own {
        unsafe fn acquire() -> u32 {
            let before = IME.read();
            // SAFETY: holding interrupts back breaks nothing.
            unsafe { IME.write(0) };
            SECTIONS.add(1, Relaxed);
            before
        }

        unsafe fn release(before: u32) {
            // SAFETY: this restores the earlier state.
            unsafe { IME.write(before) };
        }
    }

    #[global_allocator]
    static ALLOCATOR: Own = Own;

    // SAFETY: each block is a new 1 KiB of main RAM that the program does not reach.
    unsafe impl GlobalAlloc for Own {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            static NEXT: AtomicUsize = AtomicUsize::new(0x0230_0000);
            match layout.size().max(layout.align()) {
                ..=1024 => core::ptr::with_exposed_provenance_mut(NEXT.fetch_add(1024, Relaxed)),
                _ => core::ptr::null_mut(),
            }
        }

        unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
    }
}
