//! Reading the primitives of a mesh into a shape.

use gltf_json::accessor::Type;
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Index};

use super::accessor::Array;
use super::material::Look;
use super::shape::{Influences, Piece, Shape, Surface, Vertex};
use super::vertices::{Columns, Sets, facet, vertex};
use super::{Import, Result, invalid, item, known, names};
use crate::gltf::{WarningKind, point_size_semantic};
use crate::{PrimitiveType, Version};

pub(super) fn target_count(mesh: &gltf_json::Mesh) -> usize {
    mesh.primitives
        .iter()
        .filter_map(|primitive| Some(primitive.targets.as_ref()?.len()))
        .max()
        .unwrap_or(0)
}

impl Import<'_> {
    pub(super) fn shape(&mut self, index: usize) -> Result<Shape> {
        let mesh = item(&self.document.root.meshes, "meshes", index)?;
        let title = names::title("meshes", index, mesh.name.as_deref());
        let mut shape = Shape {
            targets: vec![Vec::new(); target_count(mesh)],
            ..Shape::default()
        };
        for (number, primitive) in mesh.primitives.iter().enumerate() {
            self.add_primitive(&mut shape, primitive, [index, number], &title)
                .map_err(|error| {
                    error.within(format_args!("meshes[{index}].primitives[{number}]"))
                })?;
        }
        Ok(shape)
    }

    fn add_primitive(
        &mut self,
        shape: &mut Shape,
        json: &Primitive,
        [mesh, number]: [usize; 2],
        title: &str,
    ) -> Result<()> {
        let mut base = self.columns(json)?;
        let Some(positions) = base.get(&Semantic::Positions).cloned() else {
            self.warn(
                WarningKind::Geometry,
                title,
                "a primitive without positions is left out",
            );
            return Ok(());
        };
        let count = positions.count();
        self.check_counts(&mut base, count, title)?;
        let (primitive_type, corners) = self.corners(json, &positions, title)?;
        if corners.is_empty() {
            return Ok(());
        }
        let look = self.look(json.material.map(|it| it.value()))?;
        let sets = self.sets(&look, &base, title);
        if primitive_type == PrimitiveType::PointSprites && !look.units.is_empty() && !look.is_ours
        {
            let message = "M3G lays all of a texture on each point, whatever its coordinates";
            self.warn(WarningKind::Texture, title, message);
        }
        // glTF wants flat shading where there are no normals, so each triangle gets its own vertices.
        let has_normals = base.contains_key(&Semantic::Normals);
        let is_faceted =
            look.material.is_some() && !has_normals && primitive_type == PrimitiveType::Triangles;
        self.spend(count, usize::from(base.contains_key(&Semantic::Colors(0))))?;
        let surface = Surface {
            is_lit: look.material.is_some() && (is_faceted || has_normals),
            has_colors: base.contains_key(&Semantic::Colors(0)),
            has_alphas: base
                .get(&Semantic::Colors(0))
                .is_some_and(|colors| (0..count).any(|at| colors.element(at, [1.0; 4])[3] < 1.0)),
            has_normals: is_faceted || has_normals,
            dimensions: sets
                .map(|set| set.map_or(0, |(_, third)| 2 + usize::from(third.is_some()))),
            look,
        };
        let mut used = corners.clone();
        if !is_faceted {
            used.sort_unstable();
            used.dedup();
        }
        self.spend(
            used.len(),
            size_of::<Influences>() + size_of::<Vertex>() * (1 + shape.targets.len()),
        )?;

        let first = shape.vertices.len();
        let place = |at: usize| {
            (first
                + if is_faceted {
                    at
                } else {
                    used.partition_point(|&it| it < corners[at])
                }) as u32
        };
        let form = |changes: &Columns| {
            let mut vertices = Vec::from_iter(
                used.iter()
                    .map(|&it| vertex(&base, changes, it as usize, &surface, &sets)),
            );
            if is_faceted {
                vertices.chunks_exact_mut(3).for_each(facet);
            }
            vertices
        };
        shape.vertices.extend(form(&Columns::new()));
        for (target, vertices) in shape.targets.iter_mut().enumerate() {
            let mut changes = self.changes(&base, [mesh, number, target])?;
            self.check_counts(&mut changes, count, title)?;
            vertices.extend(form(&changes));
        }
        self.add_influences(shape, &base, &used, title)?;
        let indices = (0..corners.len()).map(place).collect();
        shape.pieces.push(Piece {
            surface,
            primitive_type,
            indices,
        });
        Ok(())
    }

    fn columns(&mut self, json: &Primitive) -> Result<Columns> {
        let mut columns = Columns::new();
        for (semantic, accessor) in &json.attributes {
            if let Valid(semantic) = semantic
                && let Some(shapes) = shapes(semantic)
                && (*semantic != point_size_semantic() || self.sizes_points(json, *accessor))
            {
                columns.insert(semantic.clone(), self.floats(accessor.value(), shapes)?);
            }
        }
        Ok(columns)
    }

    /// Whether a `_POINT_SIZE` is of use. Another program may mean anything by that name.
    fn sizes_points(&self, json: &Primitive, accessor: Index<Accessor>) -> bool {
        let shape = self.document.root.get(accessor).map(|it| it.type_);
        self.options.version >= Version::V2
            && json.mode == Valid(Mode::Points)
            && shape == Some(Valid(Type::Scalar))
    }

    /// What a morph target adds to the attributes of `base`.
    fn changes(&mut self, base: &Columns, target: [usize; 3]) -> Result<Columns> {
        self.spend(base.len(), size_of::<Vertex>())?;
        let mut changes = Columns::new();
        for (semantic, shapes) in base
            .keys()
            .filter_map(|semantic| Some((semantic, shapes(semantic)?)))
        {
            if let Some(accessor) = self
                .document
                .target_accessor(target, &semantic.to_string())?
            {
                changes.insert(semantic.clone(), self.floats(accessor, shapes)?);
            }
        }
        Ok(changes)
    }

    /// The vertices of each point, line, or triangle that has an area.
    fn corners(
        &mut self,
        json: &Primitive,
        positions: &Array,
        title: &str,
    ) -> Result<(PrimitiveType, Vec<u32>)> {
        let count = positions.count();
        self.spend(
            count,
            size_of::<u32>() * usize::from(json.indices.is_none()),
        )?;
        let indices = json.indices.map_or_else(
            || Ok((0..count as u32).collect()),
            |it| self.indices(it.value()),
        )?;
        if let Some(outside) = indices.iter().find(|&&index| index as usize >= count) {
            let fault = invalid(format_args!(
                "it uses vertex {outside}, but there are only {count}"
            ));
            if indices.iter().all(|&index| index as usize >= count) {
                return Err(fault);
            }
            self.files
                .repair(fault.within(title), "what uses such vertices is left out")?;
        }
        let exists = |&index: &u32| (index as usize) < count && positions.is_sound(index as usize);
        let mode = known(&json.mode, "mode")?;
        let primitive_type = match mode {
            Mode::Points => PrimitiveType::PointSprites,
            Mode::Lines | Mode::LineLoop | Mode::LineStrip => PrimitiveType::Lines,
            Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan => PrimitiveType::Triangles,
        };
        if primitive_type != PrimitiveType::Triangles && self.options.version == Version::V1 {
            self.has_points_or_lines = true;
            self.warn(
                WarningKind::Geometry,
                title,
                "M3G 1.1 has no points or lines, so they are left out",
            );
            return Ok((primitive_type, Vec::new()));
        }
        let size = primitive_type.vertex_count();
        if matches!(mode, Mode::Triangles | Mode::Lines) && !indices.len().is_multiple_of(size) {
            let what = if mode == Mode::Lines {
                "line"
            } else {
                "triangle"
            };
            self.warn(
                WarningKind::Geometry,
                title,
                format_args!("vertices that make no whole {what} are left out"),
            );
        }
        let (count, places) = assembly(mode, indices.len());
        self.spend(count * size, 3 * size_of::<u32>())?;
        let primitives =
            (0..count).map(|at| places(at).map(|place| indices[place % indices.len()]));
        let whole = primitives
            .filter(|[a, b, c]| size < 3 || (a != b && b != c && c != a))
            .filter(|corners| corners[..size].iter().all(exists));
        Ok((
            primitive_type,
            whole
                .flat_map(|corners| corners.into_iter().take(size))
                .collect(),
        ))
    }

    /// An attribute that is too long is cut, and one that is too short dropped.
    fn check_counts(&mut self, columns: &mut Columns, count: usize, title: &str) -> Result<()> {
        for (semantic, array) in columns.iter().filter(|(_, it)| it.count() != count) {
            let (name, found) = (semantic.to_string(), array.count());
            let fault = invalid(format_args!(
                "{title}: {name} has {found} elements for {count} positions"
            ));
            let repair = if found < count {
                "it is left out"
            } else {
                "the rest are ignored"
            };
            self.files.repair(fault, repair)?;
        }
        columns.retain(|_, array| array.count() >= count);
        Ok(())
    }

    /// The first set is kept even without a texture, for one that a game supplies.
    fn sets(&mut self, look: &Look, base: &Columns, title: &str) -> Sets {
        let mut sets = Sets::default();
        sets[0] = base
            .contains_key(&Semantic::TexCoords(0))
            .then_some((0, None));
        for (set, unit) in sets.iter_mut().zip(&look.units) {
            let first = unit.state.tex_coord;
            *set = Some((first, unit.state.third_coord));
            if !base.contains_key(&Semantic::TexCoords(first)) {
                self.warn(
                    WarningKind::Texture,
                    title,
                    format_args!("it lacks TEXCOORD_{first}, so one texel covers it"),
                );
            }
        }
        sets
    }
}

