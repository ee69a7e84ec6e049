//! Meshes: a primitive for each submesh, with the vertices that it uses.

use gltf_json::accessor::Type;
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Index, Material};

use super::context::{Export, MeshKey};
use super::document::{Attributes, Document, Role};
use super::material::Surface;
use super::texture::Unit;
use super::tree::Inherited;
use super::vertices::{Columns, Corner, Reader};
use crate::gltf::{UNITS, WarningKind};
use crate::scene::{Attribute, SkinWeights, Vertices};
use crate::{
    Appearance, Class, Culling, Handle, IndexBuffer, MAX_BONES_PER_VERTEX, Mesh, Node, PolygonMode,
    PrimitiveType, Result, Scene, Shading, SkinnedMesh, Sprite3D, Submesh, VertexBuffer, Winding,
};

/// What one morph target of one submesh costs, in the steps of a [`Budget`](super::budget::Budget).
const STEPS_A_MORPH: usize = 8;

pub(super) fn has_appearances(scene: &Scene, tops: &[Handle<Node>]) -> bool {
    tops.iter().flat_map(|&top| scene.subtree(top)).any(|node| {
        let submeshes = node
            .downcast::<Mesh>()
            .map_or(&[][..], |mesh| scene[mesh].submeshes());
        submeshes.iter().any(|submesh| submesh.appearance.is_some())
            || node
                .downcast::<Sprite3D>()
                .is_some_and(|sprite| scene[sprite].appearance().is_some())
    })
}

