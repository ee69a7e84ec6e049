//! The frame rule: when two rasterisers have drawn the same picture.

use std::fmt;

/// A pixel is off when a channel differs by more than this.
const CHANNEL_SLACK: u8 = 8;
/// The most that the channels of the other pixels may differ on average.
const MEAN_SLACK: f64 = 1.5;

/// How far two pictures are apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Difference {
    /// The share of pixels in which a channel differs by more than 8.
    pub off_percent: f64,
    /// The mean difference of a colour in the other pixels, or of alpha if that is greater.
    pub mean: f64,
}

impl Difference {
    /// Compares two RGBA pictures.
    ///
    /// # Panics
    /// If their sizes differ.
    pub fn between(first: &[u8], second: &[u8]) -> Self {
        assert_eq!(first.len(), second.len());
        let (first, second) = (first.as_chunks::<4>().0, second.as_chunks::<4>().0);
        let (mut near, mut colors, mut alphas) = (0_u32, 0_u64, 0_u64);
        for (a, b) in first.iter().zip(second) {
            let apart = [0, 1, 2, 3].map(|channel| a[channel].abs_diff(b[channel]));
            if apart.iter().all(|&apart| apart <= CHANNEL_SLACK) {
                near += 1;
                colors += u64::from(apart[0] + apart[1] + apart[2]);
                alphas += u64::from(apart[3]);
            }
        }
        Self {
            off_percent: 100.0 * (1.0 - f64::from(near) / first.len() as f64),
            mean: (colors as f64 / 3.0).max(alphas as f64) / f64::from(near.max(1)),
        }
    }

    /// Whether at most `off_percent` of the pixels are off, and the rest differ by 1.5 on average.
    pub fn passes(self, off_percent: f64) -> bool {
        self.off_percent <= off_percent && self.mean <= MEAN_SLACK
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:.2}% of pixels off, mean difference {:.2}",
            self.off_percent, self.mean
        )
    }
}
