//! Choosing the colours of a GIF frame.
//!
//! A frame is laid over the one before, so a sky that comes out a shade different each time shows
//! the trail of whatever crossed it. The quantiser of the `gif` crate learns from samples and does
//! just that. This one splits the set of colours, weighted by their use, which leaves large flat
//! areas exact; and it lets a colour keep the shade that it already has on screen.

use m3g::glam::DVec3;
use rustc_hash::FxHashMap;

pub type Rgb = [u8; 3];

/// One index is left for transparency.
const MOST_COLORS: usize = 255;
/// The entries that may go to shades that are on screen already.
const MOST_KEPT: usize = 96;

#[derive(Debug)]
pub struct Palette {
    pub colors: Vec<Rgb>,
    indices: FxHashMap<Rgb, u8>,
}

/// The shade that each colour has in the part of the picture that stays, and on how many pixels.
#[derive(Debug, Default)]
pub struct Shades(FxHashMap<Rgb, (Rgb, usize)>);

/// Colours that will share an entry, each with the number of its pixels.
struct Cluster<'a> {
    members: &'a mut [(Rgb, u32)],
    mean: DVec3,
    /// The squared error of each channel, summed over the pixels.
    error: DVec3,
}

impl Shades {
    pub fn add(&mut self, color: Rgb, shade: Rgb, pixels: usize) {
        self.0.entry(color).or_insert((shade, 0)).1 += pixels;
    }

    /// The shades of these colours that cover the most, up to [`MOST_KEPT`] of them.
    fn commonest(&self, colors: &[(Rgb, u32)]) -> Vec<Rgb> {
        let mut areas = FxHashMap::<Rgb, usize>::default();
        for &(shade, pixels) in colors.iter().filter_map(|(color, _)| self.0.get(color)) {
            *areas.entry(shade).or_default() += pixels;
        }
        let mut areas = Vec::from_iter(areas.into_iter().map(|(shade, pixels)| (pixels, shade)));
        areas.sort_unstable();
        areas
            .into_iter()
            .rev()
            .take(MOST_KEPT)
            .map(|(_, shade)| shade)
            .collect()
    }
}

impl Palette {
    pub fn of(pixels: impl Iterator<Item = Rgb>, on_screen: &Shades) -> Self {
        let mut counts = FxHashMap::<Rgb, u32>::default();
        pixels.for_each(|color| *counts.entry(color).or_default() += 1);
        let mut members = Vec::from_iter(counts);
        // The order of a hash map must not reach the file.
        members.sort_unstable();

        let (mut colors, mut indices) = (on_screen.commonest(&members), FxHashMap::default());
        members.retain(|(color, _)| {
            let kept = on_screen
                .0
                .get(color)
                .and_then(|(shade, _)| colors.iter().position(|it| it == shade));
            indices.extend(kept.map(|index| (*color, index as u8)));
            kept.is_none()
        });

        let mut clusters =
            Vec::from_iter((!members.is_empty()).then(|| Cluster::new(&mut members)));
        while colors.len() + clusters.len() < MOST_COLORS {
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
        for cluster in clusters {
            indices.extend(
                cluster
                    .members
                    .iter()
                    .map(|&(color, _)| (color, colors.len() as u8)),
            );
            colors.push(cluster.mean.to_array().map(|part| part.round() as u8));
        }
        Self { colors, indices }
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
