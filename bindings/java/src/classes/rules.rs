//! Where the Java API's rules are not the Rust API's.
//!
//! Java has M3G 1.1, and refuses what only 2.0 allows.
//!
//! Phones let NaN pass nearly everywhere, and games do compute it. An exception would end the game's
//! thread, so a call that fails only because of NaN does nothing instead.

use std::ops::RangeInclusive;

use m3g::{ErrorKind, Handle, Image2D, Node, Scene};

use crate::exception::{Kind, Result};

/// The most that one object may take. Asking for far more could get the process killed.
const LARGEST_OBJECT: u128 = 1 << 30;

/// The outcome of a setter that was given these values.
pub fn unless_nan<const N: usize>(values: [f32; N], outcome: m3g::Result<()>) -> Result<()> {
    if values.into_iter().any(f32::is_nan) {
        return Ok(());
    }
    Ok(outcome?)
}

/// The outcome of a call that needed an inverse, or nothing if one of these nodes has NaN.
pub fn unless_lost<T, Nodes: Iterator<Item = Handle<Node>>>(
    scene: &Scene,
    nodes: impl FnOnce() -> Nodes,
    outcome: m3g::Result<T>,
) -> Result<Option<T>> {
    let is_lost = |node: Handle<Node>| !scene[node].composite_transform().is_finite();
    match outcome {
        Err(error) if error.kind() == ErrorKind::Arithmetic && nodes().any(is_lost) => Ok(None),
        outcome => Ok(Some(outcome?)),
    }
}

/// A node and its ancestors.
pub fn lineage(scene: &Scene, node: impl Into<Handle<Node>>) -> impl Iterator<Item = Handle<Node>> {
    let node = node.into();
    scene.ancestors(node).chain([node])
}

/// Every node in the same tree.
pub fn tree(scene: &Scene, node: impl Into<Handle<Node>>) -> impl Iterator<Item = Handle<Node>> {
    scene.subtree(scene.root(node))
}

/// Refuses an object whose size in bytes, the product of these factors, is out of all reason.
pub fn check_size(factors: [u32; 3]) -> Result<()> {
    match factors.into_iter().map(u128::from).product() {
        ..=LARGEST_OBJECT => Ok(()),
        bytes => Err(Kind::OutOfMemory.because(format_args!(
            "the object would take {bytes} bytes, but may take at most {LARGEST_OBJECT}"
        ))),
    }
}

/// Refuses a count that M3G 1.1 does not allow.
pub fn check_count(what: &str, count: usize, allowed: RangeInclusive<usize>) -> Result<()> {
    if allowed.contains(&count) {
        return Ok(());
    }
    let (least, most) = allowed.into_inner();
    Err(Kind::IllegalArgument.because(format_args!(
        "{what} is {count}, but must be from {least} to {most}"
    )))
}

/// The image, if its sides are powers of two.
pub fn texture_image(scene: &Scene, image: Handle<Image2D>) -> Result<Handle<Image2D>> {
    let (width, height) = (scene[image].width(), scene[image].height());
    if width.is_power_of_two() && height.is_power_of_two() {
        return Ok(image);
    }
    Err(Kind::IllegalArgument.because(format_args!(
        "the texture image is {width}x{height}, but each side must be a power of two"
    )))
}

/// An element of a list, for which the Rust API gives an `Option`.
pub fn nth<T>(what: &str, index: usize, mut items: impl ExactSizeIterator<Item = T>) -> Result<T> {
    let count = items.len();
    items.nth(index).ok_or_else(|| {
        Kind::IndexOutOfBounds.because(format_args!(
            "there is no {what} {index}: the count is {count}"
        ))
    })
}
