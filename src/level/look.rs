//! Whether a box may be seen, and where. Most of the time of culling is spent here.

use super::depth::DepthBuffer;
use super::grid::GridBox;
use super::projector::{Outline, Projector};

#[cfg(nds)]
use arm::quick_look;
#[cfg(not(nds))]
use portable::quick_look;

#[derive(Clone, Copy)]
#[repr(u32)]
#[cfg_attr(nds, expect(dead_code, reason = "look.s makes them"))]
enum Verdict {
    Unseen = 0,
    Seen = 1,
    /// The box is too large for its distance, or too far to one side.
    Undecided = 2,
}

impl DepthBuffer {
    /// Whether a box is in view and not hidden. If so, this sets its `outline`. A box that is large
    /// for its distance gets the whole screen, unless the outline is to be `tight`.
    #[inline(always)]
    pub fn shows(
        &self,
        projector: &Projector,
        bounds: &GridBox,
        tight: bool,
        outline: &mut Outline,
    ) -> bool {
        match quick_look(projector, bounds, self, tight, outline) {
            Verdict::Unseen => false,
            Verdict::Seen => true,
            Verdict::Undecided if !projector.is_in_view(bounds) => false,
            Verdict::Undecided if tight => self.shows_corners(projector, bounds, outline),
            Verdict::Undecided => {
                *outline = Outline::EVERYWHERE;
                true
            }
        }
    }

    #[cfg_attr(
        nds,
        allow(unsafe_code),
        unsafe(link_section = ".itcm.nds_gx.level_corners")
    )]
    #[inline(never)]
    fn shows_corners(
        &self,
        projector: &Projector,
        bounds: &GridBox,
        outline: &mut Outline,
    ) -> bool {
        *outline = projector.outline_of_corners(bounds);
        outline.is_on_screen() && !self.hides(outline)
    }
}

#[cfg(not(nds))]
mod portable {
    use super::{DepthBuffer, GridBox, Outline, Projector, Verdict};

    pub fn quick_look(
        projector: &Projector,
        bounds: &GridBox,
        depth: &DepthBuffer,
        tight: bool,
        outline: &mut Outline,
    ) -> Verdict {
        let Some((estimate, is_within_far_plane)) = projector.estimate(bounds, tight) else {
            return Verdict::Undecided;
        };
        *outline = estimate;
        if is_within_far_plane && outline.is_on_screen() && !depth.hides(outline) {
            Verdict::Seen
        } else {
            Verdict::Unseen
        }
    }
}

#[cfg(nds)]
#[allow(unsafe_code)]
mod arm {
    use super::super::depth::{COLUMNS, ROWS};
    use super::super::projector::Constants;
    use super::{DepthBuffer, GridBox, Outline, Projector, Verdict};

    core::arch::global_asm!(include_str!("look.s"), options(raw));

    const _: () = assert!(COLUMNS == 32 && ROWS == 32 && size_of::<Outline>() == 20);

    unsafe extern "C" {
        fn nds_gx_level_look(
            constants: &Constants,
            bounds: &GridBox,
            depth: &DepthBuffer,
            outline: *mut u8,
        ) -> Verdict;
    }

    #[inline(always)]
    pub fn quick_look(
        projector: &Projector,
        bounds: &GridBox,
        depth: &DepthBuffer,
        tight: bool,
        outline: &mut Outline,
    ) -> Verdict {
        let tagged = core::ptr::from_mut(outline)
            .cast::<u8>()
            .wrapping_add(1 + usize::from(tight));
        // SAFETY: this is the signature that look.s implements. It writes only the outline, reads
        // the cells of an outline that is cut to the screen, and looks up reciprocals of positive
        // numbers only.
        unsafe { nds_gx_level_look(&projector.constants, bounds, depth, tagged) }
    }
}
