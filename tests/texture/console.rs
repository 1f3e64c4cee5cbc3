//! An engine with a short blanking window, which fails a test for any corrupt frame.

use std::ops::Range;

use nds_gx::gx::{
    Gpu, Memory, Opcode, RamCount, RenderSettings, Sink, TextureBinding, TextureFormat,
    TextureParams, VramError,
};
use nds_gx::texture::{TextureData, texel_words};

pub struct Console {
    memories: [Vec<u32>; 2],
    /// The end of the mapped texture memory.
    pub mapped: u32,
    window_words: usize,
    words_left: usize,
    building: Vec<TextureParams>,
    /// The textures of the frame that the rasteriser is drawing, over and over.
    pub on_screen: Vec<TextureParams>,
    pub frames: u32,
    pub words_written: usize,
}

impl Console {
    pub fn new(window_bytes: u32) -> Self {
        Self {
            memories: [Memory::Texture, Memory::Palette]
                .map(|memory| vec![0; memory.size() as usize / 4]),
            mapped: Memory::Texture.size(),
            window_words: window_bytes as usize / 4,
            words_left: 0,
            building: Vec::new(),
            on_screen: Vec::new(),
            frames: 0,
            words_written: 0,
        }
    }

    /// Whether the hardware finds all of `data` through `binding`.
    pub fn holds(&self, binding: TextureBinding, data: TextureData) -> bool {
        let at = |memory: Memory, offset: u32, words: &[u32]| {
            self.memories[memory as usize][offset as usize / 4..].starts_with(words)
        };
        let [texels, descriptors] = ranges(binding.params);
        at(Memory::Texture, texels.start, data.texels())
            && at(Memory::Texture, descriptors.start, data.descriptors())
            && (data.format() == TextureFormat::Direct
                || at(
                    Memory::Palette,
                    binding.palette.offset(data.format()),
                    data.palette(),
                ))
    }
}

/// The bytes that the hardware reads for a texture's texels, and for its descriptors.
pub fn ranges(params: TextureParams) -> [Range<u32>; 2] {
    let start = params.address().offset();
    let bytes = 4 * texel_words(
        params.format(),
        params.width().texels(),
        params.height().texels(),
    ) as u32;
    if params.format() != TextureFormat::Compressed {
        return [start..start + bytes, 0..0];
    }
    let descriptors = match start..start + bytes / 3 * 2 {
        Range {
            end: ..=0x2_0000, ..
        } => 0x2_0000 + start / 2,
        Range {
            start: 0x4_0000..,
            end: ..=0x6_0000,
        } => 0x3_0000 + (start - 0x4_0000) / 2,
        outside => panic!("compressed texels at {outside:#x?} leave slots 0 and 2"),
    };
    [
        start..start + bytes / 3 * 2,
        descriptors..descriptors + bytes / 3,
    ]
}

impl Sink for Console {
    fn write(&mut self, opcode: Opcode, params: &[u32]) {
        match opcode {
            Opcode::TextureParams => self.building.push(TextureParams::from_bits(params[0])),
            Opcode::SwapBuffers => {
                self.on_screen = std::mem::take(&mut self.building);
                self.frames += 1;
            }
            _ => {}
        }
    }
}

impl Gpu for Console {
    fn settings(&self) -> &RenderSettings {
        &RenderSettings::DEFAULT
    }

    fn set_settings(&mut self, _: &RenderSettings) {}

    fn wait_for_blanking(&mut self) {
        self.words_left = self.window_words;
    }

    fn write_vram(
        &mut self,
        memory: Memory,
        offset: u32,
        words: &[u32],
    ) -> Result<usize, VramError> {
        memory.check_write(offset, words.len())?;
        let count = words.len().min(self.words_left);
        if memory == Memory::Texture {
            if offset + 4 * words.len() as u32 > self.mapped {
                return Err(VramError::Unmapped { memory, offset });
            }
            let end = offset + 4 * count as u32;
            for shown in self.on_screen.iter().flat_map(|&params| ranges(params)) {
                let overlap = shown.start.max(offset)..shown.end.min(end);
                assert!(
                    overlap.is_empty(),
                    "{overlap:#x?} is overwritten while on the screen"
                );
            }
        }
        self.memories[memory as usize][offset as usize / 4..][..count]
            .copy_from_slice(&words[..count]);
        self.words_left -= count;
        self.words_written += count;
        Ok(count)
    }

    fn ram_count(&mut self) -> RamCount {
        RamCount::from_bits(0)
    }
}
