//! Writing a blended value to a property, clamped to what the property allows.

use glam::{Quat, Vec3};

use crate::scene::*;

/// Sets `property` of `target` to `value`, whose length the property accepts. It does nothing if
/// the target lacks the property, and never fails: a value that is NaN where a range applies is
/// refused by the setter, which leaves the old one.
#[inline]
pub(super) fn apply(
    scene: &mut Scene,
    target: Handle<Object3D>,
    property: Property,
    value: &[f32],
) {
    let mut target = Target {
        scene,
        handle: target,
    };
    let x = value[0];
    let color = || Color::from_vec4(Vec3::from_slice(value).extend(1.0));
    match property {
        Property::Translation => {
            target.set(|it: &mut Transformable| it.set_translation(Vec3::from_slice(value)))
        }
        Property::Orientation => {
            target.set(|it: &mut Transformable| it.set_rotation(Quat::from_slice(value)))
        }
        Property::Scale => {
            let scale = if value.len() == 1 {
                Vec3::splat(x)
            } else {
                Vec3::from_slice(value)
            };
            target.set(|it: &mut Transformable| it.set_scale(scale));
        }
        Property::Alpha => {
            let alpha = Color::channel_from_f32(x);
            target.set(|it: &mut Node| it.set_alpha_factor(x.clamp(0.0, 1.0)));
            target.set(|it: &mut Background| it.set_color(it.color().with_alpha(alpha)));
            target.set(|it: &mut Material| it.set_diffuse(it.diffuse().with_alpha(alpha)));
            target.set(|it: &mut VertexBuffer| {
                it.set_default_color(it.default_color().with_alpha(alpha))
            });
        }
        Property::Color => {
            target.set(|it: &mut Light| it.set_color(color()));
            target.set(|it: &mut Fog| it.set_color(color()));
            target.set(|it: &mut Texture2D| it.set_blend_color(color()));
            target.set(|it: &mut TextureCube| {
                it.set_blend_color(color().with_alpha(it.blend_color().a))
            });
            target.set(|it: &mut Background| it.set_color(color().with_alpha(it.color().a)));
            target.set(|it: &mut VertexBuffer| {
                it.set_default_color(color().with_alpha(it.default_color().a))
            });
        }
        Property::AmbientColor => target.set(|it: &mut Material| it.set_ambient(color())),
        Property::DiffuseColor => {
            target.set(|it: &mut Material| it.set_diffuse(color().with_alpha(it.diffuse().a)))
        }
        Property::EmissiveColor => target.set(|it: &mut Material| it.set_emissive(color())),
        Property::SpecularColor => target.set(|it: &mut Material| it.set_specular(color())),
        Property::Shininess => {
            target.set(|it: &mut Material| it.set_shininess(x.clamp(0.0, 128.0)))
        }
        Property::Crop => {
            let limit = MAX_SPRITE_CROP as i32;
            target.set(|it: &mut Background| it.set_crop(crop(it.crop(), value, 0, i32::MAX)));
            target.set(|it: &mut Sprite3D| it.set_crop(crop(it.crop(), value, -limit, limit)));
        }
        Property::Density => target.set(|it: &mut Fog| it.set_density(x.clamp(0.0, f32::INFINITY))),
        Property::NearDistance | Property::FarDistance | Property::FieldOfView => {
            target
                .set(|it: &mut Camera| it.set_projection(projection(it.projection(), property, x)));
            target.set(|it: &mut Fog| match property {
                Property::NearDistance => it.set_linear(x, it.far_distance()),
                _ => it.set_linear(it.near_distance(), x),
            });
        }
        Property::Intensity => target.set(|it: &mut Light| it.set_intensity(x)),
        Property::SpotAngle => target.set(|it: &mut Light| it.set_spot_angle(x.clamp(0.0, 90.0))),
        Property::SpotExponent => {
            target.set(|it: &mut Light| it.set_spot_exponent(x.clamp(0.0, 128.0)))
        }
        Property::Pickability => target.set(|it: &mut Node| it.set_picking_enabled(x >= 0.5)),
        Property::Visibility => target.set(|it: &mut Node| it.set_rendering_enabled(x >= 0.5)),
        Property::MorphWeights => {
            let weights = target.scene.morph_weights_mut(target.handle);
            let padded = value.iter().chain(std::iter::repeat(&0.0));
            weights
                .into_iter()
                .flatten()
                .zip(padded)
                .for_each(|(weight, value)| *weight = *value);
        }
        _ => apply_since_2(&mut target, property, value),
    }
}

