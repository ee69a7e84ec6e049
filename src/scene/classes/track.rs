use super::{
    AnimationController, KeyframeSequence, Node, Object3D, SkinnedMesh, TrackLink, Transformable,
};
use crate::scene::error::{ensure, in_bounds};
use crate::scene::macros::{constants, extends, property};
use crate::scene::{Class, Handle, Result, Scene};

/// Ties a keyframe sequence to a property and a controller. One track can serve many objects.
#[derive(Clone, Debug)]
pub struct AnimationTrack {
    object: Object3D,
    sequence: Handle<KeyframeSequence>,
    controller: Option<Handle<AnimationController>>,
    property: Property,
}

extends!(AnimationTrack, object: Object3D);

constants! {
    /// What a track animates. Colours run from 0 to 1, and values are clamped to what the
    /// property allows.
    Property {
        /// A node's alpha factor, or the alpha of a background, a material or a vertex buffer.
        Alpha = 256,
        /// A material's ambient colour.
        AmbientColor = 257,
        /// The colour of a light, fog, background, texture or vertex buffer.
        Color = 258,
        /// The crop of a background or a sprite: x and y, and optionally width and height.
        Crop = 259,
        /// The density of fog.
        Density = 260,
        /// A material's diffuse colour.
        DiffuseColor = 261,
        /// A material's emissive colour.
        EmissiveColor = 262,
        /// The far distance of a camera or of fog.
        FarDistance = 263,
        /// A camera's field of view, or the height of a parallel view.
        FieldOfView = 264,
        /// A light's intensity.
        Intensity = 265,
        /// The weights of a morphing mesh, or of a skinned one that morphs.
        MorphWeights = 266,
        /// The near distance of a camera or of fog.
        NearDistance = 267,
        /// The rotation of a node or a texture, as a quaternion.
        Orientation = 268,
        /// Whether a node can be picked: yes from 0.5 up.
        Pickability = 269,
        /// The scale of a node or a texture: one factor, or three.
        Scale = 270,
        /// A material's shininess.
        Shininess = 271,
        /// A material's specular colour.
        SpecularColor = 272,
        /// A light's spot angle.
        SpotAngle = 273,
        /// A light's spot exponent.
        SpotExponent = 274,
        /// The translation of a node or a texture.
        Translation = 275,
        /// Whether a node is drawn: yes from 0.5 up.
        Visibility = 276,
    } since_2 {
        /// The sequence time of a controller's reference point.
        AnimationPosition = 277,
        /// A controller's speed about its reference point.
        AnimationSpeed = 278,
        /// A controller's weight.
        AnimationWeight = 279,
        /// A node's bounding box: the least and greatest x, then y, then z.
        BoundingBox = 280,
        /// A node's bounding sphere: its centre, then its radius.
        BoundingSphere = 281,
        /// A node's collision shape: the least and greatest value of each slab that it has, in turn.
        CollisionShape = 282,
        /// What a background clears depth to.
        Depth = 283,
        /// A vertex buffer's default point size.
        PointSize = 284,
        /// What a background clears the stencil buffer to, or both references of a stencil.
        Stencil = 285,
    }
}

impl Property {
    /// Whether objects of `class` have this property.
    pub fn applies_to(self, class: Class) -> bool {
        use Class::*;
        match self {
            Self::Alpha => {
                class.is::<Node>() || matches!(class, Background | Material | VertexBuffer)
            }
            Self::AmbientColor
            | Self::DiffuseColor
            | Self::EmissiveColor
            | Self::SpecularColor
            | Self::Shininess => class == Material,
            Self::Color => matches!(
                class,
                Light | Fog | Background | Texture2D | TextureCube | VertexBuffer
            ),
            Self::Crop => matches!(class, Background | Sprite3D),
            Self::Density => class == Fog,
            Self::FarDistance | Self::NearDistance => matches!(class, Camera | Fog),
            Self::FieldOfView => class == Camera,
            Self::Intensity | Self::SpotAngle | Self::SpotExponent => class == Light,
            Self::MorphWeights => matches!(class, MorphingMesh | SkinnedMesh),
            Self::AnimationPosition | Self::AnimationSpeed | Self::AnimationWeight => {
                class == AnimationController
            }
            Self::BoundingBox | Self::BoundingSphere | Self::CollisionShape => class.is::<Node>(),
            Self::Depth => class == Background,
            Self::PointSize => class == VertexBuffer,
            Self::Stencil => matches!(class, Background | Stencil),
            Self::Orientation | Self::Scale | Self::Translation => class.is::<Transformable>(),
            Self::Pickability | Self::Visibility => class.is::<Node>(),
        }
    }

    /// Whether keys of `count` components can drive this property.
    pub fn accepts_components(self, count: usize) -> bool {
        match self {
            Self::AmbientColor
            | Self::Color
            | Self::DiffuseColor
            | Self::EmissiveColor
            | Self::SpecularColor
            | Self::Translation => count == 3,
            Self::Crop => count == 2 || count == 4,
            Self::MorphWeights => count >= 1,
            Self::Orientation | Self::BoundingSphere => count == 4,
            Self::BoundingBox => count == 6,
            Self::CollisionShape => (2..=26).contains(&count) && count.is_multiple_of(2),
            Self::Scale => count == 1 || count == 3,
            _ => count == 1,
        }
    }

