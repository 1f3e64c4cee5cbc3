use std::collections::BTreeSet;

use nds_gx::gx::TextureFormat::{self, *};
use nds_gx::gx::{Gpu, Memory};
use nds_gx::texture::{LoadError, Texture, TextureData, Uploads, Vram};

use crate::common::Rng;
use crate::console::{Console, ranges};
use crate::{KIB, noise, texture};

const FORMATS: [TextureFormat; 7] = [
    A3I5, Palette4, Palette16, Palette256, Compressed, A5I3, Direct,
];

/// Checks that no two live ranges overlap, and that all other memory is free.
fn audit<const N: usize>(vram: &Vram<N>, live: &[(Texture, TextureData)]) {
    let textures = live
        .iter()
        .flat_map(|(texture, _)| ranges(texture.params()));
    let palettes = live.iter().filter_map(|(texture, _)| texture.palette());
    let palettes =
        palettes.map(|palette| palette.offset()..palette.offset() + 2 * palette.color_count());
    for (memory, ranges) in [
        (Memory::Texture, textures.collect::<Vec<_>>()),
        (Memory::Palette, palettes.collect()),
    ] {
        // Shared handles give the same range more than once.
        let ranges: BTreeSet<_> = ranges
            .iter()
            .filter(|r| !r.is_empty())
            .map(|r| (r.start, r.end))
            .collect();
        let (mut last_end, mut used) = (0, 0);
        for (start, end) in ranges {
            assert!(
                start >= last_end && end <= memory.size(),
                "overlap in {memory} at {start:#x}"
            );
            (last_end, used) = (end, used + (end - start).next_multiple_of(16));
        }
        // The texels of a compressed 8x8 texture take 32 bytes, not 16.
        let padded = live
            .iter()
            .filter(|(_, data)| memory == Memory::Texture && data.descriptors().len() == 2);
        let padding = 16
            * padded
                .map(|(texture, _)| texture.params().address())
                .collect::<BTreeSet<_>>()
                .len() as u32;
        assert_eq!(
            vram.free_bytes(memory),
            memory.size() - used - padding,
            "a leak in {memory}"
        );
    }
}

fn random_data<'a>(rng: &mut Rng, noise: &'a [u32]) -> TextureData<'a> {
    let (format, width, height) = (rng.pick(&FORMATS), 8 << rng.below(7), 8 << rng.below(6));
    let texels = &noise[rng.below(999)..][..nds_gx::texture::texel_words(format, width, height)];
    let most = if format == Compressed { 6000 } else { 128 };
    let palette = &noise[rng.below(999)..][..1 + rng.below(most)];
    TextureData::new(format, width, height, texels, palette)
}

#[test]
fn random_loading_and_freeing_never_overlaps_leaks_or_corrupts() {
    let noise = noise();
    let (mut loads, mut refusals) = (0, 0);
    for seed in 0..8 {
        let mut rng = Rng::new(seed);
        let mut console = Console::new(40 * KIB);
        let vram = Vram::new();
        let mut uploads = Uploads::new(&vram);
        let mut live: Vec<(Texture, TextureData)> = Vec::new();
        for _ in 0..400 {
            for _ in 0..rng.below(4).min(live.len()) {
                drop(live.swap_remove(rng.below(live.len())));
            }
            for _ in 0..rng.below(6) {
                let mut data = random_data(&mut rng, &noise);
                let other = live.get(rng.below(live.len() + 1)).cloned();
                let result = match (rng.below(8), other) {
                    (0, Some((texture, its_data))) => {
                        data = its_data;
                        Ok(texture)
                    }
                    (1, Some((texture, its_data)))
                        if texture.palette().is_some() && data.format() != Compressed =>
                    {
                        data = TextureData::new(
                            data.format(),
                            data.width(),
                            data.height(),
                            data.texels(),
                            its_data.palette(),
                        );
                        uploads.push_with_palette(data, texture.palette().unwrap())
                    }
                    (2, _) => vram.load(&mut console, data),
                    _ => uploads.push(data),
                };
                *if result.is_ok() {
                    &mut loads
                } else {
                    &mut refusals
                } += 1;
                live.extend(result.map(|texture| (texture, data)));
            }
            let bind_all = |frame: &mut nds_gx::gx::Frame<_>| {
                live.iter()
                    .for_each(|(texture, _)| frame.set_texture(texture))
            };
            uploads.draw(&mut console, bind_all).unwrap();
            audit(&vram, &live);
            for (texture, data) in live.iter().filter(|(texture, _)| texture.is_ready()) {
                assert!(
                    console.holds(texture.into(), *data),
                    "seed {seed}: {texture:?}"
                );
            }
        }
        drop((live, uploads));
        for memory in [Memory::Texture, Memory::Palette] {
            assert_eq!(vram.largest_free(memory), memory.size());
        }
    }
    assert!(
        loads > 4000 && refusals > 500,
        "{loads} loads, {refusals} refusals"
    );
}

