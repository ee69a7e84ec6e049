//! Carries a damaged file past its checksums and through everything that uses a loaded scene.
//!
//! The seeded mutation test and the fuzz targets share this.

const IDENTIFIER_LENGTH: usize = 12;

/// Recomputes the checksum of every section that the lengths lead to.
pub fn repair_checksums(file: &mut [u8]) {
    let mut rest = file.get_mut(IDENTIFIER_LENGTH..).unwrap_or_default();
    while let Some(&[_, a, b, c, d]) = rest.first_chunk() {
        let length = u32::from_le_bytes([a, b, c, d]) as usize;
        let section = rest.split_off_mut(..length);
        let Some((summed, checksum)) = section.and_then(|section| section.split_last_chunk_mut())
        else {
            return;
        };
        *checksum = simd_adler32::adler32(&&*summed).to_le_bytes();
    }
}
