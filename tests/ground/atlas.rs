//! An atlas and the life of its texture.

use nds_gx::ground::{Atlas, FirstPerson, Ground, Map};
use nds_gx::gx::Memory;
use nds_gx::prelude::*;
use nds_gx::reference::{Pixel, Reference};

const RED: TextureData = TextureData::new(TextureFormat::Palette4, 32, 32, &[0; 64], &[0x001F]);
const BLUE: TextureData = TextureData::new(TextureFormat::Palette4, 32, 32, &[0; 64], &[0x7C00]);

fn ground<'v>(texture: &Texture<'v>) -> Ground<'v> {
    let map = Map::endless([2, 2], fx!(1), &[0, 1, 2, 3]).unwrap();
    let atlas = Atlas::new(texture, 16).unwrap();
    Ground::new(map).with_atlas(atlas).unwrap()
}

fn color_underfoot(gpu: &mut Reference, ground: &Ground) -> Pixel {
    let mut camera = FirstPerson::new(Angle::from_degrees(60), fx!(0.5), fx!(10));
    camera.position += Vec3::Y;
    gpu.draw(|frame| ground.draw(frame, &camera.view()));
    gpu.assert_no_findings();
    gpu.render().pixel(100, 180)
}

#[test]
fn a_ground_keeps_its_texture_in_vram() {
    let (mut gpu, vram) = (Reference::new(), Vram::new());
    let ground = ground(&vram.load(&mut gpu, RED).unwrap());
    let other = vram.load(&mut gpu, BLUE).unwrap();
    assert_eq!(color_underfoot(&mut gpu, &ground), Rgb15::RED.into());

    drop((ground, other));
    assert_eq!(vram.free_bytes(Memory::Texture), Memory::Texture.size());
}

#[test]
fn a_queued_texture_appears_when_it_has_arrived() {
    let (mut gpu, vram) = (Reference::new(), Vram::new());
    let mut uploads = Uploads::new(&vram);
    let ground = ground(&uploads.push(RED).unwrap());
    assert_eq!(color_underfoot(&mut gpu, &ground), Rgb15::WHITE.into());

    uploads.draw(&mut gpu, |_| {}).unwrap();
    assert_eq!(color_underfoot(&mut gpu, &ground), Rgb15::RED.into());
}
