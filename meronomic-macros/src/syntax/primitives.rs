//! The entries of `primitives!`.

use super::error::{Error, Result};
use super::rust::{attributes, expression_len, type_len, visibility_len};
use super::tokens::{Range, Token, unwrap_fragment};

const FORMS: &str = "an entry is `NAME, NAME;` or `NAME: Type = value;`";
/// Words that look like names, but that the compiler would not explain well in the place of one.
const NO_NAMES: [&str; 11] =
    ["_", "pub", "const", "static", "let", "fn", "self", "Self", "super", "crate", "$crate"];

/// What stands before one `;`.
pub(crate) struct Entry<'t> {
    /// Attributes and visibility.
    pub head: &'t [Token],
    /// Whatever looks like a name. Declaring these despite an error spares the user another at each use.
    pub names: Vec<&'t Token>,
    pub action: Result<Option<Action<'t>>>,
}

pub(crate) struct Action<'t> {
    pub ty: &'t [Token],
    pub value: &'t [Token],
}

pub(crate) fn parse(tokens: &[Token]) -> Vec<Entry<'_>> {
    let entries = tokens.split(|token| token.is_punct(';')).filter(|entry| !entry.is_empty());
    entries.map(parse_entry).collect()
}

fn parse_entry(entry: &[Token]) -> Entry<'_> {
    let Parts { head, listed, action, parsed, rest } = Parts::of(entry);
    let later = later_names(rest);
    let action = check_names(entry, listed).and_then(|()| match (listed, later.first(), rest) {
        _ if action.is_empty() => Ok(None),
        ([_, .., last], ..) => Err(Error::new(
            Range::of_one(last),
            "a value belongs to one name; end the entry before this name with `;`",
        )),
        (_, Some(next), _) => Err(Error::new(
            Range::of_one(next),
            "the entry before this name has no end; end each entry that has a value with `;`",
        )),
        (.., []) if parsed.is_some() => Ok(parsed),
        (.., [comma]) if comma.is_punct(',') && parsed.is_some() => {
            Err(Error::on(rest, "end an entry that has a value with `;`, not `,`"))
        }
        _ if parsed.is_some() => Err(Error::on(rest, "the value ends before this; end the entry with `;`")),
        _ => Err(Error::on(action, "an action needs a type and a value, as in `NAME: Type = value;`")),
    });
    Entry { head, names: listed.iter().filter_map(name_of).chain(later).collect(), action }
}

/// An entry, as far as it reads as one.
struct Parts<'t> {
    head: &'t [Token],
    listed: &'t [Token],
    /// All from the `:` on.
    action: &'t [Token],
    parsed: Option<Action<'t>>,
    /// What follows the value, or the type if there is no value.
    rest: &'t [Token],
}

impl<'t> Parts<'t> {
    fn of(entry: &'t [Token]) -> Self {
        let (attributes, after) = attributes(entry);
        let (head, after) = entry.split_at(attributes.len() + visibility_len(after));
        let names_end = after.iter().position(|token| token.is_punct(':') || token.is_punct('='));
        let (listed, action) = after.split_at(names_end.unwrap_or(after.len()));
        let (ty, after) = Self::after(':', action, type_len).unwrap_or((&[], action));
        let (value, rest) = Self::after('=', after, expression_len).unwrap_or((&[], &[]));
        let rest =
            if after.first().is_some_and(|next| next.is_punct('=')) || ty.is_empty() { rest } else { after };
        let parsed = (!ty.is_empty() && !value.is_empty()).then_some(Action { ty, value });
        Self { head, listed, action, parsed, rest }
    }

    /// What `len` measures after `sign`, and the tokens after that.
    fn after(
        sign: char,
        tokens: &'t [Token],
        len: fn(&[Token]) -> Option<usize>,
    ) -> Option<(&'t [Token], &'t [Token])> {
        let (_, after) = tokens.split_first().filter(|(first, _)| first.is_punct(sign))?;
        Some(after.split_at(len(after)?))
    }
}

fn name_of(token: &Token) -> Option<&Token> {
    let [name] = unwrap_fragment(std::slice::from_ref(token)) else { return None };
    name.word().filter(|word| !NO_NAMES.contains(word)).map(|_| name)
}

/// Refuses all but `NAME, NAME, …`.
fn check_names(entry: &[Token], listed: &[Token]) -> Result<()> {
    if listed.is_empty() {
        return Err(Error::on(entry, format!("this entry has no name; {FORMS}")));
    }
    for (index, token) in listed.iter().enumerate() {
        let message = match index % 2 {
            0 if name_of(token).is_some() => continue,
            1 if token.is_punct(',') => continue,
            _ if token.is_punct('#') || token.is_word("pub") => {
                "attributes and `pub` start an entry; end the one before with `;`".into()
            }
            0 if matches!(token.word(), Some("const" | "static" | "let")) => {
                format!("remove this keyword; {FORMS}")
            }
            0 => format!("expected a name here; {FORMS}"),
            _ => format!("expected `,` or `;` before this; {FORMS}"),
        };
        return Err(Error::new(Range::of_one(token), message));
    }
    Ok(())
}

/// The names of the entries that an action runs into when its `;` is missing.
fn later_names(mut rest: &[Token]) -> Vec<&Token> {
    let mut names = Vec::new();
    while let [first, after @ ..] = rest {
        let entry = if first.is_punct(',') { after } else { rest };
        let parts = Parts::of(entry);
        if check_names(entry, parts.listed).is_err() {
            break;
        }
        names.extend(parts.listed.iter().filter_map(name_of));
        rest = parts.rest;
    }
    names
}
