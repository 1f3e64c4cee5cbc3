//! The reference as a [`Gpu`].

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::{fmt, mem};

use super::diagnostics::Checker;
use super::geometry::{Event, Geometry};
use super::marks::Mark;
use super::readback::Results;
use super::vram::Vram;
use super::{Finding, Image, Location, Model, Polygon, Problem, StoredFrame, raster};
use crate::gx::pipeline::Dropped;
use crate::gx::{
    self, Command, DepthMode, DisplayList, Gpu, Memory, Note, Opcode, RamCount, Readback,
    RenderSettings, Sink, TranslucentOrder, Viewport, VramError,
};

/// The whole 3D engine in software.
///
/// Commands run at once and cost no pixels: a picture is made only by [`render`](Self::render).
/// Memory for textures and palettes is all mapped, and a blanking window never ends.
#[derive(Clone)]
pub struct Reference {
    model: Model,
    settings: RenderSettings,
    pub(super) vram: Vram,
    pub(super) geometry: Box<Geometry>,
    pub(super) results: Results,
    checker: Checker,
    /// The words of commands with several parameters that came too few or too many at a time.
    collected: heapless::Vec<u32, 32>,
    frame_count: u32,
    building: Box<StoredFrame>,
    last: Box<StoredFrame>,
}

impl Reference {
    /// An engine of the [console model](Model::Console), set up as this library sets up the
    /// hardware: default settings, a full viewport and identity matrices.
    pub fn new() -> Self {
        Self::with_model(Model::default())
    }

    /// Like [`new`](Self::new), for either model.
    pub fn with_model(model: Model) -> Self {
        let mut engine = Self::from_reset(model, &RenderSettings::DEFAULT);
        gx::reset(&mut engine);
        *engine.building = StoredFrame::new(&engine.geometry, &engine.settings);
        engine
    }

    /// An engine as it is at power-on, but for `settings`. Even the viewport is unset.
    pub fn from_reset(model: Model, settings: &RenderSettings) -> Self {
        let geometry = Box::new(Geometry::new());
        let frame = Box::new(StoredFrame::new(&geometry, settings));
        let mut engine = Self {
            model,
            settings: *settings,
            vram: Vram::default(),
            geometry,
            results: Results::default(),
            checker: Checker::default(),
            collected: heapless::Vec::new(),
            frame_count: 0,
            building: frame.clone(),
            last: frame,
        };
        engine.set_settings(settings);
        engine
    }

    /// Lets polygon and vertex RAM grow without end, to show what a scene would look like whole.
    /// No console does that. The stored counts stop at 65,535.
    pub fn lift_ram_limits(&mut self) {
        self.geometry.pipeline.unlimited = true;
    }

    /// The model whose pixels it draws.
    pub fn model(&self) -> Model {
        self.model
    }

    /// The number of frames handed over so far.
    pub fn frame_count(&self) -> u32 {
        self.frame_count
    }

    /// The frame that the latest SWAP_BUFFERS handed over; before the first, an empty one.
    pub fn last_frame(&self) -> &StoredFrame {
        &self.last
    }

    /// Draws the [last frame](Self::last_frame) with the textures that are in memory now.
    pub fn render(&self) -> Image {
        raster::render(&self.last, &self.vram, self.model, None)
    }

    /// What would go wrong on a console, in the order of the commands.
    ///
    /// Commands are checked as they come, in every frame. Texture reads and translucent overlaps
    /// show only in pixels, so this call renders the last frame to check that one for them.
    pub fn findings(&self) -> Vec<Finding> {
        let mut findings = self.checker.findings.clone();
        raster::render(&self.last, &self.vram, self.model, Some(&mut findings));
        findings.into_sorted()
    }

    /// Those [`findings`](Self::findings) that show in the commands, which takes no rendering.
    pub fn command_findings(&self) -> Vec<Finding> {
        self.checker.findings.clone().into_sorted()
    }

    /// Forgets what has been found in the commands so far.
    pub fn clear_findings(&mut self) {
        self.checker.findings = Default::default();
    }

    /// The contents of a memory, from its start to the last byte written. The rest is 0.
    pub fn vram(&self, memory: Memory) -> &[u8] {
        self.vram.bytes(memory)
    }

    pub(super) fn mark(&mut self, mark: Mark) {
        self.checker.mark(&mark);
        let frame = &mut *self.building;
        if frame.tape.full {
            return;
        }
        match &mark {
            Mark::Label(name) => frame.labels.begin(name, &frame.budget),
            Mark::EndLabel => frame.labels.end(&frame.budget),
            _ => {}
        }
        frame.marks.push((frame.budget.commands, mark));
    }

    /// Calls `list`, and lets `between` act before each command.
    pub(super) fn call_with(
        &mut self,
        list: DisplayList<'_>,
        mut between: impl FnMut(&mut Self, u64),
    ) {
        // A list may hold several frames, so its words are counted as they are reached.
        let mut counted = 1;
        for command in list.raw_commands() {
            between(self, self.building.budget.commands);
            let reached = command.word() + command.params().len().max(1);
            self.building.budget.fifo_words += (reached - counted) as u64;
            counted = reached;
            if let Some(opcode) = command.opcode() {
                self.accept(opcode, command.params(), true);
            }
        }
        self.building.budget.fifo_words += (list.word_count() - counted) as u64;
    }

