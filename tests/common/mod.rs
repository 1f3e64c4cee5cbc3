//! Helpers that every package's tests share.

// Each test binary uses its own part of this.
#![allow(dead_code)]

use std::io::Write;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// The path of `relative` in the `shared` folder beside the checkout.
///
/// Without the folder, this says that the test was skipped, or fails it when `CI` is set.
pub fn shared(relative: &str) -> Option<PathBuf> {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .find(|folder| {
            folder.join("tests/common/mod.rs").is_file() && folder.join("build.rs").is_file()
        })
        .expect("tests run in the checkout");
    let path = checkout.join("../shared").join(relative);
    if path.exists() {
        return Some(path);
    }
    let thread = std::thread::current();
    let test = thread.name().unwrap_or("a test");
    let message = format!("{test} skipped: ../shared/{relative} is absent");
    assert!(std::env::var_os("CI").is_none(), "{message}, and CI is set");
    // `eprintln!` would be captured, and a passing test's output is never shown.
    writeln!(std::io::stderr(), "{message}").expect("stderr is writable");
    None
}

/// A seeded random number generator (SplitMix64).
pub struct Rng(u64);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn u64(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    pub fn u32(&mut self) -> u32 {
        self.u64() as u32
    }

    /// A value in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.u64() % bound as u64) as usize
    }

    pub fn range(&mut self, range: RangeInclusive<i32>) -> i32 {
        let (low, high) = (i64::from(*range.start()), i64::from(*range.end()));
        (low + (self.u64() % (high - low + 1) as u64) as i64) as i32
    }

    /// A value in `low..high`.
    pub fn float(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// True once in `n` times.
    pub fn one_in(&mut self, n: usize) -> bool {
        self.below(n) == 0
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}
