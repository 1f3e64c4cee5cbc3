//! Sending commands and lists.
//!
//! A console needs a gap before each command, which a store of several words does not leave. So
//! such a store never holds the start of a second command.

use super::registers::{COMMAND_PORTS, GXFIFO};
use super::{Channel, Hardware, Transfer, not_unrolled, trace};
use crate::gx::{DepthMode, DisplayList, Gpu, Opcode, Sink, Viewport};

impl Sink for Hardware {
    #[inline(always)]
    fn write(&mut self, opcode: Opcode, params: &[u32]) {
        assert!(
            params.len() == opcode.param_count(),
            "wrong number of parameter words"
        );
        if opcode == Opcode::Nop {
            return;
        }
        if opcode == Opcode::Viewport {
            self.viewport = Some(Viewport::from_bits(params[0]));
        }
        let id = u32::from(opcode.id());
        trace::commands(&[id]);
        trace::commands(params);
        match *params {
            [] => write_port(opcode, 0),
            [a] => write_port(opcode, a),
            [a, b] => burst([id, a, b]),
            // Only the shininess table, which is long and rarely sent.
            _ if params.len() > 16 => {
                write_word(id);
                not_unrolled(params).iter().copied().for_each(write_word);
            }
            [a, b, c, ref rest @ ..] => {
                burst([id, a, b, c]);
                let (fours, rest) = rest.as_chunks::<4>();
                fours.iter().copied().for_each(burst);
                rest.iter().copied().for_each(write_word);
            }
        }
    }

    /// Sends `list` the faster way, and returns when all of it is in the FIFO.
    #[inline]
    fn call(&mut self, list: DisplayList<'_>) {
        self.call_during(list, || ());
    }

    /// Sends `list` by DMA on the [list channel](Hardware::set_list_channel) while `work` runs.
    /// The CPU sends it first instead if it is too short to gain from DMA, or if
    /// [`start_list`](Hardware::start_list) would refuse it.
    #[inline]
    fn call_during<R>(&mut self, list: DisplayList<'_>, work: impl FnOnce() -> R) -> R {
        trace::commands(list.packed());
        let _transfer = send_list(list.packed(), self.list_channel());
        work()
    }

    #[inline]
    fn current_viewport(&self) -> Option<Viewport> {
        self.viewport
    }

    #[inline]
    fn depth_mode(&self) -> DepthMode {
        self.settings().swap.depth_mode()
    }
}

/// Below this many words, setting DMA up takes longer than it saves.
const WORTH_DMA: usize = 32;

#[cfg_attr(nds, unsafe(link_section = ".itcm.nds_gx.send_list"))]
#[inline(never)]
fn send_list(words: &[u32], channel: Option<Channel>) -> Option<Transfer<'_>> {
    let channel = channel.filter(|_| words.len() >= WORTH_DMA);
    let transfer = channel.and_then(|channel| Transfer::start(words, channel).ok());
    if transfer.is_none() {
        write_packed(words);
    }
    transfer
}

#[inline(always)]
fn write_port(opcode: Opcode, word: u32) {
    let port = usize::from(opcode.id() - Opcode::MatrixMode.id());
    // SAFETY: commands only change the picture.
    unsafe { COMMAND_PORTS[port].write(word) };
}

#[inline(always)]
pub(super) fn write_word(word: u32) {
    // SAFETY: commands only change the picture.
    unsafe { GXFIFO[0].write(word) };
}

/// Stores three or four words with one instruction: the bus charges most for the first.
#[inline(always)]
fn burst<const N: usize>(words: [u32; N]) {
    match words[..] {
        // SAFETY: the FIFO answers at 16 addresses in a row.
        #[cfg(all(nds, not(thumb)))]
        [a, b, c] => unsafe {
            // This is a vertex. With its attributes in lower registers, one instruction loads all.
            core::arch::asm!(
                "stm {}, {{r7, r8, r10}}",
                in(reg) GXFIFO.address(),
                in("r7") a, in("r8") b, in("r10") c,
                options(nostack, preserves_flags),
            );
        },
        // SAFETY: as above.
        #[cfg(nds)]
        [a, b, c, d] => unsafe {
            core::arch::asm!(
                "stmia {}!, {{r0-r3}}",
                inout(reg) GXFIFO.address() => _,
                in("r0") a, in("r1") b, in("r2") c, in("r3") d,
                options(nostack, preserves_flags),
            );
        },
        _ => words.into_iter().for_each(write_word),
    }
}

/// Reads eight words at a time, and stores them one by one.
#[cfg_attr(nds, instruction_set(arm::a32))]
#[cfg_attr(nds, unsafe(link_section = ".itcm.nds_gx.write_packed"))]
#[inline(never)]
fn write_packed(words: &[u32]) {
    #[cfg(not(nds))]
    words.iter().copied().for_each(write_word);
    #[cfg(nds)]
    // SAFETY: this reads exactly `words`: eights, then four, two and one by the bits of the count.
    unsafe {
        core::arch::asm!(
            "subs r1, r1, #8",
            "blo 3f",
            "2: ldmia r0!, {{r3-r5, r7, r8, r10, r12, lr}}",
            ".irp word, r3, r4, r5, r7, r8, r10, r12, lr",
            "str \\word, [r2]",
            ".endr",
            "subs r1, r1, #8",
            "bhs 2b",
            "3: tst r1, #4",
            "ldmiane r0!, {{r3-r5, r12}}",
            ".irp word, r3, r4, r5, r12",
            "strne \\word, [r2]",
            ".endr",
            "movs r1, r1, lsl #31",
            "ldmiacs r0!, {{r3, r4}}",
            "ldrmi r5, [r0]",
            "strcs r3, [r2]",
            "strcs r4, [r2]",
            "strmi r5, [r2]",
            inout("r0") words.as_ptr() => _,
            inout("r1") words.len() => _,
            in("r2") GXFIFO.address(),
            out("r3") _, out("r4") _, out("r5") _, out("r7") _, out("r8") _,
            out("r10") _, out("r12") _, out("lr") _,
            options(nostack),
        );
    }
}
