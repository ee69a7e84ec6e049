//! What every part of the demo is built with.

use std::f32::consts::TAU;

use m3g::glam::{Quat, Vec3};
use m3g::{
    AnimationController, Appearance, Blending, Color, CompositingMode, Culling, Fog, Group, Handle,
    Image2D, ImageFilter, Interpolation, KeyframeSequence, LevelFilter, Material, Mesh, Object3D,
    ObjectType, PolygonMode, Property, RepeatMode, Result, ScaledArray, Scene, Sprite3D, Texture2D,
    TriangleStripArray, VertexArray, VertexBuffer, World, Wrap,
};

use super::images;
use super::shape::Shape;

/// The size of one step of a stored position: every shape lies within 8 units of its origin.
const POSITION_STEP: f32 = 1.0 / 2048.0;
const UV_STEP: f32 = 1.0 / 1024.0;

/// The sine of an angle in whole turns.
pub fn sin(turns: f32) -> f32 {
    libm::sinf(turns * TAU)
}

pub fn cos(turns: f32) -> f32 {
    libm::cosf(turns * TAU)
}

/// The scene being built, and the objects that its parts share.
pub struct Studio<'a> {
    pub scene: &'a mut Scene,
    pub world: Handle<World>,
    clock: Handle<AnimationController>,
    /// Lit, hazy with distance, and coloured by its vertices.
    pub matte: Handle<Appearance>,
    /// Unlit, for whatever shines.
    pub luminous: Handle<Appearance>,
    /// Light that adds to what is behind it.
    pub additive: Handle<Appearance>,
    pub translucent: Handle<CompositingMode>,
    pub two_sided: Handle<PolygonMode>,
    warm_glow: Handle<Image2D>,
    /// By user ID, from 1.
    names: Vec<String>,
}

impl<'a> Studio<'a> {
    pub fn new(scene: &'a mut Scene) -> Result<Self> {
        let haze = scene.add(Fog::linear(7.5, 19.0).with_color(Color::from_rgb(0x84488f)));
        let paint = scene.add(Material::new().with_vertex_color_tracking_enabled(true));
        let see_through = |blending| {
            CompositingMode::new()
                .with_blending(blending)
                .with_depth_write_enabled(false)
        };
        let adding = scene.add(see_through(Blending::AlphaAdd));
        let two_sided = PolygonMode::new()
            .with_culling(Culling::None)
            .with_two_sided_lighting_enabled(true);
        let two_sided = scene.add(two_sided.with_perspective_correction_enabled(true));
        let mut studio = Self {
            names: Vec::new(),
            world: scene.add(World::new()),
            clock: scene.add(AnimationController::new()),
            matte: scene.add(Appearance::new().with_material(paint).with_fog(haze)),
            luminous: scene.add(Appearance::new()),
            additive: scene.add(
                Appearance::new()
                    .with_compositing_mode(adding)
                    .with_polygon_mode(two_sided)
                    .with_layer(1)?,
            ),
            translucent: scene.add(see_through(Blending::Alpha)),
            warm_glow: scene.add(images::glow(128, 0xffb454)?),
            two_sided,
            scene,
        };
        studio.name(studio.world, "Tiny planet");
        studio.name(studio.clock, "Walk");
        Ok(studio)
    }

    /// Gives an object the next user ID, and a name for viewers to show.
    pub fn name<T: ObjectType>(&mut self, object: Handle<T>, name: impl Into<String>) -> Handle<T>
    where
        Handle<T>: Into<Handle<Object3D>>,
    {
        self.names.push(name.into());
        self.scene[object.into()].set_user_id(self.names.len() as i32);
        object
    }

    /// A new group with a name.
    pub fn group(
        &mut self,
        parent: impl Into<Handle<Group>>,
        name: impl Into<String>,
        group: Group,
    ) -> Result<Handle<Group>> {
        let group = self.scene.spawn(parent, group)?;
        Ok(self.name(group, name))
    }

    /// M3G has no names, so they go in the authoring text, as Superscape's exporter puts them.
    pub fn name_table(&self) -> String {
        let lines: String = self
            .names
            .iter()
            .zip(1..)
            .map(|(name, id)| format!("{id} {name}\n"))
            .collect();
        format!("<SwerveAuthor2NameTable>\n{lines}</SwerveAuthor2NameTable>")
    }

    /// A changed copy of [`matte`](Self::matte).
    pub fn matte_with(
        &mut self,
        change: impl FnOnce(Appearance) -> Appearance,
    ) -> Handle<Appearance> {
        let appearance = change(self.scene[self.matte].clone());
        self.scene.add(appearance)
    }

    pub fn texture(&mut self, image: Image2D) -> Result<Handle<Texture2D>> {
        let image = self.scene.add(image);
        let texture = Texture2D::new(self.scene, image)?.with_wrapping(Wrap::Repeat, Wrap::Clamp);
        Ok(self
            .scene
            .add(texture.with_filtering(LevelFilter::Linear, ImageFilter::Linear)))
    }

