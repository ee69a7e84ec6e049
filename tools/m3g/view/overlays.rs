//! Drawing lines over the scene, into its own depth buffer.

use egui::Color32;
use m3g::glam::{Mat4, Vec2, Vec3, Vec4};
use m3g::gles::{
    Array, Blend, Blit, ColorMask, Compare, DepthTest, Draw, Indices, PointShape, Primitive, State,
    StencilOp, StencilTest, Vertices,
};
use m3g::{BoundTarget, Result, Scene, TransformExt};

use super::guides::{Lines, Posed};
use super::topology::Topologies;
use crate::theme;
use m3g::player::Document;

const WIRE: Vec4 = Vec4::new(0.92, 0.96, 1.0, 0.55);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlay {
    Wireframe,
    Skeleton,
    Bounds,
    Normals,
    Grid,
}

/// The overlays that are switched on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Overlays([bool; Overlay::ALL.len()]);

/// Draws in world space, through the scene's camera.
struct LinePainter<'a, 'b> {
    target: &'a mut BoundTarget<'b>,
    view: Mat4,
    /// For lines that the scene hides.
    in_scene: State,
    /// For lines that nothing hides.
    on_top: State,
}

impl Overlay {
    pub const ALL: [Self; 5] = [
        Self::Wireframe,
        Self::Skeleton,
        Self::Bounds,
        Self::Normals,
        Self::Grid,
    ];
}

impl Overlays {
    pub fn has(self, overlay: Overlay) -> bool {
        self.0[overlay as usize]
    }

    pub fn toggle(&mut self, overlay: Overlay) {
        self.0[overlay as usize] ^= true;
    }

    /// Draws these overlays, and marks the selection.
    pub fn draw(
        self,
        target: &mut BoundTarget<'_>,
        document: &Document,
        topologies: &mut Topologies,
    ) -> Result<()> {
        if self == Self::default() && document.selection.is_none() {
            return Ok(());
        }
        let (player, scene) = (&document.player, document.player.scene());
        let (mut lines, shown) = (
            LinePainter::new(target, scene)?,
            Posed::visible(scene, player.world()),
        );
        let is_selected = |posed: &&Posed| {
            document
                .selection
                .is_some_and(|top| scene.is_within(posed.node, top))
        };
        let selected: Vec<&Posed> = shown.iter().filter(is_selected).collect();

        let (mut in_scene, mut on_top, mut joints) =
            (Lines::default(), Lines::default(), Lines::default());
        if self.has(Overlay::Wireframe) {
            lines.dim()?;
        }
        if self.has(Overlay::Grid) {
            in_scene.grid(player.bounds(), player.orbit().up);
        }
        for posed in &shown {
            if self.has(Overlay::Bounds) {
                in_scene.bounds(scene, posed);
            }
            // The normals of a whole scene hide it, so a selection narrows them down.
            if self.has(Overlay::Normals) && (document.selection.is_none() || is_selected(&posed)) {
                in_scene.normals(scene, posed, player.orbit().distance / 90.0);
            }
            if self.has(Overlay::Skeleton) {
                on_top.skeleton(scene, posed, &mut joints);
            }
            if self.has(Overlay::Wireframe)
                && let Some(shape) = topologies.shape(scene, posed.node)
            {
                let draw = Draw::new(&shape.vertices, &shape.topology.edges).with_color(WIRE);
                lines.draw(&lines.in_scene.clone(), draw.with_modelview(posed.to_world))?;
            }
        }
        lines.lines(&lines.in_scene.clone(), &in_scene, Primitive::Lines)?;
        lines.outline(scene, &selected, topologies)?;
        if let Some(to_world) = document
            .selection
            .and_then(|node| scene.world_transform(node).ok())
        {
            on_top.axes(&to_world, lines.span_at(to_world.w_axis) * 0.06);
        }
        lines.lines(&lines.on_top.clone(), &on_top, Primitive::Lines)?;
        lines.lines(&lines.on_top.clone(), &joints, Primitive::Points)
    }
}

