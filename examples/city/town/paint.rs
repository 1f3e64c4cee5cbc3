//! What each texture looks like. There are 16 texels to a unit of the world.

use nds_gx::gx::Rgb15;

use super::color::{Color, WALL_LIGHT};
use super::scatter;

const LAMP: Color = Color(255, 208, 112);
const PALE_LAMP: Color = Color(255, 244, 200);

/// A kind of wall. Each window has a cell of 4×4 texels.
pub struct Facade {
    wall: Color,
    glass: Color,
    /// The width and height of a window.
    window: [i32; 2],
}

pub const FACADES: [Facade; 8] = [
    facade(Color(250, 236, 212), Color(64, 72, 104), [2, 2]),
    facade(Color(208, 104, 80), Color(56, 48, 72), [2, 2]),
    facade(Color(244, 196, 128), Color(72, 64, 88), [2, 2]),
    facade(Color(255, 252, 250), Color(56, 104, 144), [4, 2]),
    facade(Color(224, 208, 200), Color(64, 72, 112), [2, 4]),
    facade(Color(104, 168, 200), Color(56, 128, 184), [3, 3]),
    facade(Color(120, 200, 192), Color(40, 128, 144), [4, 3]),
    facade(Color(144, 136, 168), Color(64, 80, 136), [3, 3]),
];

const fn facade(wall: Color, glass: Color, window: [i32; 2]) -> Facade {
    Facade {
        wall,
        glass,
        window,
    }
}

impl Facade {
    /// The texels of 8×16 windows. The light is painted in, so that lamps can shine from a wall in
    /// shadow.
    pub fn texels(&self, side: usize) -> impl Fn(i32, i32) -> Rgb15 {
        let (wall, [width, height]) = (self.wall.lit(WALL_LIGHT[side]).rgb15(), self.window);
        let windows: [Rgb15; 8 * 16] = core::array::from_fn(|room| self.room(side, room).rgb15());
        move |x, y| match (x & 3) < width && (y & 3) < height {
            true => windows[(y >> 2 << 3 | x >> 2) as usize],
            false => wall,
        }
    }

    fn room(&self, side: usize, room: usize) -> Color {
        let glass = self.glass.lit(WALL_LIGHT[side].mix(Color::WHITE, 64));
        let is_sunny = matches!(side, 1 | 2);
        match scatter([room as i32, side as i32, self.wall.0.into()], 16) {
            chance @ 0..5 if is_sunny => glass.mix(LAMP, 40 + 36 * chance),
            0..3 => LAMP,
            3 => PALE_LAMP,
            4 => glass.mix(LAMP, 110),
            _ => glass,
        }
    }
}

/// What covers a block between its streets.
#[derive(Clone, Copy)]
enum Surface {
    Paving,
    Lawn,
    Park,
    Water,
}

/// A block of the ground, with the streets along its −x and −z sides.
pub struct Tile {
    surface: Surface,
    has_avenue: bool,
    has_street: bool,
}

pub const PAVING: usize = 0;
pub const LAWN: usize = 1;
pub const PARK: usize = 2;
/// Add 1 for the quay beside it, and 2 for a bridge over it.
pub const WATER: usize = 3;
pub const TILES: [Tile; 7] = [
    tile(Surface::Paving, true, true),
    tile(Surface::Lawn, true, true),
    tile(Surface::Park, true, true),
    tile(Surface::Water, false, false),
    tile(Surface::Water, true, false),
    tile(Surface::Water, false, true),
    tile(Surface::Water, true, true),
];

const fn tile(surface: Surface, has_avenue: bool, has_street: bool) -> Tile {
    Tile {
        surface,
        has_avenue,
        has_street,
    }
}

const ROAD: i32 = 16;
const ASPHALT: Color = Color(48, 48, 80);
const MARKING: Color = Color(176, 168, 192);
const PAVEMENT: Color = Color(128, 116, 148);

impl Tile {
    pub fn texel(&self, x: i32, y: i32) -> Color {
        let road = match (self.has_avenue && x < ROAD, self.has_street && y < ROAD) {
            (true, true) => ASPHALT,
            (true, false) => road(x, y),
            (false, true) => road(y, x),
            (false, false) => return self.surface.texel(x - ROAD, y - ROAD),
        };
        // A lamp lights each crossing.
        let (across, down) = ((x + 24) % 64 - 32, (y + 24) % 64 - 32);
        road.mix(
            Color(255, 152, 96),
            (120 - (across * across + down * down) / 2).max(0),
        )
    }
}

fn road(across: i32, along: i32) -> Color {
    match (across, along) {
        (0 | 15, _) => PAVEMENT,
        (_, 17..21 | 59..63) if across % 4 % 3 != 0 => MARKING,
        (7..9, 24..56) if (along + 6) % 8 < 4 => ASPHALT.mix(LAMP, 130),
        _ => ASPHALT,
    }
}

impl Surface {
    fn texel(self, x: i32, y: i32) -> Color {
        let from_middle = [(2 * x - 47).abs() / 2, (2 * y - 47).abs() / 2];
        let from_edge = 23 - from_middle[0].max(from_middle[1]);
        let grass =
            || Color(56, 112, 88).mix(Color(112, 148, 80), 40 * scatter([x / 2, y / 2, 0], 4));
        match self {
            Self::Water => water(x, y),
            _ if from_edge < 2 => PAVEMENT,
            Self::Paving => PAVEMENT.mix(ASPHALT, (60 * (from_edge - 1)).min(200)),
            Self::Lawn => grass(),
            Self::Park => match from_middle[0].pow(2) + from_middle[1].pow(2) {
                0..50 => water(x, y),
                50..100 => Color(200, 164, 140),
                _ if from_middle[0].min(from_middle[1]) < 2 => Color(200, 164, 140),
                _ => grass(),
            },
        }
    }
}

/// Ripples that catch the sunset.
fn water(x: i32, y: i32) -> Color {
    let (x, y) = (x & 63, y & 63);
    let ripple = scatter([x / 2, ((y + scatter([x / 2, 0, 1], 8)) & 63) / 8, 2], 32);
    let glint = if ripple < 2 { 170 } else { ripple * 3 / 2 };
    Color(40, 88, 160).mix(Color(255, 168, 176), glint)
}

/// The opacity of a disc in its glow, on 64×64 texels.
pub fn sun(x: i32, y: i32) -> i32 {
    let radius = ((2 * x - 63).pow(2) + (2 * y - 63).pow(2)).isqrt();
    let glow = (62 - radius).max(0).pow(2) / 110;
    glow.max(31 - 6 * (radius - 9))
}

/// The opacity of a bank of streaks, on 128×32 texels.
pub fn cloud(x: i32, y: i32) -> i32 {
    let edge = (2 * x - 127).pow(2) / 100 + (2 * y - 31).pow(2) / 6;
    let density = (2 * noise(x, y, [5, 2]) + noise(x, y, [3, 1])) / 3;
    (density - 70 - edge) / 3
}

/// Smooth noise in 0..256, on a grid whose sides are powers of two.
fn noise(x: i32, y: i32, [x_bits, y_bits]: [u32; 2]) -> i32 {
    let between = |from: i32, to: i32, at: i32, bits: u32| {
        from + (((to - from) * (at % (1 << bits))) >> bits)
    };
    let corner = |right, down| scatter([(x >> x_bits) + right, (y >> y_bits) + down, 7], 256);
    let row = |down| between(corner(0, down), corner(1, down), x, x_bits);
    between(row(0), row(1), y, y_bits)
}
