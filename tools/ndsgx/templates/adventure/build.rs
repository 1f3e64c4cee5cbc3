use nds_gx_assets::mesh::CollisionOptions;
use nds_gx_assets::{level, mesh};

fn main() {
    for model in ["assets/hero.glb", "assets/slime.glb", "assets/gem.glb"] {
        mesh::build(model, &mesh::Options::new());
    }
    let solid = level::Options::new().with_collision(CollisionOptions::new());
    for level in ["assets/garden.glb", "assets/keep.glb"] {
        level::build(level, &solid);
    }
}