    pub(crate) fn check_components(self, count: usize) -> Result<()> {
        ensure!(
            self.accepts_components(count),
            InvalidArgument,
            "{self:?} cannot be animated by keys of {count} components"
        );
        Ok(())
    }
}

impl AnimationTrack {
    /// A track with no controller, which does nothing until it has one.
    ///
    /// # Errors
    /// If the sequence's component count does not suit the property.
    pub fn new(
        scene: &Scene,
        sequence: Handle<KeyframeSequence>,
        property: Property,
    ) -> Result<Self> {
        property.check_components(scene.try_get(sequence)?.component_count())?;
        Ok(Self {
            object: Object3D::new(),
            sequence,
            controller: None,
            property,
        })
    }

    /// The same track over another sequence, for another property.
    pub(crate) fn retargeted(
        &self,
        sequence: Handle<KeyframeSequence>,
        property: Property,
    ) -> Self {
        Self {
            sequence,
            property,
            ..self.clone()
        }
    }

    /// The keys.
    #[doc(alias = "getKeyframeSequence")]
    pub fn sequence(&self) -> Handle<KeyframeSequence> {
        self.sequence
    }

    /// What the track animates.
    #[doc(alias = "getTargetProperty")]
    pub fn property(&self) -> Property {
        self.property
    }

    property! {
        /// What plays the track.
        controller -> Option<Handle<AnimationController>>, set_controller, with_controller;
        "getController", "setController"
    }
}

impl Scene {
    /// The tracks of `object` that have not been removed from the scene.
    pub(crate) fn live_tracks<T>(
        &self,
        object: Handle<T>,
    ) -> impl Iterator<Item = Handle<AnimationTrack>> + Clone {
        let tracks = self
            .get(object.erase())
            .map_or(&[][..], |object| &object.tracks);
        tracks
            .iter()
            .map(|link| link.track)
            .filter(|&track| self.contains(track))
    }

    /// Attaches `track` to `target`.
    ///
    /// # Errors
    /// If the target lacks the track's property, has the track already, or has one for the same
    /// property with another component count.
    #[doc(alias = "addAnimationTrack")]
    pub fn add_animation_track(
        &mut self,
        target: impl Into<Handle<Object3D>>,
        track: Handle<AnimationTrack>,
    ) -> Result<()> {
        self.add_animation_channel(target, track, 0)
    }

    /// Attaches one channel of `track` to `target`, so that one track can drive many objects, each
    /// in its own way.
    ///
    /// # Errors
    /// As [`add_animation_track`](Self::add_animation_track), and if the sequence lacks the channel.
    #[doc(alias = "addAnimationTrack")]
    pub fn add_animation_channel(
        &mut self,
        target: impl Into<Handle<Object3D>>,
        track: Handle<AnimationTrack>,
        channel: usize,
    ) -> Result<()> {
        let target = target.into();
        let (property, class) = (self.try_get(track)?.property, target.class());
        if let Some(sequence) = self.get(self[track].sequence) {
            in_bounds("channel", channel, sequence.channel_count())?;
        }
        let lacks_targets = property == Property::MorphWeights
            && target
                .downcast()
                .and_then(|mesh| self.get::<SkinnedMesh>(mesh))
                .is_some_and(|mesh| mesh.morphing().is_none());
        ensure!(
            property.applies_to(class) && !lacks_targets,
            InvalidArgument,
            "a {class} has no {property:?} to animate"
        );

        let attached = &self.try_get(target)?.tracks;
        let link = TrackLink {
            property,
            track,
            channel,
        };
        let place = attached.partition_point(|&other| other < link);
        ensure!(
            attached.get(place) != Some(&link),
            InvalidArgument,
            "{track} is already attached to {target}"
        );

        let components = |track| {
            Some(
                self.get(self.get::<AnimationTrack>(track)?.sequence)?
                    .component_count(),
            )
        };
        let first = attached.partition_point(|other| other.property < property);
        let mut peers = attached[first..]
            .iter()
            .take_while(|other| other.property == property);
        if let Some((given, wanted)) =
            components(track).zip(peers.find_map(|peer| components(peer.track)))
        {
            ensure!(
                given == wanted,
                InvalidArgument,
                "the track has {given} components, but the object's other {property:?} tracks have {wanted}"
            );
        }
        self.try_get_mut(target)?.tracks.insert(place, link);
        Ok(())
    }

    /// Animates `property` of `target` with `keys`, played by `controller`: adds the sequence and a
    /// track, and attaches the track.
    ///
    /// # Errors
    /// As [`AnimationTrack::new`] and [`add_animation_track`](Self::add_animation_track).
    pub fn add_animation(
        &mut self,
        target: impl Into<Handle<Object3D>>,
        property: Property,
        keys: KeyframeSequence,
        controller: Handle<AnimationController>,
    ) -> Result<Handle<AnimationTrack>> {
        self.slot_of(controller)?;
        self.all_or_nothing(|scene| {
            let sequence = scene.add(keys);
            let track = scene
                .add(AnimationTrack::new(scene, sequence, property)?.with_controller(controller));
            scene.add_animation_track(target, track)?;
            Ok(track)
        })
    }
}
