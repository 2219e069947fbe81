//! Draws that need no stream, so that they are the same whenever and on whatever thread they are made.

/// A number from 0 up to 1 that is always the same for these bits and this key.
#[inline]
pub(crate) fn scrambled(bits: u64, key: u64) -> f64 {
    let mixed =
        (bits ^ key.wrapping_mul(0x9e37_79b9_7f4a_7c15)).wrapping_mul(0xd6e8_feb8_6659_fd93);
    ((mixed ^ (mixed >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 11) as f64
        / (1_u64 << 53) as f64
}
