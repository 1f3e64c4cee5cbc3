//! Counting bus cycles.

use super::registers::{TIMERS, TimerRegisters};

/// Ticks in a second: a tick is one cycle of the bus, and two of the ARM9.
pub const TICKS_PER_SECOND: u32 = 33_513_982;
/// Ticks from one frame to the next: 263 lines of 2,130.
pub const TICKS_PER_FRAME: u32 = 560_190;

const RUNNING: u16 = 1 << 7;
const CASCADE: u16 = 1 << 2;

/// Two of the four 16-bit timers, chained to make 32 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum TimerPair {
    /// Timers 0 and 1.
    Low = 0,
    /// Timers 2 and 3. `System`'s clock runs on these.
    High = 2,
}

/// A count of ticks: cycles of the 33.51 MHz bus. It wraps after 128 seconds.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timer(TimerPair);

impl Timer {
    /// Starts `pair` from zero, whatever it was doing.
    #[doc(alias = "cpuStartTiming")]
    #[inline]
    pub fn start(pair: TimerPair) -> Self {
        let timer = Self(pair);
        let (low, high) = timer.halves();
        // SAFETY: a timer that requests no interrupt affects nothing but its own count.
        unsafe {
            for half in [low, high] {
                half.control.write(0);
                half.count.write(0);
            }
            high.control.write(RUNNING | CASCADE);
            low.control.write(RUNNING);
        }
        timer
    }

    /// A pair that has been started already.
    #[inline]
    pub const fn running(pair: TimerPair) -> Self {
        Self(pair)
    }

    /// Ticks since the start.
    #[doc(alias = "cpuGetTiming")]
    #[inline]
    pub fn ticks(self) -> u32 {
        let (low, high) = self.halves();
        loop {
            let (before, count) = (high.count.read(), low.count.read());
            if high.count.read() == before {
                return u32::from(before) << 16 | u32::from(count);
            }
        }
    }

    #[inline(always)]
    fn halves(&self) -> (&TimerRegisters, &TimerRegisters) {
        let first = self.0 as usize;
        (&TIMERS[first], &TIMERS[first + 1])
    }
}
