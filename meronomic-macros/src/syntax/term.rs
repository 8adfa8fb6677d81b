//! One term of a formula.

use proc_macro2::Delimiter;

use super::print::print;
use super::space::{self, Space};
use super::tokens::{Kind, Operator, Range, Token, check_expression, operators, split, unwrap};
use super::{MAX_NUMBER, deeper};
use crate::error::{Error, Result, suggestion};

const METHODS: [&str; 9] =
    ["len", "count", "contains", "last", "every", "no", "is_injective", "is_surjective", "is_total"];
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

/// Mirrors `meronomic`'s `Written`, apart from `Member`.
pub enum Term<'t> {
    Indexed(Value<'t>, Cmp, Value<'t>),
    Paired(Value<'t>, Cmp, Value<'t>),
    Last(Value<'t>),
    Len(Cmp, Value<'t>),
    Count(Value<'t>, Cmp, Value<'t>),
    Counts(Value<'t>, Cmp, Value<'t>),
    Contains(Value<'t>),
    Injective,
    Surjective,
    Total,
    Related(Value<'t>, Relation, Value<'t>),
    Member(Space<'t>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cmp {
    Lt,
    Le,
    Eq,
    Ge,
    Gt,
}

#[derive(Clone, Copy, Debug)]
pub enum Relation {
    After,
    RightAfter,
    AfterOwn,
    Before,
    RightBefore,
    BeforeOwn,
    NotAfter,
    NotRightAfter,
}

/// What a place in a term takes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Wanted {
    Operand,
    Number,
    /// Only the argument's type can tell.
    Either,
}

pub enum Value<'t> {
    Literal(u32),
    /// A const expression, which the compiler evaluates.
    Const(&'t [Token], Wanted),
    Inline(Space<'t>),
    Any(Vec<Value<'t>>),
}

/// `.name(arguments)`, or with an empty name `(arguments)` straight after `p`.
#[derive(Clone, Copy)]
struct Call<'t> {
    name: &'t str,
    name_range: Range,
    arguments: &'t [Token],
    range: Range,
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

pub fn is_comparison(tokens: &[Token]) -> bool {
    !comparisons(tokens).is_empty()
}

/// The term, and whether it is negated, as `!=` is.
pub fn parse(tokens: &[Token], depth: usize) -> Result<(Term<'_>, bool)> {
    refuse_foreign_spelling(tokens)?;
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

/// The paper's notation, and other languages' connectives.
fn refuse_foreign_spelling(tokens: &[Token]) -> Result<()> {
    if let Some(bars) =
        tokens.windows(3).find(|w| w[0].is_punct('|') && w[1].is_word("p") && w[2].is_punct('|'))
    {
        return Err(Error::on(bars, "write the length `|p|` as `p.len()`"));
    }
    for (index, token) in tokens.iter().enumerate() {
        let (before, after) = (&tokens[..index], &tokens[index + 1..]);
        let is_member_name = before.last().is_some_and(|last| last.is_punct('.') || last.is_punct(':'));
        let (place, message) = match token.word() {
            Some("in") => (tokens, membership_advice(before, after)),
            Some("and") if index > 0 && !is_member_name => {
                (&tokens[index..=index], "write `and` as `&&`".into())
            }
            Some("or") if index > 0 && !is_member_name => {
                (&tokens[index..=index], "write `or` as `||`".into())
            }
            Some("not") if index == 0 && !after.is_empty() => (&tokens[..1], "write `not` as `!`".into()),
            _ => continue,
        };
        return Err(Error::on(place, message));
    }
    for operator in operators(tokens) {
        let joins_terms = || mentions_p(&tokens[..operator.start]) && mentions_p(&tokens[operator.end..]);
        let message = match operator.text {
            "=" => "compare with `==`, not `=`",
            "=>" | "->" => "write an implication as `implies(if_this, then_that)`",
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
        (operand, _) => format!("write this as `{bang}p.contains({operand})`"),
    }
}

/// Whether the computon occurs, as opposed to a const that is also named `p`.
fn mentions_p(tokens: &[Token]) -> bool {
    tokens.iter().enumerate().any(|(index, token)| match &token.kind {
        Kind::Group(_, inside) if !token.bare_word().is_some_and(|word| word == "p") => mentions_p(inside),
        _ => {
            let is_segment =
                index > 0 && (tokens[index - 1].is_punct(':') || tokens[index - 1].is_punct('.'));
            let is_used =
                tokens.get(index + 1).is_some_and(|next| next.is_punct('.') || next.parens().is_some());
            token.bare_word() == Some("p") && is_used && !is_segment
        }
    })
}

/// The calls on `p` that `tokens` consist of, if they start with it.
fn calls(tokens: &[Token]) -> Result<Option<Vec<Call<'_>>>> {
    let Some((first, mut rest)) = unwrap(tokens).split_first() else { return Ok(None) };
    let mut found = match (&first.kind, rest.first()) {
        (_, Some(next)) if first.bare_word() == Some("p") && !next.is_punct(':') => match &next.kind {
            Kind::Group(Delimiter::Parenthesis, arguments) => {
                let range = Range::of(&unwrap(tokens)[..2]);
                rest = &rest[1..];
                vec![Call { name: "", name_range: range, arguments, range }]
            }
            Kind::Group(Delimiter::Bracket, _) => {
                return Err(Error::on(&rest[..1], "index `p` with parentheses, from 1, as in `p(1)`"));
            }
            Kind::Punct('.', _) => Vec::new(),
            _ => return Ok(None),
        },
        (Kind::Group(Delimiter::None | Delimiter::Parenthesis, inside), _) => match calls(inside)? {
            Some(found) => found,
            None => return Ok(None),
        },
        _ => return Ok(None),
    };
    while !rest.is_empty() {
        rest = match rest {
            [dot, name, group, after @ ..]
                if dot.is_punct('.') && name.bare_word().is_some() && group.parens().is_some() =>
            {
                found.push(Call {
                    name: name.bare_word().unwrap_or_default(),
                    name_range: Range::of_one(name),
                    arguments: group.parens().unwrap_or_default(),
                    range: Range::of(&rest[1..3]),
                });
                after
            }
            [dot, ..] if dot.is_punct('.') => {
                let message = "expected a method call here, as in `p.len()` or `p.every(A).after(B)`";
                return Err(Error::on(&rest[..rest.len().min(2)], message));
            }
            [Token { kind: Kind::Punct(..), .. }, ..] => return Err(refuse_arithmetic(rest)),
            _ => return Err(Error::on(&rest[..1], "expected `&&`, `||` or a comparison before this")),
        };
    }
    Ok(Some(found))
}

fn refuse_arithmetic(tokens: &[Token]) -> Error {
    Error::on(
        tokens,
        "a term cannot compute with `p`; compare it with a const number, and add counts with `p.count(any(A, B))`",
    )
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
                (Term::Contains(self.argument(call, Wanted::Operand)?), 1)
            }
            [call @ Call { name: "is_injective", .. }, ..] => (without_arguments(call, Term::Injective)?, 1),
            [call @ Call { name: "is_surjective", .. }, ..] => {
                (without_arguments(call, Term::Surjective)?, 1)
            }
            [call @ Call { name: "is_total", .. }, ..] => (without_arguments(call, Term::Total)?, 1),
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

    fn membership<'t>(&self, tokens: &'t [Token]) -> Result<Term<'t>> {
        let message = match tokens {
            [space @ .., dot, name, group]
                if dot.is_punct('.') && name.is_word("contains") && !space.is_empty() =>
            {
                if matches!(group.parens().map(unwrap), Some([p]) if p.is_word("p")) {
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
            ("every", "after") => (Relation::After, false),
            ("every", "before") => (Relation::Before, false),
            ("every", "right_after") => (Relation::RightAfter, false),
            ("every", "right_before") => (Relation::RightBefore, false),
            ("every", "after_own") => (Relation::AfterOwn, false),
            ("every", "before_own") => (Relation::BeforeOwn, false),
            (_, name @ ("after" | "before")) => (Relation::NotAfter, name == "before"),
            (_, name @ ("right_after" | "right_before")) => (Relation::NotRightAfter, name == "right_before"),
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
        Ok(if is_swapped { Term::Related(y, relation, x) } else { Term::Related(x, relation, y) })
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
        let (cmp, mirrored) = match operator.text {
            "<" => (Cmp::Lt, Cmp::Gt),
            "<=" => (Cmp::Le, Cmp::Ge),
            ">=" => (Cmp::Ge, Cmp::Le),
            ">" => (Cmp::Gt, Cmp::Lt),
            _ => (Cmp::Eq, Cmp::Eq),
        };
        let sides = match (self.side(left)?, self.side(right)?) {
            (plain @ Side::Plain(_), other) => (other, mirrored, plain),
            (left, right) => (left, cmp, right),
        };
        Ok(match sides {
            (Side::Indexed(index), cmp, Side::Plain(other)) => {
                Term::Indexed(index, cmp, self.value(other, Wanted::Either)?)
            }
            (Side::Indexed(left), cmp, Side::Indexed(right)) => Term::Paired(left, cmp, right),
            (Side::Last, Cmp::Eq, Side::Plain(other)) => Term::Last(self.value(other, Wanted::Operand)?),
            (Side::Last, _, Side::Plain(_)) => {
                return Err(Error::on(place, "elements have no size; compare them with `==` or `!=`"));
            }
            (Side::Len, cmp, Side::Plain(other)) => Term::Len(cmp, self.value(other, Wanted::Number)?),
            (Side::Count(x), cmp, Side::Plain(other)) => {
                Term::Count(x, cmp, self.value(other, Wanted::Number)?)
            }
            (Side::Count(x), cmp, Side::Count(y)) => Term::Counts(x, cmp, y),
            (Side::Plain(_), ..) => {
                return Err(Error::on(
                    tokens,
                    "neither side is about the computon; it is called `p`, as in `p.len() <= 3`",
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

    fn argument<'t>(&self, call: Call<'t>, wanted: Wanted) -> Result<Value<'t>> {
        match split(call.arguments, ",", "an argument")?[..] {
            [only] => self.value(only, wanted),
            _ if call.name.is_empty() => {
                Err(Error::new(call.range, "`p(…)` takes one position or operand, as in `p(1)` or `p(A)`"))
            }
            _ => Err(Error::new(
                call.range,
                format!("`{0}` takes one operand; write `{0}(A)` or `{0}(any(A, B))`", call.name),
            )),
        }
    }

    fn value<'t>(&self, written: &'t [Token], wanted: Wanted) -> Result<Value<'t>> {
        let tokens = unwrap(written);
        let value = match tokens {
            [] => return Err(Error::on(written, "expected an operand or a number here")),
            [name, group] if name.is_word("any") && group.parens().is_some() => self.any(tokens, group)?,
            [Token { kind: Kind::Literal(text), .. }] => literal(tokens, text)?,
            [minus, _] if minus.is_punct('-') => {
                return Err(Error::on(tokens, "a number cannot be negative; the last element is `p.last()`"));
            }
            _ if space::is_inline(tokens) => {
                Value::Inline(space::parse(tokens, deeper(self.depth, Range::of(tokens), "space")?)?)
            }
            _ => {
                check_expression(tokens)?;
                if mentions_p(tokens) {
                    return Err(refuse_arithmetic(tokens));
                }
                Value::Const(tokens, wanted)
            }
        };
        match (&value, wanted) {
            (Value::Literal(_) | Value::Const(_, Wanted::Number), Wanted::Operand) => {
                Err(Error::on(tokens, "expected an operand, not a number; name a step, or write `any(A, B)`"))
            }
            (Value::Any(_) | Value::Inline(_), Wanted::Number) => Err(Error::on(
                tokens,
                "expected a number, not an operand; count an operand with `p.count(…)`",
            )),
            _ => Ok(value),
        }
    }

    fn any<'t>(&self, tokens: &[Token], group: &'t Token) -> Result<Value<'t>> {
        let mut members = Vec::new();
        for piece in split(group.parens().unwrap_or_default(), ",", "an operand")? {
            match self.value(piece, Wanted::Operand)? {
                Value::Any(nested) => members.extend(nested),
                member => members.push(member),
            }
        }
        if members.is_empty() {
            return Err(Error::on(tokens, "`any` needs an operand, as in `any(A, B)`"));
        }
        Ok(Value::Any(members))
    }
}

/// Plain decimals are read here. Other spellings of a number go to the compiler.
fn literal<'t>(tokens: &'t [Token], text: &str) -> Result<Value<'t>> {
    if !text.starts_with(|first: char| first.is_ascii_digit()) {
        return Err(Error::on(
            tokens,
            format!("expected an operand or a `usize`, not {text}; name an operand without quotes"),
        ));
    }
    if !text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_') {
        return Ok(Value::Const(tokens, Wanted::Number));
    }
    match text.replace('_', "").parse() {
        Ok(number @ ..=MAX_NUMBER) => Ok(Value::Literal(number)),
        _ => Err(Error::on(
            tokens,
            format!("this number is {text}, but the limit is {MAX_NUMBER}; use a smaller one"),
        )),
    }
}

fn without_arguments<T>(call: Call<'_>, result: T) -> Result<T> {
    match call.arguments {
        [] => Ok(result),
        extra => Err(Error::on(extra, format!("`{}` takes no arguments; remove this", call.name))),
    }
}

fn refuse_extra(calls: &[Call<'_>]) -> Result<()> {
    match calls.first() {
        Some(call) => {
            Err(Error::new(call.range, "the term ends before this call; start another with `&& p.…`"))
        }
        None => Ok(()),
    }
}
