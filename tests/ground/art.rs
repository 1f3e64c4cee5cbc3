//! Paints the `ground` example's island, and checks that its committed files are this painting.
//!
//! After a change here, run the test with `NDSGX_ACCEPT=1` to write them.

use std::path::Path;

const SIDE: usize = 64;
const TILE: usize = 32;
const TILES_ACROSS: usize = 8;

/// The heights, in 32nds of a unit, at which sand, grass, rock and snow begin.
const KIND_HEIGHTS: [f64; 4] = [0.0, 14.0, 120.0, 190.0];
const GRASS: usize = 2;

type Color = [f64; 3];

/// Water, sand, grass, rock and snow: the darkest and lightest colour, and the shades between.
const RAMPS: [(Color, Color, usize); 6] = [
    ([3.0, 12.0, 23.0], [11.0, 25.0, 27.0], 14),
    ([24.0, 21.0, 13.0], [31.0, 29.0, 21.0], 9),
    ([4.0, 14.0, 5.0], [17.0, 26.0, 8.0], 16),
    ([12.0, 11.0, 10.0], [24.0, 22.0, 19.0], 13),
    ([24.0, 26.0, 30.0], [31.0, 31.0, 31.0], 8),
    // Foam and flowers.
    ([31.0, 28.0, 8.0], [27.0, 31.0, 31.0], 4),
];

fn lerp(from: f64, to: f64, amount: f64) -> f64 {
    from + (to - from) * amount
}

fn bilinear([a, b, c, d]: [f64; 4], x: f64, y: f64) -> f64 {
    lerp(lerp(a, b, x), lerp(c, d, x), y)
}

/// A value in -1..1 for each place and seed.
fn scatter(x: usize, y: usize, seed: usize) -> f64 {
    crate::common::Rng::new((seed << 20 | y << 10 | x) as u64).float(-1.0, 1.0)
}

/// Smooth noise that has `waves` bumps in each unit, and repeats after one.
fn noise(x: f64, y: f64, waves: usize, seed: usize) -> f64 {
    let [x, y] = [x, y].map(|along| along * waves as f64);
    let ease = |along: f64| along.fract() * along.fract() * (3.0 - 2.0 * along.fract());
    let corners = [0, 1, 2, 3].map(|n| {
        scatter(
            (x as usize + n % 2) % waves,
            (y as usize + n / 2) % waves,
            seed + waves,
        )
    });
    bilinear(corners, ease(x), ease(y))
}

fn elevation(index: usize) -> f64 {
    let [x, z] = [index % SIDE, index / SIDE].map(|along| along as f64 / SIDE as f64);
    let land = 0.27 + 0.6 * noise(x, z, 4, 300) + 0.55 * noise(x, z, 8, 500);
    let ridges = 0.5 - noise(x, z, 8, 700).abs() + 0.35 * noise(x, z, 16, 700);
    let inland = land.max(0.0);
    70.0 * land + inland * inland * (230.0 + 200.0 * ridges) + 6.0 * noise(x, z, 16, 300)
}

/// What each vertex is made of. A cell holds two kinds at most, so that few tiles are needed.
fn kinds() -> Vec<usize> {
    let kind = |index| KIND_HEIGHTS.partition_point(|&height| height < elevation(index));
    let mut kinds: Vec<usize> = (0..SIDE * SIDE).map(kind).collect();
    for _ in 0..KIND_HEIGHTS.len() {
        for cell in 0..SIDE * SIDE {
            let lowest = corners(cell).map(|at| kinds[at]).into_iter().min().unwrap();
            for at in corners(cell) {
                kinds[at] = kinds[at].min(lowest + 1);
            }
        }
    }
    kinds
}

fn corners(cell: usize) -> [usize; 4] {
    [0, 1, 2, 3].map(|n| (cell / SIDE + n / 2) % SIDE * SIDE + (cell + n % 2) % SIDE)
}

/// Tile `15 × kind + mask` has the next kind up at the corners in `mask`. Meadows follow snow.
fn tile_for(cell: usize, kinds: &[usize]) -> u8 {
    let corners = corners(cell).map(|at| kinds[at]);
    let lowest = corners.into_iter().min().unwrap();
    let mask: usize = (0..4).map(|n| (corners[n] - lowest) << n).sum();
    let meadow = (scatter(cell % SIDE, cell / SIDE, 9) * 4.0) as usize;
    let is_meadow = corners == [GRASS; 4] && meadow > 0;
    (if is_meadow {
        60 + meadow
    } else {
        15 * lowest + mask
    }) as u8
}

fn shade(kind: usize, amount: f64) -> Color {
    let (dark, light, _) = RAMPS[kind];
    [0, 1, 2].map(|i| lerp(dark[i], light[i], amount.clamp(0.0, 1.0)))
}

