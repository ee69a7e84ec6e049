//! What all objects, and all that can be moved, have in common.

use m3g::glam::{Mat4, Vec3, Vec4};
use m3g::{AnimationTrack, Handle, Node, Object3D, Transformable};

use super::rules::nth;
use crate::exception::Result;
use crate::natives::Natives;

/// How far a node's bottom row may be from 0 0 0 1. Inverting a matrix in floats leaves it a little off.
const BOTTOM_ROW_TOLERANCE: f32 = 1e-3;

pub fn engine(class: &mut Natives<()>) {
    class.function("objectCount", |engine, ()| Ok(engine.scene.len()));
    class.function("panic", |_, message: String| -> Result<()> {
        panic!("{message}")
    });
}

pub fn object(class: &mut Natives<Object3D>) {
    class.getter("getUserID", Object3D::user_id);
    class.setter("setUserID", Object3D::set_user_id);
    class.getter("parameterIds", |it| {
        Vec::from_iter(it.user_parameters().keys().map(|&id| id as i32))
    });
    class.query("parameter", |it, id: i32| {
        it.user_parameters()[&(id as u32)].clone()
    });

    class.method(
        "animate",
        |scene, this, time| Ok(scene.animate(this, time)?),
    );
    class.method("copy", |scene, this, ()| Ok(scene.duplicate(this)?));
    class.method("subtree", |scene, this, ()| {
        let subtree = |node| scene.subtree(node).map(Handle::erase).collect();
        Ok(this.downcast::<Node>().map_or(vec![this], subtree))
    });
    class.method("find", |scene, this, id| {
        Ok(scene.find::<Object3D>(this, id))
    });
    class.method("references", |scene, this, ()| Ok(scene.references(this)));

    class.getter("getAnimationTrackCount", |it| it.animation_tracks().len());
    class.query("getAnimationTrack", |it, index| {
        nth("track", index, it.animation_tracks())
    });
    class.linker("addAnimationTrack", |scene, this, track| {
        Ok(scene.add_animation_track(this, track)?)
    });
    class.linker(
        "removeAnimationTrack",
        |scene, this, track: Option<Handle<AnimationTrack>>| {
            if let Some(track) = track {
                scene[this].remove_animation_track(track);
            }
            Ok(())
        },
    );
}

pub fn transformable(class: &mut Natives<Transformable>) {
    class.getter("orientation", |it| {
        let (degrees, Vec3 { x, y, z }) = it.orientation();
        vec![degrees, x, y, z]
    });
    class.setter("setOrientation", |it, (degrees, x, y, z)| {
        it.set_orientation(degrees, Vec3 { x, y, z })
    });
    class.setter("preRotate", |it, (degrees, x, y, z)| {
        it.pre_rotate(degrees, Vec3 { x, y, z })
    });
    class.setter("postRotate", |it, (degrees, x, y, z)| {
        it.post_rotate(degrees, Vec3 { x, y, z })
    });

    class.getter("scale", Transformable::scale);
    class.setter("setScale", |it, (x, y, z)| it.set_scale(Vec3 { x, y, z }));
    class.setter("scale", |it, (x, y, z)| it.scale_by(Vec3 { x, y, z }));

    class.getter("translation", Transformable::translation);
    class.setter("setTranslation", |it, (x, y, z)| {
        it.set_translation(Vec3 { x, y, z });
    });
    class.setter("translate", |it, (x, y, z)| it.translate(Vec3 { x, y, z }));

    class.getter("matrix", Transformable::transform);
    class.getter("compositeMatrix", Transformable::composite_transform);
    class.method("setMatrix", |scene, this, mut matrix: Mat4| {
        let error = (matrix.row(3) - Vec4::W).abs();
        if this.class().is::<Node>() && !error.cmpgt(Vec4::splat(BOTTOM_ROW_TOLERANCE)).any() {
            (0..4).for_each(|column| matrix.col_mut(column).w = Vec4::W[column]);
        }
        Ok(scene[this].set_transform(matrix)?)
    });
}
