//! id Software's MD5, version 10: `.md5mesh` and `.md5anim`.
//!
//! In these files Z is up, faces are clockwise, and there are no normals.

mod animation;
mod joints;
mod mesh;
mod tokens;

pub(super) use self::animation::read as read_animation;
pub(super) use self::mesh::read as read_mesh;
