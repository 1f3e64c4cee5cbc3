//! Colours with eight bits a channel, and the evening's light.

use nds_gx::prelude::*;

#[derive(Clone, Copy)]
pub struct Color(pub u8, pub u8, pub u8);

/// What the distance fades into.
pub const HAZE: Color = Color(240, 168, 144);
/// The light on a roof.
pub const SKYLIGHT: Color = Color(196, 168, 196);
/// The light on walls that face +x, +z, −x and −z. The sun is low in the −x.
pub const WALL_LIGHT: [Color; 4] = [
    Color(116, 112, 176),
    Color(232, 168, 152),
    Color(255, 216, 160),
    Color(148, 128, 184),
];

impl Color {
    pub const WHITE: Self = Self(255, 255, 255);

    /// The colour that lies `amount` 256ths of the way to `other`.
    pub const fn mix(self, other: Self, amount: i32) -> Self {
        const fn mix(from: u8, to: u8, amount: i32) -> u8 {
            (from as i32 + (((to as i32 - from as i32) * amount) >> 8)) as u8
        }
        Self(
            mix(self.0, other.0, amount),
            mix(self.1, other.1, amount),
            mix(self.2, other.2, amount),
        )
    }

    /// This colour under `light`.
    pub const fn lit(self, light: Self) -> Self {
        const fn times(a: u8, b: u8) -> u8 {
            ((a as u32 * (b as u32 + 1)) >> 8) as u8
        }
        Self(
            times(self.0, light.0),
            times(self.1, light.1),
            times(self.2, light.2),
        )
    }

    pub const fn rgb15(self) -> Rgb15 {
        Rgb15::new(self.0 >> 3, self.1 >> 3, self.2 >> 3)
    }
}
