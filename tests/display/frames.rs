//! What passes with each frame on a PC, as it does on the DS.

use nds_gx::gx::{DepthMode, Memory, Opcode, VramError};
use nds_gx::prelude::*;
use nds_gx::rt;

#[test]
fn vblanks_are_counted_from_each_start() {
    for frames in [3, 1] {
        let mut ds = System::simulated();
        (0..frames).for_each(|_| ds.gpu.draw(|_| {}));
        assert_eq!(rt::vblank_count(), frames);
    }
}

#[test]
fn a_window_takes_28_kib() {
    let gpu = &mut System::simulated().gpu;
    let words = vec![1; 14 << 10];
    assert_eq!(gpu.write_vram(Memory::Texture, 0, &words), Ok(7 << 10));
    assert_eq!(gpu.write_vram(Memory::Palette, 0, &words), Ok(0));
    gpu.load(Memory::Texture, 0, &words).unwrap();
    assert_eq!(rt::vblank_count(), 2);
}

#[test]
fn the_engine_passes_on_what_the_reference_knows() {
    let gpu = &mut System::simulated().gpu;
    gpu.configure(&RenderSettings::DEFAULT.with_depth_mode(DepthMode::W));
    let corner = nds_gx::gx::Viewport::new(0, 0, 64, 48);
    gpu.draw(|frame| frame.labelled("corner", |frame| frame.set_viewport(corner)));
    assert_eq!(gpu.depth_mode(), DepthMode::W);
    assert_eq!(gpu.current_viewport(), Some(corner));
    assert_eq!(gpu.reference().last_frame().labels().len(), 1);
}

#[test]
fn a_load_that_never_finds_a_window_gives_up() {
    struct Closed;

    impl Sink for Closed {
        fn write(&mut self, _: Opcode, _: &[u32]) {}
    }

    impl Gpu for Closed {
        fn settings(&self) -> &RenderSettings {
            &RenderSettings::DEFAULT
        }
        fn set_settings(&mut self, _: &RenderSettings) {}
        fn wait_for_blanking(&mut self) {}
        fn write_vram(&mut self, _: Memory, _: u32, _: &[u32]) -> Result<usize, VramError> {
            Ok(0)
        }
        fn ram_count(&mut self) -> nds_gx::gx::RamCount {
            unreachable!()
        }
    }

    let (memory, offset) = (Memory::Palette, 8);
    let refusal = Closed.load(memory, offset, &[1]);
    assert_eq!(refusal, Err(VramError::NoWindow { memory, offset }));
}
