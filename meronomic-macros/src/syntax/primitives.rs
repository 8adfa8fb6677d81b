//! The entries of `primitives!`.

use proc_macro2::Delimiter;

use super::tokens::{Kind, Range, Token, generics_end, unwrap_fragment};
use crate::error::{Error, Result};

const FORMS: &str = "an entry is `NAME, NAME;` or `NAME: Type = value;`";

pub struct Primitive<'t> {
    /// Attributes and visibility.
    pub head: &'t [Token],
    pub name: &'t Token,
    pub action: Action<'t>,
}

pub enum Action<'t> {
    Unit,
    Value {
        ty: &'t [Token],
        value: &'t [Token],
    },
    /// The entry has an error. Declaring its name anyway spares the user an error at each use.
    Broken(Error),
}

pub fn parse(tokens: &[Token]) -> (Vec<Primitive<'_>>, Vec<Error>) {
    let (mut primitives, mut errors) = (Vec::new(), Vec::new());
    for entry in tokens.split(|token| token.is_punct(';')).filter(|entry| !entry.is_empty()) {
        errors.extend(parse_entry(entry, &mut primitives).err());
    }
    (primitives, errors)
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
    name.word()
        .filter(|word| !matches!(*word, "_" | "pub" | "const" | "static" | "let" | "fn" | "$crate"))
        .map(|_| name)
}

fn parse_entry<'t>(entry: &'t [Token], primitives: &mut Vec<Primitive<'t>>) -> Result<()> {
    let (head, mut rest) = entry.split_at(head_len(entry));
    if rest.is_empty() {
        return Err(Error::on(entry, format!("expected a name after this; {FORMS}")));
    }
    let first = primitives.len();
    let mut error = None;
    while let [token, after @ ..] = rest {
        rest = after;
        let Some(name) = name_of(token) else {
            let advice = if token.is_punct('#') || token.is_word("pub") {
                "end the entry before it with `;`"
            } else {
                FORMS
            };
            error.get_or_insert(Error::new(Range::of_one(token), format!("expected a name here; {advice}")));
            continue;
        };
        let action = match after {
            [] => Action::Unit,
            [comma, more @ ..] if comma.is_punct(',') => {
                rest = more;
                Action::Unit
            }
            [mark, ..] if mark.is_punct(':') || mark.is_punct('=') => {
                rest = &[];
                if primitives.len() > first {
                    error.get_or_insert(Error::on(
                        after,
                        "a value belongs to one name; end the entry before this name with `;`",
                    ));
                }
                match error.take() {
                    Some(error) => Action::Broken(error),
                    None => parse_action(after).unwrap_or_else(Action::Broken),
                }
            }
            [next, ..] => {
                error.get_or_insert(Error::new(
                    Range::of_one(next),
                    format!("expected `,` or `;` before this; {FORMS}"),
                ));
                Action::Unit
            }
        };
        primitives.push(Primitive { head, name, action });
    }
    error.map_or(Ok(()), Err)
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
        (Some(ty @ [_, ..]), Some(value @ [.., last])) if !matches!(last.kind, Kind::Punct(mark, _) if mark != '>') => {
            Ok(Action::Value { ty, value })
        }
        _ => Err(Error::on(
            tokens,
            "an action needs a type and a value, and ends with `;`, as in `NAME: Type = value;`",
        )),
    }
}
