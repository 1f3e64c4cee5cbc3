//! Only VRAM limits the number of a mesh's textures.

use std::fmt::Write;

use nds_gx::gx::Memory;
use nds_gx::mesh::{MAX_TEXTURES, MeshError, Textures};
use nds_gx::prelude::*;
use nds_gx::reference::Reference;
use nds_gx_assets::mesh::{self, Converted, Model, Options, Shading};
use nds_gx_assets::texture::Image;

use crate::camera_at;
use crate::pictures::Picture;

/// A quad for each texture, whose red and green tell its number.
fn wall(count: u8) -> Converted {
    let folder = tempfile::tempdir().unwrap();
    let (mut obj, mut mtl) = (
        "mtllib wall.mtl\nvt 0 0\nvt 2 0\nvt 2 2\nvt 0 2\n".to_owned(),
        String::new(),
    );
    for number in 0..count {
        let (x, y) = (number % 8, number / 8);
        let image = Image::from_pixels(8, 8, vec![[32 * x + 4, 32 * y + 4, 0, 255]; 64]).unwrap();
        std::fs::write(folder.path().join(format!("{number}.png")), image.to_png()).unwrap();
        writeln!(mtl, "newmtl m{number}\nmap_Kd {number}.png").unwrap();
        for (right, up) in [(0, 0), (1, 0), (1, 1), (0, 1)] {
            writeln!(obj, "v {} {} 0", x + right, y + up).unwrap();
        }
        writeln!(obj, "usemtl m{number}\nf -4/1 -3/2 -2/3 -1/4").unwrap();
    }
    std::fs::write(folder.path().join("wall.mtl"), mtl).unwrap();
    let options = Options::new().with_shading(Shading::Unlit);
    let model = Model::from_bytes(folder.path().join("wall.obj"), obj, &options).unwrap();
    mesh::convert(&model, &options).unwrap()
}

#[test]
fn a_mesh_draws_with_any_number_of_textures() {
    for count in [17, 44] {
        let (converted, mut gpu, vram) = (wall(count), Reference::new(), Vram::new());
        let data = converted.data();
        let textures = Textures::<44>::load(&data, &vram, &mut gpu).unwrap();
        let mesh = data.with_borrowed_textures(&textures).unwrap();
        assert_eq!(
            (data.polygon_count(), mesh.textures().len()),
            (count.into(), count.into())
        );
        let Picture(pixels) = Picture::of_level(
            &mut gpu,
            &camera_at(vec3!(4, 3, 9), vec3!(4, 3, 0)),
            &mesh,
            0,
        );
        for number in 0..count {
            let is_its = |&&[red, green, blue, _]: &&[u8; 4]| {
                [red / 32, green / 32, blue] == [number % 8, number / 8, 0]
            };
            assert!(pixels.iter().filter(is_its).count() > 400, "{number}");
        }
    }
}

#[test]
fn a_mesh_without_room_for_its_textures_says_so_and_loads_none() {
    let (converted, mut gpu, vram) = (wall(17), Reference::new(), Vram::new());
    let error = converted.data().load(&vram, &mut gpu).unwrap_err();
    assert_eq!(
        error,
        MeshError::TooManyTextures {
            count: 17,
            room: MAX_TEXTURES
        }
    );
    assert!(error.to_string().contains("Textures::<17>::load"));
    assert_eq!(vram.free_bytes(Memory::Texture), Memory::Texture.size());
    assert!(wall(16).data().load(&vram, &mut gpu).is_ok());
}