impl Export<'_> {
    /// `None` if it has nothing that can be drawn.
    pub(super) fn mesh(
        &mut self,
        handle: Handle<Mesh>,
        inherited: &Inherited,
    ) -> Result<Option<Index<gltf_json::Mesh>>> {
        let mesh = &self.scene[handle];
        let key = MeshKey {
            buffer: mesh.vertex_buffer(),
            submeshes: mesh
                .submeshes()
                .iter()
                .map(|it| (it.index_buffer, it.appearance))
                .collect(),
            deforming: (handle.class() != Class::Mesh).then_some(handle),
            alpha_bits: inherited.alpha.to_bits(),
            fade: (inherited.fade.chain, inherited.fade.steady.to_bits()),
            is_mirrored: inherited.is_mirrored,
        };
        if let Some(&known) = self.meshes.get(&key) {
            return Ok(known);
        }
        let (mut primitives, mut targets) = (Vec::new(), Vec::new());
        let vertices = self.scene.mesh_vertices(handle);
        if let Ok(Vertices {
            morphing: Some(morphing),
            ..
        }) = vertices
        {
            let (targets, submeshes) = (morphing.targets().len(), mesh.submeshes().len());
            let steps = STEPS_A_MORPH
                .saturating_mul(targets)
                .saturating_mul(submeshes);
            let cause = "glTF repeats every morph target for every submesh";
            self.budget.spend_steps(steps, targets + submeshes, cause)?;
        }
        for submesh in mesh.submeshes() {
            match vertices
                .clone()
                .and_then(|it| Ok((it, it.primitives(submesh.index_buffer)?)))
            {
                Ok((vertices, strips)) => {
                    if let Some((primitive, morphs)) =
                        self.submesh(vertices, strips, (key.buffer, submesh), inherited)?
                    {
                        primitives.push(primitive);
                        targets.push(morphs);
                    }
                }
                Err(error) => self.warn(
                    WarningKind::Geometry,
                    handle,
                    format_args!("triangles are left out: {error}"),
                ),
            }
            if submesh.appearance.is_none() && self.has_appearances {
                self.warn(
                    WarningKind::Material,
                    handle,
                    "a submesh without an appearance is made transparent",
                );
            }
        }
        let index = (!primitives.is_empty()).then(|| self.add_mesh(handle.into(), primitives));
        self.document.targets.extend(
            index
                .filter(|_| self.scene.morphing(handle).is_some())
                .map(|it| (it, targets)),
        );
        self.meshes.insert(key, index);
        Ok(index)
    }

    pub(super) fn add_mesh(
        &mut self,
        node: Handle<Node>,
        primitives: Vec<Primitive>,
    ) -> Index<gltf_json::Mesh> {
        let name = Some(self.name(node));
        self.document.root.push(gltf_json::Mesh {
            name,
            primitives,
            weights: None,
            extensions: None,
            extras: None,
        })
    }

    /// A primitive, and its morph targets.
    fn submesh(
        &mut self,
        vertices: Vertices<'_>,
        strips: &IndexBuffer,
        (buffer, submesh): (Handle<VertexBuffer>, &Submesh),
        inherited: &Inherited,
    ) -> Result<Option<(Primitive, Vec<Attributes>)>> {
        let scene = self.scene;
        let targets = vertices.morphing.map_or(&[][..], |mesh| mesh.targets());
        let targets: Vec<_> = targets.iter().map(|&target| &scene[target]).collect();
        let (mut surface, unit_numbers) =
            self.surface(vertices, buffer, submesh.appearance, inherited)?;
        if targets
            .iter()
            .any(|target| target.default_color() != vertices.buffer.default_color())
        {
            surface.uniform_color = None;
        }
        let primitive_type = strips.primitive_type();
        if primitive_type == PrimitiveType::PointSprites {
            surface.point_size = Some(vertices.buffer.default_point_size());
        }
        if primitive_type != PrimitiveType::Triangles {
            // They always face the front, so their normals are never reversed.
            if surface.is_lit_from_behind() {
                surface.polygons.set_culling(Culling::Back);
            }
            self.warn_of_sizes(vertices, &surface);
        }
        let (corners, indices) = primitive_list(strips, &surface.polygons, inherited.is_mirrored);
        if indices.is_empty() {
            return Ok(None);
        }
        let reader = Reader {
            scene,
            vertices,
            surface: &surface,
            unit_numbers: &unit_numbers,
            corners: &corners,
        };
        let base = reader.columns(None);
        let mut morphs = Vec::new();
        for target in targets {
            morphs.push(self.attributes(&differences(reader.columns(Some(target)), &base))?);
        }
        let material = self.material(&surface)?;
        let mut primitive = self.primitive(&base, &indices, material)?;
        primitive.mode = Valid(match primitive_type {
            PrimitiveType::Triangles => Mode::Triangles,
            PrimitiveType::Lines => Mode::Lines,
            PrimitiveType::PointSprites => Mode::Points,
        });
        if let Some((skin, weights)) = vertices
            .skin
            .filter(|skin| !skin.bones().is_empty())
            .zip(vertices.skin_weights())
        {
            let used = corners.iter().map(|corner| corner.vertex as usize);
            primitive
                .attributes
                .extend(influences(&mut self.document, skin, &weights, used)?);
        }
        Ok(Some((primitive, morphs)))
    }

    pub(super) fn primitive(
        &mut self,
        columns: &Columns,
        indices: &[u32],
        material: Index<Material>,
    ) -> Result<Primitive> {
        Ok(Primitive {
            attributes: self.attributes(columns)?,
            indices: Some(
                self.document
                    .integers(indices, Type::Scalar, Role::Indices)?,
            ),
            material: Some(material),
            mode: Valid(Mode::Triangles),
            targets: None,
            extensions: None,
            extras: None,
        })
    }

    fn attributes(&mut self, columns: &Columns) -> Result<Attributes> {
        let store = |(semantic, (shape, floats)): (&Semantic, &(Type, Vec<f32>))| {
            let role = if *semantic == Semantic::Positions {
                Role::Positions
            } else {
                Role::Attribute
            };
            Ok((
                Valid(semantic.clone()),
                self.document.floats(floats, *shape, role)?,
            ))
        };
        columns.iter().map(store).collect()
    }
}

impl<'a> Export<'a> {
    /// Other programs draw lines and points one pixel wide.
    fn warn_of_sizes(&mut self, vertices: Vertices<'_>, surface: &Surface<'_>) {
        let Some(appearance) = surface.appearance else {
            return;
        };
        let (is_used, what) = match surface.point_size {
            None => (surface.polygons.line_width() != 1.0, "line widths"),
            Some(size) => (
                size != 1.0
                    || vertices.array(Attribute::PointSizes).is_some()
                    || self.scene[appearance].point_sprite_mode().is_some()
                    || !surface.units.is_empty(),
                "point sizes or sprites",
            ),
        };
        if is_used {
            let message = format_args!("glTF has no {what}; only this engine reads that back");
            self.warn(WarningKind::Material, appearance, message);
        }
    }

