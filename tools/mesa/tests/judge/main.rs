//! Our pictures against Mesa's. `docs/gles.md` states the rules of the comparison.

mod harness;

mod comparable;
mod extensions;
mod fragments;
mod lighting;
mod models;
mod planted;
mod primitives;
mod random;
mod textures;
mod texturing;
mod vertices;
