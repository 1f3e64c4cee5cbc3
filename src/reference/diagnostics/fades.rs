//! Tells a fade that ends in a wireframe from a wireframe that was meant.

use core::mem;

use super::{Findings, Location, Problem};
use crate::gx::{Alpha, PolygonAttr};

/// Polygons that are this faint are taken to be fading, even with no earlier frame to show it.
const FAINT: u8 = 4;

/// The lowest alpha that a frame gave to polygons with otherwise equal attributes.
#[derive(Clone, Copy, Debug)]
struct Faintest {
    attributes: PolygonAttr,
    alpha: u8,
    is_fading: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct FadeChecks {
    previous: heapless::Vec<Faintest, 128>,
    current: heapless::Vec<Faintest, 128>,
}

impl FadeChecks {
    pub fn begin(&mut self, attributes: PolygonAttr, at: Location, findings: &mut Findings) {
        let alpha = attributes.alpha().get();
        if alpha == Alpha::OPAQUE.get() {
            return;
        }
        let attributes = attributes.with_alpha(Alpha::ZERO);
        let before = self
            .previous
            .iter()
            .find(|old| old.attributes == attributes);
        if alpha == 0 && before.is_some_and(|old| old.is_fading) {
            findings.report(at, Problem::FadedToWireframe);
        }
        let is_fainter =
            |old: &Faintest| alpha < old.alpha || (alpha == old.alpha && old.is_fading);
        let now = Faintest {
            attributes,
            alpha,
            is_fading: alpha > 0 && (alpha <= FAINT || before.is_some_and(is_fainter)),
        };
        match self
            .current
            .iter_mut()
            .find(|other| other.attributes == attributes)
        {
            Some(other) if alpha < other.alpha => *other = now,
            Some(_) => {}
            // A frame with more kinds than fit has the rest unchecked.
            None => _ = self.current.push(now),
        }
    }

    pub fn end_frame(&mut self) {
        self.previous = mem::take(&mut self.current);
    }
}
