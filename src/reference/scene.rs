//! A frame with all that is needed to draw it again.

use alloc::vec::Vec;

use super::marks::Mark;
use super::{Model, Reference};
use crate::gx::{DisplayList, Memory, Opcode, Recorder, RenderSettings, Sink};

/// Captures leave out the zeros at the end of a memory. Up to a multiple of this many bytes they
/// count as uploaded, so that reading them is no finding.
const TRIMMED_BYTES: usize = 32;

/// Commands, settings and the contents of video memory: what a scene folder holds.
///
/// The commands run from the power-on state and may hold several frames. The scene's picture is
/// the frame that the last SWAP_BUFFERS hands over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scene {
    /// A checked display list, with its count.
    pub(super) words: Vec<u32>,
    pub(super) settings: RenderSettings,
    pub(super) texture: Vec<u8>,
    pub(super) palette: Vec<u8>,
    /// The last frame's notes, each with the number of commands before it.
    pub(super) marks: Vec<(u64, Mark)>,
}

impl Scene {
    /// The size of the longest display list that is read from a file or recorded of one frame:
    /// 16 MiB, four times the console's memory.
    pub const MAX_LIST_BYTES: usize = 16 << 20;

    /// A scene with nothing in video memory.
    pub fn new(commands: DisplayList<'_>, settings: &RenderSettings) -> Self {
        Self {
            words: commands.words().collect(),
            settings: *settings,
            texture: Vec::new(),
            palette: Vec::new(),
            marks: Vec::new(),
        }
    }

    /// The commands.
    pub fn commands(&self) -> DisplayList<'_> {
        DisplayList::trusted(&self.words[1..])
    }

    /// The render registers.
    pub fn settings(&self) -> &RenderSettings {
        &self.settings
    }

    /// The start of a memory. The rest is 0.
    pub fn vram(&self, memory: Memory) -> &[u8] {
        match memory {
            Memory::Texture => &self.texture,
            Memory::Palette => &self.palette,
        }
    }

    /// Runs the scene, and returns the engine to be rendered or examined.
    pub fn play(&self, model: Model) -> Reference {
        let mut engine = Reference::from_reset(model, &self.settings);
        for memory in [Memory::Texture, Memory::Palette] {
            let mut bytes = self.vram(memory).to_vec();
            bytes.resize(bytes.len().next_multiple_of(TRIMMED_BYTES), 0);
            engine.vram.write(memory, 0, &bytes);
        }
        if self.marks.is_empty() {
            engine.call(self.commands());
            return engine;
        }
        let commands = self.commands().raw_commands();
        let frames = commands
            .filter(|command| command.opcode() == Some(Opcode::SwapBuffers))
            .count();
        let mut marks = self.marks.iter().peekable();
        engine.call_with(self.commands(), |engine, command| {
            let is_last_frame = engine.frame_count() as usize + 1 == frames;
            while let Some((_, mark)) = marks.next_if(|(at, _)| is_last_frame && *at <= command) {
                engine.mark(mark.clone());
            }
        });
        engine
    }
}

impl Reference {
    /// The [last frame](Self::last_frame) as a scene of two frames: the first only restores the
    /// state that earlier commands had left.
    ///
    /// Returns `None` if the frame's commands exceed [`Scene::MAX_LIST_BYTES`].
    pub fn to_scene(&self) -> Option<Scene> {
        let frame = self.last_frame();
        let mut recorder = Recorder::new(Vec::new());
        frame.start.replay(&mut recorder);
        for (opcode, params) in frame.raw_commands() {
            recorder.write(opcode, params);
        }
        let fits = !frame.tape.full && recorder.word_count() <= Scene::MAX_LIST_BYTES / 4;
        Some(Scene {
            texture: self.vram(Memory::Texture).to_vec(),
            palette: self.vram(Memory::Palette).to_vec(),
            marks: frame.marks.clone(),
            ..Scene::new(recorder.list().ok().filter(|_| fits)?, &frame.settings)
        })
    }
}
