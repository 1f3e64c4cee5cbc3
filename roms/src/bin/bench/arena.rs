//! Memory that the benchmarks use in turn: their large buffers would not fit side by side.

use core::mem::MaybeUninit;
use core::slice;

use portable_atomic::{AtomicBool, Ordering};

const LINES: usize = 1_680_000 / size_of::<Line>();

#[repr(align(32))]
struct Line(#[expect(dead_code, reason = "it only takes room")] [u8; 32]);

pub struct Arena<'a>(&'a mut [MaybeUninit<Line>]);

impl<'a> Arena<'a> {
    /// Lends all of the memory to `body`.
    pub fn with(body: impl FnOnce(Arena<'_>)) {
        static mut MEMORY: [MaybeUninit<Line>; LINES] = [const { MaybeUninit::uninit() }; _];
        static IS_LENT: AtomicBool = AtomicBool::new(false);
        assert!(!IS_LENT.swap(true, Ordering::Relaxed));
        // SAFETY: the flag shows that nothing else has it.
        let memory = unsafe { slice::from_raw_parts_mut((&raw mut MEMORY).cast(), LINES) };
        body(Arena(memory));
        IS_LENT.store(false, Ordering::Relaxed);
    }

    /// What is left, for a while.
    pub fn rest(&mut self) -> Arena<'_> {
        Arena(self.0)
    }

    /// Takes `count` copies of `value`, from the start of a cache line.
    pub fn take<T: Copy>(&mut self, count: usize, value: T) -> &'a mut [T] {
        const { assert!(align_of::<T>() <= align_of::<Line>()) };
        let lines = (count * size_of::<T>()).div_ceil(size_of::<Line>());
        let lines = self.0.split_off_mut(..lines).expect("the arena is full");
        let first = lines.as_mut_ptr().cast::<T>();
        // SAFETY: the lines are borrowed for `'a`, and are aligned and long enough. Each element
        // is written before the slice is made.
        unsafe {
            (0..count).for_each(|index| first.add(index).write(value));
            slice::from_raw_parts_mut(first, count)
        }
    }
}
