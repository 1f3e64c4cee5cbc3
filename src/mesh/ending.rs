//! The state that drawing a mesh leaves in the engine, which must not depend on what was culled.

use super::{MeshData, Part};
use crate::gx::{
    Commands, DiffuseAmbient, Frame, Material, Normal, Opcode, PolygonAttr, Primitive, Rgb15, Sink,
    TexCoord,
};

/// What a mesh's lists leave set once all of them have been sent.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ending {
    tex_coord: Option<TexCoord>,
    diffuse_ambient: Option<DiffuseAmbient>,
    color: Option<Rgb15>,
    /// Nothing if a colour came after the last normal.
    normal: Option<Normal>,
    /// Whether sending the last cluster sets all of this.
    pub is_in_last_cluster: bool,
}

impl Ending {
    pub fn of(data: &MeshData) -> Self {
        let last = data
            .parts()
            .next_back()
            .map(Self::of_part)
            .unwrap_or_default();
        let last_textured = || data.parts().rfind(|part| part.texture().is_some());
        let tex_coord = last
            .tex_coord
            .or_else(|| Self::of_part(last_textured()?).tex_coord);
        Self {
            tex_coord,
            is_in_last_cluster: tex_coord == last.tex_coord,
            ..last
        }
    }

    /// Each cluster sets everything that its part uses, so the last one is enough.
    fn of_part(part: Part) -> Self {
        let mut ending = Self::default();
        let Some(cluster) = part.clusters().next_back() else {
            return ending;
        };
        for command in cluster.list().list().raw_commands() {
            match (command.opcode(), command.params()) {
                (Some(Opcode::TexCoord), &[word]) => {
                    ending.tex_coord = Some(TexCoord::from_bits(word))
                }
                (Some(Opcode::DiffuseAmbient), &[word]) => {
                    ending.diffuse_ambient = Some(DiffuseAmbient::from_bits(word))
                }
                (Some(Opcode::Normal), &[word]) => ending.normal = Some(Normal::from_bits(word)),
                (Some(Opcode::Color), &[word]) => {
                    (ending.color, ending.normal) = (Some(Rgb15::from_field(word)), None)
                }
                _ => {}
            }
        }
        ending
    }

    /// Whether [`send`](Self::send) needs the mesh's direction matrix.
    #[inline]
    pub fn is_lit(&self) -> bool {
        self.normal.is_some()
    }

    /// Call this with the last part's attributes, material and texture set.
    #[inline]
    pub fn send(&self, sink: &mut impl Sink) {
        // Only BEGIN_VTXS makes the attributes, and so their lights, take effect.
        sink.begin(Primitive::Triangles);
        if let Some(tex_coord) = self.tex_coord {
            sink.tex_coord(tex_coord);
        }
        if let Some(colors) = self.diffuse_ambient {
            sink.diffuse_ambient(colors);
        }
        match (self.normal, self.color) {
            (Some(normal), _) => sink.normal(normal),
            (None, Some(color)) => sink.color(color),
            (None, None) => {}
        }
        sink.end();
    }
}

/// Leaves `attr`, no texture, and a white colour and material, whatever was drawn.
#[inline]
pub(crate) fn reset_state(frame: &mut Frame<impl Sink>, attr: PolygonAttr) {
    frame.set_polygon_attr(attr);
    frame.clear_texture();
    frame.unchecked().tex_coord(TexCoord::from_bits(0));
    frame.set_material(const { Material::matte(Rgb15::WHITE) });
    frame.set_color(Rgb15::WHITE);
}
