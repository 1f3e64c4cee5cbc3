//! What most programs use: `use nds_gx::prelude::*;`.
//!
//! Names that games often use themselves, such as `Level`, `Player` and `Sprite`, are not here.
//! Import those from their modules.

pub use crate::cull::{Containment, RangeCube, ViewVolume};
pub use crate::gx::{
    Alpha, BalancedList, Faces, Frame, Gpu, LightId, Lights, Material, Normal, PolygonAttr,
    PolygonId, Position, RenderSettings, Rgb15, Sink, TexCoord, TextureFormat,
};
pub use crate::input::{Input, Keys};
pub use crate::math::{Angle, Camera, Fixed, Mat3, Mat4, Mat4x3, Transform, Vec3};
pub use crate::mesh::{Mesh, MeshData};
#[cfg(any(rt, host))]
pub use crate::system::System;
pub use crate::texture::{Texture, TextureData, Uploads, Vram};
pub use crate::{fx, normal, position, rgb, tex_coord, vec3};
pub use crate::{include_animated, include_font, include_level, include_mesh, include_texture};
