//! Repairs the joint weights of a vertex.

use crate::mesh::error::Warnings;
use crate::mesh::scene::Influences;

/// Makes influences of a file's joint indices and weights, for a skin of `joint_count` joints.
/// What was wrong with them goes to `repairs`.
pub(super) fn influences(
    weights: impl IntoIterator<Item = (f64, f64)>,
    joint_count: usize,
    repairs: &mut Warnings,
) -> Influences {
    let (mut kept, mut first) = (Vec::new(), None);
    for (number, weight) in weights {
        let joint = Some(number as u16)
            .filter(|&joint| f64::from(joint) == number && usize::from(joint) < joint_count);
        first = first.or(joint);
        match joint {
            _ if weight == 0.0 => {}
            _ if !(0.0..f64::INFINITY).contains(&weight) => {
                repairs.push("some weights are negative or not finite: they count as 0");
            }
            Some(joint) => kept.push((joint, weight)),
            None => repairs.push(format_args!(
                "joint index {number} is out of range: the skin has {joint_count} joints, so its \
                 weights count as 0"
            )),
        }
    }
    if kept.len() > Influences::MAX {
        repairs.push(format_args!(
            "some vertices have more than {} weights: the lightest are left out",
            Influences::MAX
        ));
    }
    if kept.is_empty() {
        repairs.push("the weights of some vertices sum to 0: each follows its first joint");
        kept.push((first.unwrap_or(0), 1.0));
    }
    Influences::new(kept)
}
