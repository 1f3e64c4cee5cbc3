//! Everything that the city is made of, each at three levels of detail.

use core::array::from_fn;

use nds_gx::cull::DetailLevels;
use nds_gx::prelude::*;
use static_cell::{ConstStaticCell, StaticCell};

use super::color::{Color, WALL_LIGHT};
use super::paint::TILES;
use super::scatter;
use super::shapes::{Level, Shapes, Shelf};
use super::textures::{LEVELS, Textures};

/// A floor is 8 high, in the 32nds of a unit that models are measured in.
const FLOOR: i32 = 8;
const ROOFS: [Color; 4] = [
    Color(200, 188, 188),
    Color(136, 132, 156),
    Color(216, 168, 144),
    Color(120, 160, 144),
];
const LEAVES: [Color; 4] = [
    Color(96, 176, 88),
    Color(152, 192, 72),
    Color(255, 168, 64),
    Color(255, 168, 200),
];
const PAINTS: [Color; 4] = [
    Color(255, 224, 48),
    Color(255, 64, 56),
    Color::WHITE,
    Color(72, 200, 255),
];
const STEEL: Color = Color(255, 88, 64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Ground,
    Building,
    Tree,
    Vehicle,
    Other,
}

/// Drawing reads only the levels, which this layout keeps to two cache lines.
#[repr(C, align(32))]
pub struct Model {
    pub levels: DetailLevels<Level, LEVELS>,
    pub name: &'static str,
    pub kind: Kind,
    pub bounds: RangeCube,
}

pub struct Catalog {
    pub tiles: [Model; TILES.len()],
    pub houses: [Model; 6],
    /// From the lowest to the highest, as are the towers.
    pub offices: [Model; 48],
    pub towers: [Model; 8],
    pub trees: [Model; LEAVES.len()],
    pub bridge: Model,
    /// Each colour, facing +x, +z, −x and −z.
    pub cars: [Model; 4 * PAINTS.len()],
    pub boat: Model,
    pub airship: Model,
}

impl Catalog {
    #[inline(never)]
    pub fn record(textures: &Textures) -> &'static Self {
        static WORDS: ConstStaticCell<[u32; 40_000]> = ConstStaticCell::new([0; _]);
        static CATALOG: StaticCell<Catalog> = StaticCell::new();
        let mut shelf = Shelf(WORDS.take());
        let mut model = |name, kind, draw: &dyn Fn(&mut Shapes)| {
            let levels: [Level; LEVELS] =
                from_fn(|level| Shapes::record(&mut shelf, textures, level, draw));
            let cubes = levels.map(|level| {
                RangeCube::from_list(level.list.list()).expect("models are plain lists")
            });
            let distances = distances(kind);
            Model {
                name,
                kind,
                bounds: cubes[0].union(&cubes[1]).union(&cubes[2]),
                levels: DetailLevels::new(from_fn(|level| (distances[level], levels[level]))),
            }
        };
        CATALOG.init_with(|| Self {
            tiles: from_fn(|n| model("block", Kind::Ground, &|shapes| shapes.ground(n))),
            houses: from_fn(|n| model("house", Kind::Building, &|shapes| house(shapes, n))),
            offices: from_fn(|n| {
                model("office", Kind::Building, &|shapes| office(shapes, n as i32))
            }),
            towers: from_fn(|n| model("tower", Kind::Building, &|shapes| tower(shapes, n))),
            trees: from_fn(|n| model("tree", Kind::Tree, &|shapes| tree(shapes, LEAVES[n]))),
            bridge: model("bridge", Kind::Other, &bridge),
            cars: from_fn(|n| {
                model("car", Kind::Vehicle, &|shapes| {
                    car(shapes, PAINTS[n / 4], n % 4)
                })
            }),
            boat: model("boat", Kind::Vehicle, &boat),
            airship: model("blimp", Kind::Other, &airship),
        })
    }
}

/// How far each level of detail is used. Small things vanish once they are a speck in the haze.
///
/// A bucket starts at each of 16, 20 and 32, so those limits fall just short to leave it out.
fn distances(kind: Kind) -> [Fixed; LEVELS] {
    match kind {
        Kind::Ground => [fx!(7), fx!(14), Fixed::MAX],
        Kind::Building | Kind::Other => [fx!(14), fx!(30), Fixed::MAX],
        Kind::Tree => [fx!(13), fx!(19.99), fx!(31.99)],
        Kind::Vehicle => [fx!(9), fx!(15.99), fx!(31.99)],
    }
}

