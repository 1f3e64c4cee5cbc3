//! Interrupt handlers.
//!
//! start.s acknowledges every interrupt and counts V-blanks. The dispatcher here is linked only
//! into programs that set a handler.

use crate::hw::sleep::INTERRUPTS;
use crate::hw::{registers as reg, without_interrupts};

/// A source of interrupts.
///
/// The geometry FIFO is not among them: its request cannot be acknowledged while the FIFO is
/// low, and DMA does the same job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, defmt::Format)]
#[non_exhaustive]
pub enum Interrupt {
    /// The start of line 192.
    VBlank,
    /// The end of each line's visible part.
    HBlank,
    /// The start of this line, which must be below 263.
    #[doc(alias = "IRQ_VCOUNT")]
    Line(u16),
    /// Timer 0 overflows. Set it up, with its request bit, through [`reg::TIMERS`].
    Timer0,
    /// Timer 1 overflows. Timers 2 and 3 belong to the system's clock.
    Timer1,
}

impl Interrupt {
    /// Its bit in IE and IF.
    const fn index(self) -> usize {
        match self {
            Self::VBlank => 0,
            Self::HBlank => 1,
            Self::Line(_) => 2,
            Self::Timer0 => 3,
            Self::Timer1 => 4,
        }
    }

    /// `DISPSTAT`, changed to request this interrupt. IE decides whether it is taken.
    const fn requested_in(self, dispstat: u16) -> u16 {
        match self {
            Self::HBlank => dispstat | 1 << 4,
            Self::Line(line) => {
                assert!(line < 263, "a frame has lines 0 to 262");
                dispstat & 0x7F | 1 << 5 | (line >> 8) << 7 | line << 8
            }
            _ => dispstat,
        }
    }
}

static mut HANDLERS: [Option<fn()>; 5] = [None; 5];

/// Has `handler` called on each `interrupt`, or stops that with `None`.
///
/// A handler runs on the program's stack with interrupts off. It may divide and take square
/// roots: a calculation that it interrupts is restored.
///
/// # Panics
///
/// If the line of [`Interrupt::Line`] does not exist.
#[doc(alias("irqSet", "irqEnable"))]
pub fn set_handler(interrupt: Interrupt, handler: Option<fn()>) {
    let bit = 1 << interrupt.index();
    // The wait for a frame depends on V-blank, handler or not.
    let enable = handler.is_some() || interrupt == Interrupt::VBlank;
    // SAFETY: interrupts are off, so nothing else is using the statics or these registers.
    without_interrupts(|| unsafe {
        HANDLERS[interrupt.index()] = handler;
        (&raw mut INTERRUPTS.dispatcher).write_volatile(Some(dispatch));
        reg::DISPSTAT.modify(|status| interrupt.requested_in(status));
        if reg::IE.read() & bit == 0 {
            reg::IF.write(bit);
        }
        reg::IE.modify(|mask| if enable { mask | bit } else { mask & !bit });
    });
}

extern "C" fn dispatch(requests: u32) {
    let (divide_mode, root_mode) = (reg::DIVCNT.read(), reg::SQRTCNT.read());
    let operands = [reg::DIV_NUMER, reg::DIV_DENOM, reg::SQRT_PARAM];
    let values = operands.map(|operand| operand.read());

    // SAFETY: `set_handler` writes the table only with interrupts off.
    let handlers = unsafe { HANDLERS };
    for (index, handler) in handlers.into_iter().enumerate() {
        if let Some(handler) = handler.filter(|_| requests & 1 << index != 0) {
            handler();
        }
    }

    // SAFETY: this restarts the calculations that the program had begun.
    unsafe {
        reg::DIVCNT.write(divide_mode);
        reg::SQRTCNT.write(root_mode);
        for (operand, value) in operands.into_iter().zip(values) {
            operand.write(value);
        }
    }
    // The program may already have seen that its result is ready.
    while (reg::DIVCNT.read() | reg::SQRTCNT.read()) & 1 << 15 != 0 {}
}
