//! `EXT_mesh_gpu_instancing`: one mesh in many places.

use glam::{Quat, Vec3};
use gltf_json::accessor::Type;

use super::extensions::INSTANCING;
use super::{Import, Result, invalid};
use crate::gltf::trs::Trs;
use crate::{Limit, scene};

impl Import<'_> {
    /// Where the copies of a node's mesh stand within the node, if it has such.
    pub(super) fn placements(&mut self, node: usize) -> Result<Option<Vec<Trs>>> {
        let attributes = &self.document.json["nodes"][node]["extensions"][INSTANCING]["attributes"];
        let mut read = |name: &str, shape| {
            let index = attributes.get(name).map(|it| {
                let index = it.as_u64().and_then(|it| usize::try_from(it).ok());
                index.ok_or_else(|| invalid(format_args!("{name} of its instances is no index")))
            });
            index.map(|it| self.floats(it?, &[shape])).transpose()
        };
        let arrays = [
            read("TRANSLATION", Type::Vec3)?,
            read("ROTATION", Type::Vec4)?,
            read("SCALE", Type::Vec3)?,
        ];
        let mut counts = arrays.iter().flatten().map(|array| array.count());
        let Some(count) = counts.next() else {
            return Ok(None);
        };
        if counts.any(|other| other != count) {
            return Err(invalid("the attributes of its instances differ in length"));
        }
        let limits = self.options.loader.limits;
        limits.check(Limit::Objects, count as u64)?;
        self.spend(count, size_of::<Trs>())?;
        let [translations, rotations, scales] = arrays.each_ref().map(Option::as_deref);
        let placement = |at| Trs {
            translation: translations.map_or(Vec3::ZERO, |it| it.element(at, [0.0; 3]).into()),
            rotation: rotations.map_or(Quat::IDENTITY, |it| {
                scene::unit_rotation(Quat::from_array(it.element(at, [0.0; 4])))
            }),
            scale: scales.map_or(Vec3::ONE, |it| it.element(at, [1.0; 3]).into()),
        };
        Ok(Some((0..count).map(placement).collect()))
    }
}
