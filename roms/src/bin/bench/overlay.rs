//! Sprites, billboards and glyphs: 512 of 16×16 texels from one sheet, until the engine is idle.

use core::hint::black_box;

use nds_gx::gx::DepthMode;
use nds_gx::hw::Hardware;
use nds_gx::overlay::__font_layout::{GLYPH_WORDS, GlyphRecord, header, kerning_pair};
use nds_gx::overlay::{Font, FontData, ParticleStyle, Particles, Sky, Sprite};
use nds_gx::prelude::*;
use nds_gx::texture::texel_words;
use static_cell::ConstStaticCell;

use crate::measure::{Bench, report};

const COUNT: usize = 512;

/// 64 cells of 16×16.
const SHEET_WORDS: usize = texel_words(TextureFormat::Palette16, 128, 128);
const SHEET: TextureData = TextureData::new(
    TextureFormat::Palette16,
    128,
    128,
    &[0x1111_1111; SHEET_WORDS],
    &[0x7FFF_0000; 8],
);

/// 32 lines of 16 characters, none of them blank.
const LINE: &str = "QUICK@BROWN@FOX_";

/// Scattered places, each wholly on the screen.
static PIXELS: [(i32, i32); COUNT] = {
    let (mut places, mut index) = ([(0, 0); COUNT], 0);
    while index < COUNT {
        places[index] = ((index * 97 % 241) as i32, (index * 61 % 177) as i32);
        index += 1;
    }
    places
};

/// Scattered places in view, from 4 to 35 units away.
static POINTS: [Vec3; COUNT] = {
    let (mut points, mut index) = ([Vec3::ZERO; COUNT], 0);
    while index < COUNT {
        let distance = 4 + index as i32 * 13 % 32;
        let [x, y] = [index as i32 * 97 % 241 - 120, index as i32 * 61 % 177 - 88];
        points[index] = Vec3::from_bits([x * distance * 16, y * distance * 12, -distance << 12]);
        index += 1;
    }
    points
};

struct Stage<'a> {
    cells: [Sprite; 16],
    camera: Camera,
    font: Font<'a>,
    kerned: Font<'a>,
}

type Draw = fn(&mut Frame<Hardware>, &Stage);

pub fn run(bench: &mut Bench) {
    let vram = Vram::new();
    let sheet = vram.load(&mut bench.gpu, SHEET).unwrap();
    // On the stack, these would push it out of DTCM.
    static WORDS: ConstStaticCell<[FontWords; 2]> =
        ConstStaticCell::new([const { FontWords::new() }; 2]);
    let [plain_words, kerned_words] = WORDS.take();
    let stage = Stage {
        cells: core::array::from_fn(|index| Sprite::new(&sheet).cell(16, 16, index as u32)),
        camera: Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40))
            .looking_at(vec3!(0.2, 0.1, 0), vec3!(0, -0.5, -10)),
        font: Font::new(font(plain_words, 0), sheet.clone()),
        kerned: Font::new(font(kerned_words, KERNED_PAIRS), sheet.clone()),
    };
    let time_each = |bench: &mut Bench, draws: &[(&str, Draw)]| {
        for &(name, draw) in draws {
            let ticks = time(bench, &stage.camera, |frame| draw(frame, &stage));
            assert_eq!(usize::from(bench.gpu.ram_count().polygons), COUNT, "{name}");
            report(name, ticks, COUNT as u32);
        }
    };
    time_each(
        bench,
        &[
            ("sprite", sprites),
            ("sprite_turned", turned_sprites),
            ("billboard", billboards),
            ("billboard_upright", upright_billboards),
            ("text_glyph", |frame, stage| lines(frame, &stage.font)),
            ("text_glyph_kerned", |frame, stage| {
                lines(frame, &stage.kerned)
            }),
            ("text_glyph_alone", lone_glyphs),
            ("sprite_translucent", translucent_sprites),
        ],
    );
    effects(bench, &stage);

    let settings = *bench.gpu.settings();
    bench.gpu.configure(&settings.with_depth_mode(DepthMode::W));
    time_each(
        bench,
        &[
            ("sprite_w_depth", sprites),
            ("text_glyph_w_depth", |frame, stage| {
                lines(frame, &stage.font)
            }),
        ],
    );
    bench.gpu.configure(&settings);
}

fn time(bench: &mut Bench, camera: &Camera, draw: impl FnOnce(&mut Frame<Hardware>)) -> u32 {
    bench.gpu.draw(|frame| frame.set_camera(camera));
    bench.time(|gpu| {
        draw(&mut Frame::new(gpu));
        gpu.wait_until_idle();
    })
}

/// Each sprite's number, cell and top left pixel.
fn scattered<'a>(stage: &'a Stage) -> impl Iterator<Item = (i32, &'a Sprite, (i32, i32))> {
    let (cells, places) = (black_box(&stage.cells), black_box(&PIXELS).iter());
    (0..)
        .zip(places)
        .map(|(index, &place)| (index, &cells[index as usize % 16], place))
}

