//! Sends the host what the hardware's divider and square root unit make of seeded inputs.

#![no_std]
#![no_main]

mod results;

nds_gx::entry!(run);

fn run(_: nds_gx::system::System) -> ! {
    for number in 0..results::ROUNDS {
        nds_gx::rt::send(&results::round(number));
    }
    nds_gx::rt::exit(0)
}
