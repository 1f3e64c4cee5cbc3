//! Parting objects in space, which is how both hierarchies are built.

/// Writes the method `split` for a type with the methods `key(position, axis)` and `swap(a, b)`.
/// It is a macro because a `const fn` cannot call a trait's methods.
macro_rules! median_split {
    () => {
        /// Reorders the objects at `first..=last`, so that a plane parts them at `target`.
        const fn split(&mut self, first: usize, last: usize, target: usize) {
            self.select(first, last, target, self.widest_axis(first, last));
        }

        /// The axis along which the centres of the objects at `first..=last` are most spread out.
        const fn widest_axis(&self, first: usize, last: usize) -> usize {
            let (mut widest, mut widest_spread) = (0, 0);
            let mut axis = 0;
            while axis < 3 {
                let (mut low, mut high) = (i32::MAX, i32::MIN);
                let mut position = first;
                while position <= last {
                    let key = self.key(position, axis);
                    low = if key < low { key } else { low };
                    high = if key > high { key } else { high };
                    position += 1;
                }
                if high.abs_diff(low) > widest_spread {
                    (widest, widest_spread) = (axis, high.abs_diff(low));
                }
                axis += 1;
            }
            widest
        }

        /// Quickselect: afterwards, no key before `target` is above any from `target` on.
        const fn select(&mut self, mut first: usize, mut last: usize, target: usize, axis: usize) {
            let mut random = target as u32;
            while first < last {
                // Maps are laid out in rows, which any fixed choice of pivot can fall in step with.
                random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                let pivot = first + (((random >> 16) as usize * (last - first + 1)) >> 16);
                self.swap(first, pivot);
                let split = self.partition(first, last, axis);
                if target <= split {
                    last = split;
                } else {
                    first = split + 1;
                }
            }
        }

        /// Hoare's partition about the first key. Gives the lower part's end, which is below `high`.
        const fn partition(&mut self, mut low: usize, mut high: usize, axis: usize) -> usize {
            let pivot = self.key(low, axis);
            loop {
                while self.key(low, axis) < pivot {
                    low += 1;
                }
                while self.key(high, axis) > pivot {
                    high -= 1;
                }
                if low >= high {
                    return high;
                }
                self.swap(low, high);
                low += 1;
                high -= 1;
            }
        }
    };
}
pub(super) use median_split;
