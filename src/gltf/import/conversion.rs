//! From the keys of a pointer channel to those of an M3G track.

use glam::Quat;

use super::channel::{Channel, KEY_SIZE};
use super::{Import, Result, invalid};
use crate::gltf::color;
use crate::gltf::resample::{self, Segment};

#[derive(Clone, Copy)]
pub(super) enum Conversion {
    /// Each number times this.
    Times(f32),
    /// Up to three linear numbers times this, in sRGB.
    Srgb(f32),
    /// The fourth number times this.
    Alpha(f32),
    Switch,
    /// Two numbers, and this as the third.
    Padded(f32),
    /// The angle of a texture, as a quaternion.
    Turn,
    /// The inner angle of a cone with this outer one, as a spot exponent.
    Exponent(f32),
}

impl Conversion {
    pub fn apply(self, value: &[f32]) -> Vec<f32> {
        match self {
            Self::Times(factor) => value.iter().map(|it| it * factor).collect(),
            Self::Srgb(gain) => {
                let encode = |it: &f32| color::encode((it * gain).clamp(0.0, 1.0));
                value.iter().take(3).map(encode).collect()
            }
            Self::Alpha(factor) => vec![value[3] * factor],
            Self::Switch => vec![(value[0] != 0.0).into()],
            Self::Padded(third) => vec![value[0], value[1], third],
            // glTF turns the other way.
            Self::Turn => Quat::from_rotation_z(-value[0]).to_array().into(),
            Self::Exponent(outer) => vec![super::light::exponent(value[0], outer)],
        }
    }

    /// The way between its keys, if a straight line does not stay one.
    fn curve(self) -> Option<Segment> {
        match self {
            Self::Srgb(_) | Self::Exponent(_) => Some(Segment::Line),
            Self::Turn => Some(Segment::Arc),
            _ => None,
        }
    }
}

impl Channel {
    /// Of steps or straight lines.
    pub fn value_at(&self, time: i32) -> Vec<f32> {
        let following = self.keys.partition_point(|key| key.0 <= time);
        let (start, from) = &self.keys[following.saturating_sub(1)];
        match self.keys.get(following) {
            Some((end, to)) if following > 0 && self.segment != Segment::Step => {
                let share = (time - start) as f32 / (end - start) as f32;
                let between = |(from, to): (&f32, &f32)| from + (to - from) * share;
                from.iter().zip(to).map(between).collect()
            }
            _ => from.clone(),
        }
    }
}

impl Import<'_> {
    pub(super) fn convert(&mut self, given: &Channel, conversion: Conversion) -> Result<Channel> {
        let curve = conversion
            .curve()
            .filter(|_| given.segment != Segment::Step);
        let mut channel = if let Some(segment) = curve {
            self.follow([given], segment, 4, &mut |time| {
                conversion.apply(&given.value_at(time))
            })?
        } else {
            self.spend(given.keys.len(), KEY_SIZE + size_of::<[f32; 4]>())?;
            let keys = given.keys.iter();
            Channel {
                keys: keys
                    .map(|(time, value)| (*time, conversion.apply(value)))
                    .collect(),
                ..*given
            }
        };
        if channel
            .keys
            .iter()
            .flat_map(|key| &key.1)
            .any(|it| !it.is_finite())
        {
            return Err(invalid("its curve passes the range of a float"));
        }
        match conversion {
            Conversion::Switch => channel.segment = Segment::Step,
            Conversion::Turn => resample::take_short_way(&mut channel.keys, Quat::IDENTITY),
            _ => {}
        }
        Ok(Channel {
            period: given.period,
            ..channel
        })
    }

    /// Keys of `width` numbers along a `curve` that is made of the `given` channels.
    pub(super) fn follow<'c>(
        &mut self,
        given: impl IntoIterator<Item = &'c Channel>,
        segment: Segment,
        width: usize,
        curve: &mut dyn FnMut(i32) -> Vec<f32>,
    ) -> Result<Channel> {
        let mut corners =
            Vec::from_iter(given.into_iter().flat_map(|it| &it.keys).map(|key| key.0));
        corners.sort_unstable();
        corners.dedup();
        let key_size = KEY_SIZE + width * size_of::<f32>();
        let most = (self.files.budget.bytes_left() / key_size as u64) as usize;
        let keys = resample::resample(&corners, segment, most, curve);
        let keys = keys.ok_or_else(|| self.files.budget.bytes_exhausted())?;
        self.spend(keys.len(), key_size)?;
        Ok(Channel {
            keys,
            segment,
            period: None,
            is_additive: false,
        })
    }
}
