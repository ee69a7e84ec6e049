//! Controllers, tracks and keyframe sequences.

use super::{Made, Reader, Result, Stop};
use crate::scene::{AnimationController, AnimationTrack, KeyframeSequence};

pub(super) fn controller(r: &mut Reader<'_>) -> Made {
    let speed = r.f32("speed")?;
    let weight = r.f32_in("weight", 0.0..=f32::MAX)?;
    let interval = r.i32("active interval start")?..r.i32("active interval end")?;
    let controller = AnimationController::new()
        .with_speed(speed)
        .with_weight(weight);
    let controller =
        r.check(controller.and_then(|controller| controller.with_active_interval(interval)))?;
    let position = r.f32("reference sequence time")?;
    let controller = controller.with_position(position, r.i32("reference world time")?);
    Ok(r.add(controller))
}

pub(super) fn track(r: &mut Reader<'_>) -> Made {
    let sequence = r.required("keyframe sequence")?;
    let controller = r.optional("controller")?;
    let property = r.u32("property")?;
    let track = AnimationTrack::new(r.scene, sequence, r.decode(property)?);
    let track = r
        .repair_or_fail(track, "the track is left out")?
        .ok_or(Stop::Lost)?;
    Ok(r.add(track.with_controller(controller)))
}

/// How the components of a key are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Floats,
    Bytes,
    Shorts,
}

pub(super) fn sequence(r: &mut Reader<'_>) -> Made {
    let interpolation = r.code("interpolation")?;
    let repeat_mode = r.code("repeat mode")?;
    let (encoding, value_size) = match r.u8("encoding")? {
        0 => (Encoding::Floats, 4),
        1 => (Encoding::Bytes, 1),
        2 => (Encoding::Shorts, 2),
        other => {
            r.tolerate_value(
                format_args!("has the unknown value {other}"),
                "read as 16 bits",
            )?;
            (Encoding::Shorts, 2)
        }
    };
    let duration = r.natural("duration")?;
    if duration == 0 {
        r.repair_value(
            "is 0, but must be at least 1",
            "the time of the last key is used",
        )?;
    }
    let valid_range = [
        (r.u32("first valid key")?, r.field),
        (r.u32("last valid key")?, r.field),
    ];
    let components = r.count("component count", value_size)?;
    let keys = r.count("key count", 4 + components as u64 * value_size)?;
    r.spend(keys, 4 + 4 * components as u64)?;
    let mut sequence = r.check(KeyframeSequence::new(keys, components, interpolation))?;

    let latest = read_keys(r, &mut sequence, encoding)?;
    let mut within = |(key, field): (u32, _)| {
        r.field = field;
        r.clamp(key as usize, 0..=keys - 1)
    };
    let (first, last) = (within(valid_range[0])?, within(valid_range[1])?);
    r.check(sequence.set_valid_range(first, last))?;
    r.check(sequence.set_duration(if duration == 0 {
        latest.max(1)
    } else {
        duration
    }))?;
    Ok(r.add(sequence.with_repeat_mode(repeat_mode)))
}

/// Fills in the keys, and returns the greatest of their times.
fn read_keys(
    r: &mut Reader<'_>,
    sequence: &mut KeyframeSequence,
    encoding: Encoding,
) -> Result<i32> {
    let components = sequence.component_count();
    let quantised = if encoding == Encoding::Floats {
        0
    } else {
        components
    };
    let bias = (0..quantised)
        .map(|_| r.f32("bias"))
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let scale = (0..quantised)
        .map(|_| r.f32("scale"))
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let expand = |component: usize, share: f32| {
        (bias[component] + scale[component] * share).clamp(f32::MIN, f32::MAX)
    };

    let mut value = vec![0.0; components];
    let mut latest = 0;
    for key in 0..sequence.keyframe_count() {
        let time = r.natural("key time")?;
        for (component, value) in value.iter_mut().enumerate() {
            *value = match encoding {
                Encoding::Floats => r.f32("key value")?,
                Encoding::Bytes => expand(component, r.fraction("key value")?),
                Encoding::Shorts => expand(component, f32::from(r.u16("key value")?) / 65535.0),
            };
        }
        r.check(sequence.set_keyframe(key, time, &value))?;
        latest = latest.max(time);
    }
    Ok(latest)
}