/// The properties of M3G 2.0, kept out of the way of the common ones.
#[cold]
fn apply_since_2(target: &mut Target, property: Property, value: &[f32]) {
    let x = value[0];
    let mut set_timing = |set: fn(&mut Timing, f32)| {
        // Through `get_mut`, so that every plan copies the timing again.
        if let Some(controller) = target
            .handle
            .downcast::<AnimationController>()
            .filter(|_| !x.is_nan())
        {
            set(target.scene[controller].timing_mut(), x);
        }
    };
    let ranges = value
        .chunks_exact(2)
        .map(|ends| ends[0].min(ends[1])..=ends[0].max(ends[1]));
    match property {
        Property::AnimationPosition => set_timing(|timing, x| timing.ref_sequence_time = x.into()),
        Property::AnimationSpeed => set_timing(|timing, x| timing.speed = x),
        Property::AnimationWeight => set_timing(|timing, x| timing.weight = x.max(0.0)),
        Property::BoundingBox => {
            let [corner, opposite] =
                [0, 1].map(|end| Vec3::new(value[end], value[2 + end], value[4 + end]));
            target.set(|it: &mut Node| it.set_bounding_box(Bounds::new(corner, opposite)));
        }
        Property::BoundingSphere => {
            let sphere =
                BoundingSphere::new(Vec3::from_slice(value), value[3].clamp(0.0, f32::INFINITY));
            target.set(|it: &mut Node| it.set_bounding_sphere(sphere));
        }
        Property::CollisionShape => target.set(|it: &mut Node| {
            let old = it.collision_shape()?;
            let slabs = ranges
                .clone()
                .chain(old.slabs().skip(ranges.len()))
                .take(old.slabs().len());
            let shape = CollisionShape::new(old.orientations(), slabs).ok()?;
            it.set_collision_shape(shape);
            Some(())
        }),
        Property::Depth => target.set(|it: &mut Background| it.set_depth(x.clamp(0.0, 1.0))),
        Property::PointSize => target.set(|it: &mut VertexBuffer| {
            it.set_default_point_size(x.clamp(f32::MIN_POSITIVE, f32::INFINITY))
        }),
        Property::Stencil => {
            let reference = libm::roundf(x) as u8;
            target.set(|it: &mut Background| it.set_stencil(reference));
            target.set(|it: &mut Stencil| {
                it.set_front(StencilFace {
                    reference,
                    ..it.front()
                });
                it.set_back(StencilFace {
                    reference,
                    ..it.back()
                });
            });
        }
        _ => {}
    }
}

struct Target<'a> {
    scene: &'a mut Scene,
    handle: Handle<Object3D>,
}

impl Target<'_> {
    /// Runs `setter` if the target is a `T`.
    #[inline]
    fn set<T: ObjectType, R>(&mut self, setter: impl FnOnce(&mut T) -> R) {
        if let Some(object) = self
            .handle
            .downcast()
            .and_then(|handle| self.scene.values_mut(handle))
        {
            setter(object);
        }
    }
}

fn crop(old: Crop, value: &[f32], least_side: i32, greatest_side: i32) -> Crop {
    let whole = |component: f32| libm::roundf(component) as i32;
    let side = |index: usize, old| {
        value
            .get(index)
            .map_or(old, |&side| whole(side).clamp(least_side, greatest_side))
    };
    Crop::new(
        whole(value[0]),
        whole(value[1]),
        side(2, old.width),
        side(3, old.height),
    )
}

fn projection(mut projection: Projection, property: Property, value: f32) -> Projection {
    let positive = value.clamp(f32::MIN_POSITIVE, f32::INFINITY);
    match (&mut projection, property) {
        (Projection::Perspective { fovy, .. }, Property::FieldOfView) => {
            *fovy = positive.clamp(0.0, 180_f32.next_down())
        }
        (Projection::Perspective { near, .. }, Property::NearDistance) => *near = positive,
        (Projection::Perspective { far, .. }, Property::FarDistance) => *far = positive,
        (Projection::Parallel { height, .. }, Property::FieldOfView) => *height = positive,
        (Projection::Parallel { near, .. }, Property::NearDistance) => *near = value,
        (Projection::Parallel { far, .. }, Property::FarDistance) => *far = value,
        _ => {}
    }
    projection
}
