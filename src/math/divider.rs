//! Division and square roots: the ARM9's arithmetic units on the DS, plain Rust elsewhere.
//!
//! The units keep their operands in registers, so an interrupt handler that divides must save
//! and restore them. This library's handlers do not divide.

#[cfg(nds)]
use hardware as backend;
#[cfg(not(nds))]
use portable as backend;

/// The quotient, rounded towards zero. `denominator` must not be 0.
#[inline(always)]
pub(crate) fn div32(numerator: i32, denominator: i32) -> i32 {
    debug_assert!(denominator != 0);
    backend::div32(numerator, denominator)
}

/// The quotient, rounded towards zero. `denominator` must not be 0.
#[inline(always)]
pub(crate) fn div64_32(numerator: i64, denominator: i32) -> i64 {
    debug_assert!(denominator != 0);
    backend::div64_32(numerator, denominator)
}

/// The quotient, rounded towards zero. `denominator` must not be 0.
#[inline(always)]
pub(crate) fn div64(numerator: i64, denominator: i64) -> i64 {
    debug_assert!(denominator != 0);
    backend::div64(numerator, denominator)
}

/// The low 32 bits of [`div64_32`]. It is faster, and more so if `numerator` fits 32 bits.
#[inline(always)]
pub(crate) fn div64_32_low(numerator: i64, denominator: i32) -> i32 {
    debug_assert!(denominator != 0);
    backend::div64_32_low(numerator, denominator)
}

/// The square root, rounded down.
#[inline(always)]
pub(crate) fn sqrt64(value: u64) -> u32 {
    backend::sqrt64(value)
}

#[cfg(not(nds))]
mod portable {
    pub fn div32(numerator: i32, denominator: i32) -> i32 {
        numerator.wrapping_div(denominator)
    }

    pub fn div64_32(numerator: i64, denominator: i32) -> i64 {
        div64(numerator, denominator.into())
    }

    pub fn div64_32_low(numerator: i64, denominator: i32) -> i32 {
        div64_32(numerator, denominator) as i32
    }

    pub fn div64(numerator: i64, denominator: i64) -> i64 {
        numerator.wrapping_div(denominator)
    }

    pub fn sqrt64(value: u64) -> u32 {
        value.isqrt() as u32
    }
}

#[cfg(nds)]
#[allow(unsafe_code)]
mod hardware {
    use volatile_register::{RO, RW, WO};

    const BUSY: u32 = 1 << 15;
    const MODE: u32 = 3;
    const DIV_32_BY_32: u32 = 0;
    const DIV_64_BY_32: u32 = 1;
    const DIV_64_BY_64: u32 = 2;
    const SQRT_64: u32 = 1;

    #[repr(C)]
    struct Units {
        div_control: RW<u32>,
        _gap: [u32; 3],
        numerator: [WO<u32>; 2],
        _denominator: [WO<u32>; 2],
        quotient: [RO<u32>; 2],
        _remainder: [u32; 2],
        sqrt_control: RW<u32>,
        root: RO<u32>,
        radicand: [WO<u32>; 2],
    }

    #[inline(always)]
    fn units() -> &'static Units {
        // SAFETY: DIVCNT and the registers after it are always mapped on the ARM9.
        unsafe { &*(0x0400_0280 as *const Units) }
    }

    /// Starts a calculation and waits for it.
    #[inline(always)]
    fn compute(control: &RW<u32>, mode: u32, write_operands: impl FnOnce()) {
        // SAFETY: these registers only start a calculation; they reach no memory.
        unsafe { control.write(mode) };
        write_operands();
        while control.read() & BUSY != 0 {}
    }

    /// Stores to registers in a row with one instruction: the bus charges most for the first.
    macro_rules! store {
        ($first:expr, $list:literal, $($register:tt = $value:expr),+) => {
            // SAFETY: as in `compute`; each use names as many registers as lie in a row there.
            unsafe {
                core::arch::asm!(
                    concat!("stmia {}!, {{", $list, "}}"),
                    inout(reg) &raw const $first => _,
                    $(in($register) $value as u32,)+
                    options(nostack, preserves_flags),
                )
            }
        };
    }

    #[inline(always)]
    pub fn div32(numerator: i32, denominator: i32) -> i32 {
        divide(DIV_32_BY_32, numerator.into(), denominator) as i32
    }

    #[inline(always)]
    pub fn div64_32(numerator: i64, denominator: i32) -> i64 {
        with_high_word(divide(DIV_64_BY_32, numerator, denominator))
    }

    #[inline(always)]
    pub fn div64_32_low(numerator: i64, denominator: i32) -> i32 {
        let units = units();
        // The divider starts in the mode that it had, which is usually right. Choosing and checking
        // the mode then take no time of their own. Writing it starts the division again.
        write_operands(numerator, denominator);
        let is_short = numerator == i64::from(numerator as i32);
        let mode = if is_short { DIV_32_BY_32 } else { DIV_64_BY_32 };
        if units.div_control.read() & MODE != mode {
            // SAFETY: as in `compute`.
            unsafe { units.div_control.write(mode) };
        }
        while units.div_control.read() & BUSY != 0 {}
        units.quotient[0].read() as i32
    }

    #[inline(always)]
    pub fn div64(numerator: i64, denominator: i64) -> i64 {
        let (units, n, d) = (units(), numerator, denominator);
        compute(&units.div_control, DIV_64_BY_64, || {
            store!(
                units.numerator,
                "r0-r3",
                "r0" = n,
                "r1" = n >> 32,
                "r2" = d,
                "r3" = d >> 32
            );
        });
        with_high_word(units.quotient[0].read())
    }

    #[inline(always)]
    pub fn sqrt64(value: u64) -> u32 {
        let units = units();
        compute(&units.sqrt_control, SQRT_64, || {
            store!(units.radicand, "r0, r1", "r0" = value, "r1" = value >> 32);
        });
        units.root.read()
    }

    /// The low word of the quotient.
    #[inline(always)]
    fn divide(mode: u32, numerator: i64, denominator: i32) -> u32 {
        compute(&units().div_control, mode, || {
            write_operands(numerator, denominator);
        });
        units().quotient[0].read()
    }

    #[inline(always)]
    fn write_operands(n: i64, d: i32) {
        store!(
            units().numerator,
            "r0-r2",
            "r0" = n,
            "r1" = n >> 32,
            "r2" = d
        );
    }

    #[inline(always)]
    fn with_high_word(low: u32) -> i64 {
        i64::from(low) | i64::from(units().quotient[1].read()) << 32
    }
}
