//! Colours as the converter works with them, and what the screen makes of them.

/// A pixel of an image: red, green, blue and straight alpha.
pub type Rgba = [u8; 4];
/// Red, green and blue on the 0 to 255 scale, between whole values.
pub type Point = [f32; 3];
/// Red, green and blue in five bits each.
pub type Levels = [u8; 3];

/// The highest five-bit level.
pub const MAX_LEVEL: u8 = 31;
/// How every transparent texel is reported.
pub const CLEAR: Rgba = [0; 4];

/// The eight-bit value of a colour level on the screen, which has six bits.
pub const fn shown_level(level: u8) -> u8 {
    let wide = if level == 0 { 0 } else { 2 * level + 1 };
    wide << 2 | wide >> 4
}

/// The eight-bit value of five bits, by repeating them: the scale of alpha.
pub const fn repeat_bits(level: u8) -> u8 {
    level << 3 | level >> 2
}

/// The level that looks most like `value`. Ties go up, so that [`repeat_bits`] round-trips.
pub fn nearest_level(value: f32) -> u8 {
    const NEAREST: [u8; 256] = {
        let (mut table, mut value, mut level) = ([0; 256], 0, 0);
        while value < 256 {
            if level < MAX_LEVEL
                && 2 * value >= shown_level(level) as usize + shown_level(level + 1) as usize
            {
                level += 1;
            }
            table[value] = level;
            value += 1;
        }
        table
    };
    NEAREST[usize::from((value + 0.5) as u8)]
}

/// The five-bit alpha nearest to an eight-bit one.
pub fn alpha_level(alpha: u8) -> u8 {
    ((u16::from(alpha) * 31 + 127) / 255) as u8
}

/// Whether a format with one bit of alpha draws this pixel.
pub fn is_solid(pixel: Rgba) -> bool {
    pixel[3] >= 128
}

/// Whether a pixel has a colour key's colour, in the five bits a channel that grit compares too.
pub fn matches_key(pixel: Rgba, key: [u8; 3]) -> bool {
    (0..3).all(|channel| pixel[channel] >> 3 == key[channel] >> 3)
}

/// The colour of a pixel, without its alpha.
pub fn point([red, green, blue, _]: Rgba) -> Point {
    [red.into(), green.into(), blue.into()]
}

/// The 15-bit colour that looks most like `point`.
pub fn nearest(point: Point) -> Levels {
    point.map(nearest_level)
}

/// The pixel that the screen shows for a colour and a five-bit alpha.
pub fn shown([red, green, blue]: Levels, alpha: u8) -> Rgba {
    if alpha == 0 {
        return CLEAR;
    }
    let [red, green, blue] = [shown_level(red), shown_level(green), shown_level(blue)];
    [red, green, blue, repeat_bits(alpha)]
}

/// Where the screen's version of a colour lies.
pub fn shown_point(color: Levels) -> Point {
    point(shown(color, MAX_LEVEL))
}

/// A colour as a palette stores it.
pub fn to_bits(color: Levels) -> u16 {
    let [red, green, blue] = color.map(u16::from);
    red | green << 5 | blue << 10
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_level_is_nearer_than_the_nearest() {
        for value in 0..=255u8 {
            let miss = |level| shown_level(level).abs_diff(value);
            let best = (0..=MAX_LEVEL).map(miss).min().unwrap();
            assert_eq!(miss(nearest_level(value.into())), best, "{value}");
        }
    }

    #[test]
    fn five_bit_values_round_trip() {
        for level in 0..=MAX_LEVEL {
            assert_eq!(nearest_level(shown_level(level).into()), level);
            assert_eq!(nearest_level(repeat_bits(level).into()), level);
            assert_eq!(alpha_level(repeat_bits(level)), level);
        }
    }
}
