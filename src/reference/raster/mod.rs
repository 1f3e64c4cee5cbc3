//! The rendering engine: from stored polygons to pixels.

mod buffer;
mod edge;
mod finish;
mod interpolate;
mod paint;
mod probe;
mod shade;
mod span;
mod texture;
mod walk;
mod watch;

use alloc::vec::Vec;
use core::ops::Range;

use buffer::{Buffer, Flags, PIXELS, Record, widen_depth};
use paint::{Brush, Canvas};
pub(super) use probe::texels;
pub use probe::{Buffers, Fragment};
use walk::Walker;
use watch::Watch;

use super::diagnostics::Findings;
use super::model::Rules;
use super::vram::{Reader, Vram};
use super::{Image, Model, Pixel, Polygon, StoredFrame};
use crate::gx::{DepthMode, Fog, TranslucentOrder};

/// A frame's settings, in the form that pixels need.
#[derive(Debug)]
struct Setup {
    rules: Rules,
    depth_mode: DepthMode,
    texturing: bool,
    blending: bool,
    anti_aliasing: bool,
    highlight: bool,
    /// Fragments with no more alpha than this are discarded.
    alpha_limit: u8,
    clear: Record,
    clear_bitmap: Option<[u8; 2]>,
    edge_colors: Option<[Pixel; 8]>,
    toon_table: [Pixel; 32],
    fog: Option<Fog>,
}

impl Setup {
    fn new(frame: &StoredFrame, model: Model) -> Self {
        let (settings, clear) = (&frame.settings, &frame.settings.clear);
        Self {
            rules: model.rules(),
            depth_mode: frame.depth_mode,
            texturing: settings.texturing,
            blending: settings.blending,
            anti_aliasing: settings.anti_aliasing,
            highlight: settings.toon.highlight,
            alpha_limit: settings.alpha_test.map_or(0, |alpha| alpha.get()),
            clear: Record {
                pixel: Pixel::from(clear.color).with_alpha(clear.alpha.get()),
                depth: widen_depth(clear.depth.get()),
                opaque_id: clear.id.get(),
                flags: Flags::default().with(Flags::FOG, clear.fog),
                ..Record::default()
            },
            clear_bitmap: clear.bitmap,
            edge_colors: settings.edge_marking.map(|colors| colors.map(Pixel::from)),
            toon_table: settings.toon.table.map(Pixel::from),
            fog: settings.fog,
        }
    }
}

/// Draws a frame. With `findings`, it also reports the mistakes that only pixels show.
pub(super) fn render(
    frame: &StoredFrame,
    vram: &Vram,
    model: Model,
    findings: Option<&mut Findings>,
) -> Image {
    let setup = Setup::new(frame, model);
    finish::finish(draw(frame, &frame.polygons, &setup, vram, findings), &setup)
}

/// Draws some of a frame's polygons.
pub(super) fn buffers(
    frame: &StoredFrame,
    polygons: &[Polygon],
    vram: &Vram,
    model: Model,
) -> Buffers {
    let setup = Setup::new(frame, model);
    let buffer = draw(frame, polygons, &setup, vram, None);
    let id = |record: &Record| match record.flags.has(Flags::TRANSLUCENT) {
        true => record.translucent_id,
        false => record.opaque_id,
    };
    let records = &buffer.0[..PIXELS];
    Buffers {
        depths: records.iter().map(|record| record.depth).collect(),
        ids: records.iter().map(id).collect(),
        image: finish::finish(buffer, &setup),
    }
}

pub(super) fn fragments(
    polygon: &Polygon,
    frame: &StoredFrame,
    vram: &Vram,
    model: Model,
) -> Vec<Fragment> {
    probe::fragments(polygon, &Setup::new(frame, model), vram)
}

fn draw(
    frame: &StoredFrame,
    polygons: &[Polygon],
    setup: &Setup,
    vram: &Vram,
    findings: Option<&mut Findings>,
) -> Buffer {
    let vram = Reader::new(vram, findings.is_some());
    let mut canvas = Canvas::new(setup, &vram, findings.map(Watch::new));
    if let Some(watch) = &mut canvas.watch {
        watch.read(vram.take_stray());
        watch.blame(frame.swap);
    }

    let polygons = drawing_order(polygons, frame.order);
    let job = |polygon| Job::new(polygon, setup, &vram);
    if polygons.iter().any(|polygon| polygon.is_shadow()) {
        // The stencil carries over from one row to the next, so the hardware's order matters.
        let mut jobs: Vec<Job> = polygons.into_iter().map(job).collect();
        for y in 0..Image::HEIGHT as u8 {
            for job in jobs
                .iter_mut()
                .filter(|job| job.polygon.rows().contains(&y))
            {
                job.draw(&mut canvas, y..y + 1);
            }
        }
    } else {
        for polygon in polygons {
            job(polygon).draw(&mut canvas, polygon.rows());
        }
    }
    canvas.buffer
}

/// Opaque polygons first; within each class by bottom row, then top row, then as sent.
fn drawing_order(polygons: &[Polygon], order: TranslucentOrder) -> Vec<&Polygon> {
    let key = |(index, polygon): (u32, &Polygon)| {
        let translucent = polygon.is_translucent();
        let as_sent = translucent && order == TranslucentOrder::AsSent;
        let rows = if as_sent {
            0
        } else {
            u16::from_be_bytes([polygon.bottom(), polygon.top()])
        };
        u64::from(translucent) << 48 | u64::from(rows) << 32 | u64::from(index)
    };
    let drawn = (0..)
        .zip(polygons)
        .filter(|(_, polygon)| !polygon.rows().is_empty());
    let mut keys: Vec<u64> = drawn.map(key).collect();
    keys.sort_unstable();
    keys.into_iter()
        .map(|key| &polygons[key as u32 as usize])
        .collect()
}

/// A polygon being drawn.
struct Job<'a> {
    polygon: &'a Polygon,
    walker: Walker<'a>,
    brush: Brush<'a>,
}

impl<'a> Job<'a> {
    #[inline(always)]
    fn new(polygon: &'a Polygon, setup: &'a Setup, vram: &'a Reader<'a>) -> Self {
        Self {
            polygon,
            walker: Walker::new(polygon, setup),
            brush: Brush::new(polygon, setup, vram),
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, rows: Range<u8>) {
        for y in rows {
            canvas.paint(&self.brush, &self.walker.span(y));
        }
        if let Some(watch) = &mut canvas.watch {
            watch.blame(self.polygon.location());
        }
    }
}
