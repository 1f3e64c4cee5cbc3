//! Where commands go.

use super::{DisplayList, Opcode};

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
}
