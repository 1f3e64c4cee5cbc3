//! Draws meshes with the reference, and compares the pictures.

use nds_gx::mesh::View;
use nds_gx::prelude::*;
use nds_gx::reference::Reference;

use crate::stage;

/// No test's model has this colour.
const BACKGROUND: [u8; 4] = [255, 0, 255, 255];

pub struct Picture(pub Vec<[u8; 4]>);

impl Picture {
    pub fn of(
        gpu: &mut Reference,
        camera: &Camera,
        draw: impl FnOnce(&mut Frame<Reference>, &View),
    ) -> Self {
        // Without anti-aliasing, the rasteriser leaves many pinholes even between exact neighbours.
        let settings = RenderSettings::DEFAULT.with_anti_aliasing(true);
        gpu.set_settings(&settings.with_clear_color(Rgb15::new(31, 0, 31)));
        stage(gpu, camera, |frame| draw(frame, &View::new(camera)));
        Self(gpu.render().to_rgba8().as_chunks().0.to_vec())
    }

    pub fn of_level(gpu: &mut Reference, camera: &Camera, mesh: &Mesh, level: usize) -> Self {
        Self::of(gpu, camera, |frame, view| {
            mesh.draw_level(frame, PolygonAttr::LIT, view, &Transform::IDENTITY, level)
        })
    }

    /// The pixels that show something.
    pub fn covered(&self) -> usize {
        self.0.iter().filter(|&&pixel| pixel != BACKGROUND).count()
    }

    /// The pixels in which a channel differs by more than an eighth.
    pub fn pixels_off(&self, other: &Self) -> usize {
        self.count(other, |a, b| {
            (0..3).any(|channel| a[channel].abs_diff(b[channel]) > 32)
        })
    }

    /// The pixels that show something in only one of the pictures.
    pub fn outline_off(&self, other: &Self) -> usize {
        self.count(other, |a, b| (a == BACKGROUND) != (b == BACKGROUND))
    }

    fn count(&self, other: &Self, differ: impl Fn([u8; 4], [u8; 4]) -> bool) -> usize {
        self.0
            .iter()
            .zip(&other.0)
            .filter(|&(&a, &b)| differ(a, b))
            .count()
    }
}
