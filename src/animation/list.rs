//! A short list that costs nothing to make.

#![allow(unsafe_code)]

use core::fmt;
use core::mem::MaybeUninit;
use core::ops::Deref;

/// Up to `N` items. In a struct of several `heapless::Vec`s, the compiler clears and copies their
/// unused room, which takes longer than all the rest of making a pose.
#[derive(Clone)]
pub(super) struct List<T: Copy, const N: usize> {
    /// So many of `items` have been written.
    len: usize,
    items: MaybeUninit<[T; N]>,
}

impl<T: Copy, const N: usize> List<T, N> {
    #[inline(always)]
    pub fn new() -> Self {
        // A struct literal would become a constant, which is copied whole.
        let mut list = MaybeUninit::<Self>::uninit();
        // SAFETY: `len` is the one field that needs a value.
        unsafe {
            (&raw mut (*list.as_mut_ptr()).len).write(0);
            list.assume_init()
        }
    }

    /// Gives `item` back if the list is full.
    #[inline(always)]
    pub fn push(&mut self, item: T) -> Result<(), T> {
        if self.len >= N {
            return Err(item);
        }
        // SAFETY: the index is within the array.
        unsafe {
            self.items
                .as_mut_ptr()
                .cast::<T>()
                .add(self.len)
                .write(item)
        };
        self.len += 1;
        Ok(())
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }
}

impl<T: Copy, const N: usize> Deref for List<T, N> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: only `push` raises `len`, after it has written the item.
        unsafe { core::slice::from_raw_parts(self.items.as_ptr().cast(), self.len) }
    }
}

impl<T: Copy + fmt::Debug, const N: usize> fmt::Debug for List<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(f)
    }
}
