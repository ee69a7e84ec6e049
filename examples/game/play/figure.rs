//! The fox's skin and bones. It stands on y = 0 and faces -Z.

use m3g::glam::{Mat4, Vec3, Vec3Swizzles};
use m3g::*;

use super::art::{join, part, ramp};

const FUR: Color = Color::from_rgb(0xff7f2a);
const CREAM: Color = Color::from_rgb(0xfff6e6);
const DARK: Color = Color::from_rgb(0x4a2c2a);
const COAT: Color = Color::from_rgb(0x2f6fd6);
const SATCHEL: Color = Color::from_rgb(0xffd23f);

pub const HIP_HEIGHT: f32 = 0.68;

/// The bones that animation turns.
pub struct Figure {
    pub mesh: Handle<SkinnedMesh>,
    pub hips: Handle<Group>,
    pub chest: Handle<Group>,
    pub head: Handle<Group>,
    pub tail: Limb,
    /// Left, then right.
    pub legs: [Limb; 2],
    pub arms: [Limb; 2],
}

#[derive(Clone, Copy)]
pub struct Limb {
    pub upper: Handle<Group>,
    pub lower: Handle<Group>,
}

/// The skin as it is put together, and the bones that its vertices follow.
struct Builder<'a> {
    scene: &'a mut Scene,
    skin: MeshData,
    bindings: Vec<BoneBinding>,
}

impl Figure {
    pub fn new(scene: &mut Scene, lit: Handle<Appearance>) -> Result<Self> {
        // Bones are ordinary groups. The pose in which they are bound is the rest pose.
        let skeleton = scene.add(Group::new());
        let hips = joint(scene, skeleton, [0.0, HIP_HEIGHT, 0.0])?;
        let chest = joint(scene, hips, [0.0, 0.05, 0.0])?;
        let head = joint(scene, chest, [0.0, 0.5, 0.0])?;

        let mut body = Builder {
            scene,
            skin: MeshData::default(),
            bindings: Vec::new(),
        };
        body.attach(chest, torso())?;
        body.attach(head, face())?;
        let tail = body.tail(hips)?;
        let legs = [body.leg(hips, -1.0)?, body.leg(hips, 1.0)?];
        let arms = [body.arm(chest, -1.0)?, body.arm(chest, 1.0)?];

        let Builder { skin, bindings, .. } = body;
        let mesh = skin.to_mesh(scene, lit)?;
        let mesh = scene.add_skinned_mesh(mesh, skeleton)?;
        scene.add_bones(mesh, &bindings)?;
        Ok(Self {
            mesh,
            hips,
            chest,
            head,
            tail,
            legs,
            arms,
        })
    }
}

impl Builder<'_> {
    /// Adds a stiff part, which is modelled in the space of its bone.
    fn attach(&mut self, bone: Handle<Group>, part: MeshData) -> Result<()> {
        let rest = self.scene.world_transform(bone)?;
        let vertices = self.skin.append(&part.transformed(rest));
        self.bindings.push(BoneBinding::new(bone, 1, vertices));
        Ok(())
    }

    /// Adds a part that hangs from `upper`, and bends smoothly at a new joint `reach` below it.
    fn limb(&mut self, upper: Handle<Group>, reach: f32, part: MeshData) -> Result<Limb> {
        let lower = joint(self.scene, upper, [0.0, -reach, 0.0])?;
        let rest = self.scene.world_transform(upper)?;
        let vertices = self.skin.append(&part.clone().transformed(rest));
        for (vertex, position) in vertices.zip(part.positions) {
            let share = (100.0 * ramp(0.5 * reach, 1.5 * reach, -position.y)) as i32;
            for (bone, weight) in [(upper, 100 - share), (lower, share)] {
                if weight > 0 {
                    self.bindings
                        .push(BoneBinding::new(bone, weight, vertex..vertex + 1));
                }
            }
        }
        Ok(Limb { upper, lower })
    }

    fn leg(&mut self, hips: Handle<Group>, side: f32) -> Result<Limb> {
        let hip = joint(self.scene, hips, [0.12 * side, 0.0, 0.0])?;
        let leg = self.limb(hip, 0.32, sausage(0.095, 0.66, FUR, DARK))?;
        self.attach(
            leg.lower,
            ball([0.095, 0.07, 0.16], [0.0, -0.29, -0.06], DARK),
        )?;
        Ok(leg)
    }

    fn arm(&mut self, chest: Handle<Group>, side: f32) -> Result<Limb> {
        let shoulder = joint(self.scene, chest, [0.25 * side, 0.38, 0.0])?;
        let arm = self.limb(shoulder, 0.22, sausage(0.075, 0.44, COAT, FUR))?;
        self.attach(arm.lower, ball([0.08; 3], [0.0, -0.22, 0.0], DARK))?;
        Ok(arm)
    }

    fn tail(&mut self, hips: Handle<Group>) -> Result<Limb> {
        let root = joint(self.scene, hips, [0.0, 0.05, 0.12])?;
        let brush = ball([0.17, 0.46, 0.17], [0.0, -0.42, 0.0], FUR);
        self.limb(root, 0.38, dipped(brush, -0.62, CREAM))
    }
}

