//! The lines of the grid, bounds, normals, skeletons and axes, in world space.

use egui::Color32;
use m3g::glam::{BVec3, Mat4, Quat, Vec3};
use m3g::{Bounds, Handle, Mesh, Node, Scene, SkinnedMesh, World};

use crate::theme;

const BOX: Color32 = Color32::from_rgb(0xf5, 0xe0, 0x5a);
const NORMAL: Color32 = Color32::from_rgb(0x3c, 0xe0, 0xe8);
const BONE: Color32 = Color32::from_rgb(0xff, 0x6e, 0xd8);
/// From the middle of the grid to its rim.
const GRID_CELLS: i32 = 20;

/// A node that is drawn, and where.
#[derive(Clone, Copy, Debug)]
pub struct Posed {
    pub node: Handle<Node>,
    pub to_world: Mat4,
}

/// Coloured points, which make lines in pairs.
#[derive(Debug, Default)]
pub struct Lines {
    pub points: Vec<[f32; 3]>,
    pub colors: Vec<[u8; 4]>,
}

impl Posed {
    pub fn visible(scene: &Scene, world: Handle<World>) -> Vec<Self> {
        let (mut found, mut pending) = (
            Vec::new(),
            vec![Self {
                node: world.into(),
                to_world: Mat4::IDENTITY,
            }],
        );
        while let Some(posed) = pending.pop() {
            if scene[posed.node].is_rendering_enabled() {
                let below = |node: Handle<Node>| Self {
                    node,
                    to_world: posed.to_world * scene[node].composite_transform(),
                };
                pending.extend(scene.children(posed.node).map(below));
                found.push(posed);
            }
        }
        found
    }

    /// The vertices of a mesh in its own space; none for other nodes.
    fn positions(&self, scene: &Scene) -> Vec<Vec3> {
        self.node
            .downcast::<Mesh>()
            .and_then(|mesh| scene.deformed_positions(mesh).ok())
            .unwrap_or_default()
    }
}

impl Lines {
    fn point(&mut self, point: Vec3, color: Color32, opacity: f32) {
        self.points.push(point.to_array());
        self.colors
            .push([color.r(), color.g(), color.b(), (opacity * 255.0) as u8]);
    }

    fn line(&mut self, from: Vec3, to: Vec3, color: Color32) {
        self.point(from, color, 1.0);
        self.point(to, color, 1.0);
    }

    /// A floor under the model that fades with distance. Its cells have a round size, and the
    /// lines through the origin have their axes' colours.
    pub fn grid(&mut self, model: Bounds, up: Vec3) {
        let wanted = model.radius() / 6.0;
        if !wanted.is_normal() {
            return;
        }
        let decade = 10_f32.powf(wanted.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|it| it * decade)
            .find(|&it| it >= wanted)
            .unwrap_or(10.0 * decade);
        let [across, along] =
            [Vec3::X, Vec3::Z].map(|axis| (Quat::from_rotation_arc(Vec3::Y, up) * axis).round());
        let floor = up * model.min.dot(up).min(model.max.dot(up));
        for (direction, sideways) in [(across, along), (along, across)] {
            let middle = |axis: Vec3| (model.center().dot(axis) / step).round();
            for line in -GRID_CELLS..=GRID_CELLS {
                let offset = middle(sideways) + line as f32;
                let (color, strength) = match offset {
                    0.0 => (theme::AXES[direction.abs().max_position()], 0.9),
                    _ => (
                        Color32::LIGHT_GRAY,
                        if offset % 5.0 == 0.0 { 0.5 } else { 0.25 },
                    ),
                };
                for cell in (-GRID_CELLS..GRID_CELLS).flat_map(|cell| [cell, cell + 1]) {
                    let nearness =
                        1.0 - (line * line + cell * cell) as f32 / (GRID_CELLS * GRID_CELLS) as f32;
                    let point = floor
                        + (sideways * offset + direction * (middle(direction) + cell as f32))
                            * step;
                    self.point(point, color, strength * nearness.max(0.0));
                }
            }
        }
    }

    /// The box round a mesh, in the mesh's own space.
    pub fn bounds(&mut self, scene: &Scene, posed: &Posed) {
        let bounds = Bounds::around(posed.positions(scene));
        if bounds.is_empty() {
            return;
        }
        let corner = |n: u8| {
            let at_max = BVec3::new(n & 1 != 0, n & 2 != 0, n & 4 != 0);
            posed
                .to_world
                .transform_point3(Vec3::select(at_max, bounds.max, bounds.min))
        };
        for (n, axis) in (0..8)
            .flat_map(|n| [(n, 1), (n, 2), (n, 4)])
            .filter(|(n, axis)| n & axis == 0)
        {
            self.line(corner(n), corner(n | axis), BOX);
        }
    }

    pub fn normals(&mut self, scene: &Scene, posed: &Posed, length: f32) {
        let normals = posed
            .node
            .downcast::<Mesh>()
            .and_then(|mesh| scene.deformed_normals(mesh).ok()?);
        let Some(normals) = normals.filter(|_| posed.to_world.determinant() != 0.0) else {
            return;
        };
        let normal_to_world = posed.to_world.inverse().transpose();
        for (position, normal) in posed.positions(scene).into_iter().zip(normals) {
            let foot = posed.to_world.transform_point3(position);
            let direction = (normal_to_world * normal.extend(0.0))
                .truncate()
                .normalize_or_zero();
            self.point(foot, NORMAL, 0.9);
            self.point(foot + direction * length, NORMAL, 0.3);
        }
    }

    /// A line from each group of a skeleton to its parent, and a point in `joints` for each.
    pub fn skeleton(&mut self, scene: &Scene, posed: &Posed, joints: &mut Self) {
        let Some(mesh) = posed.node.downcast::<SkinnedMesh>() else {
            return;
        };
        let top: Handle<Node> = scene[mesh].skeleton().into();
        let is_bone = |node: Handle<Node>| scene[mesh].bone_transform(node).is_some();
        // The top of most skeletons is a mere holder, far from the body.
        let is_joint = |&node: &Handle<Node>| {
            is_bone(node) || (node != top && node.class() == m3g::Class::Group)
        };
        let place = |node| scene.world_position(node).ok();
        for node in scene.subtree(top).filter(is_joint) {
            let Some(joint) = place(node) else { continue };
            joints.point(joint, Color32::WHITE, 1.0);
            if let Some(parent) = scene.parent(node).filter(is_joint).and_then(place) {
                self.line(parent, joint, BONE);
            }
        }
    }

    pub fn axes(&mut self, to_world: &Mat4, length: f32) {
        let origin = to_world.w_axis.truncate();
        for (axis, color) in theme::AXES.into_iter().enumerate() {
            self.line(
                origin,
                origin + to_world.col(axis).truncate().normalize_or_zero() * length,
                color,
            );
        }
    }
}
