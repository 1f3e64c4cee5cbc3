//! What most programs use: `use nds_gx::prelude::*;`.

pub use crate::cull::{Containment, RangeCube, ViewVolume};
pub use crate::gx::{
    Alpha, BalancedList, Faces, Frame, Gpu, LightId, Lights, Material, Normal, PolygonAttr,
    PolygonId, Position, RenderSettings, Rgb15, Sink, TexCoord, TextureFormat,
};
pub use crate::input::{Input, Keys};
pub use crate::math::{Angle, Camera, Fixed, Mat3, Mat4, Mat4x3, Quat, Transform, Vec3};
pub use crate::mesh::{Mesh, MeshData};
#[cfg(any(rt, host))]
pub use crate::system::System;
pub use crate::texture::{Texture, TextureData, Uploads, Vram};
pub use crate::{fx, include_mesh, include_texture, normal, position, rgb, tex_coord, vec3};
