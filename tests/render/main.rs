//! Drawing scenes.

mod backgrounds;
mod caching;
mod capture;
mod cases;
mod changes;
mod compositing;
mod culling;
mod deformation;
mod demo;
mod held;
mod immediate;
mod lighting;
mod order;
mod passes;
mod primitives;
mod promises;
mod rig;
mod sprites;
mod staging;
mod targets;
mod textures;
mod twins;
mod viewports;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
