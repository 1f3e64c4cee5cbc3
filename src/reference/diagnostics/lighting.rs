//! Checks of lights, normals and materials.

use super::{Findings, Location, Problem};
use crate::gx::{Command, LightId, Lights, Rgb15};
use crate::math::Mat4;
use crate::reference::geometry::Geometry;

/// 1.0, plus the 3% that rounding in the normal and in a chain of rotations can add.
const LONGEST_DIRECTION: i64 = 512 + 16;

#[derive(Clone, Debug, Default)]
pub(super) struct LightingChecks {
    /// For each light, the first change that the current colour does not reflect.
    changes: [Option<Location>; 4],
    /// The lights that made the current colour, if a NORMAL set it.
    lit_by: Option<Lights>,
}

impl LightingChecks {
    /// Sending a light or a material again with the value that it has is no change.
    #[inline(always)]
    pub fn before(&mut self, command: &Command, engine: &Geometry, at: Location) {
        let state = &engine.lighting;
        let (changed, lights) = match *command {
            Command::Color(_) => return *self = Self::default(),
            Command::DiffuseAmbient(colors) if colors.vertex_color() => {
                return *self = Self::default();
            }
            Command::DiffuseAmbient(colors) => (
                colors != state.diffuse_ambient.with_vertex_color(false),
                Lights::ALL,
            ),
            Command::SpecularEmission(colors) => (colors != state.specular_emission, Lights::ALL),
            Command::Shininess(table) => (
                state.specular_emission.shininess() && state.shininess != Some(table),
                Lights::ALL,
            ),
            Command::LightColor(id, color) => (
                color != state.lights[id as usize].color,
                Lights::NONE.with(id),
            ),
            Command::LightDirection(id, direction) => {
                let light = state.lights[id as usize];
                (
                    light != light.with_direction(engine.turn(direction)),
                    Lights::NONE.with(id),
                )
            }
            Command::Begin(_) => {
                let lights = engine.pending_attributes.lights();
                (self.lit_by.is_some_and(|lit_by| lit_by != lights), lights)
            }
            _ => return,
        };
        for id in LightId::ALL
            .into_iter()
            .filter(|&id| changed && lights.contains(id))
        {
            self.changes[id as usize].get_or_insert(at);
        }
    }

    #[inline]
    pub fn vertex(&mut self, engine: &Geometry, findings: &mut Findings) {
        let lights = engine.pipeline.attributes().lights();
        for id in LightId::ALL.into_iter().filter(|&id| lights.contains(id)) {
            if let Some(change) = self.changes[id as usize].take() {
                findings.report(change, Problem::LightingWithoutNormal);
            }
        }
    }

    #[inline(always)]
    pub fn normal(
        &mut self,
        normal: [i64; 3],
        engine: &Geometry,
        at: Location,
        findings: &mut Findings,
    ) {
        let lights = engine.pipeline.attributes().lights();
        *self = Self {
            changes: [None; 4],
            lit_by: Some(lights),
        };
        if lights == Lights::NONE {
            return;
        }
        if is_too_long(normal) {
            findings.report(at, Problem::NormalTooLong);
        }
        let material = engine.lighting.specular_emission;
        if material.specular() == Rgb15::BLACK {
            return;
        }
        if is_rotated(&engine.matrices.projection.current) {
            findings.report(at, Problem::SpecularWithRotatedProjection);
        }
        if material.shininess() && engine.lighting.shininess.is_none() {
            findings.report(at, Problem::ShininessNotLoaded);
        }
    }
}

pub(super) fn check_light_vector(
    light: LightId,
    direction: [i64; 3],
    at: Location,
    findings: &mut Findings,
) {
    if is_too_long(direction) {
        findings.report(at, Problem::LightVectorTooLong { light: light as u8 });
    }
}

#[inline]
fn is_too_long(direction: [i64; 3]) -> bool {
    direction
        .iter()
        .map(|component| component * component)
        .sum::<i64>()
        > LONGEST_DIRECTION.pow(2)
}

/// Whether the line of sight is more than about 3° off −z. A perspective projection has that line
/// in its w column. A parallel one has it in its z column, whose sign is only a choice of depth order.
fn is_rotated(projection: &Mat4) -> bool {
    let column = |j: usize| [0, 1, 2].map(|i| i64::from(projection.rows[i].to_bits()[j]));
    let ([x, y, _], forward) = match (column(3), column(2)) {
        ([0, 0, 0], depth) => (depth, depth[2].abs()),
        (w, _) => (w, -w[2]),
    };
    16 * x.abs().max(y.abs()) > forward
}
