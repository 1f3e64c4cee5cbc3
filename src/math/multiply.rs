//! The ARM9's one-cycle products of a word and a halfword, which the compiler does not use.

macro_rules! products {
    ($($(#[$doc:meta])* $name:ident, $instruction:literal, $shift:literal;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        #[allow(unsafe_code)]
        pub(crate) fn $name(word: i32, halves: i32, plus: i32) -> i32 {
            #[cfg(all(nds, not(thumb)))]
            {
                let sum;
                // SAFETY: it only computes. It may set the Q flag, which nothing reads.
                unsafe {
                    core::arch::asm!(
                        concat!($instruction, " {}, {}, {}, {}"),
                        lateout(reg) sum, in(reg) word, in(reg) halves, in(reg) plus,
                        options(pure, nomem, nostack),
                    );
                }
                sum
            }
            #[cfg(not(all(nds, not(thumb))))]
            {
                let product = i64::from(word) * i64::from((halves >> $shift) as i16);
                ((product >> 16) as i32).wrapping_add(plus)
            }
        }
    )*};
}

products! {
    /// `word` times the low half of `halves`, less 16 bits, and then `plus`.
    times_low_half, "smlawb", 0;
    /// The same with the high half.
    times_high_half, "smlawt", 16;
}
