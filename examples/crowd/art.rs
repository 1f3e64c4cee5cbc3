//! The fair's textures, its lawn, and a pennant to carry.

use nds_gx::prelude::*;
use nds_gx::texture::pack_colors;

/// A row for each outfit. The columns are skin, hair, tunic, trousers, boots and hat.
pub const OUTFITS: TextureData = {
    const SKINS: [Rgb15; 3] = [rgb!(31, 24, 18), rgb!(25, 17, 11), rgb!(17, 11, 7)];
    const HAIRS: [Rgb15; 4] = [
        rgb!(12, 7, 3),
        rgb!(29, 23, 8),
        rgb!(5, 4, 5),
        rgb!(24, 10, 3),
    ];
    const CLOTHS: [Rgb15; 8] = [
        rgb!(29, 7, 6),
        rgb!(6, 14, 29),
        rgb!(31, 26, 6),
        rgb!(20, 9, 26),
        rgb!(29, 29, 27),
        rgb!(4, 23, 23),
        rgb!(31, 16, 4),
        rgb!(30, 15, 21),
    ];
    const TEXELS: [u32; 32] = {
        let (mut rows, mut outfit) = ([[rgb!(5, 4, 3); 8]; 8], 0);
        while outfit < 8 {
            rows[outfit][0] = SKINS[outfit % 3];
            rows[outfit][1] = HAIRS[outfit % 4];
            rows[outfit][2] = CLOTHS[outfit];
            rows[outfit][3] = [rgb!(8, 10, 17), rgb!(15, 11, 7)][outfit % 2];
            rows[outfit][5] = CLOTHS[(outfit + 2) % 8];
            outfit += 1;
        }
        pack_colors(rows.as_flattened())
    };
    TextureData::new(TextureFormat::Direct, 8, 8, &TEXELS, &[])
};

/// Mown squares, with a little grain.
pub const LAWN: TextureData = {
    const TEXELS: [u32; 32] = {
        let (mut texels, mut index) = ([Rgb15::BLACK; 64], 0);
        while index < 64 {
            let shade = (2 * ((index / 4 + index / 32) % 2) + index * index / 5 % 2) as u8;
            texels[index] = Rgb15::new(10 + shade, 19 + shade, 8);
            index += 1;
        }
        pack_colors(&texels)
    };
    TextureData::new(TextureFormat::Direct, 8, 8, &TEXELS, &[])
};

pub fn draw_lawn(frame: &mut Frame<impl Sink>, texture: &Texture, attr: PolygonAttr) {
    frame.set_texture(texture);
    frame.set_color(Rgb15::WHITE);
    frame.with_scale(Vec3::splat(fx!(48)), |frame| {
        frame.quads(attr, |quads| {
            quads.push([
                (tex_coord!(0, 192), position!(-1, 0, 1)),
                (tex_coord!(192, 192), position!(1, 0, 1)),
                (tex_coord!(192, 0), position!(1, 0, -1)),
                (tex_coord!(0, 0), position!(-1, 0, -1)),
            ]);
        });
    });
}

/// In the space of a hand, which hangs down and faces along z.
pub fn draw_pennant(frame: &mut Frame<impl Sink>, attr: PolygonAttr) {
    let tip = position!(0.15, 1.2, 0.7);
    frame.set_color(rgb!(10, 6, 3));
    frame.lines(attr.with_faces(Faces::Both), |lines| {
        lines.push([position!(0, 0, 0), tip])
    });
    frame.set_color(rgb!(31, 6, 9));
    frame.triangles(attr.with_faces(Faces::Both), |triangles| {
        triangles.push([tip, position!(0.11, 0.88, 0.51), position!(0.3, 1.3, 0.1)]);
    });
}
