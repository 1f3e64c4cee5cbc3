//! The walk over an image that picks each texel, with or without dithering.

use super::Image;
use super::color::{Point, Rgba};

/// A pixel to be matched.
pub struct Wanted {
    pub x: usize,
    pub y: usize,
    /// The image's own pixel.
    pub pixel: Rgba,
    /// Its colour and alpha, plus what dithering has carried here.
    pub color: Point,
    pub alpha: f32,
}

/// Floyd and Steinberg's shares of the error: columns ahead, rows down, sixteenths.
const SHARES: [(isize, usize, f32); 4] = [(1, 0, 7.0), (-1, 1, 3.0), (0, 1, 5.0), (1, 1, 1.0)];
/// A colour that the palette lacks would otherwise pile up error and bleed into its neighbours.
const MAX_ERROR: f32 = 48.0;

/// Calls `pick` for every pixel, which answers with a texel and the pixel that it shows as.
/// Returns the texels in row order, and the picture.
pub fn map(
    image: &Image,
    dither: bool,
    mut pick: impl FnMut(Wanted) -> (u16, Rgba),
) -> (Vec<u16>, Image) {
    let width = image.width() as usize;
    let mut picture = image.clone();
    let mut texels = vec![0; image.pixels().len()];
    // This row's and the next's, with a spare column at each end.
    let mut carried = [vec![[0.0f32; 4]; width + 2], vec![[0.0; 4]; width + 2]];
    for (y, row) in image.pixels().chunks(width).enumerate() {
        // Alternate directions, or the error drifts into diagonal streaks.
        let ahead = if y % 2 == 0 { 1 } else { -1 };
        for step in 0..width {
            let x = if ahead > 0 { step } else { width - 1 - step };
            let pixel = row[x];
            let mut wanted = pixel.map(f32::from);
            if dither {
                for (wanted, carried) in wanted.iter_mut().zip(carried[0][x + 1]) {
                    *wanted = (*wanted + carried).clamp(0.0, 255.0);
                }
            }
            let [color @ .., alpha] = wanted;
            let (texel, shown) = pick(Wanted {
                x,
                y,
                pixel,
                color,
                alpha,
            });
            texels[y * width + x] = texel;
            picture.pixels_mut()[y * width + x] = shown;
            if dither {
                spread(&mut carried, x + 1, ahead, error(wanted, shown));
            }
        }
        carried.swap(0, 1);
        carried[1].fill([0.0; 4]);
    }
    (texels, picture)
}

fn error(wanted: [f32; 4], shown: Rgba) -> [f32; 4] {
    std::array::from_fn(|channel| {
        let hidden = shown[3] == 0 && channel < 3;
        let error = wanted[channel] - f32::from(shown[channel]);
        if hidden {
            0.0
        } else {
            error.clamp(-MAX_ERROR, MAX_ERROR)
        }
    })
}

fn spread(carried: &mut [Vec<[f32; 4]>; 2], column: usize, ahead: isize, error: [f32; 4]) {
    for (columns, rows, share) in SHARES {
        let cell = &mut carried[rows][column.wrapping_add_signed(columns * ahead)];
        for (carried, error) in cell.iter_mut().zip(error) {
            *carried += error * share / 16.0;
        }
    }
}
