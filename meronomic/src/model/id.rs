//! Identity as a fingerprint, because const evaluation cannot compare addresses.
//!
//! A fingerprint may change from release to release. It must never decide an order or be stored.

/// Equal for spaces or terms that are built alike.
///
/// Const code compares the fields, as in `a.0 == b.0`, since it cannot call `PartialEq` and pays for each call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub u128);

impl Id {
    /// The fingerprint of the empty set.
    pub const NOTHING: Self = Self(0);

    /// Adds a member to a set, or a rule to a formula. Order does not matter.
    ///
    /// It is a sum, not an XOR: among any 129 fingerprints, elimination finds a set whose XOR is 0.
    #[inline]
    pub const fn with(self, member: Self) -> Self {
        Self(self.0.wrapping_add(member.0))
    }
}

/// Folds `value` into `seed`. Order matters.
pub(crate) const fn mix(seed: u128, value: u128) -> Id {
    let seed = (seed ^ 0x243f_6a88_85a3_08d3_1319_8a2e_0370_7344)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835);
    let both = (seed ^ (seed >> 61) ^ value).wrapping_mul(0xb7e1_5162_8aed_2a6a_bf71_5880_9cf4_f3c7);
    Id(both ^ (both >> 67))
}

/// Folds `text` into `seed`.
pub(crate) const fn mix_text(mut seed: u128, text: &str) -> Id {
    let mut rest = text.as_bytes();
    while let Some((chunk, tail)) = rest.split_first_chunk() {
        seed = mix(seed, u128::from_le_bytes(*chunk)).0;
        rest = tail;
    }
    let mut last = 1;
    while let [byte, tail @ ..] = rest {
        last = last << 8 | *byte as u128;
        rest = tail;
    }
    mix(seed, last)
}