fn joint(scene: &mut Scene, parent: Handle<Group>, offset: [f32; 3]) -> Result<Handle<Group>> {
    scene.spawn(parent, Group::new().with_translation(offset.into()))
}

fn torso() -> MeshData {
    join([
        ball([0.25, 0.35, 0.21], [0.0, 0.18, 0.0], COAT),
        ball([0.18, 0.19, 0.12], [0.0, 0.26, 0.21], SATCHEL),
        part(
            shapes::torus(0.14, 0.06, 14),
            Vec3::ONE,
            [0.0, 0.48, 0.0],
            Color::from_rgb(0xe8394a),
        ),
    ])
}

fn face() -> MeshData {
    let side = |x: f32| {
        let ear = part(
            shapes::cone(0.13, 0.34, 10),
            [1.0, 1.0, 0.6],
            [0.0, 0.41, 0.02],
            FUR,
        );
        let tip = part(
            shapes::cone(0.06, 0.15, 10),
            [1.0, 1.0, 0.65],
            [0.0, 0.52, 0.02],
            DARK,
        );
        let tilt = Mat4::from_translation(Vec3::Y * 0.17) * Mat4::from_rotation_z(-0.42 * x);
        join([
            join([ear, tip]).transformed(tilt),
            ball([0.16, 0.12, 0.15], [0.17 * x, 0.13, -0.1], CREAM),
            ball([0.035, 0.055, 0.03], [0.12 * x, 0.28, -0.235], DARK),
        ])
    };
    join([
        ball([0.31, 0.26, 0.27], [0.0, 0.22, 0.0], FUR),
        ball([0.11, 0.085, 0.2], [0.0, 0.14, -0.24], CREAM),
        ball([0.045; 3], [0.0, 0.17, -0.43], DARK),
        side(-1.0),
        side(1.0),
    ])
}

fn ball(radii: [f32; 3], place: [f32; 3], color: Color) -> MeshData {
    part(shapes::sphere(1.0, 16), radii, place, color)
}

/// A tube with round ends that hangs from the origin, with enough rings to bend.
fn sausage(radius: f32, length: f32, top: Color, bottom: Color) -> MeshData {
    let mut tube = shapes::sphere(1.0, 16);
    for point in &mut tube.positions {
        let widen = point.xz().length().max(0.01).powf(-0.7);
        *point *= Vec3::new(widen, 1.0, widen);
    }
    let tube = part(
        tube,
        [radius, 0.55 * length, radius],
        [0.0, -0.45 * length, 0.0],
        top,
    );
    dipped(tube, -0.55 * length, bottom)
}

/// `shape` with another colour below `level`.
fn dipped(mut shape: MeshData, level: f32, color: Color) -> MeshData {
    for (own, position) in shape.colors.iter_mut().zip(&shape.positions) {
        if position.y < level {
            *own = color;
        }
    }
    shape
}
