//! Tokens as the text that errors quote, spaced as rustfmt would.

use proc_macro2::Delimiter;

use super::fragment::needs_parentheses;
use super::operators::operator_at;
use super::repeat::is_sign;
use super::tokens::{Kind, Place, Token, unwrap_fragment};

pub(crate) fn print(tokens: &[Token]) -> String {
    let mut text = String::new();
    write(unwrap_fragment(tokens), &mut text);
    text
}

fn write(tokens: &[Token], text: &mut String) {
    let mut index = 0;
    // Whether the last thing written ends a value, so that a following operator is binary.
    let mut after_value = false;
    while let Some(token) = tokens.get(index) {
        if index > 0 && matches!(tokens[index - 1].word(), Some("as" | "if" | "match" | "while" | "in")) {
            text.push(' ');
            after_value = false;
        }
        if let Some(operator) = operator_at(tokens, index).filter(|_| token.place != Place::Type) {
            let next = tokens.get(operator.end);
            let is_repeat = matches!(operator.text, "*" | "+")
                && next.is_none_or(|it| it.is_punct(',') || it.is_punct('|'));
            let (before, after) = match operator.text {
                _ if is_repeat => ("", ""),
                "," | ";" | ":" => ("", " "),
                "::" | ".." => ("", ""),
                _ if after_value => (" ", " "),
                _ => ("", ""),
            };
            text.extend([before, operator.text, if operator.end < tokens.len() { after } else { "" }]);
            (index, after_value) = (operator.end, is_repeat);
            continue;
        }
        match &token.kind {
            Kind::Word(word) | Kind::Literal(word) => {
                text.extend([if after_value { " " } else { "" }, word.trim_start_matches('$')]);
            }
            Kind::Punct(',', _) => text.push_str(", "),
            Kind::Punct(other, _) => text.push(*other),
            Kind::Group(delimiter, inside) => {
                let (open, close) = match delimiter {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => (if after_value && is_list(inside) { " [" } else { "[" }, "]"),
                    Delimiter::Brace if is_list(inside) => (if after_value { " {" } else { "{" }, "}"),
                    Delimiter::Brace => (if after_value { " { " } else { "{ " }, " }"),
                    Delimiter::None if needs_parentheses(tokens, index) => ("(", ")"),
                    Delimiter::None => (if after_value { " " } else { "" }, ""),
                };
                text.push_str(open);
                write(unwrap_fragment(inside), text);
                text.push_str(close);
            }
        }
        index += 1;
        let ends_type =
            token.place == Place::Type && tokens.get(index).is_none_or(|next| next.place != Place::Type);
        after_value = !token.is_any_punct() || token.is_punct('?') || ends_type;
    }
}

/// Whether brackets hold the items of a pattern, and not a Rust block or index.
fn is_list(inside: &[Token]) -> bool {
    inside.iter().any(|token| token.is_punct(',') && token.place == Place::Open)
        || inside.last().is_some_and(is_sign)
}
