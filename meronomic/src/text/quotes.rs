//! Reads a label in double quotes, with the escapes of a Rust string.

use std::borrow::Cow;
use std::format;
use std::string::String;

use super::characters::Shown;
use super::error::Fault;
use super::scanner::Typed;

/// The name between the quotes, and what follows them. `typed` starts with a quote.
pub(super) fn unquote<'t>(typed: Typed<'t>) -> Result<(Cow<'t, str>, &'t str), Fault<'static>> {
    let (mut name, mut rest) = (String::new(), &typed.text[1..]);
    loop {
        let Some(stop) = rest.find(['"', '\\']) else {
            let message =
                "this `\"` is never closed; end the label on its line, and write a line break in it as `\\n`";
            return Err(Fault::syntax(typed.at, message));
        };
        let (plain, sign) = rest.split_at(stop);
        if let Some(after) = sign.strip_prefix('"') {
            return Ok((if name.is_empty() { plain.into() } else { (name + plain).into() }, after));
        }
        let (escaped, after) = escape(&sign[1..]).ok_or_else(|| {
            let found: String = sign.chars().skip(1).take(1).collect();
            let message = format!(
                "`\\{}` is no escape here; write `\\\\` for a backslash, or one of `\\\"`, `\\n`, `\\r`, `\\t` and `\\u{{e9}}`",
                Shown(&found)
            );
            Fault::syntax(typed.at + typed.text.len() - sign.len(), message)
        })?;
        name.push_str(plain);
        name.push(escaped);
        rest = after;
    }
}

/// The character that a backslash before `text` stands for, and the text after it.
fn escape(text: &str) -> Option<(char, &str)> {
    let (sign, rest) = text.split_at_checked(1)?;
    let escaped = match sign {
        "\"" => '"',
        "\\" => '\\',
        "n" => '\n',
        "r" => '\r',
        "t" => '\t',
        "u" => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
            return Some((char::from_u32(code)?, rest));
        }
        _ => return None,
    };
    Some((escaped, rest))
}
