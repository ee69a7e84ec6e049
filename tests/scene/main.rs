//! The scene graph, animation and picking, against the M3G 1.1 specification.

mod alignment;
mod bounds;
mod caches;
mod controllers;
mod defaults;
mod depth;
mod duplication;
mod footprint;
mod handles;
mod keyframes;
mod mesh_data;
mod morphing;
mod picking;
mod picking_views;
mod porting;
mod properties;
mod ranges;
mod references;
mod skinning;
mod storage;
mod support;
mod tracks;
mod transforms;
mod tree;
