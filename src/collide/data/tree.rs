//! Walking a tree of 16-bit boxes, nearest first.

use core::ops::Range;

use super::layout::*;
use super::probe::Probe;

/// Takes the items of a leaf, and may shrink the probe.
type Visit<'a> = dyn FnMut(Range<usize>, &mut Probe) + 'a;

/// Visits the leaves that a probe touches.
#[inline(always)]
pub(super) fn walk(nodes: &[NodeWords], probe: &mut Probe, visit: &mut Visit<'_>) {
    if probe.line.is_some() {
        walk_as::<true>(nodes, probe, visit)
    } else {
        walk_as::<false>(nodes, probe, visit)
    };
}

#[inline(never)]
fn walk_as<const IS_LINE: bool>(
    nodes: &[NodeWords],
    probe: &mut Probe,
    visit: &mut Visit<'_>,
) -> Option<()> {
    let mut waiting = heapless::Vec::<u32, MAX_DEPTH>::new();
    // Ends the walk of a damaged tree, whose links may form a loop.
    let mut branches_left = nodes.len();
    let mut index = 0;
    loop {
        let node = nodes.get(index as usize)?;
        let touches = if IS_LINE {
            probe.line.as_ref()?.touches_node(node)
        } else {
            probe.box_touches_node(node)
        };
        if touches {
            let (first, count) = (node[3] >> FIRST_SHIFT, node[3] & COUNT_MASK);
            if count == 0 {
                branches_left = branches_left.checked_sub(1)?;
                let axis = (node[3] >> AXIS_SHIFT) as usize & 3;
                let is_above = match &probe.line {
                    Some(line) if IS_LINE => line.backwards >> axis & 1,
                    _ => u32::from(
                        2 * probe.start.get(axis)? > low_half(node[axis]) + high_half(node[axis]),
                    ),
                };
                waiting.push(first + 1 - is_above).ok()?;
                index = first + is_above;
                continue;
            }
            visit(first as usize..(first + count) as usize, probe);
        }
        index = waiting.pop()?;
    }
}