/// The types that an attribute may have, if it is of use.
fn shapes(semantic: &Semantic) -> Option<&'static [Type]> {
    match semantic {
        Semantic::Positions | Semantic::Normals => Some(&[Type::Vec3]),
        Semantic::Colors(0) => Some(&[Type::Vec4, Type::Vec3]),
        Semantic::TexCoords(_) => Some(&[Type::Vec2]),
        Semantic::Extras(_) if *semantic == point_size_semantic() => Some(&[Type::Scalar]),
        Semantic::Joints(_) | Semantic::Weights(_) => Some(&[Type::Vec4]),
        _ => None,
    }
}

/// How many primitives so many indices make, and where each finds its own.
fn assembly(mode: Mode, indices: usize) -> (usize, fn(usize) -> [usize; 3]) {
    match mode {
        Mode::Points => (indices, |at| [at; 3]),
        Mode::Lines => (indices / 2, |at| [2 * at, 2 * at + 1, 0]),
        Mode::LineStrip => (indices.saturating_sub(1), |at| [at, at + 1, 0]),
        Mode::LineLoop => (if indices > 1 { indices } else { 0 }, |at| [at, at + 1, 0]),
        Mode::Triangles => (indices / 3, |at| [3 * at, 3 * at + 1, 3 * at + 2]),
        Mode::TriangleStrip => (indices.saturating_sub(2), |at| {
            [at + at % 2, at + 1 - at % 2, at + 2]
        }),
        Mode::TriangleFan => (indices.saturating_sub(2), |at| [0, at + 1, at + 2]),
    }
}
