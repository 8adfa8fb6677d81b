//! One term of a formula.

mod call;
mod spelling;
mod value;

use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

use self::Field::{Fixed, Given, Operands};
pub(crate) use self::call::mentions_p;
use self::call::{Call, calls, refuse_extra, without_arguments};
use self::spelling::{refuse_foreign_spelling, refuse_relation_of_operand};
pub(crate) use self::value::{Value, Wanted, literal};
use super::deeper;
use super::error::{Error, Result, suggestion};
use super::operators::{Operator, operators, split};
use super::pattern::{self, Pattern, Purpose};
use super::print::print;
use super::rust::{expression_len, missing_joint};
use super::space::{self, Space};
use super::tokens::{Kind, Range, Token, unwrap};

/// What stands between two terms.
const JOINT: &str = "`&&`, `||` or a comparison";

const METHODS: [&str; 11] = [
    "len",
    "count",
    "contains",
    "last",
    "every",
    "no",
    "matches",
    "follows",
    "is_injective",
    "is_surjective",
    "is_total",
];
const METHOD_SYNONYMS: [(&str, &str); 9] = [
    ("length", "len"),
    ("size", "len"),
    ("has", "contains"),
    ("includes", "contains"),
    ("all", "every"),
    ("each", "every"),
    ("none", "no"),
    ("never", "no"),
    ("first", "p(1)"),
];
const RELATIONS: [&str; 6] = ["after", "before", "right_after", "right_before", "after_own", "before_own"];
const RELATION_SYNONYMS: [(&str, &str); 6] = [
    ("follows", "after"),
    ("precedes", "before"),
    ("followed_by", "before"),
    ("preceded_by", "after"),
    ("immediately_after", "right_after"),
    ("immediately_before", "right_before"),
];