impl<'a, 'b> LinePainter<'a, 'b> {
    fn new(target: &'a mut BoundTarget<'b>, scene: &Scene) -> Result<Self> {
        let mut in_scene = target.gles_state(scene)?;
        (in_scene.blend, in_scene.cull) = (Blend::ALPHA, None);
        in_scene.depth_test = Some(DepthTest::read_only(Compare::LessOrEqual));
        // Polygon offset does nothing for lines, so they are moved toward the eye instead.
        let is_perspective = in_scene.projection.w_axis.w == 0.0;
        in_scene.projection = match is_perspective {
            true => in_scene.projection * Mat4::from_scale(Vec3::splat(0.997)),
            false => Mat4::from_translation(Vec3::NEG_Z * 1e-3) * in_scene.projection,
        };
        let mut on_top = in_scene.clone();
        (on_top.depth_test, on_top.lines.width) = (None, Self::weight(target) * 2.0);
        (on_top.points.size, on_top.points.shape) =
            (Self::weight(target) * 7.0, PointShape::Smooth);
        in_scene.lines.width = Self::weight(target);
        Ok(Self {
            view: target.view_matrix()?,
            target,
            in_scene,
            on_top,
        })
    }

    /// The width of a thin line, which grows with the picture on a dense screen.
    fn weight(target: &BoundTarget<'_>) -> f32 {
        (target.height() as f32 / 700.0).round().max(1.0)
    }

    /// How much of the world the picture's height spans at a point.
    fn span_at(&self, point: Vec4) -> f32 {
        let projection = &self.on_top.projection;
        2.0 * (*projection * self.view * point).w
            / (*projection * self.view).row(1).truncate().length()
    }

    fn draw(&mut self, state: &State, draw: Draw<'_>) -> Result<()> {
        let (pass, modelview) = (self.target.pass(), self.view * draw.modelview);
        let state = pass.prepare(state);
        Ok(pass.draw(state, draw.with_modelview(modelview))?)
    }

    /// Darkens the picture, so that light lines show on light surfaces too.
    fn dim(&mut self) -> Result<()> {
        let mut dim = Blit::new(
            Vec2::ZERO,
            Vec2::new(self.target.width() as f32, self.target.height() as f32),
        );
        dim.color = Vec4::W * 0.35;
        Ok(self.target.pass().draw_texture(&self.on_top, dim)?)
    }

    fn lines(&mut self, state: &State, lines: &Lines, primitive: Primitive) -> Result<()> {
        if lines.points.is_empty() {
            return Ok(());
        }
        let mut vertices = Vertices::new(Array::new(3, lines.points.as_flattened())?);
        vertices.colors = Some(Array::new(4, lines.colors.as_flattened())?);
        self.draw(
            state,
            Draw::new(
                &vertices,
                &Indices::sequential(primitive, 0..lines.points.len() as u32),
            ),
        )
    }

    /// Marks the meshes in the stencil buffer, then draws their contours thick wherever there is no
    /// mark. What is left is the rim of their silhouette.
    fn outline(
        &mut self,
        scene: &Scene,
        meshes: &[&Posed],
        topologies: &mut Topologies,
    ) -> Result<()> {
        let mut marking = StencilTest::new(Compare::Always, 1);
        marking.on_pass = StencilOp::Replace;
        let (mut inside, mut rim) = (self.on_top.clone(), self.on_top.clone());
        (inside.stencil_test, inside.color_mask) = (Some(marking), ColorMask::NONE);
        (rim.stencil_test, rim.blend) = (Some(StencilTest::new(Compare::Equal, 0)), Blend::Replace);
        rim.lines.width *= 2.0;

        let (mut marked, eye) = (Vec::new(), (rim.projection * self.view).invert()?.z_axis);
        for posed in meshes {
            if let Some(shape) = topologies.shape(scene, posed.node) {
                self.draw(
                    &inside,
                    Draw::new(&shape.vertices, &shape.topology.triangles)
                        .with_modelview(posed.to_world),
                )?;
                let eye = posed.to_world.invert().map_or(Vec4::ZERO, |it| it * eye);
                marked.push((shape.vertices.clone(), shape.contour(eye), posed.to_world));
            }
        }
        marked.iter().try_for_each(|(vertices, edges, to_world)| {
            self.draw(
                &rim,
                Draw::new(vertices, edges)
                    .with_modelview(*to_world)
                    .with_color(to_vec4(theme::SELECTION)),
            )
        })
    }
}

fn to_vec4(color: Color32) -> Vec4 {
    Vec4::from_array(color.to_normalized_gamma_f32())
}
