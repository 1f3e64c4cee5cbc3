//! One of the ARM946E-S's caches: four ways of 32-byte lines, replaced at random.

const LINE_BYTES: u32 = 32;
const WAYS: usize = 4;

pub struct Cache {
    /// The number of the line that each way of each set holds. Line 0 is never cached.
    sets: Vec<[u32; WAYS]>,
    random: u32,
}

impl Cache {
    pub fn new(bytes: u32) -> Self {
        Self {
            sets: vec![[0; WAYS]; (bytes / LINE_BYTES) as usize / WAYS],
            random: 1,
        }
    }

    pub fn holds(&self, address: u32) -> bool {
        self.sets[self.set_of(address)].contains(&(address / LINE_BYTES))
    }

    /// Reads from `address`, and says whether its line had to be fetched. A write never fetches.
    pub fn read_misses(&mut self, address: u32) -> bool {
        let misses = !self.holds(address);
        if misses {
            self.random = self
                .random
                .wrapping_mul(1_664_525)
                .wrapping_add(1_013_904_223);
            let set = self.set_of(address);
            self.sets[set][(self.random >> 30) as usize] = address / LINE_BYTES;
        }
        misses
    }

    fn set_of(&self, address: u32) -> usize {
        (address / LINE_BYTES) as usize & (self.sets.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::Cache;

    fn misses(cache: &mut Cache, offsets: impl Iterator<Item = u32>) -> usize {
        offsets
            .filter(|at| cache.read_misses(0x0200_0000 + at))
            .count()
    }

    #[test]
    fn a_scan_misses_each_line_once_and_what_fits_stays() {
        let mut cache = Cache::new(4096);
        assert_eq!(misses(&mut cache, (0..24_576).step_by(4)), 768);
        misses(&mut cache, (0..4096).step_by(32).cycle().take(128 * 100));
        assert_eq!(misses(&mut cache, 0..4096), 0);
    }

    #[test]
    fn lines_a_kibibyte_apart_share_four_ways() {
        let mut cache = Cache::new(4096);
        let mut in_turn = |lines: u32| misses(&mut cache, (0..1000).map(|n| n % lines * 1024));
        assert!(in_turn(4) < 30);
        assert!(in_turn(5) > 200);
    }
}