#[inline(never)]
fn sprites(frame: &mut Frame<Hardware>, stage: &Stage) {
    frame.overlay(|overlay| {
        for (_, sprite, place) in scattered(stage) {
            overlay.sprite(sprite, place);
        }
    });
}

#[inline(never)]
fn translucent_sprites(frame: &mut Frame<Hardware>, stage: &Stage) {
    frame.overlay(|overlay| {
        for (_, sprite, place) in scattered(stage) {
            overlay.sprite(&sprite.with_alpha(Alpha::new(15)), place);
        }
    });
}

#[inline(never)]
fn turned_sprites(frame: &mut Frame<Hardware>, stage: &Stage) {
    frame.overlay(|overlay| {
        for (index, sprite, (x, y)) in scattered(stage) {
            let (angle, scale) = (Angle::from_bits(index as u16 * 127 + 1), 3072 + 4 * index);
            overlay.sprite_turned(sprite, (x + 8, y + 8), angle, Fixed::from_bits(scale));
        }
    });
}

#[inline(never)]
fn billboards(frame: &mut Frame<Hardware>, stage: &Stage) {
    let (cells, size) = (black_box(&stage.cells), black_box((fx!(1), fx!(1))));
    frame.billboards(&stage.camera, |billboards| {
        for (index, &point) in black_box(&POINTS).iter().enumerate() {
            billboards.spherical(&cells[index % 16], point, size);
        }
    });
}

#[inline(never)]
fn upright_billboards(frame: &mut Frame<Hardware>, stage: &Stage) {
    let (cells, size) = (black_box(&stage.cells), black_box((fx!(1), fx!(1))));
    frame.billboards(&stage.camera, |billboards| {
        for (index, &point) in black_box(&POINTS).iter().enumerate() {
            billboards.upright(&cells[index % 16], point, size);
        }
    });
}

#[inline(never)]
fn lines(frame: &mut Frame<Hardware>, font: &Font) {
    frame.overlay(|overlay| {
        for line in 0..(COUNT / LINE.len()) as i32 {
            overlay.text(font, (0, 5 * line), black_box(LINE));
        }
    });
}

#[inline(never)]
fn lone_glyphs(frame: &mut Frame<Hardware>, stage: &Stage) {
    let text = black_box("A");
    frame.overlay(|overlay| {
        for (_, _, place) in scattered(stage) {
            overlay.text(&stage.font, place, text);
        }
    });
}

/// Inlined, its particles would push the stack out of DTCM for all the other figures.
#[inline(never)]
fn effects(bench: &mut Bench, stage: &Stage) {
    const SKY: Sky = Sky::gradient(Rgb15::BLUE, Rgb15::WHITE, Rgb15::GREEN);
    let camera = &stage.camera;
    report(
        "sky",
        time(bench, camera, |frame| frame.sky(camera, black_box(&SKY))),
        1,
    );

    let ticks = time(bench, camera, |frame| {
        frame.shadows(camera, |shadows| {
            for &point in black_box(&POINTS[..64]) {
                shadows.blob(point, Vec3::Y, fx!(0.5));
            }
        });
    });
    report("shadow_blob", ticks, 64);

    let style = ParticleStyle::new(60).with_gravity(vec3!(0, -0.003, 0));
    let mut particles = Particles::<256>::new(style.with_color(Rgb15::YELLOW, Rgb15::RED));
    while particles.burst(8, vec3!(0, 0, -10), vec3!(0, 0.05, 0), fx!(0.05)) > 0 {
        particles.update();
    }
    let ticks = time(bench, camera, |frame| {
        particles.update();
        particles.draw(frame, camera, &stage.cells[0]);
    });
    assert_eq!(bench.gpu.ram_count().polygons, 256);
    report("particle", ticks, 256);
}

/// Each capital of the kerned font is kerned with every fourth one.
const KERNED_PAIRS: usize = 8;
const GLYPHS: usize = 33;

type FontWords =
    heapless::Vec<u32, { 6 + GLYPHS * (1 + GLYPH_WORDS) + KERNED_PAIRS + 4 + SHEET_WORDS + 8 }>;

/// A font of the sheet's cells, for the characters from `@` on.
fn font(words: &mut FontWords, pair_count: usize) -> FontData<'_> {
    let pairs: [u32; KERNED_PAIRS] =
        core::array::from_fn(|index| kerning_pair(char::from(b'@' + 4 * index as u8), -1));
    let pairs = &pairs[..pair_count];
    words.extend(header(16, 14, GLYPHS, pairs.len()));
    words.extend([0].into_iter().chain(u32::from('@')..).take(GLYPHS));
    for glyph in 0..GLYPHS as i32 {
        let record = GlyphRecord {
            texel: [glyph % 8 * 16, glyph / 8 * 16],
            size: [16, 16],
            offset: [0, 0],
            advance: 15,
        };
        words.extend(record.to_words(0, pairs));
    }
    words.extend(pairs.iter().copied().chain(SHEET.file_words()));
    FontData::parse(words).unwrap()
}
