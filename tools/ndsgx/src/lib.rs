//! Builds, packs, runs and inspects Nintendo DS programs written with nds-gx.
