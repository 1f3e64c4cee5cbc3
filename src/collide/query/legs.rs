//! Cutting a long ray or sweep into legs that the tests can take.

use crate::collide::{Contact, MAX_SIZE};
use crate::math::{Fixed, Vec3};

/// No line in [`Fixed`]'s range is longer than 2⁶ times [`MAX_SIZE`].
const LEG_BITS: u32 = 6;

/// The first contact along `motion`. `test` is given where each leg starts, and its motion.
#[inline(always)]
pub(super) fn first_contact(
    start: Vec3,
    motion @ [x, y, z]: [i64; 3],
    test: &dyn Fn(Vec3, Vec3) -> Option<Contact>,
) -> Option<Contact> {
    let is_short = |part: i64| (-MAX_SIZE.wide()..=MAX_SIZE.wide()).contains(&part);
    let mut found = if is_short(x) && is_short(y) && is_short(z) {
        test(start, Vec3::from_bits([x as i32, y as i32, z as i32]))
    } else {
        in_legs(start, motion, test)
    };
    if let Some(contact) = &mut found {
        contact.distance = contact.offset.length();
    }
    found
}

#[cold]
fn in_legs(
    start: Vec3,
    motion: [i64; 3],
    test: &dyn Fn(Vec3, Vec3) -> Option<Contact>,
) -> Option<Contact> {
    let (mut done, mut total) = ([0; 3], [0; 3]);
    for _ in 0..1 << LEG_BITS {
        let (mut from, mut leg) = (start.to_bits(), [0; 3]);
        for axis in 0..3 {
            total[axis] += motion[axis];
            from[axis] = i32::try_from(i64::from(from[axis]) + done[axis]).ok()?;
            leg[axis] = ((total[axis] >> LEG_BITS) - done[axis]) as i32;
        }
        if let Some(mut contact) = test(Vec3::from_bits(from), Vec3::from_bits(leg)) {
            let offset = contact.offset.to_array();
            contact.offset = [0, 1, 2]
                .map(|axis| Fixed::saturating_from_wide(done[axis] + offset[axis].wide()))
                .into();
            return Some(contact);
        }
        done = total.map(|part| part >> LEG_BITS);
    }
    None
}
