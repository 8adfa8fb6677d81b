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

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)?;
        if self.copy > 1 { write!(f, "@{}", self.copy) } else { Ok(()) }
    }
}
