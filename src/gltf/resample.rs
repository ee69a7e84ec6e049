//! Keys that follow a curve which the other format cannot describe.
//!
//! Both directions work in whole milliseconds, the only times at which M3G is ever asked for a
//! value. A jump is then an ordinary segment one millisecond long, and halving always ends. The
//! curve's own keys come first, so where the two formats interpolate alike no key is added.

use glam::{Quat, Vec4};

use crate::animation::quaternion::GreatArc;

/// How far keys may stray from the curve, as a share of the range that its values cover.
const MOST_SHARE: f32 = 5e-4;
/// The same for rotations.
const MOST_DEGREES: f32 = 0.05;
/// The error is measured at a few times in a segment, and can be a little larger between them.
const MARGIN: f32 = 0.9;
/// Wider turns are halved even where they are exact. Blender blends quaternions in a straight line,
/// which lags by a quarter of a degree in such a turn, and by eight in half a circle.
const WIDEST_DEGREES: f32 = 60.5;

/// A time in milliseconds, and the value then.
pub(super) type Key = (i32, Vec<f32>);

/// The way from one key to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Segment {
    Step,
    Line,
    /// The shorter arc between two quaternions.
    Arc,
}

/// Keys at the rising times `corners`, and wherever else `segment` would stray from `curve`.
/// `None` if that takes more than `most` keys.
pub(super) fn resample(
    corners: &[i32],
    segment: Segment,
    most: usize,
    curve: &mut dyn FnMut(i32) -> Vec<f32>,
) -> Option<Vec<Key>> {
    if corners.len() > most {
        return None;
    }
    let mut pending: Vec<Key> = corners
        .iter()
        .rev()
        .map(|&time| (time, curve(time)))
        .collect();
    let tolerance = match segment {
        Segment::Step => f32::INFINITY,
        Segment::Line => line_tolerance(corners, curve),
        Segment::Arc => arc_tolerance(),
    };
    let mut keys = Vec::from_iter(pending.pop());
    while let (Some(from), Some(to)) = (keys.last(), pending.last()) {
        match worst_miss(from, to, segment, curve) {
            Some((miss, key)) if miss > tolerance => pending.push(key),
            _ => keys.extend(pending.pop()),
        }
        if keys.len() + pending.len() > most {
            return None;
        }
    }
    Some(keys)
}

/// Negates quaternions so that each is on the same side as the one before, starting from `first`.
/// The arc that M3G takes is then the shorter one, which glTF always takes.
pub(super) fn take_short_way(keys: &mut [Key], first: Quat) {
    let mut previous = Vec4::from(first);
    for (_, value) in keys {
        let rotation = unit(value);
        previous = if rotation.dot(previous) < 0.0 {
            -rotation
        } else {
            rotation
        };
        previous.write_to_slice(value);
    }
}

/// The distance between two unit quaternions is half the angle between their rotations.
fn arc_tolerance() -> f32 {
    MARGIN * MOST_DEGREES.to_radians() / 2.0
}

fn line_tolerance(corners: &[i32], curve: &mut dyn FnMut(i32) -> Vec<f32>) -> f32 {
    let between = corners
        .windows(2)
        .flat_map(|ends| [2, 4, 6].map(|n| eighths(ends[0], ends[1], n)));
    let mut ranges = Vec::new();
    for value in corners.iter().copied().chain(between).map(curve) {
        ranges.resize(value.len(), (f32::INFINITY, f32::NEG_INFINITY));
        for ((least, most), component) in ranges.iter_mut().zip(value) {
            (*least, *most) = (least.min(component), most.max(component));
        }
    }
    let allowed = |(least, most): (f32, f32)| {
        let rounding = 8.0 * f32::EPSILON * least.abs().max(most.abs());
        rounding.max(MARGIN * MOST_SHARE * (most - least))
    };
    ranges.into_iter().map(allowed).fold(0.0, f32::max)
}

fn eighths(start: i32, end: i32, count: i64) -> i32 {
    start + (i64::from(end - start) * count / 8) as i32
}

/// The point of the curve between two keys that is furthest from the segment, and how far it is.
fn worst_miss(
    from: &Key,
    to: &Key,
    segment: Segment,
    curve: &mut dyn FnMut(i32) -> Vec<f32>,
) -> Option<(f32, Key)> {
    let (start, end) = (from.0, to.0);
    if segment == Segment::Step || end - start < 2 {
        return None;
    }
    let cosine = || unit(&from.1).dot(unit(&to.1)).abs();
    let is_wide =
        segment == Segment::Arc && cosine() < libm::cosf(WIDEST_DEGREES.to_radians() / 2.0);
    // Next to the ends is where a jump shows most.
    let mut times = Vec::from_iter((1..8).map(|count| eighths(start, end, count).max(start + 1)));
    times.insert(0, start + 1);
    times.push(end - 1);
    times.dedup();
    let probes = times.into_iter().map(|time| {
        let (weight, value) = ((time - start) as f32 / (end - start) as f32, curve(time));
        let miss = match segment {
            Segment::Arc => arc_miss(&from.1, &to.1, weight, &value),
            _ => line_miss(&from.1, &to.1, weight, &value),
        };
        (miss, (time, value))
    });
    let worst = probes.max_by(|a, b| a.0.total_cmp(&b.0))?;
    if is_wide && worst.0 <= arc_tolerance() {
        let middle = eighths(start, end, 4);
        return Some((f32::INFINITY, (middle, curve(middle))));
    }
    Some(worst)
}

fn line_miss(from: &[f32], to: &[f32], weight: f32, value: &[f32]) -> f32 {
    let miss =
        |((from, to), value): ((&f32, &f32), &f32)| (from + (to - from) * weight - value).abs();
    from.iter().zip(to).zip(value).map(miss).fold(0.0, f32::max)
}

fn arc_miss(from: &[f32], to: &[f32], weight: f32, value: &[f32]) -> f32 {
    let [from, to, value] = [from, to, value].map(unit);
    let along = GreatArc::new(from, to * from.dot(to).signum()).at(weight);
    along.distance(value).min(along.distance(-value))
}

fn unit(quaternion: &[f32]) -> Vec4 {
    Vec4::from_slice(quaternion).normalize_or(Vec4::W)
}
