//! Plan notation, as `plan!` and `computon!` take it.

use proc_macro2::{Delimiter, TokenTree};

use super::error::{Error, Result};
use super::operators::{operators, split};
use super::print::print;
use super::rust::{check_expression, path};
use super::space::{self, Space};
use super::tokens::{Kind, Range, Token, unwrap_fragment};
use super::{MAX_OPERANDS, deeper};

/// Each element is a statement of one const, which the compiler checks in quadratic time.
const MAX_ELEMENTS: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Primitive,
    Sequence,
    Parallel,
}

pub(crate) struct Body<'t, E> {
    pub form: Form,
    pub elements: Vec<Counted<'t, E>>,
    pub range: Range,
    /// The closing bracket, if it has brackets.
    pub end: Range,
}

pub(crate) struct Counted<'t, E> {
    pub element: E,
    /// What follows `*`.
    pub count: Option<&'t [Token]>,
    pub range: Range,
}

pub(crate) struct Labelled<'t> {
    /// `None` for a body that stands alone.
    pub name: Option<String>,
    /// The number after `@`, or 1.
    pub copy: u16,
    pub label_range: Range,
    pub body: Option<Body<'t, Labelled<'t>>>,
}

pub(crate) struct Plan<'t> {
    pub space: Space<'t>,
    pub body: Body<'t, Labelled<'t>>,
}

impl Body<'_, Labelled<'_>> {
    /// The elements in it and below it.
    pub(crate) fn size(&self) -> usize {
        self.elements.iter().map(|counted| 1 + counted.element.body.as_ref().map_or(0, Body::size)).sum()
    }
}

pub(crate) fn parse_plan(tokens: &[Token]) -> Result<Plan<'_>> {
    let [space, body] = split(tokens, ",", "an argument")?[..] else {
        return Err(Error::on(
            tokens,
            "expected a space and then one plan in brackets, as in `plan!(PIPELINE, [FETCH, BUILD])`",
        ));
    };
    let plan = Plan { space: space::parse(space, 0)?, body: parse_plan_body(body, 0)? };
    check_size(plan.body.size(), plan.body.range, "check it at run time with `parse`")?;
    Ok(plan)
}

pub(crate) fn parse_computon(tokens: &[Token]) -> Result<Body<'_, Space<'_>>> {
    let [member] = split(tokens, ",", "a computon")?[..] else {
        return Err(Error::on(
            tokens,
            "expected one computon: `[A, B]` for a sequence, `{A * 2, B}` for a group, or a step `A`",
        ));
    };
    let body = parse_body(member, |element| match path(element) {
        Some((_, body @ [Token { kind: Kind::Group(..), .. }])) if !space::is_inline(element) => {
            Err(Error::on(body, "a computon is one level deep; remove this body, or use `plan!`"))
        }
        _ => space::parse(element, 0),
    })?;
    check_size(body.elements.len(), body.range, "build it at run time with `Computon::sequence`")?;
    Ok(body)
}

fn check_size(size: usize, range: Range, fix: &str) -> Result<()> {
    if size <= MAX_ELEMENTS {
        return Ok(());
    }
    Err(Error::new(
        range,
        format!("this has {size} elements, but the limit in a macro is {MAX_ELEMENTS}; {fix}"),
    ))
}

fn parse_plan_body(tokens: &[Token], depth: usize) -> Result<Body<'_, Labelled<'_>>> {
    let depth = deeper(depth, Range::of(tokens), "plan")?;
    parse_body(tokens, |element| parse_labelled(element, depth))
}

