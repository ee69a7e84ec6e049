//! The native half of `javax.microedition.m3g`.
//!
//! The state of every Java object lies in one [`m3g::Scene`], behind one lock, so the Java classes
//! are little more than declarations. `classes` gives each of them its native methods, `natives` and
//! `convert` carry a call across, and `peers` ties the life of an object to Java's collector.

mod classes;
mod convert;
mod engine;
mod exception;
mod natives;
mod peers;
mod pinned;
mod renderer;
