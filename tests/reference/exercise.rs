//! Turns any bytes into settings, video memory and commands, and checks what must always hold.
//!
//! The property tests and the fuzz target share this.

use nds_gx::gx::{DisplayList, Gpu, Memory, Opcode, RamCount, RenderSettings, Sink};
use nds_gx::reference::{Budget, Model, Reference};

/// Bytes that read as zeros once they run out.
struct Source<'a>(&'a [u8]);

impl Source<'_> {
    fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    fn word(&mut self) -> u32 {
        u32::from_le_bytes([(); 4].map(|()| self.byte()))
    }

    fn words(&mut self, count: usize) -> Vec<u32> {
        (0..count).map(|_| self.word()).collect()
    }

    /// Raw words throw nearly everything off the screen, so most parameters are kept moderate.
    fn moderate(&mut self, opcode: Opcode, index: usize) -> u32 {
        let on_diagonal = match opcode {
            Opcode::Load4x4 | Opcode::Multiply4x4 => index.is_multiple_of(5),
            Opcode::Load4x3 | Opcode::Multiply4x3 | Opcode::Multiply3x3 => index.is_multiple_of(4),
            Opcode::Scale => true,
            Opcode::Translate => false,
            Opcode::Viewport => return 0xBFFF_0000 ^ (self.word() & 0x1F1F_1F1F),
            Opcode::PolygonAttr => return self.word() | 0x10C0,
            Opcode::TextureParams => return self.word() & 0xFD2F_00FF,
            Opcode::PaletteBase | Opcode::PopMatrix => return u32::from(self.byte() & 1),
            _ if opcode.is_vertex() => {
                let [low, high] = [(); 2].map(|()| (i16::from(self.byte() as i8) * 40) as u16);
                return u32::from(low) | u32::from(high) << 16;
            }
            _ => return self.word(),
        };
        (i32::from(self.byte() as i8) * 12 + if on_diagonal { 4096 } else { 0 }) as u32
    }
}

fn step(gpu: &mut Reference, source: &mut Source) {
    let opcode = match usize::from(source.byte() % 64) {
        index if index < Opcode::ALL.len() => Opcode::ALL[index],
        index if index % 8 == 0 => Opcode::Color,
        _ => Opcode::Vertex,
    };
    let count = opcode.param_count();
    let params = match source.byte() {
        255 => {
            let (memory, offset) = (
                [Memory::Texture, Memory::Palette][count % 2],
                source.word() >> 13,
            );
            let refused = memory.check_write(offset, 8).is_err();
            return assert_eq!(
                gpu.write_vram(memory, offset, &source.words(8)).is_err(),
                refused
            );
        }
        254 => {
            let packed = source.words(12);
            let whole = (0..=12)
                .rev()
                .find_map(|len| DisplayList::from_packed(&packed[..len]).ok());
            return gpu.call(whole.expect("no words are a whole list"));
        }
        253 if opcode == Opcode::Translate => {
            let count = source.byte() % 40;
            source.words(count.into())
        }
        248.. => source.words(count),
        _ => (0..count)
            .map(|index| source.moderate(opcode, index))
            .collect(),
    };
    gpu.write(opcode, &params);
}

/// Returns the last frame's budget.
pub fn exercise(bytes: &[u8]) -> Budget {
    let mut source = Source(bytes);
    let model = [Model::Console, Model::MelonDs][usize::from(source.byte() % 2)];
    let writes = RenderSettings::DEFAULT
        .registers()
        .map(|(address, _)| (address, source.word()));
    let mut gpu = Reference::with_model(model);
    gpu.set_settings(&RenderSettings::from_registers(writes).unwrap());
    let texels = source.words(16).repeat(64);
    for memory in [Memory::Texture, Memory::Palette] {
        gpu.load(memory, 0, &texels).unwrap();
    }
    while !source.0.is_empty() {
        step(&mut gpu, &mut source);
    }
    gpu.write(Opcode::SwapBuffers, &[0]);

    let (frame, image) = (gpu.last_frame(), gpu.render());
    assert!(
        image
            .pixels()
            .iter()
            .all(|p| p.red | p.green | p.blue < 64 && p.alpha < 32)
    );
    assert!(gpu.findings().len() < 100, "findings must stay bounded");
    check_budget(frame.budget(), frame.polygons().len());

    // A list left open across a swap is the one state that a saved scene lacks.
    let first = frame
        .raw_commands()
        .find(|&(opcode, _)| opcode == Opcode::Begin || opcode.is_vertex());
    if first.is_none_or(|(opcode, _)| opcode == Opcode::Begin) {
        let again = gpu.to_scene().unwrap().play(model);
        assert_eq!(again.last_frame().polygons(), frame.polygons());
        assert_eq!(again.last_frame().tests(), frame.tests());
        assert_eq!(again.last_frame().stack_error(), frame.stack_error());
        assert_eq!(again.render(), image);
    }
    frame.budget()
}

fn check_budget(budget: Budget, stored: usize) {
    let dropped = budget.dropped_by_facing
        + budget.dropped_by_clipping
        + budget.dropped_as_dots
        + budget.dropped_by_overflow;
    assert_eq!(budget.polygons_sent, dropped + stored as u64);
    assert_eq!(usize::from(budget.stored.polygons), stored);
    assert!(budget.stored.polygons <= RamCount::CAPACITY.polygons);
    assert!(budget.stored.vertices <= RamCount::CAPACITY.vertices);
}
