//! Works out the joints' matrices in a pose.

use heapless::{Vec, VecView};

use super::channel::{self, Local, REST, SCALE_BITS, Value, same, unpack};
use super::keys;
use super::layout::{JointRecord, MAX_JOINTS, Tables};
use super::pose::{Layer, Pose};
use crate::math::{Fixed, Mat3, Mat4x3, Vec3};

/// Works out the first `joints` joints, but for those that `matrices` has already.
///
/// The matrices move vertices from rest to `pose`. The first is the identity, for the model itself.
#[inline(never)]
pub(super) fn extend(tables: &Tables, pose: &Pose, joints: usize, matrices: &mut VecView<Mat4x3>) {
    if matrices.is_empty() {
        _ = matrices.push(Mat4x3::IDENTITY);
    }
    let first = matrices.len() - 1;
    if first < joints {
        with_locals(joints - first, &mut |locals| {
            play(tables, pose.layers(), first, locals);
            turn(tables, pose, first, locals);
            chain(tables, locals, matrices);
        });
    }
}

/// Lends an empty vector for `count` items. Small skeletons take little of the stack, which
/// keeps it within DTCM.
#[inline]
pub(super) fn with_room<T>(count: usize, work: &mut dyn FnMut(&mut VecView<T>)) {
    #[inline(never)]
    fn lend<T, const N: usize>(work: &mut dyn FnMut(&mut VecView<T>)) {
        work(&mut Vec::<T, N>::new());
    }
    match count {
        ..=32 => lend::<T, 32>(work),
        33..=96 => lend::<T, 96>(work),
        _ => lend::<T, { MAX_JOINTS + 1 }>(work),
    }
}

/// Lends `joints` joints at rest.
fn with_locals(joints: usize, work: &mut dyn FnMut(&mut [Local])) {
    with_room(joints, &mut |locals| {
        locals.extend(core::iter::repeat_n(REST, joints));
        work(locals);
    });
}

/// Takes joints from rest to the first layer, and mixes the others in. Here and below, `locals`
/// are the joints from the index `first` on.
fn play(tables: &Tables, layers: &[Layer], first: usize, locals: &mut [Local]) {
    let Some((base, mut rest)) = layers.split_first() else {
        return;
    };
    if let Some(keys) = tables.keys_of(base.clip.into()) {
        keys::sample(keys, base.time, first, locals);
    }
    while let Some(head) = rest.first()
        && let Some(group) = rest.split_off(..=usize::from(head.followers))
    {
        with_locals(locals.len(), &mut |targets| {
            play(tables, group, first, targets);
            match head.root {
                0 => mix(targets, head.share, locals),
                _ => mix_branch(tables, head, first, targets, locals),
            }
        });
    }
}

#[inline(never)]
fn mix(targets: &[Local], share: i16, locals: &mut [Local]) {
    for (local, target) in locals.iter_mut().zip(targets) {
        channel::blend(local, target, share);
    }
}

/// Mixes the layer's root, and the joints below it.
#[inline(never)]
fn mix_branch(
    tables: &Tables,
    layer: &Layer,
    first: usize,
    targets: &[Local],
    locals: &mut [Local],
) {
    // By the numbers that joints have as parents.
    let mut is_mixed = [0u32; (MAX_JOINTS + 1) / 32];
    let joints = tables.joints().iter().take(first + locals.len());
    for (number, words) in (1..=u8::MAX).zip(joints) {
        let parent = JointRecord::from_words(words).parent;
        if number == layer.root || is_mixed[usize::from(parent / 32)] >> (parent % 32) & 1 != 0 {
            is_mixed[usize::from(number / 32)] |= 1 << (number % 32);
            if let Some(place) = usize::from(number - 1).checked_sub(first) {
                mix(&targets[place..=place], layer.share, &mut locals[place..]);
            }
        }
    }
}

#[inline]
fn turn(tables: &Tables, pose: &Pose, first: usize, locals: &mut [Local]) {
    for &(joint, turn) in pose.turns() {
        let local = locals.get_mut(joint.index().wrapping_sub(first));
        if let (Some([rotation, ..]), Some(words)) = (local, tables.joints().get(joint.index())) {
            let turn = along_keys(&JointRecord::from_words(words), turn);
            *rotation = channel::then(*rotation, turn);
        }
    }
}

/// A turn about the model's axes, as one about the axes of a joint's keys.
fn along_keys(joint: &JointRecord, turn: Value) -> Value {
    if joint.own_axes.is_none() {
        return turn;
    }
    let [x, y, z, w] = unpack(joint.orientation);
    let back = channel::pack([-x, -y, -z, w]);
    channel::then(channel::then(joint.orientation, turn), back)
}

