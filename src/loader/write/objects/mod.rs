//! From the items of a plan to object records.

mod data;
mod nodes;

use glam::{Mat4, Vec3};

use super::bytes::{Bytes, flushed};
use super::plan::{Item, Plan, motion_tracks};
use super::pose::{RestPoses, rest_poses};
use crate::loader::format::{NO_ALIGNMENT, RecordType};
use crate::scene::error::fault;
use crate::scene::{
    Alignment, Class, Error, Group, Handle, Image2D, ImageFormat, Node, Object3D, ObjectRef, Pose,
    Result, Scene, Texture2D, Transformable,
};

pub(super) fn write_all(scene: &Scene, plan: &Plan) -> Result<Vec<u8>> {
    let poses = rest_poses(scene, plan)?;
    let mut out = Bytes::default();
    for &item in &plan.items {
        let class = match item {
            Item::Object(object) => object.class(),
            Item::MarkerInside(_) | Item::MarkerBeside(_) => Class::Group,
            Item::FillerImage => Class::Image2D,
            Item::FillerTexture => Class::Texture2D,
        };
        out.record(RecordType::Object(class), |out| {
            Writer {
                out,
                scene,
                plan,
                poses: &poses,
            }
            .item(item)
        })?;
    }
    Ok(out.into_vec())
}

/// For what the scene was to be rid of before it got here.
fn beyond_version_1() -> Error {
    fault!(InvalidState, "a version 1.0 file cannot hold it")
}

struct Writer<'a> {
    out: &'a mut Bytes,
    scene: &'a Scene,
    plan: &'a Plan,
    poses: &'a RestPoses,
}

