//! Everything that uses the divider or the square root unit, on seeded inputs. The host runs
//! this file too.

use nds_gx::cull::{Clipper, NormalCone, RangeCube, Segment, Triangle, Viewpoint};
use nds_gx::gx::Viewport;
use nds_gx::input::Touch;
use nds_gx::prelude::*;

pub const ROUNDS: u32 = 2000;

struct Random(u32);

impl Random {
    fn word(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.0 ^ self.0 >> 15
    }

    fn fixed(&mut self, bits: u32) -> Fixed {
        Fixed::from_bits(self.word() as i32 >> (32 - bits))
    }

    fn any_bits(&mut self) -> u32 {
        1 + self.word() % 32
    }

    fn vector(&mut self, bits: u32) -> Vec3 {
        Vec3::new(self.fixed(bits), self.fixed(bits), self.fixed(bits))
    }
}

fn digest(values: impl IntoIterator<Item = i32>) -> u32 {
    values.into_iter().fold(0, |sum: u32, value| {
        sum.wrapping_mul(31).wrapping_add(value as u32)
    })
}

/// One word for each kind of result.
pub fn round(number: u32) -> [u32; 9] {
    let mut random = Random(number.wrapping_mul(0x9E37_79B9));
    let [a, b, c] = [(); 3].map(|()| random.any_bits());
    let (dividend, divisor, vector) = (random.fixed(a), random.fixed(b), random.vector(c));
    let angle = Angle::from_bits(random.word() as u16);

    let fov = Angle::from_bits(4000 + angle.to_bits() / 4);
    let camera = Camera::perspective(fov, fx!(0.5), fx!(40))
        .looking_at(random.vector(16), random.vector(14));
    let clip = camera.clip_matrix();
    let corners = [(); 3].map(|()| random.vector(16));
    let clipped = Clipper::new(&clip).clip(corners);
    let vertices = clipped.iter().flat_map(|polygon| polygon.vertices());
    let cone = NormalCone::from_triangles([corners.map(Position::saturating_from_vec3)]);
    let touch = Touch {
        x: number as u8,
        y: (number % 192) as u8,
    };
    let ray = Segment::through_pixel(&camera, Viewport::FULL, touch).unwrap();
    let hits = [
        ray.hit(&Triangle(corners)),
        ray.hit(&RangeCube::new(corners[0], corners[1])),
    ];

    [
        digest(dividend.checked_div(divisor).map(Fixed::to_bits)),
        digest(
            [
                Fixed::from_bits(dividend.to_bits() & i32::MAX).sqrt(),
                vector.length(),
            ]
            .map(Fixed::to_bits),
        ),
        digest(vector.normalize().to_bits()),
        digest(Mat3::from_axis_angle(vector, angle).to_bits()),
        digest(clip.to_bits()),
        digest(vertices.flat_map(|vertex| [vertex.screen.x.into(), vertex.screen.y.into()])),
        digest(cone.to_bits().map(|word| word as i32)),
        cone.faces_away(&Viewpoint::from_clip_matrix(&clip)).into(),
        digest(
            hits.into_iter()
                .flatten()
                .flat_map(|hit| hit.point().to_bits()),
        ),
    ]
}
