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
    const DIV_32_BY_32: u32 = 0;
    const DIV_64_BY_32: u32 = 1;
    const DIV_64_BY_64: u32 = 2;
    const SQRT_64: u32 = 1;

    #[repr(C)]
    struct Units {
        div_control: RW<u32>,
        _gap: [u32; 3],
        numerator: [WO<u32>; 2],
        denominator: [WO<u32>; 2],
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

    /// Sets the mode, writes the operands and waits for the result.
    #[inline(always)]
    fn compute<const N: usize>(control: &RW<u32>, mode: u32, operands: [(&WO<u32>, u32); N]) {
        // SAFETY: these registers only start a calculation; they reach no memory.
        unsafe {
            control.write(mode);
            for (register, value) in operands {
                register.write(value);
            }
        }
        while control.read() & BUSY != 0 {}
    }

    #[inline(always)]
    fn quotient() -> i64 {
        let [low, high] = &units().quotient;
        i64::from(low.read()) | i64::from(high.read()) << 32
    }

    #[inline(always)]
    pub fn div32(numerator: i32, denominator: i32) -> i32 {
        let units = units();
        let operands = [
            (&units.numerator[0], numerator as u32),
            (&units.denominator[0], denominator as u32),
        ];
        compute(&units.div_control, DIV_32_BY_32, operands);
        units.quotient[0].read() as i32
    }

    #[inline(always)]
    pub fn div64_32(numerator: i64, denominator: i32) -> i64 {
        let units = units();
        let operands = [
            (&units.numerator[0], numerator as u32),
            (&units.numerator[1], (numerator >> 32) as u32),
            (&units.denominator[0], denominator as u32),
        ];
        compute(&units.div_control, DIV_64_BY_32, operands);
        quotient()
    }

    #[inline(always)]
    pub fn div64(numerator: i64, denominator: i64) -> i64 {
        let units = units();
        let operands = [
            (&units.numerator[0], numerator as u32),
            (&units.numerator[1], (numerator >> 32) as u32),
            (&units.denominator[0], denominator as u32),
            (&units.denominator[1], (denominator >> 32) as u32),
        ];
        compute(&units.div_control, DIV_64_BY_64, operands);
        quotient()
    }

    #[inline(always)]
    pub fn sqrt64(value: u64) -> u32 {
        let units = units();
        let operands = [
            (&units.radicand[0], value as u32),
            (&units.radicand[1], (value >> 32) as u32),
        ];
        compute(&units.sqrt_control, SQRT_64, operands);
        units.root.read()
    }
}
