//! Our pictures against Mesa's. `docs/gles.md` states the rules of the comparison.

mod court;

mod fragments;
mod lighting;
mod models;
mod planted;
mod primitives;
mod random;
#[path = "../../../../tests/gles/sketch/mod.rs"]
mod sketch;
mod textures;
mod texturing;
mod trial;
mod vertices;