fn house(shapes: &mut Shapes, number: usize) {
    let (half, height) = (
        [[16, 12], [12, 16]][number % 2],
        FLOOR * (2 + number as i32 / 4),
    );
    let tiles = [
        Color(240, 112, 80),
        Color(255, 152, 96),
        Color(120, 136, 184),
    ][number % 3];
    shapes.walls(half, 0..height, [0, 2, 3][number / 2]);
    match shapes.level {
        2 => shapes.roof([0, height, 0], half, tiles),
        _ => shapes.pyramid([0, height, 0], half.map(|half| half + 2), 11, tiles),
    }
}

fn office(shapes: &mut Shapes, number: i32) {
    let choose = |what: i32, count: i32| scatter([number, what, 3], count);
    let height = FLOOR * (3 + number * 15 / 48);
    let half = [[20, 20], [20, 16], [16, 20]][choose(0, 3) as usize];
    let facade = if number < 20 {
        choose(1, 5)
    } else {
        choose(1, 8)
    };
    let roof = ROOFS[choose(2, 4) as usize];
    shapes.walls(half, 0..height, facade as usize);
    shapes.roof([0, height, 0], half, roof);
    if shapes.level == 0 {
        let place = [choose(3, 13) - 6, height, choose(4, 13) - 6];
        shapes.block(
            place,
            [5 + choose(5, 5), 5 + choose(6, 5)],
            4 + choose(7, 5),
            ROOFS[0],
        );
    }
}

/// Up to three tiers, and a spire or a mast.
fn tower(shapes: &mut Shapes, number: usize) {
    let facade = [3, 6, 4, 7, 0, 5, 6, 4][number];
    let top = FLOOR * (19 + number as i32);
    let tiers: &[(i32, i32)] = match number % 3 {
        0 => &[(32, top - 16), (20, top)],
        1 => &[(36, top - 112), (28, top - 40), (16, top)],
        _ => &[(40, 24), (28, top)],
    };
    let mut base = 0;
    for &(half, height) in tiers {
        shapes.walls([half; 2], base..height, facade);
        shapes.roof([0, height, 0], [half; 2], ROOFS[number % 2]);
        base = height;
    }
    if number % 3 == 1 {
        shapes.pyramid([0, top, 0], [12; 2], 46, Color(255, 232, 176));
    } else {
        shapes.pyramid([0, top, 0], [2; 2], 36, Color::WHITE);
    }
}

fn tree(shapes: &mut Shapes, leaves: Color) {
    if shapes.level == 0 {
        shapes.pyramid([0, 10, 0], [8; 2], 16, leaves);
        shapes.pyramid([0, 10, 0], [8; 2], -10, leaves);
    } else {
        shapes.pyramid([0, 6, 0], [8; 2], 20, leaves);
    }
}

/// Two pairs of pylons, and their stays. The deck is part of the ground.
fn bridge(shapes: &mut Shapes) {
    for (x, z) in [(-52, -17), (-52, 17), (52, -17), (52, 17)] {
        shapes.block([x, 0, z], [2, 2], 64, STEEL);
        if shapes.level < 2 {
            let stays = [-52, -28, 28, 52].map(|reach| [[x, 60, z], [x + reach, 1, z]]);
            shapes.wires(&stays, Color(255, 216, 184));
        }
    }
    for x in [-52, 52] {
        shapes.block([x, 52, 0], [2, 16], 5, STEEL);
    }
}

fn car(shapes: &mut Shapes, paint: Color, heading: usize) {
    let half = [[7, 3], [3, 7]][heading % 2];
    let mut sides = WALL_LIGHT.map(|light| paint.lit(light));
    sides[heading] = Color(255, 255, 216);
    sides[heading ^ 2] = Color(255, 32, 32);
    match shapes.level {
        2 => shapes.roof([0, 4, 0], half, paint),
        _ => shapes.block_with_sides([0, 1, 0], half, 4, paint, sides),
    }
    if shapes.level == 0 {
        shapes.block_with_sides([0, 5, 0], [3, 3], 3, paint, [Color(32, 40, 72); 4]);
    }
}

fn boat(shapes: &mut Shapes) {
    shapes.block([0, 0, 0], [6, 18], 4, Color::WHITE);
    shapes.block([0, 4, 0], [4, 8], 5, PAINTS[1]);
}

fn airship(shapes: &mut Shapes) {
    shapes.hull(
        &[[-56, 1], [-28, 13], [8, 17], [38, 12], [50, 1]],
        Color::WHITE,
    );
    shapes.block([8, -21, 0], [9, 3], 6, STEEL);
    shapes.block([-47, -14, 0], [7, 1], 28, STEEL);
}
