//! Works out the joints' matrices in a pose.

use heapless::{Vec, VecView};

use super::channel::{self, Local, REST, SCALE_BITS, Value, same, unpack};
use super::keys;
use super::layout::{JointRecord, MAX_JOINTS, Tables};
use super::pose::{Layer, Pose};
use crate::math::{Fixed, Mat3, Mat4x3, Vec3};

/// Calls `then` with the matrices that move vertices from rest to `pose`: the identity for the
/// model itself, and then one for each of the first `joints` joints.
#[inline]
pub(super) fn with_matrices(
    tables: &Tables,
    pose: &Pose,
    joints: usize,
    then: &mut dyn FnMut(&[Mat4x3]),
) {
    with_room(joints + 1, &mut |matrices| {
        with_locals(joints, &mut |locals| {
            play(tables, pose.layers(), locals);
            turn(tables, pose, locals);
            chain(tables, locals, matrices);
        });
        then(matrices);
    });
}

/// Lends an empty vector for `count` items. Small skeletons take little of the stack, which
/// keeps it within DTCM.
#[inline]
fn with_room<T>(count: usize, work: &mut dyn FnMut(&mut VecView<T>)) {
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

/// Takes joints from rest to the first layer, and mixes the others in.
fn play(tables: &Tables, layers: &[Layer], locals: &mut [Local]) {
    let Some((first, mut rest)) = layers.split_first() else {
        return;
    };
    if let Some(keys) = tables.keys_of(first.clip.into()) {
        keys::sample(keys, first.time, locals);
    }
    while let Some(head) = rest.first()
        && let Some(group) = rest.split_off(..=usize::from(head.followers))
    {
        with_locals(locals.len(), &mut |targets| {
            play(tables, group, targets);
            mix(tables, head, targets, locals);
        });
    }
}

#[inline(never)]
fn mix(tables: &Tables, layer: &Layer, targets: &[Local], locals: &mut [Local]) {
    // By the numbers that joints have as parents.
    let mut is_mixed = [0u32; (MAX_JOINTS + 1) / 32];
    is_mixed[0] = u32::from(layer.root == 0);
    let joints = tables.joints().iter().zip(locals.iter_mut().zip(targets));
    for (number, (words, (local, target))) in (1..=u8::MAX).zip(joints) {
        let parent = JointRecord::from_words(words).parent;
        if number == layer.root || is_mixed[usize::from(parent / 32)] >> (parent % 32) & 1 != 0 {
            is_mixed[usize::from(number / 32)] |= 1 << (number % 32);
            channel::blend(local, target, layer.share);
        }
    }
}

#[inline]
fn turn(tables: &Tables, pose: &Pose, locals: &mut [Local]) {
    for &(joint, turn) in pose.turns() {
        let index = joint.index();
        if let (Some([rotation, ..]), Some(words)) =
            (locals.get_mut(index), tables.joints().get(index))
        {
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
    _ = matrices.push(Mat4x3::IDENTITY);
    for (words, &[rotation, translation, scale]) in tables.joints().iter().zip(locals) {
        let joint = JointRecord::from_words(words);
        let Some(parent) = matrices.get(usize::from(joint.parent)) else {
            return;
        };
        let linear = match joint.own_axes {
            None if same(rotation, REST[0]) => parent.linear(),
            None => product(&channel::rotation_matrix(rotation), &parent.linear()),
            Some(axes) => stretched(tables, axes.into(), rotation, scale, &parent.linear()),
        };
        // The pivot goes where the parent takes it, and the joint turns about that.
        let [x, y, z, _] = unpack(translation);
        let offset = Vec3::from_bits([x, y, z].map(|steps| steps.wrapping_shl(shift)));
        let moved = wrapping(joint.pivot, offset, i32::wrapping_add);
        let pivot = wrapping(
            turned(moved, &parent.linear()),
            parent.translation(),
            i32::wrapping_add,
        );
        let origin = wrapping(pivot, turned(joint.pivot, &linear), i32::wrapping_sub);
        _ = matrices.push(Mat4x3::new(linear, origin));
    }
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
    let element = |column: Vec3| Fixed::narrow(vector.wide_dot(column).wrapping_add(1 << 11) >> 12);
    Vec3::new(element(x), element(y), element(z))
}

/// No number in a file may cause a panic, so sums wrap.
#[inline(always)]
fn wrapping(a: Vec3, b: Vec3, operation: impl Fn(i32, i32) -> i32) -> Vec3 {
    let ([ax, ay, az], [bx, by, bz]) = (a.to_bits(), b.to_bits());
    Vec3::from_bits([operation(ax, bx), operation(ay, by), operation(az, bz)])
}
