//! Stretching an image to a size that M3G 1.1 allows a texture.

use super::{Color, Image2D, MAX_TEXTURE_SIZE, Result};

/// The size that a texture made of `image` has: the next powers of two, up to the greatest.
pub(crate) fn texture_size(image: &Image2D) -> (u32, u32) {
    let fit = |side: u32| side.min(MAX_TEXTURE_SIZE).next_power_of_two();
    (fit(image.width()), fit(image.height()))
}

/// Stretches `image` to its [`texture_size`], with bilinear filtering.
pub(crate) fn resample_to_power_of_two(image: &Image2D) -> Result<Image2D> {
    let (width, height) = texture_size(image);
    let (columns, rows) = (taps(image.width(), width), taps(image.height(), height));
    Image2D::from_fn(image.format(), width, height, |x, y| {
        let mut sum = [0; 4];
        for (row, row_weight) in rows[y as usize] {
            for (column, column_weight) in columns[x as usize] {
                let channels = image.pixel(column, row).unwrap_or_default().to_array();
                for (total, channel) in sum.iter_mut().zip(channels) {
                    *total += u32::from(channel) * row_weight * column_weight;
                }
            }
        }
        sum.map(|total| ((total + ONE * ONE / 2) / (ONE * ONE)) as u8)
            .into()
    })
}

/// Stretches to powers of two, then averages whole blocks down to a size of such.
pub(crate) fn resample_to(given: &Image2D, (width, height): (u32, u32)) -> Result<Image2D> {
    let is_even = texture_size(given) == (given.width(), given.height());
    let even = if is_even {
        given.clone()
    } else {
        resample_to_power_of_two(given)?
    };
    let (across, down) = (even.width() / width, even.height() / height);
    if (across, down) == (1, 1) {
        return Ok(even);
    }
    Image2D::from_fn(even.format(), width, height, |x, y| {
        let block = (0..across * down)
            .filter_map(|at| even.pixel(x * across + at % across, y * down + at / across));
        let sum: glam::DVec4 = block.map(|color| color.to_vec4().as_dvec4()).sum();
        Color::from_vec4((sum / f64::from(across * down)).as_vec4())
    })
}

/// A whole pixel, in the fixed point of [`taps`].
const ONE: u32 = 256;

/// For each of `to` pixels, the two of `from` pixels that it lies between, with their weights.
fn taps(from: u32, to: u32) -> Vec<[(u32, u32); 2]> {
    let (one, half) = (u64::from(ONE), u64::from(ONE / 2));
    let tap = |pixel: u32| {
        let centre = (u64::from(pixel) * one + half) * u64::from(from) / u64::from(to);
        let position = centre.saturating_sub(half);
        let (first, share) = ((position / one) as u32, (position % one) as u32);
        [(first, ONE - share), ((first + 1).min(from - 1), share)]
    };
    (0..to).map(tap).collect()
}
