//! Identity as a fingerprint, because const evaluation cannot compare addresses.
//!
//! A fingerprint changes from build to build. It must never decide an order or be stored.

/// Equal for spaces or terms that are built alike.
pub type Id = u128;

/// Folds `value` into `seed`. Order matters.
pub const fn mix(seed: Id, value: Id) -> Id {
    let seed = (seed ^ 0x243f_6a88_85a3_08d3_1319_8a2e_0370_7344)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835);
    let both = (seed ^ (seed >> 61) ^ value).wrapping_mul(0xb7e1_5162_8aed_2a6a_bf71_5880_9cf4_f3c7);
    both ^ (both >> 67)
}

/// Folds `text` into `seed`.
pub const fn mix_text(mut seed: Id, text: &str) -> Id {
    let mut rest = text.as_bytes();
    while let Some((chunk, tail)) = rest.split_first_chunk() {
        seed = mix(seed, Id::from_le_bytes(*chunk));
        rest = tail;
    }
    let mut last = 1;
    while let [byte, tail @ ..] = rest {
        last = last << 8 | *byte as Id;
        rest = tail;
    }
    mix(seed, last)
}
