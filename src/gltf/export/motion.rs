//! One property of one object as a function of world time.

use std::collections::BTreeMap;

use glam::{Quat, Vec3};

use super::blend::Blend;
use super::track::Track;
use crate::gltf::resample::Segment;
use crate::scene::Generation;
use crate::{AnimationController, Handle, Interpolation, Mesh, Node, Object3D, Property, Scene};

/// The properties that glTF animates without a pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Path {
    Translation,
    Rotation,
    Scale,
    Weights,
}

impl Path {
    pub const TRANSFORM: [Self; 3] = [Self::Translation, Self::Rotation, Self::Scale];

    pub fn of(property: Property) -> Option<Self> {
        match property {
            Property::Translation => Some(Self::Translation),
            Property::Orientation => Some(Self::Rotation),
            Property::Scale => Some(Self::Scale),
            Property::MorphWeights => Some(Self::Weights),
            _ => None,
        }
    }

    pub fn get(self, scene: &Scene, node: Handle<Node>) -> Vec<f32> {
        match self {
            Self::Translation => scene[node].translation().to_array().into(),
            Self::Rotation => scene[node].rotation().to_array().into(),
            Self::Scale => scene[node].scale().to_array().into(),
            Self::Weights => node
                .downcast::<Mesh>()
                .and_then(|mesh| scene.morphing(mesh))
                .map_or(Vec::new(), |morphing| morphing.weights().into()),
        }
    }

    /// Weights move no node, so they are not set.
    pub fn set(self, node: &mut Node, value: &[f32]) {
        match self {
            Self::Translation => node.set_translation(Vec3::from_slice(value)),
            Self::Rotation => node.set_rotation(Quat::from_slice(value)),
            Self::Scale => node.set_scale(Vec3::from_slice(value)),
            Self::Weights => {}
        }
    }
}

/// A world time, or the instant before it: a loop ends on its last value, not on its first again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Moment {
    At(i32),
    Before(i32),
}

/// One property of one node.
pub(super) type Target = (Handle<Node>, Path);

/// One property of any object, which reaches glTF through a pointer.
pub(super) type Source = (Handle<Object3D>, Property);

/// All that one clip moves.
pub(super) type Motions<'a> = BTreeMap<Target, Motion<'a>>;

/// Equal for motions that have the same value at every time.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct MotionKey {
    property: Property,
    stored_bits: Vec<u32>,
    tracks: Vec<(Generation, usize, Handle<AnimationController>)>,
}

pub(super) struct Motion<'a> {
    pub property: Property,
    /// The value while no track is active.
    pub stored: Vec<f32>,
    pub blend: Blend<'a>,
}

impl Motion<'_> {
    pub fn key(&self) -> MotionKey {
        let tracks = self.blend.tracks().iter();
        let is_ever_stored = !tracks
            .clone()
            .any(|track| track.timing.start == track.timing.end);
        let bits = |value: &f32| if is_ever_stored { value.to_bits() } else { 0 };
        MotionKey {
            property: self.property,
            stored_bits: self.stored.iter().map(bits).collect(),
            tracks: tracks
                .map(|track| (track.sequence.generation(), track.channel, track.controller))
                .collect(),
        }
    }

    pub fn segment(&self) -> Segment {
        if self
            .blend
            .tracks()
            .iter()
            .all(|track| track.sequence.interpolation() == Interpolation::Step)
        {
            Segment::Step
        } else if self.property == Property::Orientation {
            Segment::Arc
        } else {
            Segment::Line
        }
    }

    /// The weighted sum of the active tracks, as `Scene::animate` makes it.
    pub fn value(&self, moment: Moment) -> Vec<f32> {
        const INSTANT: f64 = 1e-6;
        let (time, early) = match moment {
            Moment::At(time) => (time, 0.0),
            Moment::Before(time) => (time, INSTANT),
        };
        let mut sum = Vec::new();
        for Track { curve, timing, .. } in self.blend.active_at(time) {
            sum.resize(curve.component_count(), 0.0);
            curve.accumulate(
                timing.position(time) - early * f64::from(timing.speed),
                timing.weight,
                &mut sum,
            );
        }
        match (self.property, &sum[..]) {
            (_, []) => return self.stored.clone(),
            (Property::Scale, &[uniform]) => sum.resize(3, uniform),
            (Property::Crop, [_, _]) => sum.extend(&self.stored[2..]),
            (Property::Orientation, &[x, y, z, w]) => {
                crate::scene::unit_rotation(Quat::from_xyzw(x, y, z, w)).write_to_slice(&mut sum);
            }
            _ => sum.resize(self.stored.len(), 0.0),
        }
        sum
    }
}
