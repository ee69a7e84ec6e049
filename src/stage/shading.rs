//! Making the shape of a model show, where its texture was to do that.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use glam::{Vec3, Vec4};

use super::stand_ins::{is_blended, wears_stand_in};
use crate::{
    Appearance, Color, Culling, Handle, IndexBuffer, Material, Mesh, MeshData, PrimitiveType,
    Result, Scene, TextureFunction, VertexArray, VertexBuffer, World,
};

/// The darkest grey whose shading can be made out.
const DARKEST: f32 = 0.25;

/// Which submeshes are given a material that shows their shape.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subject {
    /// Those whose texture is a stand-in, which is left out.
    StandIns,
    /// Those of one colour, whatever the light.
    Plain,
}

/// Where the colour of an unlit submesh comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Paint {
    Vertices,
    Uniform(Color),
}

/// Changes copies of the appearances, which other meshes may share. Returns how many.
pub(super) fn shade(scene: &mut Scene, world: Handle<World>, subject: Subject) -> Result<usize> {
    let (mut copies, mut shaded) = (HashMap::new(), Vec::new());
    for mesh in Vec::from_iter(scene.subtree(world).filter_map(Handle::downcast::<Mesh>)) {
        let Ok(vertices) = scene.mesh_vertices(mesh) else {
            continue;
        };
        let (buffer, has_normals) = (vertices.buffer, vertices.buffer.normals().is_some());
        let paint = Paint::of(scene, buffer);
        for (number, submesh) in scene[mesh].submeshes().to_vec().into_iter().enumerate() {
            let is_solid = scene
                .get(submesh.index_buffer)
                .is_some_and(|it| it.primitive_type() == PrimitiveType::Triangles);
            let is_subject = |it: &Handle<Appearance>| {
                scene
                    .get(*it)
                    .is_some_and(|it| subject.takes(scene, it, paint, has_normals))
            };
            let Some(stored) = submesh.appearance.filter(|it| is_solid && is_subject(it)) else {
                continue;
            };
            let copy = match copies.get(&(stored, paint)) {
                Some(&copy) => copy,
                None => lit_copy(scene, stored, paint, subject)?,
            };
            copies.insert((stored, paint), copy);
            scene[mesh].set_appearance(number, copy)?;
            shaded.push(mesh);
        }
    }
    shaded.dedup();
    supply_normals(scene, &shaded)?;
    Ok(BTreeSet::from_iter(copies.keys().map(|&(stored, _)| stored)).len())
}

impl Paint {
    fn of(scene: &Scene, buffer: &VertexBuffer) -> Self {
        let colors = buffer.colors().and_then(|colors| scene.get(colors));
        match colors.map_or(Some(buffer.default_color()), only_color) {
            Some(color) if buffer.animation_tracks().len() == 0 => Self::Uniform(color),
            _ => Self::Vertices,
        }
    }
}

/// The colour of every vertex, if they have one and it is stored as bytes.
fn only_color(colors: &VertexArray) -> Option<Color> {
    let mut each = colors
        .get::<u8>(0..colors.vertex_count())
        .ok()?
        .chunks(colors.component_count());
    let first = each
        .next()
        .filter(|&first| each.all(|color| color == first))?;
    Some(Color::rgba(
        first[0],
        first[1],
        first[2],
        first.get(3).copied().unwrap_or(u8::MAX),
    ))
}

impl Subject {
    fn takes(
        self,
        scene: &Scene,
        appearance: &Appearance,
        paint: Paint,
        has_normals: bool,
    ) -> bool {
        let material = appearance
            .material()
            .and_then(|material| scene.get(material));
        let glows = |it: &Material| {
            it.emissive().to_vec3().max_element() >= 0.9 * it.diffuse().to_vec3().max_element()
        };

        let is_unlit =
            !is_blended(scene, appearance) && (!has_normals || material.is_none_or(glows));
        let is_textured = appearance.textures().iter().any(Option::is_some)
            || appearance.cube_textures().iter().any(Option::is_some);
        match self {
            Self::StandIns => wears_stand_in(scene, appearance),
            Self::Plain => is_unlit && !is_textured && paint != Paint::Vertices,
        }
    }
}

