//! What monitors and audits are told of: an operand, or its label.

use std::boxed::Box;
use std::string::{String, ToString};

use super::alphabet::Alphabet;
use super::states::Map;
use crate::model::operand::Operand;

/// One element of a trace, for [`Monitor::push`](crate::borrowed::Monitor::push) and
/// [`Audit::see`](crate::borrowed::Audit::see).
///
/// It is a label, as a `&str` or a `String`, or anything that converts to an
/// [`Operand`](crate::borrowed::Operand): a primitive, another space, a [`Step`](crate::borrowed::Step), or a
/// type of your own with a `From` impl. A label must match exactly, also in case.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an element of a trace",
    label = "pass a primitive, a `Step`, an `Operand` or a label such as `\"FETCH\"`"
)]
pub trait TraceElement<'s> {
    #[doc(hidden)]
    fn __tell<R>(self, listener: impl FnOnce(Told<'_, 's>) -> R) -> R;
}

/// Other crates cannot name it, which seals [`TraceElement`].
#[allow(unreachable_pub, reason = "a public trait's hidden method takes it")]
#[derive(Clone, Copy)]
pub enum Told<'l, 's> {
    Operand(Operand<'s>),
    Label(&'l str),
}

impl<'s, T: Into<Operand<'s>>> TraceElement<'s> for T {
    #[inline(always)]
    fn __tell<R>(self, listener: impl FnOnce(Told<'_, 's>) -> R) -> R {
        listener(Told::Operand(self.into()))
    }
}

macro_rules! labels {
    ($($text:ty),*) => {$(
        impl<'s> TraceElement<'s> for $text {
            #[inline(always)]
            fn __tell<R>(self, listener: impl FnOnce(Told<'_, 's>) -> R) -> R {
                listener(Told::Label(self.as_ref()))
            }
        }
    )*};
}

labels!(&str, &&str, String, &String);

/// Finds an operand by its label, which is `NAME@2` for the second of a clash.
pub(super) struct Labels(Map<Box<str>, u16>);

impl Labels {
    pub(super) fn new(alphabet: &Alphabet<'_>) -> Self {
        let mut labels = Map::default();
        for (operand, number) in alphabet.operands.iter().zip(0..) {
            // A name that is itself `A@2` wins over the second `A`.
            match operand.label.copy {
                1 => _ = labels.insert(operand.name().into(), number),
                copy => {
                    _ = labels.entry([operand.name(), &copy.to_string()].join("@").into()).or_insert(number)
                }
            }
        }
        Self(labels)
    }

    /// The first operand whose label differs from `label` only in case.
    pub(super) fn find_like(&self, label: &str) -> Option<usize> {
        let lower = label.to_lowercase();
        self.0.iter().filter(|(known, _)| known.to_lowercase() == lower).map(|(_, it)| usize::from(*it)).min()
    }

    #[inline]
    pub(super) fn find(&self, label: &str) -> Option<usize> {
        self.0.get(label).map(|number| usize::from(*number))
    }
}
