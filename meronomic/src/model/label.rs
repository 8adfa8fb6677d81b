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

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)?;
        if self.copy > 1 { write!(f, "@{}", self.copy) } else { Ok(()) }
    }
}
