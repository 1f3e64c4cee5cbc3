//! Cutting a long ray or sweep into legs that the tests can take.

use crate::collide::{Contact, MAX_SIZE};
use crate::math::{Fixed, Vec3};

/// No line in [`Fixed`]'s range is longer than 2⁶ times [`MAX_SIZE`].
const LEG_BITS: u32 = 6;

/// The first contact along `motion`. `test` is given where each leg starts, and its motion.
#[inline]
pub(super) fn first_contact(
    start: Vec3,
    motion: [i64; 3],
    mut test: impl FnMut(Vec3, Vec3) -> Option<Contact>,
) -> Option<Contact> {
    let is_short = motion.iter().all(|part| part.abs() <= MAX_SIZE.wide());
    let bits = if is_short { 0 } else { LEG_BITS };
    let (mut done, mut total) = ([0; 3], [0; 3]);
    for _ in 0..1 << bits {
        let (mut from, mut leg) = (start.to_bits(), [0; 3]);
        for axis in 0..3 {
            total[axis] += motion[axis];
            from[axis] = i32::try_from(i64::from(from[axis]) + done[axis]).ok()?;
            leg[axis] = ((total[axis] >> bits) - done[axis]) as i32;
        }
        if let Some(mut contact) = test(Vec3::from_bits(from), Vec3::from_bits(leg)) {
            if !is_short {
                let offset = contact.offset.to_array();
                contact.offset = [0, 1, 2]
                    .map(|axis| Fixed::saturating_from_wide(done[axis] + offset[axis].wide()))
                    .into();
            }
            contact.distance = contact.offset.length();
            return Some(contact);
        }
        done = total.map(|part| part >> bits);
    }
    None
}
