//! Walks on from each of a level's cameras, and measures what a player would notice.

use nds_gx::prelude::*;
use nds_gx::reference::Image;

use crate::studio::{OPTIONS, Studio, pixels_off, stage};

const STEPS: i32 = 12;

/// A colour that no level has.
const VOID: Rgb15 = Rgb15::new(31, 0, 31);

/// Pixels, in each frame.
#[derive(Default)]
pub struct Flaws {
    /// Those that are off through changes of detail since the frame before.
    pub popped: Vec<usize>,
    /// Those that show the background through a gap one pixel wide.
    pub pinholes: Vec<usize>,
}

pub fn stroll(studio: &mut Studio) -> Flaws {
    let (mut flaws, data) = (Flaws::default(), *studio.level.data());
    for (_, start) in data.cameras() {
        let settings = stage::settings(&start).with_clear_color(VOID);
        studio.gpu.configure(&settings.with_anti_aliasing(true));
        studio.level.forget_detail();
        let mut last = None;
        for camera in (0..STEPS).map(|step| stepped(&start, step)) {
            let mut take = |level: &_, camera: &Camera| {
                (studio.gpu).draw(|frame| stage::draw(frame, level, camera, OPTIONS));
                studio.gpu.render()
            };
            let picture = take(&studio.level, &camera);
            flaws.pinholes.push(pinholes(&picture));
            // A copy of the level draws the last view again, with the detail that it has now.
            if let Some((camera, picture)) = last.replace((camera, picture)) {
                let again = take(&studio.level.clone(), &camera);
                flaws.popped.push(pixels_off(&again, &picture));
            }
        }
    }
    flaws
}

/// Each step is a quarter of the distance to the near plane, and a turn of a third of a degree.
fn stepped(start: &Camera, step: i32) -> Camera {
    let ahead = start.forward();
    let stride = ahead.with_y(Fixed::ZERO) * (start.near_plane().unwrap() / 4);
    let eye = start.eye() + stride * step;
    let [x, y, z] = Mat3::from_rotation_y(Angle::from_bits(60) * step).rows;
    start.looking_at(eye, eye + x * ahead.x + y * ahead.y + z * ahead.z)
}

fn pinholes(picture: &Image) -> usize {
    let is_void = |index: usize| picture.pixels()[index].to_rgba8()[..3] == [255, 0, 255];
    let is_gap = |index: usize, step: usize| !is_void(index - step) && !is_void(index + step);
    let inner = (1..191).flat_map(|row| 256 * row + 1..256 * row + 255);
    inner
        .filter(|&index| is_void(index) && (is_gap(index, 1) || is_gap(index, 256)))
        .count()
}
