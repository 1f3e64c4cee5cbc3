//! Deals with materials of which nothing shows.

use nds_gx::gx::Wrap;

use crate::mesh::scene::{AlphaUse, ImageSource, Scene, TextureUse};
use crate::texture::Image;

/// Drops the faces that are wholly cut out. A mesh file cannot be empty, so if those are all the
/// faces, they stay and get a clear texture.
pub(super) fn remove(scene: &mut Scene) {
    let materials = &mut scene.materials;
    if materials.iter().any(|material| !material.cut_out) {
        for mesh in &mut scene.meshes {
            (mesh.triangles).retain(|triangle| !materials[triangle.material].cut_out);
        }
        return;
    }
    for material in materials {
        material.texture = Some(TextureUse {
            image: scene.images.len(),
            wrap: [Wrap::Repeat; 2],
            alpha: AlphaUse::Blend,
        });
    }
    let clear = Image::from_pixels(8, 8, vec![[0; 4]; 64]).expect("there are 8 by 8 pixels");
    scene.images.push(ImageSource::Embedded {
        name: "clear".into(),
        bytes: clear.to_png().into(),
    });
    for triangle in scene.meshes.iter_mut().flat_map(|mesh| &mut mesh.triangles) {
        for corner in &mut triangle.corners {
            corner.uv = Some([0.0; 2]);
        }
    }
}
