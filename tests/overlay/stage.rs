//! An engine with a sheet and a font, and a plain painter to compare its pictures with.

use std::sync::LazyLock;

use nds_gx::gx::DepthMode;
use nds_gx::overlay::{Font, FontData, Overlay, Rect, Sprite};
use nds_gx::prelude::*;
use nds_gx::reference::{Image, Model, Pixel, Reference};
use nds_gx::texture::pack_colors;

pub const MODES: [DepthMode; 2] = [DepthMode::Z, DepthMode::W];

/// Each of the sheet's 32×32 texels has a colour that tells where it is.
pub fn texel(s: i32, t: i32) -> Rgb15 {
    Rgb15::new(s as u8, t as u8, 31)
}

pub fn sheet_data() -> TextureData<'static> {
    static TEXELS: LazyLock<[u32; 512]> =
        LazyLock::new(|| pack_colors(&Vec::from_iter((0..1024).map(|at| texel(at % 32, at / 32)))));
    TextureData::new(TextureFormat::Direct, 32, 32, &*TEXELS, &[])
}

pub struct Stage {
    pub gpu: Reference,
    pub sheet: Sprite,
    pub font: &'static Font<'static>,
    is_front: bool,
}

impl Stage {
    pub fn new(mode: DepthMode) -> Self {
        Self::with(mode, Model::Console, true)
    }

    /// Both depth modes, in front and behind, and both models between them.
    pub fn all() -> [Self; 4] {
        [
            Self::with(DepthMode::Z, Model::Console, true),
            Self::with(DepthMode::Z, Model::MelonDs, false),
            Self::with(DepthMode::W, Model::MelonDs, true),
            Self::with(DepthMode::W, Model::Console, false),
        ]
    }

    fn with(mode: DepthMode, model: Model, is_front: bool) -> Self {
        let (mut gpu, vram) = (
            Reference::with_model(model),
            Box::leak(Box::new(Vram::new())),
        );
        gpu.configure(&RenderSettings::DEFAULT.with_depth_mode(mode));
        let sheet = Box::leak(Box::new(vram.load(&mut gpu, sheet_data()).unwrap()));
        let font = Box::leak(Box::new(FontData::BUILT_IN.load(vram, &mut gpu).unwrap()));
        Self {
            gpu,
            sheet: Sprite::new(&*sheet),
            font,
            is_front,
        }
    }

    /// Draws a frame, which must have no findings.
    #[track_caller]
    pub fn frame(&mut self, draw: impl FnOnce(&mut Frame<Reference>)) -> Image {
        self.gpu.draw(draw);
        self.gpu.assert_no_findings();
        self.gpu.render()
    }

    #[track_caller]
    pub fn overlay(&mut self, draw: impl FnOnce(&mut Overlay<Reference>)) -> Image {
        match self.is_front {
            true => self.frame(|frame| frame.overlay(draw)),
            false => self.frame(|frame| frame.backdrop(draw)),
        }
    }

    /// The polygons that the last frame sent, stored or not.
    pub fn sent(&self) -> usize {
        self.gpu.last_frame().budget().polygons_sent as usize
    }
}

pub fn lens() -> Camera {
    Camera::perspective(Angle::from_degrees(60), fx!(0.5), fx!(40))
}

/// A square that faces +z, `distance` ahead, and is a quarter of that from its middle to a side.
pub fn wall(frame: &mut Frame<impl Sink>, distance: Fixed, color: Rgb15) {
    frame.set_color(color);
    frame.with_scale(Vec3::splat(distance), |frame| {
        frame.quads(PolygonAttr::OPAQUE, |quads| {
            quads.push([
                position!(-0.25, -0.25, -1),
                position!(0.25, -0.25, -1),
                position!(0.25, 0.25, -1),
                position!(-0.25, 0.25, -1),
            ]);
        });
    });
}

pub fn points() -> impl Iterator<Item = (i32, i32)> {
    (0..192).flat_map(|y| (0..256).map(move |x| (x, y)))
}

pub fn at(picture: &Image, (x, y): (i32, i32)) -> Pixel {
    picture.pixel(x as usize, y as usize)
}

/// The box round the pixels that are not black.
pub fn inked(picture: &Image) -> Option<Rect> {
    let ink: Vec<_> = points()
        .filter(|&point| at(picture, point) != Rgb15::BLACK.into())
        .collect();
    let (left, right) = (
        ink.iter().map(|point| point.0).min()?,
        ink.iter().map(|point| point.0).max()?,
    );
    let (top, bottom) = (ink[0].1, ink[ink.len() - 1].1);
    Some(Rect::new(left, top, right + 1 - left, bottom + 1 - top))
}

/// What a picture should be: each thing painted over those before.
pub struct Expected(Vec<Pixel>);

impl Expected {
    pub fn new() -> Self {
        Self(vec![Rgb15::BLACK.into(); 256 * 192])
    }

    /// `color` takes a pixel's place within `rect`.
    pub fn paint(&mut self, rect: impl Into<Rect>, alpha: u8, color: impl Fn(i32, i32) -> Rgb15) {
        let Rect {
            x,
            y,
            width,
            height,
        } = rect.into();
        let weight = u16::from(alpha);
        let mix = |new: u8, old: u8| {
            ((u16::from(new) * (weight + 1) + u16::from(old) * (31 - weight)) >> 5) as u8
        };
        for row in y.max(0)..(y + height).min(192) {
            for column in x.max(0)..(x + width).min(256) {
                let new = Pixel::from(color(column - x, row - y));
                let old = &mut self.0[(row * 256 + column) as usize];
                if alpha != 0 {
                    (old.red, old.green, old.blue) = (
                        mix(new.red, old.red),
                        mix(new.green, old.green),
                        mix(new.blue, old.blue),
                    );
                }
            }
        }
    }

    #[track_caller]
    pub fn assert_is(&self, picture: &Image) {
        for (point, expected) in points().zip(&self.0) {
            assert_eq!(at(picture, point), *expected, "at {point:?}");
        }
    }
}

#[track_caller]
pub fn assert_same(a: &Image, b: &Image) {
    assert_eq!(a.differences(b).next(), None);
}
