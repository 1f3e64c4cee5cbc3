//! What DMA cannot see: the data cache, and the two memories inside the processor.

use core::ops::Range;

#[cfg(nds)]
const LINE_BYTES: usize = 32;
const CACHE_BYTES: usize = 4096;

/// Runs instructions for the system control coprocessor. Other machines have none.
macro_rules! cp15 {
    ($instruction:literal, $($operand:tt)*) => {
        #[cfg(nds)]
        // SAFETY: these instructions read a setting or write data back; no value changes.
        unsafe {
            core::arch::asm!($instruction, $($operand)*, options(nostack));
        }
    };
}

/// Makes main RAM hold what the processor has written to `bytes`.
#[cfg_attr(nds, instruction_set(arm::a32))]
#[inline]
pub(super) fn write_back(bytes: Range<usize>) {
    if bytes.len() < CACHE_BYTES {
        // Writing back up to three lines too many does no harm, and saves most of the branches.
        cp15!(
            "2:
             .rept 4
             mcr p15, 0, {line}, c7, c10, 1
             add {line}, {line}, #{LINE_BYTES}
             .endr
             cmp {line}, {end}
             blo 2b",
            line = inout(reg) bytes.start & !(LINE_BYTES - 1) => _,
            end = in(reg) bytes.end,
            LINE_BYTES = const LINE_BYTES
        );
    } else {
        // The cache has fewer lines than the range, so go through the cache: the top two bits
        // count its four ways. Draining first leaves room in the write buffer for each line.
        cp15!(
            "2: mcr p15, 0, {zero}, c7, c10, 4
             mcr p15, 0, {line}, c7, c10, 2
             adds {line}, {line}, #1 << 30
             bcc 2b
             subs {line}, {line}, #{LINE_BYTES}
             bcs 2b",
            line = inout(reg) CACHE_BYTES / 4 - LINE_BYTES => _,
            zero = in(reg) 0,
            LINE_BYTES = const LINE_BYTES
        );
    }
    cp15!("mcr p15, 0, {}, c7, c10, 4", in(reg) 0);
}

/// Whether any of `bytes` is in ITCM or DTCM, wherever the start-up code has put them.
#[cfg_attr(nds, instruction_set(arm::a32))]
#[cfg_attr(not(nds), expect(unused_mut))]
#[inline]
pub(super) fn touches_tcm(bytes: &Range<usize>) -> bool {
    let mut settings = [0, 0];
    cp15!("mrc p15, 0, {}, c9, c1, 0", inout(reg) settings[0]);
    cp15!("mrc p15, 0, {}, c9, c1, 1", inout(reg) settings[1]);
    settings.into_iter().any(|tcm| overlaps(tcm, bytes))
}

/// `tcm` is a region register: the base in bits 31:12, and in bits 5:1 an n for 512·2ⁿ bytes.
#[inline]
fn overlaps(tcm: u32, bytes: &Range<usize>) -> bool {
    let first = tcm & !0xFFF;
    let last = first | 512u32.unbounded_shl(tcm >> 1 & 0x1F).wrapping_sub(1);
    bytes.start <= last as usize && bytes.end > first as usize
}

#[cfg(test)]
mod tests {
    use super::overlaps;

    #[test]
    fn tcm_is_found_wherever_it_is() {
        for base in [0x02FF_8000, 0x02FF_4000, 0x0B00_0000] {
            let (dtcm, end) = (base as u32 | 5 << 1, base + 0x4000);
            assert!(!overlaps(dtcm, &(base - 8..base)));
            assert!(overlaps(dtcm, &(base - 8..base + 4)));
            assert!(overlaps(dtcm, &(end - 4..end + 8)));
            assert!(!overlaps(dtcm, &(end..end + 8)));
        }
        let mirrored_itcm = 16 << 1;
        assert!(overlaps(mirrored_itcm, &(0x01FF_FFFC..0x0200_0000)));
        assert!(!overlaps(mirrored_itcm, &(0x0200_0000..0x0200_0004)));
    }
}