    /// The surface, and the M3G unit behind each of its own.
    fn surface(
        &mut self,
        vertices: Vertices<'_>,
        buffer: Handle<VertexBuffer>,
        handle: Option<Handle<Appearance>>,
        inherited: &Inherited,
    ) -> Result<(Surface<'a>, Vec<usize>)> {
        let (scene, plain) = (self.scene, Appearance::new());
        let appearance = handle.map_or(Ok(&plain), |it| scene.try_get(it))?;
        let (mut units, mut numbers) = (Vec::new(), Vec::new());
        for (number, texture) in appearance.textures().iter().enumerate() {
            let Some(texture) = *texture else { continue };
            if units.len() == UNITS {
                self.warn(
                    WarningKind::Texture,
                    texture,
                    "left out: two texture units are carried over",
                );
                continue;
            }
            let dimensions = vertices
                .array(Attribute::TexCoords(number))
                .map_or(0, |it| it.component_count());
            units.push(Unit::new(scene, texture, dimensions >= 3)?);
            self.warn_of_texture(texture, dimensions);
            numbers.push(number);
        }
        for &cube in appearance.cube_textures().iter().flatten() {
            self.warn(
                WarningKind::Texture,
                cube,
                "left out: glTF has no cube maps",
            );
        }
        let surface = Surface {
            appearance: handle,
            material: appearance
                .material()
                .map(|it| scene.try_get(it))
                .transpose()?,
            polygons: appearance
                .polygon_mode()
                .map_or(Ok(PolygonMode::new()), |it| scene.try_get(it).cloned())?,
            units,
            uniform_color: vertices
                .buffer
                .colors()
                .is_none()
                .then(|| vertices.buffer.default_color()),
            buffer: Some(buffer),
            sprite: None,
            alpha: inherited.alpha,
            fade: inherited.fade,
            point_size: None,
        };
        Ok((surface, numbers))
    }
}

/// The vertices in use, in their order, and the primitives over them. The drawn side of a triangle
/// becomes glTF's front.
fn primitive_list(
    strips: &IndexBuffer,
    polygons: &PolygonMode,
    is_mirrored: bool,
) -> (Vec<Corner>, Vec<u32>) {
    let is_flat = polygons.shading() == Shading::Flat;
    let is_reversed = is_mirrored
        ^ (polygons.winding() == Winding::Clockwise)
        ^ (polygons.culling() == Culling::Front);
    let (size, mut listed) = (strips.primitive_type().vertex_count(), Vec::new());
    for primitive in Vec::from_iter(strips.indices()).chunks_exact_mut(size) {
        let last = primitive[size - 1];
        if let [a, b, c] = primitive {
            if a == b || b == c || c == a {
                continue;
            }
            if is_reversed {
                std::mem::swap(a, b);
            }
        }
        listed.extend(primitive.iter().map(|&vertex| Corner {
            vertex,
            shaded_as: if is_flat { last } else { vertex },
        }));
    }
    let mut corners = listed.clone();
    corners.sort_unstable();
    corners.dedup();
    let indices = listed
        .iter()
        .map(|corner| corners.partition_point(|other| other < corner) as u32)
        .collect();
    (corners, indices)
}

/// What a morph target adds to the base. Positions are always there, as a target may not be empty.
fn differences(mut target: Columns, base: &Columns) -> Columns {
    target.retain(|semantic, (_, floats)| {
        floats
            .iter_mut()
            .zip(&base[semantic].1)
            .for_each(|(value, base)| *value -= base);
        *semantic == Semantic::Positions || floats.iter().any(|&difference| difference != 0.0)
    });
    target
}

/// The joints and weights of `vertices`. The joint after the bones takes those that have none.
fn influences(
    document: &mut Document,
    skin: &SkinnedMesh,
    skin_weights: &SkinWeights,
    vertices: impl Iterator<Item = usize>,
) -> Result<Attributes> {
    let (distinct, numbers) = super::skin::joints(skin);
    let (mut joints, mut weights) = (Vec::new(), Vec::new());
    for vertex in vertices {
        let (mut bones, mut of_bones) = ([0; MAX_BONES_PER_VERTEX], [0.0; MAX_BONES_PER_VERTEX]);
        bones[0] = distinct.len() as u32;
        let mut used = 0;
        for (entry, weight) in skin_weights
            .influences(vertex)
            .iter()
            .filter(|&(entry, _)| entry > 0)
        {
            let joint = numbers[entry - 1];
            let place = bones[..used]
                .iter()
                .position(|&known| known == joint)
                .unwrap_or(used);
            (bones[place], used) = (joint, used.max(place + 1));
            of_bones[place] += weight;
        }
        // glTF wants the sum to be 1 to the last bit or two.
        of_bones[0] = 1.0 - of_bones[1..].iter().sum::<f32>();
        joints.extend(bones);
        weights.extend(of_bones);
    }
    Ok(Attributes::from([
        (
            Valid(Semantic::Joints(0)),
            document.integers(&joints, Type::Vec4, Role::Attribute)?,
        ),
        (
            Valid(Semantic::Weights(0)),
            document.floats(&weights, Type::Vec4, Role::Attribute)?,
        ),
    ]))
}