fn parse_body<'t, E>(tokens: &'t [Token], element: impl Fn(&'t [Token]) -> Result<E>) -> Result<Body<'t, E>> {
    let tokens = unwrap_fragment(tokens);
    let range = Range::of(tokens);
    let (form, inside) = match tokens {
        [Token { kind: Kind::Group(Delimiter::Bracket, inside), .. }] => (Form::Sequence, &inside[..]),
        [Token { kind: Kind::Group(Delimiter::Brace, inside), .. }] => (Form::Parallel, &inside[..]),
        [Token { kind: Kind::Group(Delimiter::Parenthesis, inside), .. }] => (Form::Primitive, &inside[..]),
        _ => (Form::Primitive, tokens),
    };
    let pieces = split(inside, ",", "an element")?;
    match (form, pieces.len()) {
        (_, 0) => return Err(Error::new(range, "a member cannot be empty; put at least one element in it")),
        (Form::Parallel, found) if found > MAX_OPERANDS => {
            let message = format!(
                "this group has {found} operands, but the limit is {MAX_OPERANDS}; write each once, with its count"
            );
            return Err(Error::new(range, message));
        }
        (Form::Primitive, 2..) => {
            return Err(Error::new(
                range,
                "`(…)` chooses one step; write a sequence as `[A, B]` and a group as `{A, B}`",
            ));
        }
        _ => {}
    }
    let elements = pieces.into_iter().map(|piece| {
        let piece = unwrap_fragment(piece);
        let (subject, count) = match operators(piece).iter().find(|operator| operator.text == "*") {
            None => (piece, None),
            Some(star) if form != Form::Parallel => {
                let message = "`*` gives parallel instances, so it stands only inside `{…}`; in a sequence, repeat the element";
                return Err(Error::on(&piece[star.start..], message));
            }
            Some(star) if star.start == 0 || star.end == piece.len() => {
                return Err(Error::on(piece, "`*` stands between an operand and its count, as in `A * 2`"));
            }
            Some(star) => (&piece[..star.start], Some(&piece[star.end..])),
        };
        let element = element(unwrap_fragment(subject))?;
        if let Some([Token { kind: Kind::Literal(_), .. }, body @ Token { kind: Kind::Group(..), .. }]) = count {
            return Err(Error::new(Range::of_one(body), "a body goes before the count, as in `SHARD [READ, SUM] * 2`"));
        }
        count.map(|count| check_expression(count, "a `,`")).transpose()?;
        Ok(Counted { element, count, range: Range::of(piece) })
    });
    let end = match tokens {
        [Token { tree: TokenTree::Group(group), .. }] => {
            Range { first: group.span_close(), last: group.span_close() }
        }
        _ => range,
    };
    Ok(Body { form, elements: elements.collect::<Result<_>>()?, range, end })
}

fn parse_labelled(tokens: &[Token], depth: usize) -> Result<Labelled<'_>> {
    if let [Token { kind: Kind::Group(Delimiter::Bracket | Delimiter::Brace, _), .. }] = tokens {
        let body = Some(parse_plan_body(tokens, depth)?);
        return Ok(Labelled { name: None, copy: 1, label_range: Range::of(tokens), body });
    }
    let Some((names, rest)) = path(tokens) else {
        let message = format!(
            "expected a label, not `{}`; an element looks like `TEST`, `TEST * 4` or `CHECKS {{LINT, TEST}}`",
            print(tokens)
        );
        return Err(Error::on(tokens, message));
    };
    let (copy, rest) = match rest {
        [at, after @ ..] if at.is_punct('@') => {
            match after.first().map(|number| print(std::slice::from_ref(number)).parse()) {
                Some(Ok(copy)) => (copy, &after[1..]),
                _ => return Err(Error::on(&rest[..1], "expected a number after `@`, as in `STEP@2`")),
            }
        }
        _ => (1, rest),
    };
    let body = match rest {
        [] => None,
        [Token { kind: Kind::Group(..), .. }] => Some(parse_plan_body(rest, depth)?),
        [Token { kind: Kind::Group(..), .. }, next, ..] | [next, ..] => {
            return Err(Error::new(Range::of_one(next), "expected a `,` before this"));
        }
    };
    Ok(Labelled {
        name: Some(names.join("::")),
        copy,
        label_range: Range::of(&tokens[..tokens.len() - rest.len()]),
        body,
    })
}
