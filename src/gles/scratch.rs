//! Working memory that is kept from frame to frame.

/// The first `count` items, of which those that are missing are made.
pub(super) fn grown_to<T: Default>(items: &mut Vec<T>, count: usize) -> &mut [T] {
    if items.len() < count {
        items.resize_with(count, T::default);
    }
    &mut items[..count]
}

/// Keeps room for half as much again as `used`, so that a somewhat busier frame allocates nothing.
/// The contents must be done with: copying them would only touch pages that may never be needed.
pub(super) fn keep_headroom<T>(items: &mut Vec<T>, used: usize) {
    if items.capacity() < used + used / 2 {
        *items = Vec::with_capacity(2 * used);
    }
}
