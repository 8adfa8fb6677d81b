//! Writes plan notation.

use core::fmt::{self, Write};

use super::element::Tree;
use super::form::Form;
use super::label::Label;
use super::shape::Shape;
use super::unlabelled::{Readings, Spelled, readings};

/// A computon or a plan as text that parses back.
pub(crate) struct Notation<'p, 's> {
    pub tree: Tree<'p, 's>,
    /// What it is a member of. Without it, no label is left out.
    pub space: Option<&'s Shape<'s>>,
}

impl Notation<'_, '_> {
    fn write_elements(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, element) in self.tree.elements.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            let (label, shape) = (Quoted(element.operand.label), element.operand.shape);
            match self.tree.below(element) {
                None => write!(f, "{label}")?,
                Some(tree) => {
                    if !self.is_only_reading(shape, tree) {
                        write!(f, "{label} ")?;
                    }
                    Notation { tree, space: Some(shape) }.write_bracketed(f)?;
                }
            }
            if element.count > 1 {
                write!(f, " * {}", element.count)?;
            }
        }
        Ok(())
    }

    fn is_only_reading(&self, operand: &Shape<'_>, body: Tree<'_, '_>) -> bool {
        let Some(space) = self.space else { return false };
        space.operands.find(operand.id).is_some_and(|own| {
            space.operands.slots[own].is_unnamed
                && matches!(readings(space, Spelled::Built(body)), Readings::One(slot) if slot == own)
        })
    }

    fn write_bracketed(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, close) = self.tree.form.brackets();
        f.write_str(open)?;
        self.write_elements(f)?;
        f.write_str(close)
    }
}

impl fmt::Display for Notation<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.tree.form {
            Form::Primitive => self.write_elements(f),
            _ => self.write_bracketed(f),
        }
    }
}

/// A label as plan text spells it: in double quotes, unless it is read back the same without them.
pub(crate) struct Quoted<'l>(pub &'l Label<'l>);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Label { name, copy, .. } = *self.0;
        if is_plain(name) {
            return self.0.fmt(f);
        }
        f.write_char('"')?;
        for c in name.chars() {
            match c {
                '\'' => f.write_char(c)?,
                '\0' => f.write_str("\\u{0}")?,
                _ if !c.is_ascii() && is_in_word(c) => f.write_char(c)?,
                _ => write!(f, "{}", c.escape_debug())?,
            }
        }
        f.write_char('"')?;
        if copy > 1 { write!(f, "@{copy}") } else { Ok(()) }
    }
}

/// Whether it is words as in a Rust identifier, joined by `-` and `:`, or by a lone space.
fn is_plain(name: &str) -> bool {
    const JOINTS: [char; 3] = ['-', ':', '_'];
    let is_word = |word: &str| !word.is_empty() && word.chars().all(|c| is_in_word(c) || JOINTS.contains(&c));
    let is_loose = |(at, _)| name[..at].ends_with(JOINTS) || name[at + 1..].starts_with(JOINTS);
    #[cfg(feature = "std")]
    if !name.is_ascii() && !unicode_normalization::is_nfc(name) {
        return false;
    }
    name.starts_with(|c: char| is_in_word(c) && !c.is_ascii_digit())
        && name.split(' ').all(is_word)
        && !name.match_indices(' ').any(is_loose)
}

fn is_in_word(c: char) -> bool {
    #[cfg(feature = "std")]
    return unicode_ident::is_xid_continue(c);
    // Without an arena, every label is made of Rust identifiers.
    #[cfg(not(feature = "std"))]
    return c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii();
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

/// Gives a type with the methods `tree` and `notation` the equality, hash and text of that tree.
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
                core::fmt::Display::fmt(&self.notation(), f)
            }
        }

        impl$(<$action>)? core::fmt::Debug for $name<'_ $(, $action)?> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(&self.notation(), f)
            }
        }
    };
}

pub(super) use act_as_tree;
