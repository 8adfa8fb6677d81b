//! The names that operands go by.

use core::fmt;

/// The name an operand is written under.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Label<'s> {
    pub name: &'s str,
    /// The macros' hash of `name`, so that const evaluation compares no strings.
    pub key: u64,
    /// From 2 up where different operands share a name, written `NAME@2`. Otherwise 1.
    pub copy: u16,
}

#[cfg(feature = "std")]
impl<'s> Label<'s> {
    /// The key is FNV-1a, as in the macros.
    pub(crate) fn new(name: &'s str) -> Self {
        let fold = |key: u64, byte| (key ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        Self { name, key: name.bytes().fold(0xcbf2_9ce4_8422_2325, fold), copy: 1 }
    }
}

impl Label<'_> {
    pub(crate) const fn is(&self, other: &Label<'_>) -> bool {
        self.copy == other.copy && self.name.len() == other.name.len() && is_same_text(self.name, other.name)
    }

    /// Whether they are the same but for ASCII letter case, and `-` or a space for `_`.
    pub(crate) const fn resembles(&self, other: &Label<'_>) -> bool {
        const fn folded(byte: u8) -> u8 {
            if let b' ' | b'-' = byte { b'_' } else { byte.to_ascii_uppercase() }
        }
        let (left, right, mut same) = (self.name.as_bytes(), other.name.as_bytes(), 0);
        while left.len() == right.len() && same < left.len() && folded(left[same]) == folded(right[same]) {
            same += 1;
        }
        self.copy == other.copy && same == left.len() && same == right.len()
    }
}

pub(crate) const fn is_same_text(left: &str, right: &str) -> bool {
    let (mut left, mut right) = (left.as_bytes(), right.as_bytes());
    while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right)
        && *first == *second
    {
        (left, right) = (left_rest, right_rest);
    }
    left.is_empty() && right.is_empty()
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)?;
        if self.copy > 1 { write!(f, "@{}", self.copy) } else { Ok(()) }
    }
}