#[test]
fn out_of_memory_says_what_is_free() {
    let (noise, mut console, vram) = (noise(), Console::new(64 * KIB), Vram::new());
    let _middle = vram.reserve(Memory::Texture, 200 * KIB..300 * KIB).unwrap();
    let error = vram
        .load(&mut console, texture(Palette256, 512, 512, &noise))
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "out of texture memory: 262144 bytes needed, 421888 free, the largest usable range 217088"
    );

    let _palettes = vram.reserve(Memory::Palette, 16..96 * KIB).unwrap();
    let error = vram
        .load(&mut console, texture(Palette16, 8, 8, &noise))
        .unwrap_err();
    let memory = Memory::Palette;
    assert_eq!(
        error,
        LoadError::OutOfMemory {
            memory,
            needed: 32,
            free: 16,
            largest: 16
        }
    );
    assert_eq!(
        vram.free_bytes(Memory::Texture),
        412 * KIB,
        "the texels were given back"
    );
}

#[test]
fn compressed_textures_fill_both_slot_pairs() {
    let (noise, mut console, vram) = (noise(), Console::new(64 * KIB), Vram::new());
    let mut load =
        |format, width, height| vram.load(&mut console, texture(format, width, height, &noise));
    let plain = load(Direct, 256, 256).unwrap();
    let pairs = [(); 2].map(|()| load(Compressed, 1024, 512).unwrap());
    assert_eq!(plain.params().address().offset(), 0x6_0000);
    assert_eq!(
        pairs
            .each_ref()
            .map(|pair| pair.params().address().offset()),
        [0, 0x4_0000]
    );
    assert_eq!(vram.free_bytes(Memory::Texture), 0);

    drop(pairs);
    let _most_of_slot_1 = vram.reserve(Memory::Texture, 129 * KIB..256 * KIB).unwrap();
    let refusal = LoadError::NoSlotPair {
        needed: 6 * KIB,
        free: 257 * KIB,
        largest: 3 * KIB,
    };
    assert_eq!(load(Compressed, 128, 128).unwrap_err(), refusal);
    assert!(load(Compressed, 128, 64).is_ok());
}

#[test]
fn a_shared_palette_lives_as_long_as_its_last_user() {
    let (noise, mut console, vram) = (noise(), Console::new(KIB), Vram::new());
    let data = texture(Palette16, 8, 8, &noise);
    let palette = vram.load_palette(&mut console, data.palette()).unwrap();
    let [first, second] = [(); 2].map(|()| {
        vram.load_with_palette(&mut console, data, &palette)
            .unwrap()
    });
    drop((palette, first));
    assert_eq!(vram.free_bytes(Memory::Palette), 96 * KIB - 32);
    assert!(console.holds((&second).into(), data));
    drop(second);
    assert_eq!(vram.free_bytes(Memory::Palette), 96 * KIB);
}

#[test]
fn four_color_palettes_stay_within_reach() {
    let (noise, mut console, vram) = (noise(), Console::new(KIB), Vram::new());
    let data = texture(Palette4, 8, 8, &noise);
    let _low = vram.reserve(Memory::Palette, 0..64 * KIB - 16).unwrap();
    let last = vram.load(&mut console, data).unwrap();
    assert!(console.holds((&last).into(), data));
    let error = vram.load(&mut console, data).unwrap_err();
    assert!(
        matches!(error, LoadError::OutOfMemory { free: 32_752, .. }),
        "{error}"
    );

    let high = vram.load_palette(&mut console, &noise[..16]).unwrap();
    assert_eq!(
        last.with_palette(&high).unwrap_err(),
        LoadError::PaletteOutOfReach
    );
    let bases = [0, 4, 8, 32].map(|first| high.base(Palette16, first).map(|base| base.to_bits()));
    assert_eq!(
        bases,
        [Some(0x1001), Option::None, Some(0x1002), Option::None]
    );
}

