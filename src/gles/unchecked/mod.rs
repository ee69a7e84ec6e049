//! All the `unsafe` of the library. Each file here offers only what is safe to call.

mod gather;
mod scoped_task;

pub(super) use gather::{Bounded, gather_quads};
pub(super) use scoped_task::ScopedTask;
