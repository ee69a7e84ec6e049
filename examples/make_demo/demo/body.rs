//! Putting a skin and its skeleton together.

use std::ops::Range;

use m3g::glam::{Quat, Vec3};
use m3g::{BoneBinding, Group, Handle, Interpolation, Property, Result};

use super::gait::STRIDE_MS;
use super::noise::ramp;
use super::shape::Shape;
use super::studio::Studio;

/// The colour of the hoses and of what they join.
pub const JOINTS: u32 = 0x565a86;

/// A node of the skeleton, and where it is in the rest pose.
#[derive(Clone, Copy)]
pub struct Joint {
    pub node: Handle<Group>,
    pub at: Vec3,
}

/// The skin as it is put together, and the bones that each part follows.
#[derive(Default)]
pub struct Body {
    pub skin: Shape,
    pub bindings: Vec<BoneBinding>,
}

impl Body {
    fn append(&mut self, part: Shape) -> Range<usize> {
        let first = self.skin.vertices.len();
        self.skin = Shape::join([std::mem::take(&mut self.skin), part]);
        first..self.skin.vertices.len()
    }

    /// Adds a stiff part, modelled about its joint.
    pub fn attach(&mut self, joint: Joint, part: Shape) {
        let vertices = self.append(part.at(joint.at.x, joint.at.y, joint.at.z));
        self.bindings
            .push(BoneBinding::new(joint.node, 1, vertices));
    }

    /// Adds a hose that hangs from `upper` and bends smoothly at `lower`.
    pub fn attach_limb(&mut self, upper: Joint, lower: Joint, radius: f32) {
        const SIDES: u16 = 8;
        let length = 2.0 * (upper.at.y - lower.at.y);
        let outline: Vec<_> = (0..=10)
            .map(|ring| (radius, length * (ring as f32 / 10.0 - 1.0)))
            .collect();
        let hose = self.append(
            Shape::lathe(SIDES, &outline)
                .painted(JOINTS)
                .at(upper.at.x, upper.at.y, upper.at.z),
        );
        for first in hose.step_by(usize::from(SIDES) + 1) {
            let above = self.skin.vertices[first].position.y - lower.at.y;
            let share = (100.0 * ramp(-0.25 * length, 0.25 * length, above)).round() as i32;
            for (joint, weight) in [(upper, share), (lower, 100 - share)]
                .into_iter()
                .filter(|&(_, weight)| weight > 0)
            {
                self.bindings.push(BoneBinding::new(
                    joint.node,
                    weight,
                    first..first + usize::from(SIDES) + 1,
                ));
            }
        }
    }
}

pub fn joint(
    studio: &mut Studio<'_>,
    name: impl Into<String>,
    parent: Joint,
    at: Vec3,
) -> Result<Joint> {
    let node = studio.group(
        parent.node,
        name,
        Group::new().with_translation(at - parent.at),
    )?;
    Ok(Joint { node, at })
}

/// Turns a joint in time with the stride.
pub fn swing(studio: &mut Studio<'_>, joint: Joint, rotation: impl Fn(f32) -> Quat) -> Result<()> {
    studio.cycle(
        joint.node,
        Property::Orientation,
        Interpolation::Slerp,
        STRIDE_MS,
        20,
        |phase| rotation(phase).to_array(),
    )
}
