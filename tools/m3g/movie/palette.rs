//! Choosing the colours of a GIF frame.
//!
//! A frame is laid over the one before, so a flat area that comes out a shade different each time
//! shows trails. The quantiser that comes with the `gif` crate learns from samples and does just
//! that. Splitting the set of colours, weighted by their use, leaves large flat areas exact.

use m3g::glam::DVec3;
use rustc_hash::FxHashMap;

pub type Rgb = [u8; 3];

/// One index is left for transparency.
const MOST_COLORS: usize = 255;

#[derive(Debug)]
pub struct Palette {
    pub colors: Vec<Rgb>,
    indices: FxHashMap<Rgb, u8>,
}

/// Colours that will share an entry, each with the number of its pixels.
struct Cluster<'a> {
    members: &'a mut [(Rgb, u32)],
    mean: DVec3,
    /// The squared error of each channel, summed over the pixels.
    error: DVec3,
}

impl Palette {
    pub fn of(pixels: impl Iterator<Item = Rgb>) -> Self {
        let mut counts = FxHashMap::<Rgb, u32>::default();
        pixels.for_each(|color| *counts.entry(color).or_default() += 1);
        let mut members = Vec::from_iter(counts);
        // The order of a hash map must not reach the file.
        members.sort_unstable();

        let mut clusters =
            Vec::from_iter((!members.is_empty()).then(|| Cluster::new(&mut members)));
        while clusters.len() < MOST_COLORS {
            let divisible = clusters
                .iter()
                .enumerate()
                .filter(|(_, cluster)| cluster.members.len() > 1);
            let errors = divisible.map(|(at, cluster)| (at, cluster.error.element_sum()));
            let Some((worst, _)) = errors.max_by(|a, b| a.1.total_cmp(&b.1)) else {
                break;
            };
            let halves = clusters.swap_remove(worst).split();
            clusters.extend(halves);
        }
        let entries = clusters.iter().zip(0..=u8::MAX);
        Self {
            colors: clusters
                .iter()
                .map(|cluster| cluster.mean.to_array().map(|part| part.round() as u8))
                .collect(),
            indices: entries
                .flat_map(|(cluster, index)| {
                    cluster
                        .members
                        .iter()
                        .map(move |&(color, _)| (color, index))
                })
                .collect(),
        }
    }

    /// The entry for one of the colours that the palette was made of.
    pub fn index(&self, color: Rgb) -> u8 {
        self.indices[&color]
    }
}

impl<'a> Cluster<'a> {
    fn new(members: &'a mut [(Rgb, u32)]) -> Self {
        let (mut pixels, mut sum, mut squares) = (0.0, DVec3::ZERO, DVec3::ZERO);
        for &(color, count) in &*members {
            let (color, count) = (DVec3::from_array(color.map(f64::from)), f64::from(count));
            pixels += count;
            sum += color * count;
            squares += color * color * count;
        }
        Self {
            members,
            mean: sum / pixels,
            error: squares - sum * sum / pixels,
        }
    }

    /// Cuts at the mean of the channel that varies most.
    fn split(self) -> [Self; 2] {
        let channel = self.error.max_position();
        self.members.sort_by_key(|(color, _)| color[channel]);
        let cut = self
            .members
            .partition_point(|(color, _)| f64::from(color[channel]) < self.mean[channel]);
        let (low, high) = self
            .members
            .split_at_mut(cut.clamp(1, self.members.len() - 1));
        [Self::new(low), Self::new(high)]
    }
}
