//! Display lists by DMA, while the CPU does something else.

use core::{fmt, marker::PhantomData};

use super::registers::{DMA, DmaRegisters, GXFIFO};
use super::{cache, watchdog};

const ENABLED: u32 = 1 << 31;
/// Words, to a fixed address, once, in bursts whenever the FIFO is under half full.
const FEED_FIFO: u32 = ENABLED | 7 << 27 | 1 << 26 | 2 << 21;

/// One of the ARM9's DMA channels. A lower number wins the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the names are the numbers")]
pub enum Channel {
    Dma0,
    Dma1,
    Dma2,
    Dma3,
}

impl Channel {
    const ALL: [Self; 4] = [Self::Dma0, Self::Dma1, Self::Dma2, Self::Dma3];

    #[inline]
    fn is_active(self) -> bool {
        DMA[self as usize].control.read() & ENABLED != 0
    }
}

/// Sets a channel's source, destination and control with one store: the bus charges most for the
/// first word.
///
/// # Safety
///
/// The transfer that this starts must be sound.
#[inline(always)]
#[cfg_attr(not(nds), expect(unused_variables))]
unsafe fn write_all(registers: &DmaRegisters, [source, destination, control]: [u32; 3]) {
    #[cfg(nds)]
    // SAFETY: the three registers lie in a row, and the caller answers for what they do.
    unsafe {
        core::arch::asm!(
            "stmia {}!, {{r0-r2}}",
            inout(reg) core::ptr::from_ref(registers) => _,
            in("r0") source, in("r1") destination, in("r2") control,
            options(nostack, preserves_flags),
        );
    }
}

/// Why a list cannot go by DMA. Nothing has been sent; the CPU can send any list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DmaError {
    /// The list is in ITCM or DTCM, as one on the stack is. DMA cannot read those.
    InTcm,
    /// This channel is in use. A console can fault when another runs beside the FIFO's.
    ChannelActive(Channel),
}

impl fmt::Display for DmaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InTcm => f.write_str(
                "DMA cannot read a list in TCM or on the stack: keep it in a static, or send it \
                 with the CPU",
            ),
            Self::ChannelActive(channel) => write!(
                f,
                "DMA channel {} is active: wait for it, or send the list with the CPU",
                *channel as u8
            ),
        }
    }
}

impl core::error::Error for DmaError {}

/// A display list on its way to the FIFO. Dropping it waits until all of it has been sent.
///
/// It borrows the list and the [`Hardware`](super::Hardware), so the list cannot change under it
/// and no command can land in the middle:
///
/// ```no_run
/// # use nds_gx::{gx::{Commands, DisplayList}, hw::{Channel, DmaError, Hardware}};
/// # fn think() {}
/// fn draw(gpu: &mut Hardware, list: DisplayList) -> Result<(), DmaError> {
///     let transfer = gpu.start_list(list, Channel::Dma0)?;
///     think();
///     transfer.wait();
///     gpu.push_matrix();
///     Ok(())
/// }
/// ```
///
/// ```compile_fail,E0499
/// # use nds_gx::{gx::{Commands, DisplayList}, hw::{Channel, DmaError, Hardware}};
/// fn draw(gpu: &mut Hardware, list: DisplayList) -> Result<(), DmaError> {
///     let transfer = gpu.start_list(list, Channel::Dma0)?;
///     gpu.push_matrix();
///     transfer.wait();
///     Ok(())
/// }
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "dropping a transfer waits for it"]
pub struct Transfer<'a> {
    channel: Channel,
    borrows: PhantomData<&'a mut ()>,
}

impl<'a> Transfer<'a> {
    /// The caller ties `'a` to its hold on the FIFO.
    #[inline(always)]
    pub(super) fn start(words: &'a [u32], channel: Channel) -> Result<Self, DmaError> {
        if let Some(active) = Channel::ALL.into_iter().find(|other| other.is_active()) {
            return Err(DmaError::ChannelActive(active));
        }
        let bytes = words.as_ptr_range();
        let bytes = bytes.start.expose_provenance()..bytes.end.addr();
        // A count of 0 would mean two million words.
        if !words.is_empty() {
            if cache::touches_tcm(&bytes) {
                return Err(DmaError::InTcm);
            }
            cache::write_back(bytes.clone());
            let values = [
                bytes.start as u32,
                GXFIFO.address() as u32,
                FEED_FIFO | words.len() as u32,
            ];
            // SAFETY: the transfer reads `words`, and writes only to the FIFO. The count field
            // holds more words than main RAM does.
            unsafe { write_all(&DMA[channel as usize], values) };
        }
        Ok(Self {
            channel,
            borrows: PhantomData,
        })
    }

    /// Whether the last word has reached the FIFO.
    #[inline]
    pub fn is_done(&self) -> bool {
        !self.channel.is_active()
    }

    /// Waits until the last word has reached the FIFO.
    #[inline]
    pub fn wait(self) {}
}

impl Drop for Transfer<'_> {
    #[inline]
    fn drop(&mut self) {
        watchdog::wait_for(|| self.is_done().then_some(()));
    }
}
