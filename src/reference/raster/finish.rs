//! The passes over the finished frame: edge marking, fog and anti-aliasing.

use super::Setup;
use super::buffer::{Buffer, Flags, PIXELS, Record};
use crate::gx::Fog;
use crate::reference::{Image, Pixel};

pub(super) fn finish(Buffer(mut records): Buffer, setup: &Setup) -> Image {
    if let Some(colors) = &setup.edge_colors {
        mark_edges(&mut records[..PIXELS], colors, &setup.clear);
    }
    if let Some(fog) = &setup.fog {
        // Only records under an outline are ever shown, so fogging the rest does no harm.
        for record in &mut records {
            if record.flags.has(Flags::FOG) {
                apply_fog(record, fog);
            }
        }
    }
    let (picture, behind) = records.split_at_mut(PIXELS);
    for (upper, lower) in picture.iter_mut().zip(behind) {
        if upper.flags.has(Flags::EDGE) {
            upper.pixel = smooth(upper.pixel, lower.pixel, upper.coverage);
        }
    }
    Image::new(picture.iter().map(|record| record.pixel).collect())
}

/// Beyond the screen lies `clear`, even with a clear bitmap.
fn mark_edges(records: &mut [Record], colors: &[Pixel; 8], clear: &Record) {
    for index in 0..records.len() {
        let record = records[index];
        if !record.flags.has(Flags::EDGE) {
            continue;
        }
        let x = index % Image::WIDTH;
        let neighbors = [
            (x > 0).then(|| index - 1),
            (x < Image::WIDTH - 1).then_some(index + 1),
            index.checked_sub(Image::WIDTH),
            Some(index + Image::WIDTH),
        ];
        let stands_out = neighbors.into_iter().any(|neighbor| {
            let other = neighbor.and_then(|i| records.get(i)).unwrap_or(clear);
            other.opaque_id != record.opaque_id && other.depth > record.depth
        });
        if stands_out {
            let color = colors[usize::from(record.opaque_id >> 3)];
            records[index].pixel = color.with_alpha(record.pixel.alpha);
            records[index].coverage = 16;
        }
    }
}

fn apply_fog(record: &mut Record, fog: &Fog) {
    let density = fog_density(fog, record.depth);
    let color = Pixel::from(fog.color).with_alpha(fog.alpha.get());
    let mixed = color.zip(record.pixel, |fog, own| {
        (fog * density + own * (128 - density)) >> 7
    });
    record.pixel = if fog.alpha_only {
        record.pixel.with_alpha(mixed.alpha)
    } else {
        mixed
    };
}

/// From 0 to 128.
fn fog_density(fog: &Fog, depth: u32) -> u32 {
    const STEP: u32 = 1 << 17;
    // Large shifts push bits out of the top, in melonDS too.
    let position = (depth.saturating_sub(u32::from(fog.offset.get()) << 9) >> 2) << fog.shift.get();
    let (index, fraction) = (position / STEP, position % STEP);
    let entry = |index: u32| u32::from(fog.densities[index.min(31) as usize].get());
    let mixed = entry(index.saturating_sub(1)) * (STEP - fraction) + entry(index) * fraction;
    match mixed / STEP {
        127 => 128,
        density => density,
    }
}

fn smooth(upper: Pixel, lower: Pixel, coverage: u8) -> Pixel {
    if coverage == 0 {
        return lower;
    }
    let mixed = upper.blend(lower, coverage);
    if lower.alpha == 0 {
        upper.with_alpha(mixed.alpha)
    } else {
        mixed
    }
}
