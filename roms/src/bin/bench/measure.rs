//! Timing, in ticks of the 33.51 MHz bus.

use core::fmt::Write;

use nds_gx::hw::Hardware;
use nds_gx::prelude::*;
use nds_gx::rt::Output;
use nds_gx::system::Clock;

pub struct Bench {
    pub gpu: Hardware,
    pub clock: Clock,
}

impl Bench {
    pub fn new(ds: System) -> Self {
        Self {
            gpu: ds.gpu,
            clock: ds.clock,
        }
    }

    /// Reports the mean ticks of `calls` calls of `body`, loop included. `body` gets the call's
    /// number. Use 256 calls or more, and `core::hint::black_box` on inputs and results.
    pub fn measure(&mut self, name: &str, calls: u32, mut body: impl FnMut(&mut Hardware, u32)) {
        let ticks = self.time(|gpu| (0..calls).for_each(|call| body(gpu, call)));
        report(name, ticks, calls);
    }

    /// The ticks that `body` takes, from the start of a frame with an idle engine and empty
    /// polygon RAM. Matrices and other geometry state are as the caller left them.
    #[inline(never)]
    pub fn time(&mut self, body: impl FnOnce(&mut Hardware)) -> u32 {
        self.gpu.draw(|_| {});
        let start = self.clock.ticks();
        body(&mut self.gpu);
        self.clock.ticks().wrapping_sub(start)
    }
}

/// Reports `ticks / count`, to two places.
pub fn report(name: &str, ticks: u32, count: u32) {
    let hundredths = (u64::from(ticks) * 100 + u64::from(count / 2)) / u64::from(count);
    let (whole, fraction) = (hundredths / 100, hundredths % 100);
    writeln!(Output, "bench {name} {whole}.{fraction:02}").unwrap();
}
