//! Holding interrupts off.

use super::registers::IME;

/// Interrupts are off while this lives.
pub(crate) struct InterruptMask {
    previous: u32,
}

impl InterruptMask {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        let previous = IME.read();
        // SAFETY: holding interrupts back breaks nothing.
        unsafe { IME.write(0) };
        barrier();
        Self { previous }
    }
}

impl Drop for InterruptMask {
    #[inline(always)]
    fn drop(&mut self) {
        barrier();
        // SAFETY: this restores the state from before the mask.
        unsafe { IME.write(self.previous) };
    }
}

/// Runs `work` with interrupts off. Those requested meanwhile are taken afterwards.
#[doc(alias = "enterCriticalSection")]
#[inline(always)]
pub fn without_interrupts<R>(work: impl FnOnce() -> R) -> R {
    let _mask = InterruptMask::new();
    work()
}

/// Keeps memory accesses on their side of this point. On this target `compiler_fence` is a call.
#[inline(always)]
fn barrier() {
    #[cfg(nds)]
    // SAFETY: there is no instruction.
    unsafe {
        core::arch::asm!("", options(nostack, preserves_flags));
    }
}
