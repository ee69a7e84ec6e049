//! Controllers, tracks and keyframes.

use m3g::{AnimationController, AnimationTrack, Handle, KeyframeSequence};

use super::rules::{check_size, nth, unless_nan};
use crate::natives::Natives;

pub fn controller(class: &mut Natives<AnimationController>) {
    class.constructor(|scene, ()| Ok(scene.add(AnimationController::new())));
    class.getter("getActiveIntervalStart", |it| it.active_interval().start);
    class.getter("getActiveIntervalEnd", |it| it.active_interval().end);
    class.setter("setActiveInterval", |it, (start, end)| {
        it.set_active_interval(start..end)
    });
    class.getter("getSpeed", AnimationController::speed);
    class.setter("setSpeed", |it, (speed, time)| it.set_speed(speed, time));
    class.query("getPosition", AnimationController::position);
    class.setter("setPosition", |it, (position, time)| {
        it.set_position(position, time);
    });
    class.getter("getRefWorldTime", AnimationController::ref_world_time);
    class.getter("getWeight", AnimationController::weight);
    class.setter("setWeight", |it, weight| {
        unless_nan([weight], it.set_weight(weight))
    });
}

pub fn track(class: &mut Natives<AnimationTrack>) {
    class.constructor(|scene, (sequence, property)| {
        Ok(scene.add(AnimationTrack::new(scene, sequence, property)?))
    });
    class.getter("getKeyframeSequence", AnimationTrack::sequence);
    class.getter("getTargetProperty", AnimationTrack::property);
    class.getter("getController", AnimationTrack::controller);
    class.linker(
        "setController",
        |scene, this, controller: Option<Handle<_>>| {
            scene[this].set_controller(controller);
            Ok(())
        },
    );
}

pub fn sequence(class: &mut Natives<KeyframeSequence>) {
    class.constructor(|scene, (keys, components, interpolation): (u32, u32, _)| {
        check_size([keys, components + 1, size_of::<f32>() as u32])?;
        let sequence = KeyframeSequence::new(keys as usize, components as usize, interpolation)?;
        Ok(scene.add(sequence))
    });
    class.getter("getKeyframeCount", KeyframeSequence::keyframe_count);
    class.getter("getComponentCount", KeyframeSequence::component_count);
    class.getter("getInterpolationType", KeyframeSequence::interpolation);
    class.query("time", |it, index| {
        nth("key", index, it.keyframes()).map(|(time, _)| time)
    });
    class.query("value", |it, index| {
        nth("key", index, it.keyframes()).map(|(_, value)| value.to_vec())
    });
    class.setter(
        "setKeyframe",
        |it, (index, time, value): (_, _, Vec<f32>)| it.set_keyframe(index, time, &value),
    );
    class.getter("getValidRangeFirst", |it| it.valid_range().0);
    class.getter("getValidRangeLast", |it| it.valid_range().1);
    class.setter("setValidRange", |it, (first, last)| {
        it.set_valid_range(first, last)
    });
    class.getter("getDuration", |it| it.duration().unwrap_or(0));
    class.setter("setDuration", KeyframeSequence::set_duration);
    class.getter("getRepeatMode", KeyframeSequence::repeat_mode);
    class.setter("setRepeatMode", KeyframeSequence::set_repeat_mode);
}