impl Writer<'_> {
    fn item(&mut self, item: Item) -> Result<()> {
        let white = || Image2D::new(ImageFormat::Luminance, 1, 1, [u8::MAX]);
        match item {
            Item::Object(object) => self.object(object).map_err(|error| error.within(object)),
            Item::MarkerInside(_) => self.marker(&[], Group::new().placement()),
            Item::MarkerBeside(node) => {
                let tracks: Vec<_> = motion_tracks(self.scene, node).map(Handle::erase).collect();
                self.marker(&tracks, self.placement(node.into()))
                    .map_err(|error| error.within(node))
            }
            Item::FillerImage => {
                self.anonymous(&[]);
                data::image(self, &white()?);
                Ok(())
            }
            Item::FillerTexture => {
                let mut scratch = Scene::new();
                let image = scratch.add(white()?);
                let texture = Texture2D::new(&scratch, image)?;
                self.anonymous(&[]);
                self.transformable(texture.placement())?;
                data::texture(self, &texture, Item::FillerImage);
                Ok(())
            }
        }
    }

    fn object(&mut self, handle: Handle<Object3D>) -> Result<()> {
        let base = self.scene.try_get(handle)?;
        self.out.i32(base.user_id());
        self.list(
            self.scene
                .live_tracks(handle)
                .map(|track| Item::Object(track.erase())),
        );
        self.out.count(base.user_parameters().len());
        for (&id, value) in base.user_parameters() {
            self.out.u32(id);
            self.out.list(value);
        }
        if let Some(transformable) = handle.downcast() {
            self.transformable(self.placement(transformable))?;
        }
        if let Some(node) = handle.downcast::<Node>() {
            self.node(&self.scene[node]);
            self.alignment(node);
        }
        self.scene
            .object(handle)
            .map_or(Ok(()), |object| self.own_fields(handle, object))
    }

    fn own_fields(&mut self, handle: Handle<Object3D>, object: ObjectRef<'_>) -> Result<()> {
        match object {
            ObjectRef::AnimationController(controller) => data::controller(self, controller)?,
            ObjectRef::AnimationTrack(track) => data::track(self, track),
            ObjectRef::Appearance(appearance) => data::appearance(self, appearance),
            ObjectRef::Background(background) => data::background(self, background),
            ObjectRef::CompositingMode(mode) => data::compositing_mode(self, mode)?,
            ObjectRef::Fog(fog) => data::fog(self, fog)?,
            ObjectRef::Image2D(image) => data::image(self, image),
            ObjectRef::KeyframeSequence(sequence) => data::sequence(self, sequence)?,
            ObjectRef::Material(material) => data::material(self, material)?,
            ObjectRef::PolygonMode(mode) => data::polygon_mode(self, mode),
            ObjectRef::Texture2D(texture) => {
                data::texture(self, texture, Item::Object(texture.image().erase()))
            }
            ObjectRef::TriangleStripArray(strips) => data::strips(self, strips),
            ObjectRef::VertexArray(array) => data::vertex_array(self, array)?,
            ObjectRef::VertexBuffer(buffer) => data::vertex_buffer(self, buffer)?,
            ObjectRef::Camera(camera) => nodes::camera(self, camera)?,
            ObjectRef::Group(_) => nodes::children(self, handle),
            ObjectRef::Light(light) => nodes::light(self, light)?,
            ObjectRef::Mesh(mesh) => nodes::mesh(self, mesh),
            ObjectRef::MorphingMesh(mesh) => nodes::morphing_mesh(self, mesh)?,
            ObjectRef::SkinnedMesh(mesh) => nodes::skinned_mesh(self, mesh),
            ObjectRef::Sprite3D(sprite) => nodes::sprite(self, sprite),
            ObjectRef::World(world) => nodes::world(self, handle, world),
            _ => return Err(beyond_version_1()),
        }
        Ok(())
    }

    fn link<T>(&mut self, object: impl Into<Option<Handle<T>>>) {
        self.out.u32(
            object
                .into()
                .map_or(0, |object| self.plan.index(Item::Object(object.erase()))),
        );
    }

    fn list(&mut self, items: impl Iterator<Item = Item> + Clone) {
        self.out.count(items.clone().count());
        items.for_each(|item| self.out.u32(self.plan.index(item)));
    }

    /// The Object3D fields of an object that is not in the scene.
    fn anonymous(&mut self, tracks: &[Handle<Object3D>]) {
        self.out.i32(0);
        self.list(tracks.iter().copied().map(Item::Object));
        self.out.count(0);
    }

    fn marker(&mut self, tracks: &[Handle<Object3D>], placement: Pose) -> Result<()> {
        self.anonymous(tracks);
        self.transformable(placement)?;
        self.node(&Group::new());
        // No alignment, and no children.
        self.out.bools([false]);
        self.out.count(0);
        Ok(())
    }

    fn placement(&self, object: Handle<Transformable>) -> Pose {
        let at_rest = object
            .downcast::<Node>()
            .and_then(|node| self.poses.get(&node));
        at_rest
            .copied()
            .unwrap_or_else(|| self.scene[object].placement())
    }

    fn transformable(&mut self, placement: Pose) -> Result<()> {
        let Pose {
            translation,
            orientation: (degrees, mut axis),
            scale,
            matrix,
        } = placement;
        let has_components = translation != Vec3::ZERO || degrees != 0.0 || scale != Vec3::ONE;
        self.out.bools([has_components]);
        if has_components {
            if axis.map(flushed) == Vec3::ZERO {
                axis = axis.as_dvec3().normalize_or_zero().as_vec3();
            }
            self.out.vec3("translation", translation)?;
            self.out.vec3("scale", scale)?;
            self.out
                .floats("orientation", &[degrees, axis.x, axis.y, axis.z])?;
        }
        let has_matrix = matrix != Mat4::IDENTITY;
        self.out.bools([has_matrix]);
        if has_matrix {
            self.out.matrix("matrix", matrix)?;
        }
        Ok(())
    }

    fn node(&mut self, node: &Node) {
        self.out
            .bools([node.is_rendering_enabled(), node.is_picking_enabled()]);
        self.out.fraction(node.alpha_factor());
        self.out.u32(node.scope());
    }

    fn alignment(&mut self, node: Handle<Node>) {
        let axes = [
            self.scene[node].z_alignment(),
            self.scene[node].y_alignment(),
        ];
        let is_aligned = axes != [None; 2];
        self.out.bools([is_aligned]);
        if is_aligned {
            let target = |axis: Option<Alignment>| {
                axis.map_or(NO_ALIGNMENT, |axis| axis.target.code() as u8)
            };
            self.out.raw(&axes.map(target));
            for axis in axes {
                let aim = axis
                    .and_then(|axis| axis.reference)
                    .map(|reference| self.plan.aim(node.erase(), reference));
                self.out.u32(aim.map_or(0, |aim| self.plan.index(aim)));
            }
        }
    }
}
