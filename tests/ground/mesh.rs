//! The polygons that a ground sends, before anything draws them.

use std::collections::HashSet;

use nds_gx::ground::{Detail, FirstPerson, Ground, GroundStats, Map, WorldPoint};
use nds_gx::gx::{Command, Opcode, Primitive};
use nds_gx::prelude::*;

use crate::common::Rng;
use crate::scenario::{Land, cases, floats};

type Point = [i16; 3];

/// A sink that puts polygons together.
#[derive(Default)]
struct Sent {
    commands: Vec<Command>,
    polygons: Vec<Vec<Point>>,
    primitive: Option<Primitive>,
    pending: Vec<Point>,
    last: Point,
}

impl Sink for Sent {
    fn write(&mut self, opcode: Opcode, params: &[u32]) {
        let command = Command::decode(opcode, params).unwrap();
        self.commands.push(command);
        self.last = match command {
            Command::Vertex(position) => position.to_bits(),
            Command::VertexXz(x, z) => [x.to_bits(), self.last[1], z.to_bits()],
            Command::Begin(primitive) => return self.primitive = Some(primitive),
            _ => return,
        };
        self.pending.push(self.last);
        match (self.primitive.unwrap(), &self.pending[..]) {
            (Primitive::Triangles, [_, _, _]) | (Primitive::Quads, [_, _, _, _]) => {
                self.polygons.push(self.pending.clone());
            }
            (Primitive::QuadStrip, &[a, b, c, d]) => self.polygons.push(vec![a, b, d, c]),
            (Primitive::TriangleStrip, &[a, b, c, d]) => {
                self.polygons.extend([vec![a, b, c], vec![c, b, d]]);
            }
            _ => return,
        }
        self.pending.clear();
    }
}

fn send(draw: impl FnOnce(&mut Frame<Sent>) -> GroundStats) -> (Sent, GroundStats) {
    let mut sent = Sent::default();
    let stats = draw(&mut Frame::new(&mut sent));
    assert!(sent.pending.is_empty());
    assert_eq!(stats.polygons as usize, sent.polygons.len());
    (sent, stats)
}

fn edges(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    polygon
        .iter()
        .copied()
        .zip(polygon.iter().copied().cycle().skip(1))
}

/// Twice the area seen from above, which is positive for a polygon that faces up.
fn area(polygon: &[Point]) -> i64 {
    let cross = |(a, b): (Point, Point)| {
        i64::from(a[2]) * i64::from(b[0]) - i64::from(a[0]) * i64::from(b[2])
    };
    edges(polygon).map(cross).sum()
}

#[test]
fn every_inner_edge_is_a_whole_edge_of_two_polygons() {
    let mut sizes = HashSet::new();
    for seed in cases(400) {
        let mut rng = Rng::new(seed);
        let mut land = Land::random(&mut rng, seed % 3 > 0, false);
        if seed % 10 == 1 {
            land.reshape([168, 8]);
        }
        let ground = Ground::new(land.map())
            .with_detail(land.detail(&mut rng))
            .unwrap();
        let view = land.camera(&mut rng, seed, 20.0).view();
        let (sent, _) = send(|frame| ground.draw_unculled(frame, &view, 180));

        let areas: Vec<i64> = sent.polygons.iter().map(|polygon| area(polygon)).collect();
        assert!(areas.iter().all(|&area| area > 0), "seed {seed}");
        let cells = i64::from(land.size[0] * land.size[1]);
        assert_eq!(
            areas.iter().sum::<i64>(),
            2 * 16 * 16 * cells,
            "seed {seed}"
        );
        sizes.extend(areas);

        let all: HashSet<_> = sent
            .polygons
            .iter()
            .flat_map(|polygon| edges(polygon))
            .collect();
        let unpaired = all.iter().filter(|&&(from, to)| !all.contains(&(to, from)));
        let length: i16 = unpaired
            .map(|(a, b)| (a[0] - b[0]).abs() + (a[2] - b[2]).abs())
            .sum();
        assert_eq!(
            length as u16,
            2 * 16 * (land.size[0] + land.size[1]),
            "seed {seed}"
        );
    }
    assert!(sizes.len() >= 12, "every level was drawn: {sizes:?}");
}

#[test]
fn the_table_gives_the_size_at_each_depth() {
    let map = Map::endless([32, 32], fx!(1), &[0; 1024]).unwrap();
    let detail = Detail::UNIFORM
        .with_splits(&[fx!(8), fx!(4), fx!(2), fx!(1)])
        .unwrap();
    let detail = detail
        .with_merges(&[fx!(12), fx!(24), fx!(48), fx!(96), fx!(192)])
        .unwrap();
    let ground = Ground::new(map).with_detail(detail).unwrap();
    let mut camera = FirstPerson::new(Angle::from_degrees(60), fx!(0.25), fx!(300));
    camera.position += vec3!(0, 0.25, 0);
    let (sent, _) = send(|frame| ground.draw(frame, &camera.view()));
    let mut sides = HashSet::new();
    for quad in sent.polygons.iter().filter(|polygon| polygon.len() == 4) {
        let (side, depth) = (quad[2][0] - quad[0][0], -quad[2][2]);
        let steps = [1, 2, 4, 8, 12, 24, 48, 96, 192].partition_point(|&from| 16 * from <= depth);
        assert_eq!(side, 1 << steps, "at depth {depth}");
        sides.insert(side);
    }
    assert_eq!(sides.len(), 10);
}

