//! A software OpenGL ES 1.1 with its extension pack, safe and typed. It knows nothing of M3G.
//!
//! A [`Context`] begins a [`Pass`] on a [`Surface`] or on the caller's [pixels](PixelsMut). The pass
//! records [clears](Clear) and [draws](Draw), each draw with a prepared [`State`], and makes the
//! pixels when it is dropped. [`Array`], [`Indices`] and [`Texture`] are the buffer objects.
//!
//! ```
//! use m3g::glam::Vec4;
//! use m3g::gles::{Array, Clear, Config, Context, Draw, Indices, Primitive, State, Surface, Vertices};
//!
//! let vertices = Vertices::new(Array::new(2, &[-1.0, -1.0, 1.0, -1.0, 0.0, 1.0])?);
//! let indices = Indices::sequential(Primitive::Triangles, 0..3);
//!
//! let mut context = Context::new();
//! let mut surface = Surface::new(64, 64, Config::default())?;
//! let mut pass = context.begin(&mut surface);
//! pass.clear(Clear::all(Vec4::W));
//! let state = pass.prepare(&State::default());
//! pass.draw(state, Draw::new(&vertices, &indices).with_color(Vec4::new(1.0, 0.0, 0.0, 1.0)))?;
//! drop(pass);
//!
//! let centre = (32 * 64 + 32) * 4;
//! assert_eq!(surface.pixels()[centre..centre + 4], [255, 0, 0, 255]);
//! # Ok::<(), m3g::gles::Error>(())
//! ```
//!
//! It departs from the C interface in two ways that matter to a port. Rectangles and rows count
//! from the **top** left, as images do. Lights and clip planes are given in eye space, where
//! OpenGL multiplies them by whatever modelview matrix is current.

mod block;
mod command;
mod config;
mod context;
mod data;
mod deferred;
mod engine;
mod error;
mod fragment;
mod geometry;
mod grid;
mod lighting;
mod matrix_stack;
mod normal_matrix;
mod pass;
mod pipeline;
mod pipeline_key;
mod pixels;
mod pool;
mod recording;
mod rect;
mod scratch;
mod simd;
mod spin;
mod stack;
mod state;
mod surface;
mod tile;
#[allow(unsafe_code)]
mod unchecked;
mod varyings;

pub use command::{Clear, Command, Draw, StateId};
pub use config::{ColorFormat, Config, Samples};
pub use context::Context;
pub use data::{
    Array, ArrayLayout, BaseFormat, Component, ComponentType, ContentId, CubeFace, Indices,
    Influence, MAX_INFLUENCES, PaletteFormat, PixelFormat, Primitive, Skin, Texture, Vertices,
};
pub(crate) use deferred::DeferredPass;
pub use error::{Error, MAX_CUBE_SIDE, MAX_SIDE};
pub use matrix_stack::MatrixStack;
pub use pass::{Blit, Pass};
use pixels::ChannelOrder;
pub use pixels::PixelsMut;
pub use rect::Rect;
pub use simd::SimdLevel;
pub use state::*;
pub use surface::Surface;
