//! Where commands go.

use super::{DepthMode, DisplayList, Note, Opcode, Viewport};

/// Somewhere that geometry commands go: the hardware, a display list, or the reference.
///
/// Write to it through a [`Frame`](super::Frame), or with the typed methods of
/// [`Commands`](super::Commands).
pub trait Sink {
    /// Takes one command. `params` must have [`Opcode::param_count`] words.
    fn write(&mut self, opcode: Opcode, params: &[u32]);

    /// Takes every command of `list`.
    #[doc(alias = "glCallList")]
    fn call(&mut self, list: DisplayList<'_>) {
        for command in list.raw_commands() {
            if let Some(opcode) = command.opcode() {
                self.write(opcode, command.params());
            }
        }
    }

    /// Takes every command of `list`, and runs `work`: on the hardware, both at once.
    ///
    /// The sink is borrowed meanwhile, so `work` cannot mix commands into the list.
    fn call_during<R>(&mut self, list: DisplayList<'_>, work: impl FnOnce() -> R) -> R
    where
        Self: Sized,
    {
        self.call(list);
        work()
    }

    /// The viewport that was last set, if the sink knows it. An overlay puts it back.
    #[inline]
    fn current_viewport(&self) -> Option<Viewport> {
        None
    }

    /// The depth mode of the polygons that are sent now, which an overlay must suit.
    #[inline]
    fn depth_mode(&self) -> DepthMode {
        DepthMode::Z
    }

    /// Takes a remark about the commands. Only the reference listens, so on the DS it costs
    /// nothing. A sink that wraps another should pass it on.
    #[inline(always)]
    fn note(&mut self, _note: Note<'_>) {}
}