fn texel(tile: usize, column: usize, row: usize) -> Color {
    let [x, y] = [column, row].map(|along| (along as f64 + 0.5) / TILE as f64);
    let meadow = tile.saturating_sub(60);
    let (lowest, mask) = if meadow > 0 {
        (GRASS, 0)
    } else {
        (tile / 15, tile % 15)
    };
    let rise = bilinear([0, 1, 2, 3].map(|n| (mask >> n & 1) as f64), x, y);
    let ragged = rise + rise * (1.0 - rise) * (0.6 * noise(x, y, 4, 1) + 0.4 * noise(x, y, 8, 1));
    let (grain, patches) = (scatter(column, row, 2), noise(x, y, 8, 3));
    let middle = 16.0 * x * (1.0 - x) * y * (1.0 - y);
    match lowest + usize::from(ragged > 0.5) {
        0 if ragged > 0.43 => shade(5, 1.0),
        0 => shade(0, 0.2 + 1.7 * ragged + 0.12 * noise(x, y * 2.0, 4, 4)),
        1 => shade(1, 0.6 + 0.2 * grain + 0.15 * patches),
        GRASS if meadow > 1 && scatter(column, row, meadow) * middle > 0.82 => {
            shade(5, meadow as f64 - 2.0)
        }
        GRASS => {
            let lush = [0.0, -0.2, 0.14, 0.0][meadow] * middle;
            shade(GRASS, 0.6 + 0.12 * grain + 0.12 * patches + lush)
        }
        3 => shade(
            3,
            0.35 + 0.55 * noise(x, y, 4, 5).abs() + 0.1 * (grain + patches),
        ),
        _ => shade(4, 0.75 + 0.2 * patches + 0.1 * grain),
    }
}

fn palette() -> Vec<Color> {
    let shades = RAMPS.iter().enumerate().flat_map(|(kind, &(_, _, count))| {
        (0..count).map(move |n| shade(kind, n as f64 / (count - 1) as f64).map(f64::round))
    });
    shades.collect()
}

/// A tile reduced to `size` texels a side, as palette indices.
fn reduced(tile: usize, size: usize, palette: &[Color]) -> Vec<u8> {
    let scale = TILE / size;
    let index = |at: usize| {
        let mut mean = [0.0; 3];
        for n in 0..scale * scale {
            let color = texel(
                tile,
                at % size * scale + n % scale,
                at / size * scale + n / scale,
            );
            (0..3).for_each(|i| mean[i] += color[i] / (scale * scale) as f64);
        }
        let error = |entry: usize| {
            let differences = [0, 1, 2].map(|i| palette[entry][i] - mean[i]);
            differences.iter().map(|apart| apart * apart).sum::<f64>()
        };
        (0..palette.len())
            .min_by(|&a, &b| error(a).total_cmp(&error(b)))
            .unwrap() as u8
    };
    (0..size * size).map(index).collect()
}

/// A square picture of the tiles in `layout`, each `size` texels a side.
fn sheet(layout: &[u8], size: usize) -> Vec<u8> {
    let palette = palette();
    let tiles: Vec<_> = (0..TILES_ACROSS.pow(2))
        .map(|n| reduced(n, size, &palette))
        .collect();
    let across = layout.len().isqrt();
    let index = |at: usize| {
        let (x, y) = (at % (across * size), at / (across * size));
        tiles[usize::from(layout[y / size * across + x / size])][y % size * size + x % size]
    };
    (0..layout.len() * size * size).map(index).collect()
}

#[test]
fn the_example_has_the_current_painting() {
    let kinds = kinds();
    let map: Vec<u8> = (0..SIDE * SIDE)
        .map(|cell| tile_for(cell, &kinds))
        .collect();
    // Cells with water in them lie level with it.
    let mut heights: Vec<i16> = (0..SIDE * SIDE).map(|at| elevation(at) as i16).collect();
    for cell in (0..SIDE * SIDE).filter(|&cell| map[cell] < 15) {
        corners(cell).into_iter().for_each(|at| heights[at] = 0);
    }
    let rgb15 = |[r, g, b]: Color| (r as u16 | (g as u16) << 5 | (b as u16) << 10).to_le_bytes();
    let every_tile: Vec<u8> = (0..TILES_ACROSS.pow(2) as u8).collect();
    let files = [
        (
            "heights.bin",
            heights.into_iter().flat_map(i16::to_le_bytes).collect(),
        ),
        (
            "palette.bin",
            palette().into_iter().flat_map(rgb15).collect(),
        ),
        ("tiles-32.bin", sheet(&every_tile, 32)),
        ("tiles-16.bin", sheet(&every_tile, 16)),
        ("tiles-4.bin", sheet(&every_tile, 4)),
        ("overview.bin", sheet(&map, 4)),
        ("map.bin", map),
    ];
    for (name, painted) in files {
        let path = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("examples/ground/art")
            .join(name);
        if std::env::var_os("NDSGX_ACCEPT").is_some() {
            std::fs::write(&path, &painted).unwrap();
        }
        let current = std::fs::read(&path).is_ok_and(|committed| committed == painted);
        assert!(
            current,
            "{name} is out of date; run this test with NDSGX_ACCEPT=1"
        );
    }
}
