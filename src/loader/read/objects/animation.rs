//! Controllers, tracks and keyframe sequences.

use super::{Made, Reader, Result, Stop};
use crate::scene::{
    AnimationController, AnimationTrack, Interpolation, KeyframeSequence, RepeatMode,
};

/// In place of a property, the types of a shader's variable.
const SHADER_TYPES: std::ops::RangeInclusive<u32> = 320..=337;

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
    let property = if r.is_v2() {
        r.u16("property")?.into()
    } else {
        r.u32("property")?
    };
    if r.is_v2() && SHADER_TYPES.contains(&property) {
        r.unsupported("shaders", "the track of a shader's variable is skipped");
        return Err(Stop::Lost);
    }
    let property = match r.decode(property) {
        Ok(property) => property,
        Err(fault) => {
            r.repair(fault, "the track is left out")?;
            return Err(Stop::Lost);
        }
    };
    let track = AnimationTrack::new(r.scene, sequence, property);
    let track = r
        .repair_or_fail(track, "the track is left out")?
        .ok_or(Stop::Lost)?;
    Ok(r.add(track.with_controller(controller)))
}

/// What playback keeps for a channel, beside its keys.
const BYTES_PER_CHANNEL: u64 = 128;

/// How the components of a key are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Floats,
    Bytes,
    Shorts,
}

pub(super) fn sequence(r: &mut Reader<'_>) -> Made {
    let interpolation: Interpolation = r.code_or("interpolation", Interpolation::Linear)?;
    let mut repeat_mode = r.code_or("repeat mode", RepeatMode::Constant)?;
    if repeat_mode == RepeatMode::AdditiveLoop && interpolation.is_spherical() {
        r.repair_value(
            "is additive, which quaternions cannot be",
            "it is a plain loop",
        )?;
        repeat_mode = RepeatMode::Loop;
    }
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
    let channels = if r.is_v2() {
        r.count("channel count", (keys * components) as u64 * value_size)?
    } else {
        1
    };
    r.spend(keys, 4)?;
    r.spend(keys * components, 4 * channels as u64)?;
    r.spend(channels.saturating_sub(1), BYTES_PER_CHANNEL)?;
    let mut sequence = r.check(KeyframeSequence::with_channels(
        channels,
        keys,
        components,
        interpolation,
    ))?;
    let latest = read_keys(r, &mut sequence, encoding)?;
    if r.is_v2() {
        read_events(r, &mut sequence)?;
    }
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
        r.check(sequence.set_keyframe_time(key, time))?;
        for channel in 0..sequence.channel_count() {
            for (component, value) in value.iter_mut().enumerate() {
                *value = match encoding {
                    Encoding::Floats => r.f32("key value")?,
                    Encoding::Bytes => expand(component, r.fraction("key value")?),
                    Encoding::Shorts => expand(component, f32::from(r.u16("key value")?) / 65535.0),
                };
            }
            r.check(sequence.set_keyframe_value(channel, key, &value))?;
        }
        latest = latest.max(time);
    }
    Ok(latest)
}

fn read_events(r: &mut Reader<'_>, sequence: &mut KeyframeSequence) -> Result<()> {
    let mut events = Vec::new();
    for _ in 0..r.elements("events", 8)? {
        events.push((r.natural("event time")?, r.i32("event ID")?));
    }
    // In order, each is appended and none is moved.
    events.sort_by_key(|&(time, _)| time);
    r.check(
        events
            .into_iter()
            .try_for_each(|(time, id)| sequence.add_event(time, id)),
    )
}
