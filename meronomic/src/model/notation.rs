//! Writes plan notation.

use core::fmt;

use super::element::Tree;
use super::form::Form;

impl Tree<'_, '_> {
    fn write_elements(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, element) in self.elements.iter().enumerate() {
            write!(f, "{}{}", if index == 0 { "" } else { ", " }, element.operand)?;
            if let Some(body) = self.below(element) {
                f.write_str(" ")?;
                body.write_bracketed(f)?;
            }
            if element.count > 1 {
                write!(f, " * {}", element.count)?;
            }
        }
        Ok(())
    }

    fn write_bracketed(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, close) = self.form.brackets();
        f.write_str(open)?;
        self.write_elements(f)?;
        f.write_str(close)
    }
}

impl fmt::Display for Tree<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.form {
            Form::Primitive => self.write_elements(f),
            _ => self.write_bracketed(f),
        }
    }
}

/// A user's text with its control characters escaped, so that it stays on one line and stays text.
#[cfg(feature = "std")]
pub(crate) struct Printable<'t>(pub &'t str);

#[cfg(feature = "std")]
impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| if c.is_control() { c.escape_default().fmt(f) } else { c.fmt(f) })
    }
}

/// Gives a type with a `tree` method the equality, hash and text of that tree.
macro_rules! act_as_tree {
    ($name:ident $(<$action:ident>)?) => {
        impl$(<$action>)? PartialEq for $name<'_ $(, $action)?> {
            fn eq(&self, other: &Self) -> bool {
                self.tree() == other.tree()
            }
        }

        impl$(<$action>)? Eq for $name<'_ $(, $action)?> {}

        impl$(<$action>)? core::hash::Hash for $name<'_ $(, $action)?> {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                self.tree().hash(state);
            }
        }

        impl$(<$action>)? core::fmt::Display for $name<'_ $(, $action)?> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(&self.tree(), f)
            }
        }

        impl$(<$action>)? core::fmt::Debug for $name<'_ $(, $action)?> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(&self.tree(), f)
            }
        }
    };
}

pub(super) use act_as_tree;
