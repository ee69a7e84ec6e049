//! The visible meshes of a world, as the pieces that framing and guessing go by.

use glam::{Affine3, Vec3};

use crate::scene::Placement;
use crate::{Bounds, Class, Culling, Handle, Mesh, Scene, Submesh, Winding, World};

/// Up to this many meshes are measured by their vertices. More outline the model well as boxes.
const FEW_MESHES: usize = 32;
/// The same for the submeshes of those.
const FEW_SUBMESHES: usize = 256;

/// A mesh, or in a world of few, one submesh.
pub(super) struct Piece {
    mesh: Handle<Mesh>,
    submeshes: std::ops::Range<usize>,
    to_world: Affine3,
    pub bounds: Bounds,
    /// The vertices that it draws, in the world, if there are few pieces.
    pub points: Vec<Vec3>,
    pub triangle_count: usize,
}

/// A triangle in the world.
pub(super) struct Face {
    pub corner: Vec3,
    /// Points from the side that shows, and is as long as the area.
    pub area: Vec3,
    pub is_two_sided: bool,
}

/// The pieces, and the boxes of the sprites.
pub(super) fn visible(scene: &Scene, world: Handle<World>) -> (Vec<Piece>, Vec<Bounds>) {
    let (snapshot, mut meshes, mut sprites) = (scene.snapshot(), Vec::new(), Vec::new());
    let visit = |above: &Affine3, slot, placement: &Placement| {
        let to_world = placement
            .is_rendering_enabled
            .then(|| *above * placement.to_parent)?;
        let own = snapshot.own_extent(slot).bounds;
        let Some(bounds) = own.through(&to_world).filter(|bounds| !bounds.is_empty()) else {
            return Some(to_world);
        };
        if placement.class == Class::Sprite3D {
            let [width, height] =
                [to_world.matrix3.x_axis, to_world.matrix3.y_axis].map(Vec3::length);
            let half = Vec3::new(width, height, 0.0) / 2.0;
            sprites.push(Bounds::new(bounds.min - half, bounds.max + half));
        }
        meshes.extend(
            snapshot
                .handle(slot)
                .map(|mesh| Piece::whole(scene, mesh, to_world, bounds)),
        );
        Some(to_world)
    };
    snapshot.walk(world.slot(), Affine3::IDENTITY, &mut Vec::new(), visit);
    let submeshes: usize = meshes.iter().map(|piece| piece.submeshes.len()).sum();
    if meshes.len() <= FEW_MESHES && submeshes <= FEW_SUBMESHES {
        meshes = meshes
            .into_iter()
            .flat_map(|whole| whole.split(scene))
            .collect();
    }
    (meshes, sprites)
}

impl Piece {
    fn whole(scene: &Scene, mesh: Handle<Mesh>, to_world: Affine3, bounds: Bounds) -> Self {
        let submeshes = 0..scene[mesh].submeshes().len();
        Self {
            mesh,
            submeshes,
            to_world,
            bounds,
            points: Vec::new(),
            triangle_count: 0,
        }
        .counted(scene)
    }

    fn counted(mut self, scene: &Scene) -> Self {
        let buffers = self
            .drawn(scene)
            .filter_map(|submesh| scene.get(submesh.index_buffer));
        self.triangle_count = buffers.map(|buffer| buffer.primitive_count()).sum();
        self
    }

    fn drawn<'a>(&self, scene: &'a Scene) -> impl Iterator<Item = &'a Submesh> + use<'a> {
        scene[self.mesh].submeshes()[self.submeshes.clone()]
            .iter()
            .filter(|submesh| submesh.appearance.is_some())
    }

    fn positions(&self, scene: &Scene) -> Vec<Vec3> {
        let own = scene.deformed_positions(self.mesh).unwrap_or_default();
        own.into_iter()
            .map(|point| self.to_world.transform_point3(point))
            .collect()
    }

    fn split(self, scene: &Scene) -> Vec<Self> {
        let positions = self.positions(scene);
        if positions.is_empty() {
            return vec![self];
        }
        let mut last_user = vec![usize::MAX; positions.len()];
        let part = |number: usize| {
            let mut part = Self {
                submeshes: number..number + 1,
                points: Vec::new(),
                ..self
            };
            let indices = scene.get(part.drawn(scene).next()?.index_buffer)?.indices();
            let unseen = indices.map(|index| index as usize).filter(|&index| {
                last_user
                    .get_mut(index)
                    .is_some_and(|user| std::mem::replace(user, number) != number)
            });
            part.points = unseen.map(|index| positions[index]).collect();
            part.bounds = Bounds::around(part.points.iter().copied());
            (!part.bounds.is_empty()).then(|| part.counted(scene))
        };
        self.submeshes.clone().filter_map(part).collect()
    }

    pub fn for_each_face(&self, scene: &Scene, mut visit: impl FnMut(Face)) {
        let positions = self.positions(scene);
        for submesh in self.drawn(scene) {
            let mode = submesh
                .appearance
                .and_then(|it| scene.get(scene.get(it)?.polygon_mode()?));
            let (culling, winding) = mode
                .map_or((Culling::Back, Winding::CounterClockwise), |it| {
                    (it.culling(), it.winding())
                });
            let half = if (culling == Culling::Front) == (winding == Winding::Clockwise) {
                0.5
            } else {
                -0.5
            };
            let triangles = scene
                .get(submesh.index_buffer)
                .into_iter()
                .flat_map(|it| it.triangle_indices());
            for corners in triangles {
                if let [Some(&a), Some(&b), Some(&c)] =
                    corners.map(|index| positions.get(index as usize))
                {
                    visit(Face {
                        corner: a,
                        area: (b - a).cross(c - a) * half,
                        is_two_sided: culling == Culling::None,
                    });
                }
            }
        }
    }
}