pub(crate) enum Term<'t> {
    /// A variant of `meronomic`'s `Written`, and its fields.
    Written(TokenStream, Vec<Field<'t>>),
    /// `S.contains(p)`.
    Member(Space<'t>),
    Matches(Pattern<'t>),
    Follows(Space<'t>),
    /// What a const `bool` is built on.
    Trivial,
}

pub(crate) enum Field<'t> {
    /// A number, or whatever only its type can tell from one.
    Given(Value<'t>),
    Operands(Value<'t>),
    /// A path in `__private`.
    Fixed(TokenStream),
}

/// Names a variant of `Written` as the expansion will.
macro_rules! written {
    ($variant:ident $(, $field:expr)*) => { Term::Written(quote!($variant), vec![$($field),*]) };
}

/// One side of a comparison.
enum Side<'t> {
    Indexed(Value<'t>),
    Last,
    Len,
    Count(Value<'t>),
    Plain(&'t [Token]),
}

fn comparisons(tokens: &[Token]) -> Vec<Operator> {
    let mut found = operators(tokens);
    found.retain(|operator| matches!(operator.text, "==" | "!=" | "<" | "<=" | ">" | ">="));
    found
}

/// The run-time `contains` takes a reference, so people write one here too.
fn is_p(tokens: &[Token]) -> bool {
    match unwrap(tokens) {
        [p] => p.is_word("p"),
        [borrow, p] => borrow.is_punct('&') && p.bare_word() == Some("p"),
        _ => false,
    }
}

pub(crate) fn is_comparison(tokens: &[Token]) -> bool {
    !comparisons(tokens).is_empty()
}

/// The term, and whether it is negated, as `!=` is.
pub(crate) fn parse(tokens: &[Token], depth: usize) -> Result<(Term<'_>, bool)> {
    // What has gone wrong first is looked for only once something has.
    parse_well_spelled(tokens, depth).or_else(|error| {
        refuse_foreign_spelling(tokens)?;
        match expression_len(tokens).and_then(|len| tokens.get(len)) {
            Some(next) if !next.is_any_punct() => Err(missing_joint(next, JOINT)),
            _ => Err(error),
        }
    })
}

fn parse_well_spelled(tokens: &[Token], depth: usize) -> Result<(Term<'_>, bool)> {
    let parser = Parser { depth };
    match comparisons(tokens)[..] {
        [] => Ok((parser.statement(tokens)?, false)),
        [operator] => Ok((parser.comparison(tokens, operator)?, operator.text == "!=")),
        [_, second, ..] => Err(Error::on(
            &tokens[second.start..second.end],
            "a term makes one comparison; join two with `&&` or `||`, as in `2 <= p.len() && p.len() <= 5`",
        )),
    }
}

struct Parser {
    depth: usize,
}

impl Parser {
    /// A term without a comparison.
    fn statement<'t>(&self, tokens: &'t [Token]) -> Result<Term<'t>> {
        let Some(calls) = calls(tokens)? else { return self.membership(tokens) };
        let (term, used) = match calls[..] {
            [subject @ Call { name: "every" | "no", .. }, relation, ..] => {
                (self.relation(subject, relation)?, 2)
            }
            [Call { name: name @ ("every" | "no"), .. }] => {
                return Err(Error::on(
                    tokens,
                    format!("`{name}` needs a relation, as in `p.{name}(A).after(B)`"),
                ));
            }
            [call @ Call { name: "contains", .. }, ..] => {
                (written!(Contains, Operands(self.argument(call, Wanted::Operand)?)), 1)
            }
            [call @ Call { name: "matches", .. }, ..] => (self.matches(call)?, 1),
            [call @ Call { name: "follows", .. }, ..] => (self.follows(call)?, 1),
            [call @ Call { name: "is_injective", .. }, ..] => {
                (without_arguments(call, written!(Injective))?, 1)
            }
            [call @ Call { name: "is_surjective", .. }, ..] => {
                (without_arguments(call, written!(Surjective))?, 1)
            }
            [call @ Call { name: "is_total", .. }, ..] => (without_arguments(call, written!(Total))?, 1),
            _ => {
                let example = match self.side(tokens)? {
                    Side::Last | Side::Indexed(Value::Literal(_)) => "A",
                    _ => "2",
                };
                let text = print(tokens);
                return Err(Error::on(
                    tokens,
                    format!("`{text}` is not true or false; compare it, as in `{text} == {example}`"),
                ));
            }
        };
        refuse_extra(&calls[used..])?;
        Ok(term)
    }

    fn matches<'t>(&self, call: Call<'t>) -> Result<Term<'t>> {
        match split(call.arguments, ",", "a pattern")?.iter().map(|it| unwrap(it)).collect::<Vec<_>>()[..] {
            [brackets @ [only]] if only.group(Delimiter::Bracket).is_some() => {
                Ok(Term::Matches(pattern::parse(brackets, Purpose::Term, self.depth)?))
            }
            _ => Err(Error::new(
                call.range,
                "`matches` takes one pattern in square brackets, as in `p.matches([A, B*])`; \
                 for a space, write `S.contains(p)` or `p.follows(S)`",
            )),
        }
    }

    fn follows<'t>(&self, call: Call<'t>) -> Result<Term<'t>> {
        let [policy] = split(call.arguments, ",", "a policy")?[..] else {
            let message = "`follows` takes one policy; join several as `p.follows(P) && p.follows(Q)`";
            return Err(Error::new(call.range, message));
        };
        // The run-time `follows` takes a reference, so people write one here too.
        let policy = if policy.len() > 1 && policy[0].is_punct('&') { &policy[1..] } else { policy };
        Ok(Term::Follows(space::parse(policy, deeper(self.depth, call.range, "space")?)?))
    }

    fn membership<'t>(&self, tokens: &'t [Token]) -> Result<Term<'t>> {
        refuse_relation_of_operand(tokens)?;
        let message = match tokens {
            [space @ .., dot, name, group]
                if dot.is_punct('.') && name.is_word("contains") && !space.is_empty() =>
            {
                if group.parens().is_some_and(is_p) {
                    let depth = deeper(self.depth, Range::of(space), "space")?;
                    return Ok(Term::Member(space::parse(space, depth)?));
                }
                "a formula is about the computon `p`; write `p.contains(A)` for an operand, or `S.contains(p)` for a space".into()
            }
            [Token { kind: Kind::Word(name), .. }, group] if group.parens().is_some() => {
                match name.as_str() {
                    _ if METHODS.contains(&name.as_str()) => {
                        format!("`{name}` is a method of the computon; write `p.{name}(…)`")
                    }
                    "any" | "all" => format!("`{name}(…)` is no term; join terms with `||` or `&&`"),
                    _ => format!(
                        "unknown function `{name}`; the only one is `implies(a, b)`, and terms start with `p`"
                    ),
                }
            }
            _ => format!(
                "`{}` is not a term; write one about the computon `p`, such as `p.contains(A)` or `p.len() <= 3`",
                print(tokens)
            ),
        };
        Err(Error::on(tokens, message))
    }

    fn relation<'t>(&self, subject: Call<'t>, call: Call<'t>) -> Result<Term<'t>> {
        let (relation, is_swapped) = match (subject.name, call.name) {
            ("every", "after") => (quote!(Relation::After), false),
            ("every", "before") => (quote!(Relation::Before), false),
            ("every", "right_after") => (quote!(Relation::RightAfter), false),
            ("every", "right_before") => (quote!(Relation::RightBefore), false),
            ("every", "after_own") => (quote!(Relation::AfterOwn), false),
            ("every", "before_own") => (quote!(Relation::BeforeOwn), false),
            (_, name @ ("after" | "before")) => (quote!(Relation::NotAfter), name == "before"),
            (_, name @ ("right_after" | "right_before")) => {
                (quote!(Relation::NotRightAfter), name == "right_before")
            }
            (_, name @ ("after_own" | "before_own")) => {
                let message = format!(
                    "`{name}` goes only with `every`; after `no` use one of `{}`",
                    RELATIONS[..4].join("`, `")
                );
                return Err(Error::new(call.name_range, message));
            }
            (_, name) => {
                let message =
                    format!("unknown relation `{name}`{}", suggestion(name, &RELATIONS, &RELATION_SYNONYMS));
                return Err(Error::new(call.name_range, message));
            }
        };
        let (x, y) = (self.argument(subject, Wanted::Operand)?, self.argument(call, Wanted::Operand)?);
        let (x, y) = if is_swapped { (y, x) } else { (x, y) };
        Ok(written!(Related, Operands(x), Fixed(relation), Operands(y)))
    }

    fn comparison<'t>(&self, tokens: &'t [Token], operator: Operator) -> Result<Term<'t>> {
        let (left, right) = (&tokens[..operator.start], &tokens[operator.end..]);
        let place = &tokens[operator.start..operator.end];
        if left.is_empty() || right.is_empty() {
            return Err(Error::on(
                place,
                format!("`{}` needs something on each side, as in `p(1) == A`", operator.text),
            ));
        }
        let (sides, is_mirrored) = match (self.side(left)?, self.side(right)?) {
            (plain @ Side::Plain(_), other) => ((other, plain), true),
            sides => (sides, false),
        };
        let cmp = Fixed(match (operator.text, is_mirrored) {
            ("<", false) | (">", true) => quote!(Cmp::Lt),
            ("<=", false) | (">=", true) => quote!(Cmp::Le),
            (">=", false) | ("<=", true) => quote!(Cmp::Ge),
            (">", false) | ("<", true) => quote!(Cmp::Gt),
            _ => quote!(Cmp::Eq),
        });
        Ok(match sides {
            (Side::Indexed(index), Side::Plain(other)) => {
                let wanted =
                    if matches!(index, Value::Literal(_)) { Wanted::Operand } else { Wanted::Either };
                written!(Indexed, Given(index), cmp, Given(self.value(other, wanted)?))
            }
            (Side::Indexed(left), Side::Indexed(right)) => written!(Paired, Given(left), cmp, Given(right)),
            (Side::Last, Side::Plain(other)) if matches!(operator.text, "==" | "!=") => {
                written!(Last, Operands(self.value(other, Wanted::Operand)?))
            }
            (Side::Last, Side::Plain(_)) => {
                return Err(Error::on(place, "elements have no size; compare them with `==` or `!=`"));
            }
            (Side::Len, Side::Plain(other)) => written!(Len, cmp, Given(self.value(other, Wanted::Number)?)),
            (Side::Count(x), Side::Plain(other)) => {
                written!(Count, Operands(x), cmp, Given(self.value(other, Wanted::Number)?))
            }
            (Side::Count(x), Side::Count(y)) => written!(Counts, Operands(x), cmp, Operands(y)),
            (Side::Plain(_), ..) if is_p(left) || is_p(right) => {
                let message =
                    "`p` cannot be compared as a whole; fix its parts, as in `p(1) == A && p.len() == 1`";
                return Err(Error::on(tokens, message));
            }
            (Side::Plain(_), ..) => {
                return Err(Error::on(
                    tokens,
                    "neither side is about the computon; it is called `p`, as in `p.len() <= 3`, and a \
                     condition on consts is written `const { N > 2 }`",
                ));
            }
            _ => {
                let message = "these two sides cannot be compared; compare one with a const, or write \
                               `p(i) == p(k)`, `p(A) <= p(B)` or `p.count(A) <= p.count(B)`";
                return Err(Error::on(tokens, message));
            }
        })
    }

    fn side<'t>(&self, tokens: &'t [Token]) -> Result<Side<'t>> {
        let calls = calls(tokens)?.unwrap_or_default();
        let Some((&call, extra)) = calls.split_first() else { return Ok(Side::Plain(tokens)) };
        let side = match call.name {
            "" if print(call.arguments) == "p.len()" => {
                return Err(Error::new(call.range, "write the last element as `p.last()`"));
            }
            "" => match self.argument(call, Wanted::Either)? {
                Value::Literal(0) => {
                    return Err(Error::new(call.range, "positions start at 1; the first element is `p(1)`"));
                }
                index => Side::Indexed(index),
            },
            "last" => without_arguments(call, Side::Last)?,
            "len" => without_arguments(call, Side::Len)?,
            "count" => Side::Count(self.argument(call, Wanted::Operand)?),
            name if METHODS.contains(&name) => {
                return Err(Error::on(
                    tokens,
                    "this is already true or false; use it without a comparison, or negate it with `!`",
                ));
            }
            name if RELATIONS.contains(&name) => {
                let message = format!("`{name}` needs a subject; write `p.every(A).{name}(B)`");
                return Err(Error::new(call.name_range, message));
            }
            name => {
                let message =
                    format!("unknown method `{name}`{}", suggestion(name, &METHODS, &METHOD_SYNONYMS));
                return Err(Error::new(call.name_range, message));
            }
        };
        refuse_extra(extra)?;
        Ok(side)
    }
}
