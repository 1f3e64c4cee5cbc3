//! What reaches the game besides geometry: names, custom properties and cameras.

use std::collections::HashMap;

use nds_gx::level::write as layout;
use nds_gx::math::{Angle, Bounds, Camera, Fixed, Mat3, Mat4, Mat4x3, Vec3};

use crate::mesh::error::Warnings;
use crate::mesh::scene::{self, Property, Scene, Trs};
use crate::mesh::vector::Vector;

/// Further than this, the hardware's w overflows.
const FARTHEST_PLANE: f64 = 4000.0;

#[derive(Default)]
pub(super) struct Names {
    pub text: Vec<u8>,
    pub properties: Vec<layout::Property>,
    pub numbers: Vec<i32>,
    offsets: HashMap<String, u32>,
}

impl Names {
    pub fn offset_of(&mut self, string: &str) -> u32 {
        *self.offsets.entry(string.to_owned()).or_insert_with(|| {
            let offset = self.text.len() as u32;
            self.text.extend(string.bytes().chain([0]));
            offset
        })
    }

    /// A node has its mesh's properties too, unless it has its own of the same name.
    pub fn add_properties(&mut self, scene: &Scene, index: usize, warnings: &mut Warnings) {
        let node = &scene.nodes[index];
        let mut all = node
            .mesh
            .map(|mesh| scene.meshes[mesh].properties.clone())
            .unwrap_or_default();
        all.extend(node.properties.clone());
        for (name, property) in &all {
            let Some((kind, value)) = self.encode(property) else {
                warnings.push(format_args!(
                    "the property `{name}` of `{}` is left out: the DS has 32-bit integers, and other numbers up to 524,287",
                    node.name
                ));
                continue;
            };
            let name = self.offset_of(name);
            self.properties.push(layout::Property {
                object: index as u16,
                kind,
                name,
                value,
            });
        }
    }

    fn encode(&mut self, property: &Property) -> Option<(u16, i32)> {
        let fixed = |&value: &f64| i32::try_from((value * 4096.0).round() as i64).ok();
        Some(match property {
            Property::Flag(flag) => (layout::Property::FLAG, i32::from(*flag)),
            Property::Integer(value) => (layout::Property::INTEGER, i32::try_from(*value).ok()?),
            Property::Number(value) => (layout::Property::NUMBER, fixed(value)?),
            Property::Numbers(values) => {
                let (bits, index) = (
                    values.iter().map(fixed).collect::<Option<Vec<_>>>()?,
                    self.numbers.len(),
                );
                self.numbers.push(bits.len() as i32);
                self.numbers.extend(bits);
                (layout::Property::NUMBERS, index as i32)
            }
            Property::Text(text) => (layout::Property::TEXT, self.offset_of(text) as i32),
        })
    }
}

/// The nodes' indices, in the order of their names.
pub(super) fn name_order(scene: &Scene) -> Vec<u16> {
    let mut order: Vec<u16> = (0..scene.nodes.len()).map(|index| index as u16).collect();
    order.sort_by_key(|&index| &scene.nodes[usize::from(index)].name);
    order
}

pub(super) fn bits(vector: Vector) -> [i32; 3] {
    vector.0.map(|value| (value * 4096.0).round() as i32)
}

pub(super) fn rotation_bits(axes: [Vector; 3]) -> [i32; 9] {
    std::array::from_fn(|index| bits(axes[index / 3])[index % 3])
}

pub(super) fn axes_of(place: &Trs) -> [Vector; 3] {
    Trs {
        scale: Vector::ONE,
        ..*place
    }
    .affine()
    .axes
}

/// The camera as near as the DS's numbers allow. One without a far plane sees `reach` far.
pub(super) fn camera(camera: scene::Camera, place: &Trs, scale: f64, reach: f64) -> Camera {
    let fixed = |value: f64| Fixed::from_bits((value * 4096.0).round() as i32);
    let planes = |near: f64, far: f64| {
        let near = (near * scale).clamp(1.0 / 256.0, FARTHEST_PLANE / 2.0);
        [
            near,
            (far * scale).clamp(near * 1.01 + 0.01, FARTHEST_PLANE),
        ]
        .map(fixed)
    };
    let projection = match camera {
        scene::Camera::Perspective { fov_y, near, far } => {
            let [near, far] = planes(near, far.unwrap_or(reach / scale));
            let turns = fov_y.to_degrees().clamp(1.0, 179.0) / 360.0;
            let angle = Angle::from_bits(
                (turns * 4.0 * f64::from(Angle::QUARTER_TURN.to_bits())).round() as _,
            );
            Camera::perspective(angle, near, far).projection
        }
        scene::Camera::Orthographic {
            half_size: [_, height],
            near,
            far,
        } => {
            let ([near, far], top) = (planes(near, far), (height * scale).clamp(0.01, 3000.0));
            let (right, top) = (fixed(top * 4.0 / 3.0), fixed(top));
            Mat4::orthographic(&Bounds {
                left: -right,
                right,
                bottom: -top,
                top,
                near,
                far,
            })
        }
    };
    let orientation = Mat3::from_bits(rotation_bits(axes_of(place)));
    Camera::new(
        projection,
        Mat4x3::view_from(Vec3::from_bits(bits(place.translation)), &orientation),
    )
}
