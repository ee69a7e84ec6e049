//! Which side of a triangle is its front. glTF turns triangles over in a mirror, and M3G does not.

use std::collections::{HashMap, HashSet};

use glam::{Mat4, Vec3};
use gltf_json::accessor::Type;
use gltf_json::animation::{Interpolation, Property};
use gltf_json::validation::Checked::Valid;

use super::{Import, Result};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Facing {
    Usual,
    Mirrored,
    /// An animation changes it, which nothing in M3G can follow, so both sides are drawn.
    Either,
}

impl Facing {
    pub fn of(matrix: Mat4) -> Self {
        if matrix.as_dmat4().determinant() < 0.0 {
            Self::Mirrored
        } else {
            Self::Usual
        }
    }

    /// Of something that faces as `inner` does, within something that faces as this does.
    pub fn then(self, inner: Self) -> Self {
        match (self, inner) {
            (Self::Either, _) | (_, Self::Either) => Self::Either,
            _ if self == inner => Self::Usual,
            _ => Self::Mirrored,
        }
    }

    fn or(self, other: Self) -> Self {
        if self == other { self } else { Self::Either }
    }
}

impl Import<'_> {
    /// The facing of each node whose scale is animated, over all animations.
    pub(super) fn animated_facings(&mut self) -> Result<HashMap<usize, Facing>> {
        let root = &self.document.root;
        let mut found = HashMap::<usize, (Facing, HashSet<usize>)>::new();
        // What came from M3G means what M3G does.
        let animations = root.animations.iter().filter(|_| !self.document.is_ours());
        for (number, animation) in animations.enumerate() {
            for channel in &animation.channels {
                let sampler = animation.samplers.get(channel.sampler.value());
                let Some(sampler) =
                    sampler.filter(|_| channel.target.path == Valid(Property::Scale))
                else {
                    continue;
                };
                // A fault is reported when the channel is read.
                let Ok(output) = self.floats(sampler.output.value(), &[Type::Vec3]) else {
                    continue;
                };
                self.spend(output.count(), 1)?;
                let tangents =
                    usize::from(sampler.interpolation == Valid(Interpolation::CubicSpline));
                let keys = output.values.chunks_exact(3).map(Vec3::from_slice);
                let keys = keys.skip(tangents).step_by(1 + 2 * tangents);
                let facings = keys
                    .filter(|scale| scale.cmpne(Vec3::ZERO).all())
                    .map(|scale| Facing::of(Mat4::from_scale(scale)));
                if let Some(facing) = facings.reduce(Facing::or) {
                    let node = channel.target.node.value();
                    let (known, users) = found.entry(node).or_insert((facing, HashSet::new()));
                    *known = known.or(facing);
                    users.insert(number);
                }
            }
        }
        let with_rest = |(node, (facing, users)): (usize, (Facing, HashSet<usize>))| {
            let rest = root.nodes.get(node)?.scale.map_or(Vec3::ONE, Vec3::from);
            let ever_rests = users.len() < root.animations.len() && rest.cmpne(Vec3::ZERO).all();
            let at_rest = ever_rests.then(|| Facing::of(Mat4::from_scale(rest)));
            Some((node, facing.or(at_rest.unwrap_or(facing))))
        };
        Ok(found.into_iter().filter_map(with_rest).collect())
    }
}