fn lit_copy(
    scene: &mut Scene,
    stored: Handle<Appearance>,
    paint: Paint,
    subject: Subject,
) -> Result<Handle<Appearance>> {
    let mut copy = scene[stored].clone();
    let (material, color) = match (copy.material().and_then(|it| scene.get(it)).cloned(), paint) {
        (Some(material), _) => {
            let (diffuse, emissive) = (material.diffuse().to_vec4(), material.emissive().to_vec3());
            (material, diffuse.max(emissive.extend(0.0)))
        }
        (None, Paint::Uniform(color)) => (Material::new(), color.to_vec4()),
        (None, Paint::Vertices) => (
            Material::new().with_vertex_color_tracking_enabled(true),
            Vec4::ONE,
        ),
    };
    // A texture that replaces the colour leaves that to chance, and black shows no shape.
    let texture = copy.texture(0).and_then(|texture| scene.get(texture));
    let is_replaced = texture.is_some_and(|it| {
        matches!(
            it.blending(),
            TextureFunction::Replace | TextureFunction::Decal
        )
    });
    let (material, color) = match is_replaced {
        true => (
            material.with_vertex_color_tracking_enabled(false),
            Vec4::ONE,
        ),
        false if color.truncate().max_element() < DARKEST => {
            (material, Vec3::splat(DARKEST).extend(color.w))
        }
        false => (material, color),
    };
    // Under the supplied lights, white would lose its shading to saturation.
    let times = |share: f32| Color::from_vec4(color * Vec3::splat(share).extend(1.0));
    let material = material.with_diffuse(times(0.75)).with_ambient(times(0.5));
    copy.set_material(
        scene.add(
            material
                .with_emissive(Color::BLACK)
                .with_specular(Color::BLACK),
        ),
    );
    let mode = copy.polygon_mode().and_then(|mode| scene.get(mode));
    if let Some(mode) = mode.filter(|mode| mode.culling() != Culling::Back).cloned() {
        copy.set_polygon_mode(scene.add(mode.with_two_sided_lighting_enabled(true)));
    }
    if subject == Subject::StandIns {
        copy.set_texture(0, None)?;
    }
    Ok(scene.add(copy))
}

/// Gives normals to those of the meshes that have none.
pub(super) fn supply_normals(scene: &mut Scene, meshes: &[Handle<Mesh>]) -> Result<()> {
    let mut by_positions = BTreeMap::<_, Vec<_>>::new();
    for &mesh in meshes {
        if let Some(vertices) = scene
            .mesh_vertices(mesh)
            .ok()
            .filter(|it| it.buffer.normals().is_none())
        {
            by_positions
                .entry(vertices.placing.array)
                .or_default()
                .push(mesh);
        }
    }
    by_positions
        .into_iter()
        .try_for_each(|(positions, meshes)| add_normals(scene, positions, &meshes))
}

/// Gives the meshes that share `positions` one array of normals.
fn add_normals(
    scene: &mut Scene,
    positions: Handle<VertexArray>,
    meshes: &[Handle<Mesh>],
) -> Result<()> {
    let array = scene.try_get(positions)?;
    let positions: Vec<_> = (0..array.vertex_count())
        .map(|vertex| array.raw(vertex))
        .collect();
    let submeshes = meshes.iter().flat_map(|&mesh| scene[mesh].submeshes());
    let triangles: Vec<_> = BTreeSet::from_iter(submeshes.map(|submesh| submesh.index_buffer))
        .into_iter()
        .filter_map(|buffer| scene.get(buffer))
        .flat_map(IndexBuffer::triangle_indices)
        .collect();
    let normals = MeshData::new(positions, triangles)
        .with_smooth_normals()
        .normals;
    let normals: Vec<_> = normals
        .iter()
        .map(|normal| normal.to_array().map(|part| (part * 127.0) as i8))
        .collect();
    let normals = scene.add(VertexArray::from_vertices(&normals)?);
    meshes
        .iter()
        .try_for_each(|&mesh| scene.set_normals(scene[mesh].vertex_buffer(), normals))
}