#[inline(never)]
fn chain(tables: &Tables, locals: &[Local], matrices: &mut VecView<Mat4x3>) {
    let shift = tables.header().translation_shift;
    let joints = tables
        .joints()
        .get(matrices.len() - 1..)
        .unwrap_or_default();
    for (words, local) in joints.iter().zip(locals) {
        let joint = JointRecord::from_words(words);
        let Some(parent) = matrices.get(usize::from(joint.parent)) else {
            return;
        };
        let is_at_rest =
            same(local[0], REST[0]) && same(local[1], REST[1]) && same(local[2], REST[2]);
        let matrix = if is_at_rest {
            *parent
        } else {
            moved(tables, &joint, local, shift, parent)
        };
        _ = matrices.push(matrix);
    }
}

/// The pivot goes where the parent takes it, and the joint turns about that.
#[inline(always)]
fn moved(
    tables: &Tables,
    joint: &JointRecord,
    local: &Local,
    shift: u32,
    parent: &Mat4x3,
) -> Mat4x3 {
    let [x, y, z, _] = unpack(local[1]);
    let offset = Vec3::from_bits([x, y, z].map(|steps| steps.wrapping_shl(shift)));
    let mut pivot = wrapping(joint.pivot, offset, i32::wrapping_add);
    let mut linear = match joint.own_axes {
        None => channel::rotation_matrix(local[0]),
        Some(axes) => stretched(tables, axes.into(), local[0], local[2], &parent.linear()),
    };
    if joint.parent != 0 {
        pivot = wrapping(
            turned(pivot, &parent.linear()),
            parent.translation(),
            i32::wrapping_add,
        );
        if joint.own_axes.is_none() {
            linear = product(&linear, &parent.linear());
        }
    }
    Mat4x3::new(
        linear,
        wrapping(pivot, turned(joint.pivot, &linear), i32::wrapping_sub),
    )
}

/// The linear part for a joint that has its keys along its own axes.
#[cold]
fn stretched(tables: &Tables, axes: usize, rotation: Value, scale: Value, parent: &Mat3) -> Mat3 {
    let [x, y, z, _] = unpack(scale).map(|bits| bits << (Fixed::FRACTION_BITS - SCALE_BITS));
    let steps = [
        tables.constant(axes + 1).linear(),
        channel::rotation_matrix(rotation),
        Mat3::from_scale(Vec3::from_bits([x, y, z])),
        tables.constant(axes).linear(),
    ];
    steps.iter().fold(*parent, |after, step| Mat3 {
        rows: step.rows.map(|row| turned(row, &after)),
    })
}

/// `rotation`, then `parent`. It rounds to the nearest, so that a long limb does not shrink.
#[inline(always)]
fn product(rotation: &Mat3, parent: &Mat3) -> Mat3 {
    let [a, b, c] = parent.rows.map(Vec3::to_bits);
    let row = |row: Vec3| {
        let [x, y, z] = row.to_bits();
        let element = |column: usize| {
            let sum = x.wrapping_mul(a[column]).wrapping_add(1 << 11);
            let sum = sum.wrapping_add(y.wrapping_mul(b[column]));
            sum.wrapping_add(z.wrapping_mul(c[column])) >> 12
        };
        Vec3::from_bits([element(0), element(1), element(2)])
    };
    let [x, y, z] = rotation.rows;
    Mat3 {
        rows: [row(x), row(y), row(z)],
    }
}

/// `vector` × `matrix`, rounded to the nearest.
#[inline(always)]
fn turned(vector: Vec3, matrix: &Mat3) -> Vec3 {
    let [x, y, z] = matrix.transpose().rows;
    let element = |column: Vec3| rounded_dot(vector, column);
    Vec3::new(element(x), element(y), element(z))
}

#[inline(always)]
pub(super) fn rounded_dot(a: Vec3, b: Vec3) -> Fixed {
    let ([ax, ay, az], [bx, by, bz]) = (a.to_bits(), b.to_bits());
    let sum = [(ax, bx), (ay, by), (az, bz)].into_iter();
    let sum = sum.fold(1_i64 << 11, |sum, (a, b)| {
        sum.wrapping_add(i64::from(a) * i64::from(b))
    });
    Fixed::from_bits((sum >> 12) as i32)
}

/// No number in a file may cause a panic, so sums wrap.
#[inline(always)]
fn wrapping(a: Vec3, b: Vec3, operation: impl Fn(i32, i32) -> i32) -> Vec3 {
    let ([ax, ay, az], [bx, by, bz]) = (a.to_bits(), b.to_bits());
    Vec3::from_bits([operation(ax, bx), operation(ay, by), operation(az, bz)])
}
