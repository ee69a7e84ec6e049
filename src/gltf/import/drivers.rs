//! The M3G properties that stand for what a pointer leads to.

use std::collections::HashMap;
use std::rc::Rc;

use glam::{Mat4, Quat, Vec3};

use super::channel::Channel;
use super::conversion::Conversion;
use super::material::Look;
use super::tints::Tinted;
use super::{Import, Result};
use crate::gltf::pointer::{Field, Holder, Lens, Part, Pointer, Slot};
use crate::gltf::{WarningKind, property};
use crate::{
    Appearance, Camera, Handle, Light, Mesh, Node, Object3D, Projection, Property, TextureFunction,
    World,
};

/// One property of some objects, which follows a pointer.
pub(super) struct Driver {
    pub objects: Vec<Handle<Object3D>>,
    pub property: Property,
    pub conversion: Conversion,
    /// The value while nothing animates it.
    pub rest: Vec<f32>,
}

/// The objects that were made of the elements of the file, by the index of those.
#[derive(Default)]
pub(super) struct Made {
    pub worlds: HashMap<usize, Handle<World>>,
    pub cameras: HashMap<usize, Vec<Handle<Camera>>>,
    /// Each with what its World's exposure multiplies its intensity by.
    pub lights: HashMap<usize, Vec<(Handle<Light>, f32)>>,
    /// By node: lights that came from `M3G_state`.
    pub exact_lights: HashMap<usize, Handle<Light>>,
    /// By node: meshes that stand elsewhere in the tree.
    pub skinned: HashMap<usize, Handle<Node>>,
    pub appearances: HashMap<usize, (Rc<Look>, Vec<Handle<Appearance>>)>,
    /// By material.
    pub tinted: HashMap<usize, Vec<Tinted>>,
}

