//! From touch screen readings to pixels.

use crate::input::Touch;

/// Two points that the console's owner touched in its settings menu, as the firmware stores them.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Calibration([Point; 2]);

#[derive(Clone, Copy)]
#[repr(C)]
struct Point {
    reading: [u16; 2],
    /// GBATEK counts these from 1. libnds and the emulators count from 0, and so does this.
    pixel: [u8; 2],
}

impl Calibration {
    /// The pixel under a pair of 12-bit readings.
    pub(crate) fn locate(&self, readings: [u32; 2]) -> Touch {
        Touch {
            x: self.pixel(0, readings[0], 255),
            y: self.pixel(1, readings[1], 191),
        }
    }

    fn pixel(&self, axis: usize, reading: u32, last: u8) -> u8 {
        let [(reading_a, pixel_a), (reading_b, pixel_b)] = self
            .0
            .map(|point| (i32::from(point.reading[axis]), i32::from(point.pixel[axis])));
        let reading = reading as i32;
        let from_first = (reading - reading_a) * (pixel_b - pixel_a);
        let pixel = match from_first.checked_div(reading_b - reading_a) {
            Some(offset) => pixel_a + offset,
            // A loader has not passed the settings on. Readings span about the whole range.
            None => (reading * (i32::from(last) + 1)) >> 12,
        };
        pixel.clamp(0, last.into()) as u8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn locate(points: [([u16; 2], [u8; 2]); 2], readings: [u32; 2]) -> (u8, u8) {
        let calibration = Calibration(points.map(|(reading, pixel)| Point { reading, pixel }));
        let touch = calibration.locate(readings);
        (touch.x, touch.y)
    }

    const TYPICAL: [([u16; 2], [u8; 2]); 2] = [([700, 800], [32, 32]), ([3400, 3300], [224, 160])];

    #[test]
    fn the_calibration_points_give_their_pixels() {
        assert_eq!(locate(TYPICAL, [700, 800]), (32, 32));
        assert_eq!(locate(TYPICAL, [3400, 3300]), (224, 160));
        assert_eq!(locate(TYPICAL, [2050, 2050]), (128, 96));
    }

    #[test]
    fn readings_past_the_edges_stay_on_the_screen() {
        assert_eq!(locate(TYPICAL, [0, 0]), (0, 0));
        assert_eq!(locate(TYPICAL, [4095, 4095]), (255, 191));
    }

    #[test]
    fn missing_settings_fall_back_to_the_whole_range() {
        assert_eq!(locate([([0; 2], [0; 2]); 2], [2048, 2048]), (128, 96));
    }
}