    /// The positions and normals of a shape, on the grid that all shapes share.
    pub fn geometry(&mut self, shape: &Shape) -> Result<Handle<VertexBuffer>> {
        let buffer = self.scene.add(VertexBuffer::new());
        let positions = self.array(shape, |vertex| {
            (vertex.position / POSITION_STEP)
                .to_array()
                .map(|x| x.round() as i16)
        })?;
        self.scene.set_positions(
            buffer,
            ScaledArray::new(positions, POSITION_STEP, Vec3::ZERO),
        )?;
        let normals = self.array(shape, |vertex| {
            (vertex.normal * 127.0).to_array().map(|x| x.round() as i8)
        })?;
        self.scene.set_normals(buffer, normals)?;
        Ok(buffer)
    }

    /// A mesh of a shape. Clone it to show the same shape again at no cost in the file.
    pub fn mesh(&mut self, shape: &Shape, appearance: Handle<Appearance>) -> Result<Mesh> {
        let buffer = self.geometry(shape)?;
        let colors = self.array(shape, |vertex| Color::from_vec4(vertex.color).to_array())?;
        self.scene.set_colors(buffer, colors)?;
        if self.scene[appearance].texture(0).is_some() {
            let uvs = self.array(shape, |vertex| {
                (vertex.uv / UV_STEP).to_array().map(|x| x.round() as i16)
            })?;
            self.scene
                .set_tex_coords(buffer, 0, ScaledArray::new(uvs, UV_STEP, Vec3::ZERO))?;
        }
        let strips = if shape
            .triangles
            .as_flattened()
            .iter()
            .copied()
            .eq(0..shape.vertices.len() as u16)
        {
            TriangleStripArray::implicit(0, vec![3; shape.triangles.len()])?
        } else {
            TriangleStripArray::from_triangles(&shape.triangles)?
        };
        Ok(Mesh::new(buffer, self.scene.add(strips), appearance))
    }

    fn array<T: m3g::Component, const N: usize>(
        &mut self,
        shape: &Shape,
        value: impl Fn(&super::shape::Vertex) -> [T; N],
    ) -> Result<Handle<VertexArray>> {
        let values: Vec<_> = shape.vertices.iter().map(value).collect();
        Ok(self.scene.add(VertexArray::from_vertices(&values)?))
    }

    pub fn show(
        &mut self,
        parent: impl Into<Handle<Group>>,
        shape: &Shape,
        appearance: Handle<Appearance>,
    ) -> Result<Handle<Mesh>> {
        let mesh = self.mesh(shape, appearance)?;
        self.scene.spawn(parent, mesh)
    }

    /// A halo of lamplight.
    pub fn glow(
        &mut self,
        parent: impl Into<Handle<Group>>,
        at: Vec3,
        size: f32,
    ) -> Result<Handle<Sprite3D>> {
        let sprite = Sprite3D::scaled(self.scene, self.warm_glow, self.additive)?;
        self.scene.spawn(
            parent,
            sprite.with_translation(at).with_scale(Vec3::splat(size)),
        )
    }

    /// Animates a property through evenly spaced keys of `value`, whose argument runs from 0 to 1.
    pub fn cycle<const N: usize>(
        &mut self,
        target: impl Into<Handle<Object3D>>,
        property: Property,
        interpolation: Interpolation,
        period_ms: i32,
        keys: i32,
        value: impl Fn(f32) -> [f32; N],
    ) -> Result<()> {
        let keys = (0..keys).map(|key| (key * period_ms / keys, value(key as f32 / keys as f32)));
        self.repeat(
            target,
            property,
            KeyframeSequence::from_keys::<N>(interpolation, keys)?,
            period_ms,
        )
    }

    /// Turns a node about an axis of its parent, once a period.
    pub fn spin(
        &mut self,
        target: impl Into<Handle<Object3D>>,
        axis: Vec3,
        period_ms: i32,
    ) -> Result<()> {
        // The last key is the first one negated: the same pose, but reached the long way round.
        let keys = (0..=4).map(|key| {
            (
                key * period_ms / 4,
                Quat::from_axis_angle(axis, key as f32 * TAU / 4.0),
            )
        });
        self.repeat(
            target,
            Property::Orientation,
            KeyframeSequence::from_keys::<4>(Interpolation::Slerp, keys)?,
            period_ms,
        )
    }

    fn repeat(
        &mut self,
        target: impl Into<Handle<Object3D>>,
        property: Property,
        mut keys: KeyframeSequence,
        period_ms: i32,
    ) -> Result<()> {
        assert_eq!(
            super::LOOP_MS % period_ms,
            0,
            "every period must divide the loop"
        );
        keys.set_duration(period_ms)?;
        keys.set_repeat_mode(RepeatMode::Loop);
        self.scene
            .add_animation(target, property, keys, self.clock)
            .map(drop)
    }
}