impl Import<'_> {
    /// `given` is the first channel that has the pointer, in the animation called `title`.
    pub(super) fn add_drivers(
        &mut self,
        pointer: Pointer,
        given: &Channel,
        title: &str,
    ) -> Result<()> {
        let Pointer { index, field } = pointer;
        match field {
            Field::Visible => self.drive_visibility(index, title),
            Field::BaseColor => self.drive_base_color(index, given, title)?,
            Field::Emissive => self.drive_emission(index),
            Field::Texture(slot, part) => self.drive_texture(index, slot, part)?,
            Field::Yfov | Field::Xmag | Field::Ymag | Field::Znear(_) | Field::Zfar(_) => {
                self.drive_camera(pointer, title)
            }
            Field::LightColor | Field::Intensity | Field::InnerCone | Field::OuterCone => {
                self.drive_light(pointer)
            }
            Field::State(holder, property) => {
                let objects = self.holders(holder, index);
                self.add_driver(objects, property, Conversion::Times(1.0));
            }
            Field::Node(_) | Field::Weight(_) => {}
        }
        Ok(())
    }

    pub(super) fn add_driver<T>(
        &mut self,
        objects: impl IntoIterator<Item = Handle<T>>,
        property: Property,
        conversion: Conversion,
    ) {
        let mut objects = Vec::from_iter(objects.into_iter().map(Handle::erase));
        objects.sort_unstable();
        objects.dedup();
        objects.retain(|&it| property::value(self.scene, it, property).is_some());
        let rest = objects
            .first()
            .and_then(|&it| property::value(self.scene, it, property));
        let driver = rest.map(|rest| Driver {
            objects,
            property,
            conversion,
            rest,
        });
        self.pointers.drivers.extend(driver);
    }

    /// The objects that `holder` means in the element at `index`.
    pub(super) fn holders(&self, holder: Holder, index: usize) -> Vec<Handle<Object3D>> {
        let made = &self.pointers.made;
        let of_appearances = |part: &dyn Fn(&Appearance) -> Option<Handle<Object3D>>| {
            let all = made
                .appearances
                .get(&index)
                .into_iter()
                .flat_map(|it| &it.1);
            all.filter_map(|&it| part(&self.scene[it])).collect()
        };
        match holder {
            Holder::Light => Vec::from_iter(made.exact_lights.get(&index).map(|it| it.erase())),
            Holder::Material => of_appearances(&|it| Some(it.material()?.erase())),
            Holder::Fog => of_appearances(&|it| Some(it.fog()?.erase())),
            Holder::Unit(unit) => of_appearances(&|it| Some((*it.textures().get(unit)?)?.erase())),
            Holder::Background => {
                let background = made
                    .worlds
                    .get(&index)
                    .and_then(|&it| self.scene[it].background());
                Vec::from_iter(background.map(Handle::erase))
            }
        }
    }

    /// Whether other meshes hang on the joints of a mesh, and so take after it.
    pub(super) fn holds_meshes(&self, mesh: Handle<Node>) -> bool {
        let mut below = self.scene.subtree(mesh).skip(1);
        below.any(|node| node.class().is::<Mesh>())
    }

    fn drive_visibility(&mut self, node: usize, title: &str) {
        let Some(placed) = self.placed.get(&node).map(|it| it.node) else {
            return;
        };
        // An export hides the node above the joints as well, which is enough.
        let skinned = self.pointers.made.skinned.get(&node).copied();
        let skinned = skinned.filter(|_| !self.document.is_ours());
        if let Some(mesh) = skinned {
            let is_shown = self.scene[placed].is_rendering_enabled();
            self.scene[mesh].set_rendering_enabled(is_shown);
            if self.holds_meshes(mesh) {
                let message = "hiding a skinned mesh also hides the other meshes on its joints";
                self.warn(WarningKind::Animation, title, message);
            }
        }
        let nodes = [placed].into_iter().chain(skinned);
        self.add_driver(nodes, Property::Visibility, Conversion::Switch);
    }

    /// The unit that shows the emissive texture of another program's material.
    fn emissive_unit(&self, material: usize) -> Option<usize> {
        let (look, _) = self.pointers.made.appearances.get(&material)?;
        let mut units = look.units.iter().filter(|_| !look.is_ours);
        units.position(|unit| unit.state.function != TextureFunction::Modulate)
    }

    fn drive_emission(&mut self, material: usize) {
        let Some((look, _)) = self.pointers.made.appearances.get(&material) else {
            return;
        };
        let conversion = Conversion::Srgb(look.emissive_strength);
        let (holder, property) = match self.emissive_unit(material) {
            Some(unit) => (Holder::Unit(unit), Property::Color),
            None => (Holder::Material, Property::EmissiveColor),
        };
        self.add_driver(self.holders(holder, material), property, conversion);
    }

    fn drive_texture(&mut self, material: usize, slot: Slot, part: Part) -> Result<()> {
        let emissive = self.emissive_unit(material);
        let unit = match slot {
            Slot::BaseColor | Slot::Diffuse => Some(0).filter(|&unit| emissive != Some(unit)),
            Slot::Emissive => emissive,
            Slot::Second => Some(1),
        };
        let textures = unit.map_or(Vec::new(), |it| self.holders(Holder::Unit(it), material));
        // Tracks set components, so those take the place of the matrix.
        let number = |part, step: &str, usual: f32| {
            let pointer = format!("{}{step}", Field::Texture(slot, part).at(material));
            let value = self
                .document
                .json
                .pointer(&pointer)
                .and_then(|it| it.as_f64());
            value
                .map(|it| it as f32)
                .filter(|it| it.is_finite())
                .unwrap_or(usual)
        };
        let pair =
            |part, usual| Vec3::new(number(part, "/0", usual), number(part, "/1", usual), usual);
        let (offset, scale) = (pair(Part::Offset, 0.0), pair(Part::Scale, 1.0));
        let rotation = Quat::from_rotation_z(-number(Part::Rotation, "", 0.0));
        for texture in textures
            .iter()
            .filter_map(|it| it.downcast::<crate::Texture2D>())
        {
            let texture = &mut self.scene[texture];
            texture.set_transform(Mat4::IDENTITY)?;
            texture.set_translation(offset);
            texture.set_rotation(rotation);
            texture.set_scale(scale);
        }
        let (property, conversion) = match part {
            Part::Offset => (Property::Translation, Conversion::Padded(0.0)),
            Part::Rotation => (Property::Orientation, Conversion::Turn),
            Part::Scale => (Property::Scale, Conversion::Padded(1.0)),
        };
        self.add_driver(textures, property, conversion);
        Ok(())
    }

    fn drive_camera(&mut self, Pointer { index, field }: Pointer, title: &str) {
        let (lens, property, factor) = match field {
            Field::Yfov => (Lens::Perspective, Property::FieldOfView, 1_f32.to_degrees()),
            Field::Ymag => (Lens::Orthographic, Property::FieldOfView, 2.0),
            Field::Znear(lens) => (lens, Property::NearDistance, 1.0),
            Field::Zfar(lens) => (lens, Property::FarDistance, 1.0),
            _ => {
                if !self.pointers.animates(Field::Ymag, index) {
                    let message = "M3G cannot animate the width of a view apart from its height";
                    self.warn(WarningKind::Animation, title, message);
                }
                return;
            }
        };
        let mut cameras = self
            .pointers
            .made
            .cameras
            .get(&index)
            .cloned()
            .unwrap_or_default();
        cameras.retain(|&it| {
            let is_parallel = matches!(self.scene[it].projection(), Projection::Parallel { .. });
            is_parallel == (lens == Lens::Orthographic)
        });
        self.add_driver(cameras, property, Conversion::Times(factor));
    }

    fn drive_light(&mut self, Pointer { index, field }: Pointer) {
        let lights = self
            .pointers
            .made
            .lights
            .get(&index)
            .cloned()
            .unwrap_or_default();
        let Some(&(first, _)) = lights.first() else {
            return;
        };
        let (property, conversion) = match field {
            Field::LightColor => (Property::Color, Conversion::Srgb(1.0)),
            Field::OuterCone => (Property::SpotAngle, Conversion::Times(1_f32.to_degrees())),
            Field::InnerCone => {
                let outer = self.scene[first].spot_angle().to_radians();
                (Property::SpotExponent, Conversion::Exponent(outer))
            }
            _ => {
                for (light, gain) in lights {
                    self.add_driver([light], Property::Intensity, Conversion::Srgb(gain));
                }
                return;
            }
        };
        self.add_driver(lights.into_iter().map(|it| it.0), property, conversion);
    }
}