    #[inline]
    fn location(&self, opcode: Opcode) -> Location {
        let command = self.building.budget.commands.try_into().unwrap_or(u32::MAX);
        Location {
            frame: self.frame_count,
            command,
            opcode,
        }
    }

    #[inline]
    fn accept(&mut self, opcode: Opcode, params: &[u32], complete: bool) {
        if self.collected.is_empty() && complete {
            self.execute(opcode, params);
        } else {
            self.accept_by_word(opcode, params);
        }
    }

    /// The hardware takes a word at a time, and all commands with several parameters collect
    /// theirs in one buffer.
    #[cold]
    fn accept_by_word(&mut self, opcode: Opcode, params: &[u32]) {
        self.checker
            .findings
            .report(self.location(opcode), Problem::ParameterCount);
        let count = opcode.param_count();
        if count == 0 && params.is_empty() {
            self.execute(opcode, &[]);
        }
        for &word in params {
            if count <= 1 {
                self.execute(opcode, &[word][..count]);
            } else if self.collected.push(word).is_ok() && self.collected.len() >= count {
                let words = mem::take(&mut self.collected);
                self.execute(opcode, &words[..count]);
            }
        }
    }

    /// The commands that make up most of any frame each get a copy of the code without its
    /// decisions.
    fn execute(&mut self, opcode: Opcode, params: &[u32]) {
        match opcode {
            Opcode::Vertex => self.run(Opcode::Vertex, params),
            Opcode::Normal => self.run(Opcode::Normal, params),
            Opcode::TexCoord => self.run(Opcode::TexCoord, params),

            _ => self.run(opcode, params),
        }
    }

    #[inline(always)]
    fn run(&mut self, opcode: Opcode, params: &[u32]) {
        let decoded = Command::decode(opcode, params);
        let command = match &decoded {
            None | Some(Command::Nop) => return,
            Some(command) => command,
        };
        let at = self.location(opcode);
        let (frame, geometry) = (&mut *self.building, &mut *self.geometry);
        frame.tape.record(opcode, params);
        frame.budget.count_command(opcode, geometry);

        self.checker.before(command, geometry, at);
        let event = geometry.execute(command);
        self.checker.after(command, &event, geometry, at);

        match event {
            Event::Vertex(fate) => {
                frame.budget.count_vertex(fate, geometry);
                self.results.ram_overflow |= fate == Some(Err(Dropped::Overflow));
                if let Some(Ok(facing)) = fate {
                    let (outline, attributes) =
                        (geometry.pipeline.stored(), geometry.pipeline.attributes());
                    frame.polygons.push(Polygon::new(
                        outline,
                        facing,
                        attributes,
                        geometry.texture,
                        geometry.depth_mode,
                        at,
                    ));
                }
            }
            Event::Test(result) => {
                self.results.record(result);
                if !frame.tape.full {
                    frame.tests.push(result);
                }
            }
            Event::Swap(depth_mode, order) => self.hand_over(depth_mode, order, at),
            Event::None | Event::StackError | Event::Direction(_) => {}
        }
    }

    fn hand_over(&mut self, depth_mode: DepthMode, order: TranslucentOrder, swap: Location) {
        if self.building.tape.full {
            self.checker.findings.report(swap, Problem::FrameTooLong);
        }
        let (clip_matrix, direction_matrix) = (self.clip_matrix(), self.direction_matrix());
        let mut frame = mem::replace(
            &mut *self.building,
            StoredFrame::new(&self.geometry, &self.settings),
        );
        frame.labels.end_all(&frame.budget);
        *self.last = StoredFrame {
            settings: self.settings,
            depth_mode,
            order,
            swap,
            clip_matrix,
            direction_matrix,
            stack_error: self.geometry.matrices.error,
            ram_overflow: self.results.ram_overflow,
            ..frame
        };
        self.frame_count = self.frame_count.saturating_add(1);
    }
}

impl Default for Reference {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reference")
            .field("model", &self.model)
            .field("frame_count", &self.frame_count)
            .finish_non_exhaustive()
    }
}

impl Sink for Reference {
    /// With the wrong number of parameters, this does what the hardware's ports do, and reports it.
    fn write(&mut self, opcode: Opcode, params: &[u32]) {
        self.building.budget.fifo_words += params.len().max(1) as u64;
        self.accept(opcode, params, params.len() == opcode.param_count());
    }

    fn call(&mut self, list: DisplayList<'_>) {
        self.call_with(list, |_, _| {});
    }

    fn current_viewport(&self) -> Option<Viewport> {
        self.geometry.viewport
    }

    fn depth_mode(&self) -> DepthMode {
        self.geometry.depth_mode
    }

    fn note(&mut self, note: Note<'_>) {
        if let Some(mark) = Mark::new(note, &self.geometry) {
            self.mark(mark);
        }
    }
}

impl Gpu for Reference {
    fn settings(&self) -> &RenderSettings {
        &self.settings
    }

    fn set_settings(&mut self, settings: &RenderSettings) {
        self.settings = *settings;
        self.geometry
            .pipeline
            .set_one_dot_depth(settings.one_dot_depth);
    }

    fn wait_for_blanking(&mut self) {}

    fn write_vram(
        &mut self,
        memory: Memory,
        offset: u32,
        words: &[u32],
    ) -> Result<usize, VramError> {
        memory.check_write(offset, words.len())?;
        let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        self.vram.write(memory, offset as usize, &bytes);
        Ok(words.len())
    }

    fn ram_count(&mut self) -> RamCount {
        self.geometry.pipeline.ram
    }
}