#[test]
fn only_the_stated_size_is_used() {
    let (noise, mut console) = (noise(), Console::new(64 * KIB));
    console.mapped = 256 * KIB;
    let (plain, compressed) = (
        texture(Direct, 8, 8, &noise),
        texture(Compressed, 1024, 512, &noise),
    );
    assert!(matches!(
        Vram::new().load(&mut console, plain),
        Err(LoadError::Write(_))
    ));

    let vram = Vram::new().with_size(Memory::Texture, console.mapped);
    let _loaded = [plain, compressed].map(|data| vram.load(&mut console, data).unwrap());
    let small = texture(Compressed, 8, 8, &noise);
    assert!(matches!(
        vram.load(&mut console, small),
        Err(LoadError::NoSlotPair { largest: 0, .. })
    ));
}

#[test]
fn other_refusals_leave_nothing_allocated() {
    let (noise, mut console) = (noise(), Console::new(KIB));
    let vram = Vram::<2>::with_capacity();
    let bare = TextureData::new(Palette4, 8, 8, &[0; 4], &[]);
    assert_eq!(
        vram.load(&mut console, bare).unwrap_err(),
        LoadError::NoPalette
    );
    let _first = vram.reserve(Memory::Texture, 20..40).unwrap();
    let error = vram
        .load(&mut console, texture(Compressed, 8, 8, &noise))
        .unwrap_err();
    assert_eq!(error, LoadError::TooManyBlocks { capacity: 2 });
    for range in [0..17, 47..64, 64..64, 64..512 * KIB + 1, 64..u32::MAX] {
        assert!(matches!(
            vram.reserve(Memory::Texture, range),
            Err(LoadError::NotFree { .. })
        ));
    }
    assert_eq!(vram.free_bytes(Memory::Texture), 512 * KIB - 32);
}

#[test]
fn a_blocking_load_blanks_the_screen_only_after_a_drop() {
    let (noise, mut console, vram) = (noise(), Console::new(KIB), Vram::new());
    let data = texture(Direct, 64, 64, &noise);
    let old = vram.load(&mut console, data).unwrap();
    console.draw(|frame| frame.set_texture(&old));
    let _other = vram.load(&mut console, data).unwrap();
    assert_eq!(console.frames, 1);

    let address = old.params().address();
    drop(old);
    assert_eq!(
        vram.load(&mut console, data).unwrap().params().address(),
        address
    );
    assert_eq!(console.frames, 2);
}

#[test]
fn a_four_color_palette_may_start_in_the_last_grain_of_its_reach_and_no_later() {
    let (noise, mut console, vram) = (noise(), Console::new(KIB), Vram::new());
    let data = TextureData::new(Palette4, 8, 8, &noise[..4], &noise[..2]);
    let _low = vram.reserve(Memory::Palette, 0..64 * KIB - 16).unwrap();
    let last = vram.load(&mut console, data).unwrap();
    assert_eq!(last.palette().unwrap().offset(), 64 * KIB - 16);
    let refusal = LoadError::OutOfMemory {
        memory: Memory::Palette,
        needed: 16,
        free: 32 * KIB,
        largest: 0,
    };
    assert_eq!(vram.load(&mut console, data).unwrap_err(), refusal);
}

#[test]
fn textures_take_the_highest_hole_that_fits_and_every_block_can_be_used() {
    const SLOTS: usize = 16;
    let (noise, mut rng) = (noise(), Rng::new(3));
    let vram = Vram::<SLOTS>::with_capacity();
    // This queue is never drawn, so its jobs outlive their textures.
    let mut uploads = Uploads::<SLOTS>::with_capacity(&vram);
    let data = texture(Direct, 8, 8, &noise);
    let mut slots: [Option<Texture>; SLOTS] = Default::default();
    for _ in 0..5000 {
        if rng.below(5) < 2 {
            slots[rng.below(SLOTS)] = Option::None;
        } else if let Some(free) = slots.iter().position(Option::is_none) {
            let texture = slots[free].insert(uploads.push(data).unwrap());
            let expected = 512 * KIB - 128 * (free as u32 + 1);
            assert_eq!(texture.params().address().offset(), expected);
        } else {
            let full = LoadError::TooManyBlocks { capacity: SLOTS };
            assert_eq!(uploads.push(data).unwrap_err(), full);
        }
        let live = slots.iter().flatten().count() as u32;
        assert_eq!(uploads.pending_bytes(), 128 * live);
    }
}
