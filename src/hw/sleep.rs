//! Counting V-blanks, and sleeping until one. Both rely on this library's interrupt entry.

use core::arch::asm;

use super::registers as reg;

/// What the interrupt entry in rt/start.s reads and writes.
#[repr(C)]
pub(crate) struct Interrupts {
    vblanks: u32,
    pub dispatcher: Option<extern "C" fn(requests: u32)>,
}

#[unsafe(link_section = ".sbss.nds_gx.interrupts")]
pub(crate) static mut INTERRUPTS: Interrupts = Interrupts {
    vblanks: 0,
    dispatcher: None,
};

/// How many V-blanks have begun since start-up. It wraps after two years.
pub fn vblank_count() -> u32 {
    // SAFETY: a word is read in one step, so the interrupt cannot tear it.
    unsafe { (&raw const INTERRUPTS.vblanks).read_volatile() }
}

/// Sleeps until the next V-blank begins, or returns `false` at once if that would not wake it.
#[instruction_set(arm::a32)]
#[inline]
pub(super) fn until_vblank() -> bool {
    const MASKED: u32 = 0x80;
    let mode: u32;
    // SAFETY: this only reads the processor's state.
    unsafe { asm!("mrs {}, cpsr", out(reg) mode, options(nomem, nostack, preserves_flags)) };
    let requested = u32::from(reg::DISPSTAT.read()) >> 3;
    if requested & reg::IE.read() & reg::IME.read() & 1 == 0 || mode & MASKED != 0 {
        return false;
    }
    // SAFETY: this only reads the count and sleeps. Interrupts are masked from the check to the
    // sleep, which a request ends all the same, so that none can slip in between.
    unsafe {
        asm!(
            "ldr {start}, [{count}]",
            "2: orr {scratch}, {mode}, #{MASKED}",
            "msr cpsr_c, {scratch}",
            "ldr {scratch}, [{count}]",
            "subs {scratch}, {scratch}, {start}",
            "mcreq p15, 0, {scratch}, c7, c0, 4",
            "msr cpsr_c, {mode}",
            "beq 2b",
            count = in(reg) &raw const INTERRUPTS.vblanks,
            mode = in(reg) mode,
            start = out(reg) _,
            scratch = out(reg) _,
            MASKED = const MASKED,
        );
    }
    true
}

#[instruction_set(arm::a32)]
pub(crate) fn for_ever() -> ! {
    // SAFETY: with no source enabled, nothing runs again.
    unsafe {
        reg::IE.write(0);
        asm!("2: mcr p15, 0, {}, c7, c0, 4", "b 2b", in(reg) 0, options(noreturn));
    }
}
