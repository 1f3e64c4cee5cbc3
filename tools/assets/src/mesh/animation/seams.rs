//! Skinned triangles that have no area at rest, and open up in a pose.

use std::collections::BTreeSet;

use crate::mesh::scene::{Scene, Triangle};

/// Adds them for the nodes that `triangles` are of. A model leaves them out, as does a still mesh.
pub(crate) fn add(scene: &Scene, triangles: &mut Vec<Triangle>) {
    let nodes: BTreeSet<_> = triangles.iter().map(|triangle| triangle.node).collect();
    let (pose, mut face) = (
        scene.rest_pose(),
        triangles.last().map_or(0, |last| last.face),
    );
    for node in nodes {
        let (Some(mesh), Some(skin)) = (scene.nodes[node].mesh, scene.nodes[node].skin) else {
            continue;
        };
        let matrices = scene.skins[skin].matrices(&pose);
        for triangle in scene.meshes[mesh]
            .triangles
            .iter()
            .filter(|triangle| triangle.bends())
        {
            let placed = triangle.transformed(|corner| corner.influences.blend(&matrices));
            if !placed.has_area() {
                face += 1;
                triangles.push(Triangle {
                    face,
                    node,
                    ..placed
                });
            }
        }
    }
}
