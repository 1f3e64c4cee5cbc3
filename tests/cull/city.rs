//! The `city` example, drawn by the reference.

#[path = "../../examples/city/town/mod.rs"]
#[expect(
    dead_code,
    unused_imports,
    reason = "the example's panel uses the rest"
)]
mod town;

use nds_gx::cull::DistanceBuckets;
use nds_gx::prelude::*;
use nds_gx::reference::{Image, Reference, ScreenVertex};

use crate::cases::fixed;
use crate::common::Rng;
use town::{BUDGET, MOST_IN_VIEW, OBJECTS, Pose, Town};

struct Stage {
    gpu: Reference,
    town: Town,
    in_view: DistanceBuckets<MOST_IN_VIEW>,
    everything: DistanceBuckets<OBJECTS>,
}

impl Stage {
    /// Draws a frame as the example does, and says whether the budget refused anything.
    fn draw(&mut self, pose: &Pose, is_culling: bool) -> bool {
        let (camera, world) = (pose.camera(), self.town.world());
        let objects = match is_culling {
            true => self
                .in_view
                .cull(&world, &ViewVolume::from(&camera), pose.eye),
            false => self.everything.select(&world, |_| true, pose.eye),
        };
        let (objects, budget) = (objects.unwrap(), is_culling.then_some(BUDGET));
        self.gpu
            .draw(|frame| self.town.draw(frame, &camera, objects.clone(), budget))
            < objects.len()
    }

    /// Where each stored polygon is, and the pixels. One without a texture also stores whichever
    /// palette and texture coordinates were last set, which mean nothing.
    fn picture(&self) -> (Vec<Vec<[i64; 3]>>, Image) {
        let place = |vertex: &ScreenVertex| [vertex.x.into(), vertex.y.into(), vertex.depth.into()];
        let polygons = self.gpu.last_frame().polygons().iter();
        let places = polygons.map(|polygon| polygon.vertices().iter().map(place).collect());
        (places.collect(), self.gpu.render())
    }

    fn check_the_tour(&mut self) {
        for frame in (0..4096).step_by(16) {
            let pose = Pose::on_tour(frame);
            (0..16).for_each(|_| self.town.advance());
            assert!(!self.draw(&pose, true), "frame {frame} is over budget");
            let world = self.town.world();
            world.search(
                |_| true,
                |index, cube| {
                    assert!(
                        world
                            .grid()
                            .unpack(cube)
                            .contains_cube(&self.town.cube(index))
                    )
                },
            );
            let distance = |cube: &RangeCube| Some(cube.distance_to(pose.eye));
            let (_, clearance) = world
                .nearest(distance, |index| distance(&self.town.cube(index)))
                .unwrap();
            assert!(
                clearance > Fixed::ONE,
                "the camera grazes something in frame {frame}"
            );
            if frame % 256 == 0 {
                self.gpu.assert_no_findings();
                let culled = self.picture();
                self.draw(&pose, false);
                assert!(culled == self.picture(), "frame {frame} differs");
            }
        }
    }

    fn check_free_flight(&mut self) {
        let mut rng = Rng::new(1);
        for _ in 0..500 {
            let [x, z] = [(); 2].map(|()| fixed(rng.float(-48.0, 48.0)));
            let pose = Pose {
                eye: Vec3::new(x, fixed(rng.float(0.75, 11.0)), z),
                heading: Angle::from_bits(rng.u32() as u16),
                pitch: Angle::from_degrees(rng.range(-55..=20)),
            };
            self.draw(&pose, true);
            assert_eq!(self.gpu.last_frame().budget().dropped_by_overflow, 0);
        }
    }
}

/// One test, as the example's memory is static and can be taken only once.
#[test]
fn the_city_is_the_same_without_culling_and_never_overflows() {
    let mut gpu = Reference::new();
    let town = Town::build(&mut gpu);
    let mut stage = Stage {
        gpu,
        town,
        in_view: DistanceBuckets::new(),
        everything: DistanceBuckets::new(),
    };
    stage.check_the_tour();
    stage.check_free_flight();
}
