use nds_gx_assets::mesh::{self, Options};

fn main() {
    // OBJ or glTF, with its textures. `include_mesh!("house")` finds the result.
    mesh::build("assets/house.obj", &Options::new());
}
