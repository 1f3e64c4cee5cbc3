//! The picture as it grows polygon by polygon, and the polygons that cover each pixel.

use std::num::NonZero;
use std::thread;

use base64::prelude::{BASE64_STANDARD, Engine};
use nds_gx::reference::{Buffers, Image, Reference};
use serde_json::{Value, json};

const PIXELS: usize = Image::WIDTH * Image::HEIGHT;

/// A frame that would take more pixels than this to draw again for each polygon gets a step for
/// every few polygons. That takes an overdraw of about twenty, or more polygons than RAM holds.
const MAX_PIXELS_DRAWN: usize = 1 << 30;
const MAX_STEPS: usize = 2048;

/// The nearest polygons that are listed for one pixel.
const MAX_COVERS: usize = 32;

/// For each step, how many polygons it has drawn and how many pixels it changes. A change is ten
/// bytes: the pixel's number (2), RGBA (4), its depth (3) and its polygon ID.
pub fn steps(gpu: &Reference) -> Value {
    let polygons = gpu.last_frame().polygons();
    let covered: usize = polygons
        .iter()
        .map(|polygon| gpu.fragments(polygon).len())
        .sum();
    // The average step draws half of the frame.
    let affordable =
        (2 * MAX_PIXELS_DRAWN / covered.max(polygons.len() * 64).max(1)).clamp(1, MAX_STEPS);
    let stride = polygons.len().div_ceil(affordable).max(1);
    let counts: Vec<_> = (0..polygons.len())
        .step_by(stride)
        .chain([polygons.len()])
        .collect();

    let threads = thread::available_parallelism().map_or(1, NonZero::get);
    let changes: Vec<Vec<u8>> = thread::scope(|scope| {
        let workers = counts.chunks(counts.len().div_ceil(threads)).map(|counts| {
            let before = counts[0].checked_sub(1).map(|last| last / stride * stride);
            scope.spawn(move || changes_of(gpu, before, counts))
        });
        let workers: Vec<_> = workers.collect();
        let results = workers.into_iter().map(|worker| worker.join());
        results
            .flat_map(|changes| changes.expect("the reference does not panic"))
            .collect()
    });
    json!({
        "polygons": counts,
        "sizes": changes.iter().map(|bytes| bytes.len() / 10).collect::<Value>(),
        "changes": BASE64_STANDARD.encode(changes.concat()),
    })
}

/// What drawing each of `counts` polygons changes, after `before` of them or from nothing.
fn changes_of(gpu: &Reference, before: Option<usize>, counts: &[usize]) -> Vec<Vec<u8>> {
    let at = |buffers: &Buffers, index: usize| {
        (
            buffers.image.pixels()[index],
            buffers.depths[index],
            buffers.ids[index],
        )
    };
    let mut previous = before.map(|count| gpu.render_buffers(count));
    let step = |&count: &usize| {
        let (buffers, mut bytes) = (gpu.render_buffers(count), Vec::new());
        for index in 0..PIXELS {
            let (pixel, depth, id) = at(&buffers, index);
            if previous
                .as_ref()
                .is_none_or(|old| at(old, index) != (pixel, depth, id))
            {
                bytes.extend((index as u16).to_le_bytes());
                bytes.extend(pixel.to_rgba8());
                bytes.extend((depth | u32::from(id) << 24).to_le_bytes());
            }
        }
        previous = Some(buffers);
        bytes
    };
    counts.iter().map(step).collect()
}

/// Words, pixel by pixel: how many polygons cover it, and then for each of the nearest its
/// number, its depth and its RGBA colour.
pub fn covers(gpu: &Reference) -> Value {
    let mut pixels = vec![(0u32, Vec::<[u32; 3]>::new()); PIXELS];
    for (number, polygon) in (0..).zip(gpu.last_frame().polygons()) {
        for fragment in gpu.fragments(polygon) {
            let (count, nearest) =
                &mut pixels[usize::from(fragment.y) * Image::WIDTH + usize::from(fragment.x)];
            *count += 1;
            let place = nearest.partition_point(|&[_, depth, _]| depth <= fragment.depth);
            nearest.insert(
                place,
                [
                    number,
                    fragment.depth,
                    u32::from_le_bytes(fragment.pixel.to_rgba8()),
                ],
            );
            nearest.truncate(MAX_COVERS);
        }
    }
    let words = pixels
        .iter()
        .flat_map(|(count, nearest)| [count].into_iter().chain(nearest.as_flattened()));
    let bytes: Vec<u8> = words.flat_map(|word| word.to_le_bytes()).collect();
    json!({ "listed": MAX_COVERS, "words": BASE64_STANDARD.encode(bytes) })
}
