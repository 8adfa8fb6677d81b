//! The templates of DECLARE, and the formula that each stands for.

use std::format;
use std::string::String;

use super::activities::Activities;
use super::error::{DeclareError, DeclareErrorKind, Result, quoted};
use crate::arena::Formula;
use crate::model::limits::MAX_NUMBER;
use crate::model::operand::Operand;

#[derive(Clone, Copy)]
enum Meaning {
    /// Its name may end in a number.
    Counted(for<'s> fn(Operand<'s>, usize) -> Formula<'s>),
    Unary(for<'s> fn(Operand<'s>) -> Formula<'s>),
    Binary(for<'s> fn(Operand<'s>, Operand<'s>) -> Formula<'s>),
}

use Meaning::{Binary, Counted, Unary};

const AT_LEAST: Meaning = Counted(|a, n| Formula::count(a).at_least(n));
const NOT_AFTER: Meaning = Binary(|a, b| Formula::no(b).after(a));
const NOT_RIGHT_AFTER: Meaning = Binary(|a, b| Formula::no(b).right_after(a));
const NOT_BOTH: Meaning = Binary(not_both);

const TEMPLATES: &[(&str, Meaning)] = &[
    ("Existence", AT_LEAST),
    ("At Least", AT_LEAST),
    ("Absence", Counted(|a, n| Formula::count(a).less_than(n))),
    ("At Most", Counted(|a, n| Formula::count(a).at_most(n))),
    ("Exactly", Counted(|a, n| Formula::count(a).exactly(n))),
    ("Participation", Unary(|a| Formula::count(a).at_least(1))),
    ("At Most One", Unary(|a| Formula::count(a).at_most(1))),
    ("Init", Unary(|a| Formula::at(1, a))),
    ("End", Unary(|a| Formula::last(a))),
    ("Choice", Binary(|a, b| Formula::contains([a, b]))),
    ("Exclusive Choice", Binary(|a, b| Formula::contains([a, b]) & not_both(a, b))),
    ("Responded Existence", Binary(brings)),
    ("Co-Existence", Binary(|a, b| brings(a, b) & brings(b, a))),
    ("Response", Binary(|a, b| Formula::every(a).before(b))),
    ("Alternate Response", Binary(|a, b| Formula::every(a).before_own(b))),
    ("Chain Response", Binary(|a, b| Formula::every(a).right_before(b))),
    ("Precedence", Binary(|a, b| Formula::every(b).after(a))),
    ("Alternate Precedence", Binary(|a, b| Formula::every(b).after_own(a))),
    ("Chain Precedence", Binary(|a, b| Formula::every(b).right_after(a))),
    ("Succession", Binary(|a, b| Formula::every(a).before(b) & Formula::every(b).after(a))),
    ("Alternate Succession", Binary(|a, b| Formula::every(a).before_own(b) & Formula::every(b).after_own(a))),
    ("Chain Succession", Binary(|a, b| Formula::every(a).right_before(b) & Formula::every(b).right_after(a))),
    ("Not Response", NOT_AFTER),
    ("Not Precedence", NOT_AFTER),
    ("Not Succession", NOT_AFTER),
    ("Not Chain Response", NOT_RIGHT_AFTER),
    ("Not Chain Precedence", NOT_RIGHT_AFTER),
    ("Not Chain Succession", NOT_RIGHT_AFTER),
    ("Not Responded Existence", NOT_BOTH),
    ("Not Co-Existence", NOT_BOTH),
];

fn brings<'s>(a: Operand<'s>, b: Operand<'s>) -> Formula<'s> {
    Formula::contains(a).implies(Formula::contains(b))
}

fn not_both<'s>(a: Operand<'s>, b: Operand<'s>) -> Formula<'s> {
    !(Formula::contains(a) & Formula::contains(b))
}

/// A name without its case and its separators.
fn letters(name: &str) -> impl Iterator<Item = char> {
    let is_separator =
        |character: char| character.is_whitespace() || matches!(character, '-' | '_' | '‐'..='—');
    name.chars().filter(move |character| !is_separator(*character)).map(|letter| letter.to_ascii_lowercase())
}

pub(super) struct Template {
    name: &'static str,
    meaning: Meaning,
    number: usize,
}

impl Template {
    pub(super) fn read(written: &str) -> Result<Self> {
        let written = written.trim();
        let (word, digits) =
            written.split_at(written.trim_end_matches(|last: char| last.is_ascii_digit()).len());
        let folded: String = letters(word).take(64).collect();
        let Some(&(name, meaning)) = TEMPLATES.iter().find(|(name, _)| letters(name).eq(folded.chars()))
        else {
            return Err(unknown(written, &folded));
        };
        let number = match (meaning, digits.parse()) {
            _ if digits.is_empty() => 1,
            (Unary(_) | Binary(_), _) => {
                return Err(DeclareError::syntax(format!(
                    "`{name}` takes no number; remove the {}",
                    quoted(digits)
                )));
            }
            _ if word.ends_with('-') && word[..word.len() - 1].ends_with(char::is_whitespace) => {
                return Err(DeclareError::syntax("a number cannot be negative; counts start at 0"));
            }
            (Counted(_), Ok(number @ ..=MAX_NUMBER)) => number,
            (Counted(_), _) => {
                let message = format!(
                    "this number is {}, but the limit is {MAX_NUMBER}; use a smaller one",
                    quoted(digits)
                );
                return Err(DeclareError::new(DeclareErrorKind::Limit, message));
            }
        };
        Ok(Self { name, meaning, number })
    }

    pub(super) fn formula<'s>(
        &self,
        arguments: &str,
        activities: &mut Activities<'s>,
    ) -> Result<Formula<'s>> {
        Ok(match self.meaning {
            Counted(formula) => formula(activities.one(arguments, self.name)?, self.number),
            Unary(formula) => formula(activities.one(arguments, self.name)?),
            Binary(formula) => {
                let (a, b) = activities.two(arguments, self.name)?;
                formula(a, b)
            }
        })
    }
}

fn unknown(written: &str, folded: &str) -> DeclareError {
    let distance = |name: &str| strsim::osa_distance(&letters(name).collect::<String>(), folded);
    let nearest = TEMPLATES.iter().map(|(name, _)| (distance(name), name)).min();
    let fix = match nearest {
        Some((distance, name)) if distance <= folded.len() / 4 => format!("did you mean `{name}`?"),
        _ => "use one of DECLARE's, such as `Existence`, `Response` or `Not Chain Succession`".into(),
    };
    DeclareError::new(
        DeclareErrorKind::UnknownTemplate,
        format!("unknown template {}; {fix}", quoted(written)),
    )
}
