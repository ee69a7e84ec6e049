//! The JSON and the one buffer of an export.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, RandomState};

use gltf_json::accessor::{ComponentType, GenericComponentType, Type};
use gltf_json::buffer::{Target, View};
use gltf_json::mesh::Semantic;
use gltf_json::validation::Checked::{self, Valid};
use gltf_json::{Accessor, Buffer, Index, Mesh, Node as JsonNode, Root};
use serde_json::{Value, json};

use crate::Result;
use crate::gltf::extras::Extras;
use crate::gltf::pointer::{POINTER, Pointer};
use crate::scene::error::{ensure, fault};

const GENERATOR: &str = concat!("m3g ", env!("CARGO_PKG_VERSION"));
const MOST_BYTES: usize = 1 << 30;

pub(super) type Attributes = BTreeMap<Checked<Semantic>, Index<Accessor>>;

/// What an accessor is for, which decides its view's target and whether it states its range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Positions,
    Attribute,
    Indices,
    Times,
    Other,
}

pub(super) struct Document {
    pub root: Root,
    /// The morph targets of each primitive. `gltf_json` has no place for their colours and texture
    /// coordinates, so they are put into the JSON at the end.
    pub targets: Vec<(Index<Mesh>, Vec<Vec<Attributes>>)>,
    /// Nor has it one for pointers. These are the targets of channels, by animation and channel.
    pub pointers: Vec<([usize; 2], Pointer)>,
    /// The values that they point at.
    pub defined: Vec<(Pointer, Value)>,
    data: Vec<u8>,
    /// Accessors by the hash of their bytes, so that equal arrays are stored once.
    stored: HashMap<(u64, Role), Index<Accessor>>,
    hasher: RandomState,
}

impl Document {
    pub fn new(generator: Option<&str>) -> Self {
        let mut root = Root::default();
        root.asset.generator = Some(generator.unwrap_or(GENERATOR).to_owned());
        Self {
            root,
            targets: Vec::new(),
            pointers: Vec::new(),
            defined: Vec::new(),
            data: Vec::new(),
            stored: HashMap::new(),
            hasher: RandomState::new(),
        }
    }

    pub fn uses(&mut self, extension: &str) {
        if !self
            .root
            .extensions_used
            .iter()
            .any(|used| used == extension)
        {
            self.root.extensions_used.push(extension.to_owned());
        }
    }

