//! Files that could hang a console are refused.

use nds_gx::cull::NormalCone;
use nds_gx::gx::{Commands, MatrixSlot, Primitive, Recorder, Viewport, Wrap};
use nds_gx::math::Coord;
use nds_gx::mesh::write::{ClusterSource, Extras, LevelSource, PartSource, Section, Source};
use nds_gx::mesh::{Detail, MeshError, View};
use nds_gx::prelude::*;

use crate::camera_at;

type List = Recorder<Vec<u32>>;

fn packed(write: impl FnOnce(&mut List)) -> Vec<u32> {
    let mut recorder = Recorder::new(Vec::new());
    write(&mut recorder);
    recorder.list().unwrap().packed().to_vec()
}

/// It leaves its run open, as the converter's clusters do.
fn triangle(list: &mut List) {
    list.begin(Primitive::Triangles);
    for corner in [position!(0, 7, 0), position!(-1, 0, 0), position!(1, 0, 0)] {
        list.vertex(corner);
    }
}

fn part(clusters: &[Vec<u32>]) -> PartSource {
    let cluster = |commands: &Vec<u32>| ClusterSource {
        commands: commands.clone(),
        points: vec![[0, 28672, 0], [-4096, 0, 0], [4096, 0, 0]],
        polygons: 1,
        cone: NormalCone::ANY,
    };
    PartSource {
        attr: PolygonAttr::OPAQUE,
        material: Material::matte(Rgb15::WHITE),
        texture: None,
        wrap: [Wrap::Repeat; 2],
        clusters: clusters.iter().map(cluster).collect(),
    }
}

/// A file with a level of detail and a section that the library does not know.
fn file(full: &[Vec<u32>], coarse: &[Vec<u32>]) -> Vec<u32> {
    let source = Source {
        offset: Vec3::ZERO,
        scale: Fixed::ONE,
        textures: Vec::new(),
        parts: vec![part(full)],
    };
    source.to_words_with(&Extras {
        levels: vec![LevelSource {
            error: fx!(0.01),
            parts: vec![part(coarse)],
        }],
        sections: vec![Section {
            tag: *b"NEW?",
            words: vec![1, 2, 3],
        }],
    })
}

#[test]
fn a_cluster_may_hold_only_whole_polygons() {
    let good = [packed(triangle), packed(triangle)];
    assert_eq!(
        MeshData::parse(&file(&good, &good)).unwrap().level_count(),
        2
    );
    let before_triangle = |write: fn(&mut List)| {
        packed(|list| {
            write(list);
            triangle(list)
        })
    };
    let bad = [
        vec![0x1515_1515; 200],
        vec![0x4141_4141; 200],
        vec![0xFFFF_FFFF; 200],
        before_triangle(|list| list.viewport(Viewport::from_bits(0))),
        before_triangle(|list| list.position_test(position!(0, 0, 0))),
        before_triangle(|list| list.store_matrix(MatrixSlot::new(0))),
        before_triangle(|list| list.polygon_attr(PolygonAttr::LIT)),
        before_triangle(|list| list.vertex(position!(0, 0, 0))),
        packed(|list| {
            triangle(list);
            list.vertex(position!(0, 0, 0))
        }),
        packed(|list| {
            list.begin(Primitive::Triangles);
            (0..3).for_each(|_| list.vertex_xy(Coord::ZERO, Coord::ZERO))
        }),
    ];
    for (case, cluster) in bad.into_iter().enumerate() {
        let clusters = [packed(triangle), cluster];
        for words in [file(&clusters, &good), file(&good, &clusters)] {
            assert!(
                matches!(MeshData::parse(&words), Err(MeshError::Damaged { .. })),
                "{case}"
            );
        }
    }
}

#[test]
fn a_damaged_file_with_sections_is_refused_or_draws_whole_polygons() {
    let words = file(&[packed(triangle), packed(triangle)], &[packed(triangle)]);
    let view = View::new(&camera_at(vec3!(0, 0, 5), Vec3::ZERO));
    let mut refused = 0;
    for (index, bit) in (0..words.len()).flat_map(|index| (0..32).map(move |bit| (index, bit))) {
        let mut words = words.clone();
        words[index] ^= 1 << bit;
        let Ok(mesh) = MeshData::parse(&words).and_then(|data| data.with_textures(&[])) else {
            refused += 1;
            continue;
        };
        let mut recorder = Recorder::new(Vec::new());
        let mut frame = Frame::new(&mut recorder);
        for level in 0..3 {
            mesh.draw_level(
                &mut frame,
                PolygonAttr::LIT,
                &view,
                &Transform::IDENTITY,
                level,
            );
        }
        mesh.draw(&mut frame, view.camera(), &Transform::IDENTITY);
        mesh.draw_detailed(&mut frame, &view, &Transform::IDENTITY, &mut Detail::new());
        BalancedList::new(recorder.list().unwrap()).unwrap();
    }
    assert!(refused > 24 * 32, "{refused}");
}
