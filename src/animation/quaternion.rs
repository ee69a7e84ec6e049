//! Quaternion arcs as M3G defines them: never negated to take the shorter way.

use glam::{DQuat, DVec3, DVec4, Quat, Vec4};

/// The great circle from one unit quaternion to another, as `from * cos a + across * sin a` for
/// `a` from 0 to `angle`. A sample then takes one sine and cosine, and no arc cosine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GreatArc {
    from: Vec4,
    across: Vec4,
    angle: f32,
}

impl GreatArc {
    /// The number of floats that an arc is stored in.
    pub const SIZE: usize = 9;

    pub fn new(from: Vec4, to: Vec4) -> Self {
        let (start, end) = (
            from.as_dvec4().normalize_or_zero(),
            to.as_dvec4().normalize_or_zero(),
        );
        let cosine = start.dot(end);
        let across = end - start * cosine;
        let (across, angle) = if cosine <= -1.0 + 1e-5 {
            // Every circle joins opposite quaternions; this one is as good as any.
            (
                DVec4::new(-start.y, start.x, -start.w, start.z),
                std::f64::consts::PI,
            )
        } else {
            (
                across.normalize_or_zero(),
                libm::atan2(across.length(), cosine),
            )
        };
        Self {
            from,
            across: across.as_vec4(),
            angle: angle as f32,
        }
    }

    #[inline]
    pub fn at(&self, fraction: f32) -> Vec4 {
        let (sine, cosine) = libm::sincosf(self.angle * fraction);
        self.from * cosine + self.across * sine
    }

    pub fn write(&self, floats: &mut Vec<f32>) {
        floats.extend(
            self.from
                .to_array()
                .into_iter()
                .chain(self.across.to_array())
                .chain([self.angle]),
        );
    }

    #[inline]
    pub fn read(floats: &[f32]) -> Self {
        Self {
            from: Vec4::from_slice(floats),
            across: Vec4::from_slice(&floats[4..]),
            angle: floats[8],
        }
    }
}

/// The control points that a SQUAD curve leaves `key` by and arrives at it by, given the factors
/// on its outgoing and incoming tangents.
pub(super) fn squad_controls(
    [before, key, after]: [&[f32]; 3],
    outgoing: f32,
    incoming: f32,
) -> (Vec4, Vec4) {
    let [before, key, after] = [before, key, after].map(|value| Quat::from_slice(value).as_dquat());
    let (behind, ahead) = (log(before.conjugate() * key), log(key.conjugate() * after));
    let tangent = (behind + ahead) / 2.0;
    let control = |offset: DVec3| Vec4::from((key * exp(offset / 2.0)).as_quat());
    (
        control(tangent * f64::from(outgoing) - ahead),
        control(behind - tangent * f64::from(incoming)),
    )
}

fn log(rotation: DQuat) -> DVec3 {
    rotation.xyz().normalize_or_zero() * libm::atan2(rotation.xyz().length(), rotation.w)
}

fn exp(vector: DVec3) -> DQuat {
    let (sine, cosine) = libm::sincos(vector.length());
    DQuat::from_vec4((vector.normalize_or_zero() * sine).extend(cosine))
}
