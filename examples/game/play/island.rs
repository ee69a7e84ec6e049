//! The land and all that stands on it. The game learns its shape by casting rays.

use m3g::glam::{Quat, Vec2, Vec3, Vec3Swizzles};
use m3g::*;

use super::art::{self, ramp, random};
use super::outdoors::SUNLIGHT;
use super::props::{blossom, flowers, pedestal, pine, rock, trunk};

pub const STARS: usize = 15;
pub const START: Vec2 = Vec2::new(-3.0, 25.0);

// Scopes sort nodes for rays: the fox walks on and into what is solid, but under leaves.
const SOLID: u32 = 1 << 0;
const LEAVES: u32 = 1 << 1;

pub struct Island {
    land: Handle<Group>,
    tree_parts: Vec<Handle<Mesh>>,
    lit: Handle<Appearance>,
    /// The same, blended. Without blending an alpha factor does not show.
    faded: Handle<Appearance>,
}

/// The topmost solid surface at some place.
#[derive(Clone, Copy)]
pub struct Ground {
    pub point: Vec3,
    pub normal: Vec3,
}

/// The height of the bare land above the sea.
pub fn height(place: Vec2) -> f32 {
    let Vec2 { x, y } = place;
    let coast = 31.0 + 2.0 * (3.0 * place.to_angle()).sin() + 1.2 * (5.0 * place.to_angle()).cos();
    let inland = coast - place.length();
    let hills =
        1.7 + 1.3 * (0.19 * x + 1.0).sin() * (0.16 * y).cos() + 0.4 * (0.37 * x + 0.29 * y).sin();
    let peak = 4.5 * ramp(15.0, 0.0, place.distance(Vec2::new(4.0, -11.0)));
    0.7 * ramp(0.0, 4.0, inland) + (hills + peak) * ramp(2.0, 15.0, inland) + 0.45 * inland.min(0.0)
}

/// Where the stars are, seen from above.
pub fn star_places() -> impl Iterator<Item = Vec2> + Clone {
    (0..STARS).map(|n| art::sunflower(n, STARS) * 26.0)
}

impl Island {
    pub fn new(scene: &mut Scene, world: Handle<World>, lit: Handle<Appearance>) -> Result<Self> {
        let land = scene.spawn(world, Group::new())?;

        let mut model = |shape: MeshData, scope| {
            Ok::<_, Error>(
                shape
                    .with_flat_normals()
                    .to_mesh(scene, lit)?
                    .with_scope(scope),
            )
        };
        let (pedestal, rock, trunk) = (
            model(pedestal(), SOLID)?,
            model(rock(), SOLID)?,
            model(trunk(), SOLID)?,
        );
        let crowns = [
            model(pine(), LEAVES)?,
            model(pine(), LEAVES)?,
            model(blossom(0x7cc544), LEAVES)?,
            model(blossom(0xffa9c4), LEAVES)?,
        ];
        let flowers = [
            model(flowers(0xffffff), LEAVES)?,
            model(flowers(0xffd23f), LEAVES)?,
        ];

        // Clones of a mesh share its vertices, so a forest costs no more memory than a tree.
        let mut plant = |mesh: &Mesh, place: Vec2, size: f32| {
            let copy = mesh
                .clone()
                .with_translation(Vec3::new(place.x, height(place), place.y))
                .with_rotation(Quat::from_rotation_y(place.x * 7.0))
                .with_scale(Vec3::splat(size));
            scene.spawn(land, copy)
        };
        for place in star_places().step_by(3) {
            plant(&pedestal, place, 1.0)?;
        }
        let (mut trees, mut tree_parts) = (Vec::new(), Vec::new());
        const PLOTS: usize = 260;
        for n in 0..PLOTS {
            let place = art::sunflower(n, PLOTS) * 32.0
                + Vec2::new(random(n), random(n + PLOTS)) * 2.0
                - 1.0;
            let is_clear = star_places()
                .chain([START, START + Vec2::Y * 5.0])
                .all(|it| it.distance(place) > 4.0);
            let (is_grassy, size) = (height(place) > 1.0, 0.9 + 0.3 * random(n + 2 * PLOTS));
            if is_clear && is_grassy && n % 3 == 0 {
                trees.push(place);
                tree_parts.push(plant(&trunk, place, size)?);
                tree_parts.push(plant(&crowns[n / 3 % crowns.len()], place, size)?);
            } else if is_clear && n % 7 == 0 {
                plant(&rock, place, size)?;
            } else if is_grassy {
                plant(&flowers[n % flowers.len()], place, size)?;
            }
        }

        let terrain = terrain(&trees).to_mesh(scene, lit)?;
        scene.spawn(land, terrain.with_scope(SOLID))?;

        let faded = art::translucent(scene, Blending::Alpha, 4)?
            .with_material(scene[lit].material())
            .with_fog(scene[lit].fog());
        Ok(Self {
            land,
            tree_parts,
            lit,
            faded: scene.add(faded),
        })
    }

    /// What a stone dropped on `place` would land on. Beyond the land, that is the deep sea.
    pub fn ground(&self, scene: &Scene, place: Vec2) -> Result<Ground> {
        let ray = Ray::new(Vec3::new(place.x, 30.0, place.y), Vec3::NEG_Y);
        Ok(match scene.cast_ray(self.land, SOLID, ray)? {
            Some(hit) => Ground {
                point: hit.point(),
                normal: hit.face_normal(),
            },
            None => Ground {
                point: ray.at(60.0),
                normal: Vec3::Y,
            },
        })
    }

    /// Fades the trees around `eye`, so that they do not hide the fox.
    pub fn clear_view(&self, scene: &mut Scene, eye: Vec3) -> Result<()> {
        for &part in &self.tree_parts {
            let part = &mut scene[part];
            let alpha = ramp(2.0, 4.5, part.translation().xz().distance(eye.xz()));
            part.set_alpha_factor(alpha)?;
            part.set_appearance(0, if alpha < 1.0 { self.faded } else { self.lit })?;
        }
        Ok(())
    }
}

/// The land, in facets, with the shadows of `trees` painted on.
fn terrain(trees: &[Vec2]) -> MeshData {
    let mut terrain = shapes::height_field(84.0, 84.0, 56, |x, z| height(Vec2::new(x, z)));
    // Far down, the sea hides everything.
    let corners = terrain.positions.clone();
    terrain.triangles.retain(|triangle| {
        triangle
            .iter()
            .any(|&corner| corners[corner as usize].y > -3.0)
    });

    let mut terrain = terrain.with_flat_normals();
    for (n, facet) in terrain.positions.chunks(3).enumerate() {
        let middle = facet.iter().sum::<Vec3>() / 3.0;
        let patchy =
            0.5 + 0.3 * (middle.xz().dot(Vec2::new(0.3, 0.2))).sin() + 0.3 * (random(n) - 0.5);
        let grass = Color::from_rgb(0x5cb344).lerp(Color::from_rgb(0x9ed455), patchy);
        let color = Color::from_rgb(0xf2d996).lerp(grass, ramp(0.72, 0.85, middle.y));
        for corner in facet {
            let toward_sun = corner.xz() - 2.0 * SUNLIGHT.xz();
            let nearest = trees
                .iter()
                .map(|tree| tree.distance(toward_sun))
                .fold(f32::MAX, f32::min);
            terrain
                .colors
                .push(color.lerp(Color::from_rgb(0x14503c), 0.55 * ramp(2.2, 0.7, nearest)));
        }
    }
    terrain
}
