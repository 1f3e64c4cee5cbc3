//! The subcommands. Each is a module with an `Args`, whose documentation is its help, and a `run`.

mod bench;
mod build;
mod cargo;
mod inspect;
mod level;
mod mesh;
mod new;
mod pack;
mod render;
mod run;
mod setup;
mod test;
mod texture;
mod view;

macro_rules! subcommands {
    ($($variant:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        #[allow(clippy::large_enum_variant, reason = "there is only ever one")]
        pub enum Command {
            $($variant($module::Args),)*
        }

        impl Command {
            pub fn run(self) -> anyhow::Result<()> {
                match self {
                    $(Self::$variant(args) => $module::run(args),)*
                }
            }
        }
    };
}

subcommands! {
    New => new,
    Build => build,
    Run => run,
    Pack => pack,
    Render => render,
    Inspect => inspect,
    Mesh => mesh,
    Level => level,
    View => view,
    Texture => texture,
    Test => test,
    Bench => bench,
    Cargo => cargo,
    Setup => setup,
}
