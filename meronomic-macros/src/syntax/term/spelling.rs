//! Spellings from the paper and from other languages, each refused with ours.

use super::super::error::{Error, Result};
use super::super::operators::{operator_at, operators};
use super::super::print::print;
use super::super::tokens::Token;
use super::call::mentions_p;
use super::{RELATION_SYNONYMS, RELATIONS};

const IMPLICATION: &str = "write an implication as `implies(if_this, then_that)`";

pub(crate) fn refuse_foreign_spelling(tokens: &[Token]) -> Result<()> {
    refuse_bars(tokens)?;
    refuse_words(tokens)?;
    refuse_operators(tokens)
}

/// `A.before(B)`, which says nothing of how many there are of each.
pub(crate) fn refuse_relation_of_operand(tokens: &[Token]) -> Result<()> {
    let [subject @ .., dot, name, arguments] = tokens else { return Ok(()) };
    let (Some(name), Some(object), true) = (name.bare_word(), arguments.parens(), dot.is_punct('.')) else {
        return Ok(());
    };
    let synonym = RELATION_SYNONYMS.iter().chain(&[("then", "before")]).find(|(other, _)| *other == name);
    let relation = synonym.map_or(name, |(_, relation)| relation);
    if !RELATIONS.contains(&relation) || subject.is_empty() || object.is_empty() {
        return Ok(());
    }
    let (x, y) = (print(subject), print(object));
    let converse = match relation.contains("before") {
        true => relation.replace("before", "after"),
        false => relation.replace("after", "before"),
    };
    let message = format!(
        "a relation starts from the computon; write `p.every({x}).{relation}({y})` if each `{x}` needs `{y}`, \
         or `p.every({y}).{converse}({x})` if each `{y}` needs `{x}`"
    );
    Err(Error::on(tokens, message))
}

fn refuse_bars(tokens: &[Token]) -> Result<()> {
    let is_barred =
        |three: &[Token]| three[0].is_punct('|') && three[1].is_word("p") && three[2].is_punct('|');
    let Some(start) = tokens.windows(3).position(is_barred) else { return Ok(()) };
    let starts_closure = start == 0 && operator_at(tokens, 3).is_none() && mentions_p(&tokens[3..]);
    let message = if starts_closure {
        "a formula is no closure; remove `|p|`, since the computon is always called `p`"
    } else {
        "write the length `|p|` as `p.len()`"
    };
    Err(Error::on(&tokens[start..start + 3], message))
}

fn refuse_words(tokens: &[Token]) -> Result<()> {
    for (index, token) in tokens.iter().enumerate() {
        let (before, after) = (&tokens[..index], &tokens[index + 1..]);
        // Next to an operator, these words are the user's own names.
        let follows_value = before.last().is_some_and(|last| !last.is_any_punct());
        let precedes_value = after.first().is_some_and(|next| !next.is_any_punct());
        let message = match token.word() {
            Some("in") => return Err(Error::on(tokens, membership_advice(before, after))),
            Some("and") if follows_value => "write `and` as `&&`",
            Some("or") if follows_value => "write `or` as `||`",
            Some("implies") if follows_value => IMPLICATION,
            Some("not") if index == 0 && precedes_value => "write `not` as `!`",
            _ => continue,
        };
        return Err(Error::on(&tokens[index..=index], message));
    }
    Ok(())
}

fn refuse_operators(tokens: &[Token]) -> Result<()> {
    let (mut start, mut follows_term) = (0, false);
    let found = operators(tokens);
    for (index, operator) in found.iter().enumerate() {
        follows_term |= mentions_p(&tokens[start..operator.start]);
        start = operator.end;
        // Looking no further than the next connective keeps a long chain linear.
        let joins_terms = || {
            let next = found[index + 1..].iter().find(|next| matches!(next.text, "&" | "|"));
            follows_term && mentions_p(&tokens[operator.end..next.map_or(tokens.len(), |next| next.start)])
        };
        let message = match operator.text {
            "=" => "compare with `==`, not `=`",
            "=>" | "->" => IMPLICATION,
            "&" if joins_terms() => "join terms with `&&`, not `&`",
            "|" if joins_terms() => "join terms with `||`, not `|`",
            "," | ";" => "join terms with `&&` or `||`",
            _ => continue,
        };
        return Err(Error::on(&tokens[operator.start..operator.end], message));
    }
    Ok(())
}

fn membership_advice(before: &[Token], after: &[Token]) -> String {
    let (bang, subject) = match before {
        [subject @ .., not] if not.is_word("not") || not.is_punct('!') => ("!", subject),
        _ => ("", before),
    };
    match (print(subject).as_str(), print(after)) {
        ("p", space) => {
            format!("write membership as `{bang}{}.contains(p)`", if space.is_empty() { "S" } else { &space })
        }
        _ if mentions_p(subject) => {
            "there is no `in`; write a choice as `p(1) == any(A, B)`, and a range as two comparisons".into()
        }
        (operand, _) => format!("write this as `{bang}p.contains({operand})`"),
    }
}
