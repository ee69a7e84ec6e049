//! A fast software engine for M3G (JSR 184), the 3D scene graph and file format of Java phones.

mod animation;
pub use animation::CrossFade;

mod loader;
pub use loader::*;

mod render;
pub use render::*;

mod scene;
pub use scene::*;

pub mod gles;

pub use glam;
