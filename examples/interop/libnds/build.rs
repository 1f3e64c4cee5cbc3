//! Links the program as BlocksDS' makefiles do.

use std::env;

fn main() {
    println!("cargo::rerun-if-env-changed=BLOCKSDS");
    let blocksds = env::var("BLOCKSDS").expect("set BLOCKSDS to BlocksDS' `core` folder");
    println!("cargo::rustc-link-arg=-specs={blocksds}/sys/crts/ds_arm9.specs");
    // libnds and the C library call each other.
    println!("cargo::rustc-link-arg=-Wl,--start-group,-lnds9,-lc,-lgcc,--end-group");
}
