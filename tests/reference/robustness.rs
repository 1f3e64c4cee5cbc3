//! No input makes the reference panic, hang or grow without bound.

use nds_gx::gx::{Commands, DisplayList, Gpu, Memory, Opcode, RenderSettings, Sink};
use nds_gx::reference::{Model, Problem, Reference, Scene};

use crate::common::Rng;
use crate::draw::swap;
use crate::exercise::exercise;
use crate::scenes::bundled;

#[test]
fn random_programs_keep_the_invariants() {
    let mut rng = Rng::new(1);
    let mut stored = 0;
    for _ in 0..400 {
        let bytes: Vec<u8> = (0..rng.below(4000)).map(|_| rng.u32() as u8).collect();
        stored += exercise(&bytes).stored.polygons;
    }
    assert!(
        stored > 500,
        "the programs must reach the rasteriser, but stored {stored} polygons"
    );
}

#[test]
fn scenes_with_extreme_parameters_and_registers_still_draw() {
    const EXTREMES: [u32; 8] = [
        0,
        1,
        0x7FFF_FFFF,
        0x8000_0000,
        u32::MAX,
        0x7FFF_8000,
        0x0100_0000,
        0x2008_0200,
    ];
    let mut rng = Rng::new(2);
    let mut stored = 0;
    for folder in bundled() {
        let scene = Scene::load(folder).unwrap();
        for odds in [10, 100, 1000] {
            let mut spoil = |word: u32, odds| {
                if rng.one_in(odds) {
                    rng.pick(&EXTREMES)
                } else {
                    word
                }
            };
            let writes = scene
                .settings()
                .registers()
                .map(|(address, value)| (address, spoil(value, 3)));
            let mut gpu = Reference::from_reset(
                Model::Console,
                &RenderSettings::from_registers(writes).unwrap(),
            );
            gpu.load(Memory::Texture, 0, &[spoil(0, 1); 512]).unwrap();
            for command in scene.commands().raw_commands() {
                let params: Vec<u32> = command
                    .params()
                    .iter()
                    .map(|&word| spoil(word, odds))
                    .collect();
                gpu.write(command.opcode().unwrap_or(Opcode::Nop), &params);
            }
            assert!(gpu.findings().len() < 100);
            stored += gpu.last_frame().polygons().len();
        }
    }
    assert!(stored > 5000, "only {stored} polygons were drawn");
}

#[test]
fn a_frame_that_never_ends_is_recorded_only_up_to_the_limit() {
    let mut words = [0; 33];
    words[0] = Opcode::Shininess.id().into();
    let tables = words.repeat(1024);
    let mut gpu = Reference::new();
    let calls = Scene::MAX_LIST_BYTES / (32 * 4 * 1024) + 1;
    for _ in 0..calls {
        gpu.call(DisplayList::from_packed(&tables).unwrap());
    }
    for _ in 0..1000 {
        gpu.vector_test(Default::default());
    }
    swap(&mut gpu);

    let frame = gpu.last_frame();
    assert_eq!(frame.budget().commands, calls as u64 * 1024 + 1001);
    assert!(frame.raw_commands().count() <= Scene::MAX_LIST_BYTES / (32 * 4));
    assert_eq!(frame.tests(), []);
    assert_eq!(gpu.findings()[0].problem, Problem::FrameTooLong);
    assert_eq!(gpu.to_scene(), None);
}