    pub fn floats(&mut self, values: &[f32], shape: Type, role: Role) -> Result<Index<Accessor>> {
        ensure!(
            values.iter().all(|value| value.is_finite()),
            InvalidState,
            "a number is NaN or infinite"
        );
        let bytes = Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes()));
        let index = self.accessor(&bytes, ComponentType::F32, shape, role)?;
        if matches!(role, Role::Positions | Role::Times) {
            let width = shape.multiplicity();
            let bound = |pick: fn(f32, f32) -> f32| {
                let of_axis = |axis| {
                    values
                        .iter()
                        .copied()
                        .skip(axis)
                        .step_by(width)
                        .reduce(pick)
                };
                Some(Value::from_iter((0..width).filter_map(of_axis)))
            };
            let accessor = &mut self.root.accessors[index.value()];
            (accessor.min, accessor.max) = (bound(f32::min), bound(f32::max));
        }
        Ok(index)
    }

    /// Takes the narrowest type that will do. An index may not be its type's greatest value.
    pub fn integers(&mut self, values: &[u32], shape: Type, role: Role) -> Result<Index<Accessor>> {
        let component = match values.iter().max() {
            Some(..=0xff) if role != Role::Indices => ComponentType::U8,
            Some(0xffff..) if role == Role::Indices => ComponentType::U32,
            _ => ComponentType::U16,
        };
        let bytes = values
            .iter()
            .flat_map(|value| value.to_le_bytes().into_iter().take(component.size()));
        self.accessor(&Vec::from_iter(bytes), component, shape, role)
    }

    fn accessor(
        &mut self,
        bytes: &[u8],
        component: ComponentType,
        shape: Type,
        role: Role,
    ) -> Result<Index<Accessor>> {
        let key = (
            self.hasher.hash_one((bytes, component as u8, shape as u8)),
            role,
        );
        if let Some(&index) = self
            .stored
            .get(&key)
            .filter(|index| self.bytes_of(**index) == Some(bytes))
        {
            return Ok(index);
        }
        let target = match role {
            Role::Positions | Role::Attribute => Some(Target::ArrayBuffer),
            Role::Indices => Some(Target::ElementArrayBuffer),
            Role::Times | Role::Other => None,
        };
        let accessor = Accessor {
            buffer_view: Some(self.view(bytes, target)?),
            byte_offset: None,
            count: (bytes.len() / component.size() / shape.multiplicity()).into(),
            component_type: Valid(GenericComponentType(component)),
            type_: Valid(shape),
            normalized: false,
            min: None,
            max: None,
            sparse: None,
            name: None,
            extensions: None,
            extras: None,
        };
        let index = self.root.push(accessor);
        self.stored.insert(key, index);
        Ok(index)
    }

    fn bytes_of(&self, accessor: Index<Accessor>) -> Option<&[u8]> {
        let view = self.root.get(self.root.get(accessor)?.buffer_view?)?;
        self.data
            .get(view.byte_offset?.0 as usize..)?
            .get(..view.byte_length.0 as usize)
    }

    pub fn view(&mut self, bytes: &[u8], target: Option<Target>) -> Result<Index<View>> {
        let offset = self.data.len().next_multiple_of(4);
        self.check_room(bytes.len())?;
        self.data.resize(offset, 0);
        self.data.extend(bytes);
        Ok(self.root.push(View {
            buffer: Index::new(0),
            byte_offset: Some(offset.into()),
            byte_length: bytes.len().into(),
            byte_stride: None,
            target: target.map(Valid),
            name: None,
            extensions: None,
            extras: None,
        }))
    }

    /// Fails unless `bytes` more would fit.
    pub fn check_room(&self, bytes: usize) -> Result<()> {
        ensure!(
            self.data.len().saturating_add(bytes) <= MOST_BYTES,
            InvalidState,
            "the glTF data would pass the limit of 1 GiB"
        );
        Ok(())
    }

    pub fn finish(mut self) -> Result<(Value, Vec<u8>)> {
        if !self.data.is_empty() {
            let byte_length = self.data.len().into();
            self.root.push(Buffer {
                byte_length,
                uri: None,
                name: None,
                extensions: None,
                extras: None,
            });
        }
        let unwritable = |error| fault!(InvalidState, "the JSON cannot be written: {error}");
        let mut json = self.root.to_value().map_err(unwritable)?;
        for (mesh, primitives) in &self.targets {
            for (primitive, targets) in primitives.iter().enumerate() {
                json["meshes"][mesh.value()]["primitives"][primitive]["targets"] =
                    serde_json::to_value(targets).map_err(unwritable)?;
            }
        }
        for ([animation, channel], pointer) in self.pointers {
            json["animations"][animation]["channels"][channel]["target"] = json!({"path": "pointer", "extensions": {POINTER: {"pointer": pointer.to_string()}}});
        }
        for (pointer, value) in self.defined {
            let place = pointer
                .to_string()
                .split('/')
                .skip(1)
                .fold(&mut json, |json, step| match step.parse::<usize>() {
                    Ok(index) => &mut json[index],
                    Err(_) => &mut json[step],
                });
            *place = value;
        }
        drop_nulls(&mut json);
        Ok((json, self.data))
    }

    /// A node that has no counterpart in the scene.
    pub fn add_helper(&mut self, name: String) -> Index<JsonNode> {
        self.root.push(JsonNode {
            name: Some(name),
            extras: Extras::with_user_id(0).write(),
            ..JsonNode::default()
        })
    }

    pub fn adopt(&mut self, parent: Index<JsonNode>, child: Index<JsonNode>) {
        self.root.nodes[parent.value()]
            .children
            .get_or_insert_default()
            .push(child);
    }
}

/// glTF allows neither `null` nor an empty list, and `gltf_json` writes some.
fn drop_nulls(json: &mut Value) {
    match json {
        Value::Array(elements) => elements.iter_mut().for_each(drop_nulls),
        Value::Object(members) => {
            members.retain(|_, member| {
                !member.is_null() && !member.as_array().is_some_and(Vec::is_empty)
            });
            members.values_mut().for_each(drop_nulls);
        }
        _ => {}
    }
}