#[test]
fn a_budget_is_never_exceeded_and_is_mostly_used() {
    let (mut used, mut allowed) = (0, 0);
    for seed in cases(600) {
        let mut rng = Rng::new(seed);
        let land = Land::random(&mut rng, seed % 3 > 0, true);
        let (detail, budget) = (land.detail(&mut rng), rng.range(0..=700) as u32);
        let view = land.camera(&mut rng, seed, 40.0).view();
        let [free, limited] = [detail, detail.with_budget(budget)].map(|detail| {
            let ground = Ground::new(land.map()).with_detail(detail).unwrap();
            send(|frame| ground.draw(frame, &view))
        });
        assert!(limited.1.polygons <= budget, "seed {seed}");
        if limited.1.reduced {
            (used, allowed) = (used + limited.1.polygons, allowed + budget);
        } else {
            assert_eq!(free.0.commands, limited.0.commands, "seed {seed}");
        }
    }
    assert!(
        allowed > 10_000 && used * 3 > allowed * 2,
        "{used} of {allowed}"
    );
}

#[test]
fn the_same_commands_are_sent_anywhere_in_the_world() {
    for seed in cases(300) {
        let mut rng = Rng::new(seed);
        let land = Land::random(&mut rng, seed % 3 > 0, true);
        let ground = Ground::new(land.map())
            .with_detail(land.detail(&mut rng))
            .unwrap();
        let ground = ground.with_attr(PolygonAttr::LIT);
        let mut camera = land.camera(&mut rng, seed, 15.0);
        let (here, _) = send(|frame| ground.draw(frame, &camera.view()));

        let [x, y, z] = camera.position.to_bits();
        let [dx, dz] = land.size.map(|side| {
            let lap = f64::from(side) * land.cell;
            (rng.float(-2.1e9, 2.1e9) / lap) as i64 * (lap * 2f64.powi(32)) as i64
        });
        camera.position = WorldPoint::from_bits([x + dx, y, z + dz]);
        let (there, _) = send(|frame| ground.draw(frame, &camera.view()));
        assert_eq!(here.commands, there.commands, "seed {seed}");
    }
}

#[test]
fn normals_lean_away_from_a_slope() {
    let heights: Vec<i16> = (0..81).map(|at| 30 * (at % 9) - 7 * (at / 9)).collect();
    for step in [fx!(0.001), fx!(0.03), fx!(1), fx!(16)] {
        let map = Map::finite([8, 8], fx!(2), &[0; 64])
            .unwrap()
            .with_heights(&heights, step);
        let ground = Ground::new(map.unwrap()).with_attr(PolygonAttr::LIT);
        let (sent, _) = send(|frame| ground.draw_unculled(frame, &Default::default(), 8));
        let expected = ground.map().surface_at(WorldPoint::ORIGIN).unwrap().normal;
        let mut checked = 0;
        for pair in sent.commands.windows(2) {
            // At the map's edge, the ground is taken to go on level.
            if let [Command::Normal(normal), Command::Vertex(at)] = *pair
                && [0, 2]
                    .iter()
                    .all(|&axis| (1..128).contains(&at.to_bits()[axis]))
            {
                let length = floats(normal.to_vec3())
                    .iter()
                    .map(|c| c * c)
                    .sum::<f64>()
                    .sqrt();
                assert!((0.985..1.0).contains(&length), "{normal:?}");
                assert!(
                    (normal.to_vec3() - expected).length() < fx!(0.012),
                    "{normal:?}"
                );
                checked += 1;
            }
        }
        assert_eq!(checked, 4 * 7 * 7);
    }
}

#[test]
fn no_camera_and_no_map_makes_it_panic_or_overrun_its_budget() {
    let mut rng = Rng::new(5);
    for _ in cases(3000) {
        let mut land = Land::random(&mut rng, true, true);
        land.cell = rng.pick(&[0.0625, 1.0, 64.0]);
        let (values, step) = land.heights.as_mut().unwrap();
        (values[0], values[1], *step) = match rng.below(3) {
            0 => (i16::MIN, i16::MAX, fx!(0.125)),
            1 => (0, 1, Fixed::EPSILON),
            _ => (values[0], values[1], *step),
        };
        let detail = land.detail(&mut rng).with_budget(50);
        let ground = Ground::new(land.map()).with_detail(detail).unwrap();
        let mut view = land.camera(&mut rng, 7, 60.0).view();
        let mut number = || rng.u32() as i32 >> rng.below(32);
        view.origin = WorldPoint::from_units(number(), number() >> 12, number());
        if number() % 2 == 0 {
            view.camera.projection = Mat4::from_bits([0; 16].map(|_| number()));
        }
        let ground = ground.with_attr(PolygonAttr::LIT);
        assert!(send(|frame| ground.draw(frame, &view)).1.polygons <= 50);
    }
}
