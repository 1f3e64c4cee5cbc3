//! The count that the timers show, and where it arose.

use std::collections::HashMap;
use std::fmt::Write;

use crate::program::Program;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Event {
    /// Lines fetched into the data cache
    Data,
    /// Lines fetched into the instruction cache
    Code,
    /// Stores to main RAM that miss the data cache, and so queue for the bus
    Writes,
    /// Instructions run
    Instructions,
}

pub struct Meter {
    counted: Event,
    total: u32,
    /// Benchmarks read the clock in pairs, and measure what lies between.
    is_measuring: bool,
    measured: Measured,
    /// The instruction that is running, and the stack pointer before it.
    pub place: (u32, u32),
}

/// What was measured for one benchmark.
#[derive(Default)]
pub struct Measured {
    by_instruction: HashMap<u32, u64>,
    lowest_stack: Option<u32>,
}

impl Meter {
    pub fn new(counted: Event) -> Self {
        Self {
            counted,
            total: 0,
            is_measuring: false,
            measured: Measured::default(),
            place: (0, 0),
        }
    }

    #[inline]
    pub fn count(&mut self, event: Event) {
        if event != self.counted {
            return;
        }
        self.total = self.total.wrapping_add(1);
        if self.is_measuring {
            let ((instruction, stack), measured) = (self.place, &mut self.measured);
            *measured.by_instruction.entry(instruction).or_default() += 1;
            measured.lowest_stack = Some(measured.lowest_stack.unwrap_or(stack).min(stack));
        }
    }

    pub fn read_clock(&mut self) -> u32 {
        self.is_measuring ^= true;
        self.total
    }

    pub fn take_measured(&mut self) -> Measured {
        self.is_measuring = false;
        std::mem::take(&mut self.measured)
    }
}

impl Measured {
    /// The functions with at least a two-hundredth of the count, and how deep the stack went.
    pub fn explain(&self, program: &Program) -> String {
        let mut by_function = HashMap::<_, u64>::new();
        for (&address, count) in &self.by_instruction {
            *by_function.entry(program.function_at(address)).or_default() += count;
        }
        let total: u64 = by_function.values().sum();
        let mut functions: Vec<_> = by_function.into_iter().collect();
        functions.sort_by_key(|&(name, count)| (u64::MAX - count, name));

        let mut text = String::new();
        for (name, count) in functions.into_iter().filter(|it| 200 * it.1 >= total) {
            let share = 100.0 * count as f64 / total as f64;
            writeln!(text, "  {share:5.1}% {name}").expect("a string takes any text");
        }
        if let Some(stack) = self.lowest_stack {
            let memory = if stack < crate::bus::DTCM {
                "main RAM"
            } else {
                "DTCM"
            };
            text += &format!("  The stack reached {stack:#010x}, in {memory}.\n");
        }
        text
    }
}
