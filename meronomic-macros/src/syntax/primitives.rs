//! The entries of `primitives!`.

use proc_macro2::Delimiter;

use super::error::{Error, Result};
use super::expression::{generics_end, operator_at};
use super::tokens::{Kind, Range, Token, unwrap_fragment};

const FORMS: &str = "an entry is `NAME, NAME;` or `NAME: Type = value;`";
/// Words that look like names, but that the compiler would not explain well in the place of one.
const NO_NAMES: [&str; 11] =
    ["_", "pub", "const", "static", "let", "fn", "self", "Self", "super", "crate", "$crate"];

/// What stands before one `;`.
pub struct Entry<'t> {
    /// Attributes and visibility.
    pub head: &'t [Token],
    /// Whatever looks like a name. Declaring these despite an error spares the user another at each use.
    pub names: Vec<&'t Token>,
    pub action: Result<Option<Action<'t>>>,
}

pub struct Action<'t> {
    pub ty: &'t [Token],
    pub value: &'t [Token],
}

pub fn parse(tokens: &[Token]) -> Vec<Entry<'_>> {
    let entries = tokens.split(|token| token.is_punct(';')).filter(|entry| !entry.is_empty());
    entries.map(parse_entry).collect()
}

fn parse_entry(entry: &[Token]) -> Entry<'_> {
    let (head, rest) = entry.split_at(head_len(entry));
    let (listed, action) = rest.split_at(rest.iter().position(starts_action).unwrap_or(rest.len()));
    let later = later_names(action);
    let action = check_names(entry, listed).and_then(|()| match (listed, action, later.first()) {
        (_, [], _) => Ok(None),
        ([_, .., last], ..) => Err(Error::new(
            Range::of_one(last),
            "a value belongs to one name; end the entry before this name with `;`",
        )),
        (.., Some(next)) => Err(Error::new(
            Range::of_one(next),
            "the entry before this name has no end; end each entry that has a value with `;`",
        )),
        _ => parse_action(action).map(Some),
    });
    Entry { head, names: listed.iter().filter_map(name_of).chain(later).collect(), action }
}

fn starts_action(token: &Token) -> bool {
    token.is_punct(':') || token.is_punct('=')
}

fn head_len(entry: &[Token]) -> usize {
    let mut rest = entry;
    while let [hash, attribute, after @ ..] = rest
        && hash.is_punct('#')
        && attribute.group(Delimiter::Bracket).is_some()
    {
        rest = after;
    }
    let is_forwarded_visibility =
        |inside: &[Token]| unwrap_fragment(inside).first().is_none_or(|first| first.is_word("pub"));
    let visibility = match rest {
        [Token { kind: Kind::Group(Delimiter::None, inside), .. }, ..] if is_forwarded_visibility(inside) => {
            1
        }
        [word, scope, ..] if word.is_word("pub") && scope.parens().is_some() => 2,
        [word, ..] if word.is_word("pub") => 1,
        _ => 0,
    };
    entry.len() - rest.len() + visibility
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
fn later_names(action: &[Token]) -> Vec<&Token> {
    let is_at = |index, text| operator_at(action, index).is_some_and(|found| found.text == text);
    let (mut names, mut index) = (Vec::new(), 1);
    let mut in_parameters = false;
    while let Some(token) = action.get(index) {
        let before = &action[index - 1];
        if !in_parameters && is_at(index, "||") {
            index += 1;
        } else if token.is_punct('|') {
            // A closure's first bar follows no value, and that tells it from an operator.
            let expects_value =
                before.is_any_punct() || matches!(before.word(), Some("move" | "async" | "mut"));
            in_parameters = !in_parameters && expects_value;
        } else if !in_parameters && !before.is_punct('\'') && is_at(index + 1, ":") {
            names.extend(name_of(token));
        }
        index += 1;
    }
    // No value ends in `, NAME`.
    let (typed, mut rest) = (names.len(), action);
    while let [earlier @ .., comma, last] = rest
        && let (true, Some(name)) = (comma.is_punct(','), name_of(last))
    {
        names.push(name);
        rest = earlier;
    }
    names[typed..].reverse();
    names
}

/// `: Type = value`.
fn parse_action(tokens: &[Token]) -> Result<Action<'_>> {
    let mut equals = 0;
    while equals < tokens.len() && !tokens[equals].is_punct('=') {
        equals = if tokens[equals].is_punct('<') {
            generics_end(tokens, equals).unwrap_or(tokens.len())
        } else {
            equals + 1
        };
    }
    match (tokens.get(1..equals), tokens.get(equals + 1..)) {
        (_, Some([.., last])) if last.is_punct(',') => {
            Err(Error::new(Range::of_one(last), "end an entry that has a value with `;`, not `,`"))
        }
        (Some(ty @ [_, ..]), Some(value @ [_, ..])) if is_finished(value) => Ok(Action { ty, value }),
        _ => Err(Error::on(tokens, "an action needs a type and a value, as in `NAME: Type = value;`")),
    }
}

/// Only generic arguments and an open range end a value in punctuation.
fn is_finished(value: &[Token]) -> bool {
    match value {
        [.., first, second] if first.is_punct('.') && second.is_punct('.') => true,
        [.., Token { kind: Kind::Punct(last, _), .. }] => *last == '>',
        _ => true,
    }
}
