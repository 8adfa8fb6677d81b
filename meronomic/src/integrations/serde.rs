//! Plans in configuration files.

use core::fmt;
use std::string::{String, ToString};
use std::vec::Vec;

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, Serialize, Serializer};

use crate::model::plan::Plan;
use crate::model::space::Space;
use crate::text::{PlanError, check_text_size};

/// Writes the plan's text, with every body. Read it back as a [`PlanText`].
///
/// Fails if the text is over 16 MiB, since it could not be read back.
impl<A> Serialize for Plan<'_, A> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = self.to_string();
        check_text_size(text.len()).map_err(ser::Error::custom)?;
        serializer.serialize_str(&text)
    }
}

/// A plan as a configuration file holds it, not yet checked against a space.
///
/// It is one string of plan text, or a list of strings with one element of a sequence in each. It is
/// written back as it was read, comments and all. Telling a string from a list needs a format that
/// describes itself, such as TOML, JSON or YAML; in any other, read a `String` and [parse](Space::parse) it.
///
/// ```
/// use meronomic::{Parallel, PlanText, Sequential, primitives, reduce, space};
///
/// primitives! { FETCH, LINT, TEST; }
/// const CHECKS: Parallel = space!(par(LINT, TEST));
/// const CI: Sequential = reduce!(seq(FETCH, CHECKS), p(1) == FETCH);
///
/// #[derive(serde::Deserialize)]
/// struct Config {
///     quick: PlanText,
///     nightly: PlanText,
/// }
///
/// let config: Config = toml::from_str(
///     r#"
///     quick = "[fetch, checks {lint}]"
///     nightly = ["fetch", "checks {lint, test * 8}"]
///     "#,
/// )?;
/// assert_eq!(config.quick.check(&CI)?.steps().count(), 2);
/// assert_eq!(config.nightly.check(&CI)?.to_string(), "[FETCH, CHECKS {LINT, TEST * 8}]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PlanText(Layout);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Layout {
    Whole(String),
    List(Vec<String>),
}

impl PlanText {
    /// The plan of `space` that this text spells, at the cost of [`Space::parse`].
    ///
    /// # Errors
    ///
    /// As `parse`. Each item of a list is read alone and must be exactly one element;
    /// [`PlanError::item`] says which one is at fault.
    pub fn check<'s, K, A>(&self, space: &Space<'s, K, A>) -> Result<Plan<'s, A>, PlanError<'s>> {
        match &self.0 {
            Layout::Whole(text) => space.parse(text),
            Layout::List(items) => space.parse_list(items),
        }
    }
}

impl From<String> for PlanText {
    fn from(text: String) -> Self {
        Self(Layout::Whole(text))
    }
}

impl From<&str> for PlanText {
    fn from(text: &str) -> Self {
        String::from(text).into()
    }
}

impl<'s, A> From<&Plan<'s, A>> for PlanText {
    fn from(plan: &Plan<'s, A>) -> Self {
        plan.to_string().into()
    }
}

impl Serialize for PlanText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Layout::Whole(text) => serializer.serialize_str(text),
            Layout::List(items) => serializer.collect_seq(items),
        }
    }
}

impl<'de> Deserialize<'de> for PlanText {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(StringOrList)
    }
}

const EXPECTED: &str = "a plan, as one string or as a list of strings";
/// YAML takes the brackets of a plan without quotes for its own lists and maps.
const QUOTE_IT: &str = "put the plan in quotes, as in '[FETCH, CHECKS {LINT, TEST * 4}]'";

struct StringOrList;

impl<'de> Visitor<'de> for StringOrList {
    type Value = PlanText;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(EXPECTED)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<PlanText, E> {
        Ok(text.into())
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut list: S) -> Result<PlanText, S::Error> {
        let items = core::iter::from_fn(|| list.next_element().transpose());
        match items.collect::<Result<_, _>>() {
            Ok(items) => Ok(PlanText(Layout::List(items))),
            Err(error) if is_of_unquoted_plan(&error.to_string()) => {
                Err(de::Error::custom(format_args!("{QUOTE_IT}: {error}")))
            }
            Err(error) => Err(error),
        }
    }

    fn visit_map<M: MapAccess<'de>>(self, _: M) -> Result<PlanText, M::Error> {
        Err(de::Error::custom(format_args!("{QUOTE_IT}: invalid type: map, expected {EXPECTED}")))
    }
}

/// Whether the format stumbled on a plan's inner brackets. Other errors, such as those of I/O, keep their type.
fn is_of_unquoted_plan(error: &str) -> bool {
    ["flow sequence", "flow mapping", "expected a string", "expected string", "alias", "anchor"]
        .iter()
        .any(|words| error.contains(words))
}
