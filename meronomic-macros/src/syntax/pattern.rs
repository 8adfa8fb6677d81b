//! Patterns: `[A, (B | C)*, CHECKS {D, E?}]`, and groups such as the one at its end.

use proc_macro2::Delimiter;

use super::error::{Error, Result};
use super::labels::label_mentions;
use super::operators::{operators, split};
use super::repeat::{self, Repeat};
use super::space::{self, Build, Operand, Space};
use super::tokens::{Kind, Range, Token, unraw, unwrap, unwrap_fragment};
use super::{cfg, deeper};

const MAX_PIECES: usize = 8192;

pub(crate) struct Pattern<'t> {
    /// Each place that names or declares an operand, in written order.
    pub operands: Vec<Operand<'t>>,
    pub root: Piece<'t>,
    /// How many pieces there are.
    pub size: usize,
}

pub(crate) struct Piece<'t> {
    pub shape: PieceShape<'t>,
    pub tokens: &'t [Token],
}

pub(crate) enum PieceShape<'t> {
    /// An index into the pattern's operands.
    Operand(usize),
    /// The bare label of a composite that the pattern declared earlier.
    Again(String),
    Joined(Joint, Vec<Piece<'t>>),
    Repeated(Box<Piece<'t>>, Repeat<'t>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Joint {
    Then,
    Either,
    Any,
    /// Any operand but these. `_` has none.
    Except,
}

/// One item of a group.
pub(crate) struct Item<'t> {
    pub operand: Operand<'t>,
    pub repeat: Option<Repeat<'t>>,
    pub tokens: &'t [Token],
}

/// What a pattern is written for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Space,
    /// `p.matches`, which takes its operands from the space that it narrows.
    Term,
}

struct Parser<'t> {
    purpose: Purpose,
    spaces: Vec<Space<'t>>,
    size: usize,
}

/// `brackets` is one `[…]`.
pub(crate) fn parse(brackets: &[Token], purpose: Purpose, depth: usize) -> Result<Pattern<'_>> {
    let mut parser = Parser { purpose, spaces: Vec::new(), size: 0 };
    let root = parser.element(brackets, depth)?.ok_or_else(|| Error::on(brackets, space::NOTHING_LEFT))?;
    let Parser { spaces, size, .. } = parser;
    if size > MAX_PIECES {
        let message = format!(
            "this pattern has {size} parts, but the limit is {MAX_PIECES}; nest some in a named sequence"
        );
        return Err(Error::on(brackets, message));
    }
    if spaces.is_empty() && purpose == Purpose::Space {
        let message =
            "this pattern names no operand, so `_` has nothing to stand for; list them, as in `[any(A, B)+]`";
        return Err(Error::on(brackets, message));
    }
    Ok(Pattern { operands: label_mentions(spaces, brackets)?, root, size })
}

/// `braces` is one `{…}`.
pub(crate) fn parse_group<'t>(
    braces: &'t [Token],
    inside: &'t [Token],
    depth: usize,
) -> Result<Vec<Item<'t>>> {
    let depth = deeper(depth, Range::of(braces), "space")?;
    let (mut spaces, mut items) = (Vec::new(), Vec::new());
    let pieces = split(inside, ",", "an operand")?;
    if pieces.is_empty() {
        return Err(Error::on(braces, "a group needs an operand, as in `{A, B?}`"));
    }
    for tokens in cfg::present(&pieces)? {
        let tokens = unwrap_fragment(tokens);
        let (item, repeat) = repeat::split_off(tokens)?;
        let is_choice =
            operators(tokens).iter().chain(&operators(unwrap(item))).any(|it| it.text.starts_with('|'));
        if is_choice || is_wildcard(item) || any(item).is_some() || item[0].is_punct('!') {
            let message = "each item of `{…}` is one operand with its count; make a choice an operand with \
                           `agg(A, B)`, or write a rule, as in `reduce!({A?, B?}, p.count(any(A, B)) == 1)`";
            return Err(Error::on(tokens, message));
        }
        spaces.push(operand(item, "a pattern", depth)?);
        items.push((repeat, tokens));
    }
    if items.is_empty() {
        return Err(Error::on(braces, space::NOTHING_LEFT));
    }
    let operands = label_mentions(spaces, braces)?;
    Ok(operands
        .into_iter()
        .zip(items)
        .map(|(operand, (repeat, tokens))| Item { operand, repeat, tokens })
        .collect())
}

fn is_wildcard(tokens: &[Token]) -> bool {
    matches!(unwrap(tokens), [only] if only.is_word("_"))
}

/// The inside of `any(…)`.
fn any(tokens: &[Token]) -> Option<&[Token]> {
    if let [name, group] = unwrap(tokens) { group.parens().filter(|_| name.is_word("any")) } else { None }
}

/// A space, or a composite that is declared in place as `NAME {…}` or `NAME […]`.
pub(crate) fn operand<'t>(tokens: &'t [Token], parent: &str, depth: usize) -> Result<Space<'t>> {
    let declaration = match unwrap(tokens) {
        [name, body] => name.bare_word().zip(Some(std::slice::from_ref(body))),
        _ => None,
    };
    let Some((name, body)) =
        declaration.filter(|(name, body)| space::is_pattern(body) && !space::is_operator(name))
    else {
        return space::parse_operand(tokens, parent, depth);
    };
    match unwrap_fragment(body) {
        _ if name == "any" => Err(Error::on(body, "`any` takes its operands in parentheses; write `any(…)`")),
        [Token { kind: Kind::Group(_, inside), .. }]
            if matches!(inside[..], [Token { kind: Kind::Literal(_), .. }, ..]) =>
        {
            Err(Error::on(body, format!("a count follows a `*`; write `{name} * 2` or `{name} * (2..=3)`")))
        }
        _ if name == "_" => Err(Error::on(body, "expected a `,` before this")),
        _ => Ok(Space {
            label: Some(unraw(name).to_owned()),
            tokens: unwrap(tokens),
            ..space::parse(body, depth)?
        }),
    }
}

/// A part of which `#[cfg]` leaves nothing is `None`, and drops out of whatever it stands in.
impl<'t> Parser<'t> {
    fn piece(&mut self, shape: PieceShape<'t>, tokens: &'t [Token]) -> Piece<'t> {
        self.size += 1;
        Piece { shape, tokens }
    }

    fn choice(&mut self, tokens: &'t [Token], depth: usize) -> Result<Option<Piece<'t>>> {
        let tokens = unwrap_fragment(tokens);
        for operator in operators(tokens) {
            let message = match operator.text {
                "||" => "a choice in a pattern is written with one `|`",
                "->" | "=>" | "&&" | ";" => "in a pattern, `,` means \"then\"; write `[A, B]`",
                _ => continue,
            };
            return Err(Error::on(&tokens[operator.start..operator.end], message));
        }
        let written = split(tokens, "|", "an operand")?;
        if written.is_empty() {
            return Err(Error::at_call("expected an operand in this pattern"));
        }
        let alternatives = cfg::present(&written)?.into_iter().map(|it| self.repeated(it, depth));
        let mut alternatives = alternatives.filter_map(Result::transpose).collect::<Result<Vec<_>>>()?;
        Ok(match alternatives.len() {
            0 | 1 => alternatives.pop(),
            _ => Some(self.piece(PieceShape::Joined(Joint::Either, alternatives), tokens)),
        })
    }

    fn repeated(&mut self, tokens: &'t [Token], depth: usize) -> Result<Option<Piece<'t>>> {
        let (item, repeat) = repeat::split_off(tokens)?;
        Ok(match (self.element(item, depth)?, repeat) {
            (Some(element), Some(repeat)) => {
                Some(self.piece(PieceShape::Repeated(Box::new(element), repeat), tokens))
            }
            (element, _) => element,
        })
    }

    fn element(&mut self, tokens: &'t [Token], depth: usize) -> Result<Option<Piece<'t>>> {
        let inner = || deeper(depth, Range::of(tokens), "pattern");
        let (joint, pieces) = match tokens {
            [Token { kind: Kind::Group(Delimiter::Bracket, inside), .. }] => {
                let (items, depth) = (split(inside, ",", "an operand")?, inner()?);
                if items.is_empty() {
                    return Err(Error::on(tokens, "these brackets need an operand; an optional one is `A?`"));
                }
                let pieces = items.into_iter().filter_map(|item| self.choice(item, depth).transpose());
                (Joint::Then, pieces.collect::<Result<_>>()?)
            }
            [Token { kind: Kind::Group(Delimiter::None, inside), .. }] => {
                return self.choice(inside, inner()?);
            }
            [Token { kind: Kind::Group(Delimiter::Parenthesis, inside), .. }] => {
                return match split(inside, ",", "an operand")?[..] {
                    [only] => self.choice(only, inner()?),
                    _ => Err(Error::on(
                        tokens,
                        "parentheses hold one choice, as in `(A | B)`; write `[A, B]` for one after the other, \
                         or `{A, B}` for side by side",
                    )),
                };
            }
            [bang, excluded @ ..] if bang.is_punct('!') && !excluded.is_empty() => {
                let mut pieces = Vec::new();
                self.list(excluded, inner()?, &mut pieces)?;
                (Joint::Except, pieces)
            }
            _ if is_wildcard(tokens) => (Joint::Except, Vec::new()),
            _ if any(tokens).is_some() => {
                let mut pieces = Vec::new();
                self.list(tokens, depth, &mut pieces)?;
                (Joint::Any, pieces)
            }
            _ => return self.operand(tokens, depth).map(Some),
        };
        let is_left = joint == Joint::Except || !pieces.is_empty();
        Ok(is_left.then(|| self.piece(PieceShape::Joined(joint, pieces), tokens)))
    }

    /// The single operands that `any(…)` or a `!` is given.
    fn list(&mut self, tokens: &'t [Token], depth: usize, pieces: &mut Vec<Piece<'t>>) -> Result<()> {
        let [tokens] = cfg::present(&[tokens])?[..] else { return Ok(()) };
        if let Some(inside) = any(tokens) {
            let (members, depth) =
                (split(inside, ",", "an operand")?, deeper(depth, Range::of(tokens), "pattern")?);
            if members.is_empty() {
                return Err(Error::on(tokens, "`any` needs an operand, as in `any(A, B)`"));
            }
            return members.into_iter().try_for_each(|member| self.list(member, depth, pieces));
        }
        let bare = unwrap(tokens);
        let is_sequence = matches!(bare, [only] if only.group(Delimiter::Bracket).is_some());
        if is_sequence
            || is_wildcard(bare)
            || bare.iter().any(|token| token.is_punct('|') || repeat::is_sign(token))
            || bare.first().is_some_and(|first| first.is_punct('!'))
        {
            let message = "`any` and `!` take single operands, as in `!A` and `!any(A, B)`; \
                           a choice of longer parts is `[A, B] | C`";
            return Err(Error::on(tokens, message));
        }
        pieces.push(self.operand(tokens, depth)?);
        Ok(())
    }

    fn operand(&mut self, tokens: &'t [Token], depth: usize) -> Result<Piece<'t>> {
        let space = operand(tokens, "a pattern", depth)?;
        let declares = space.label.is_some() || space::is_pattern(unwrap(tokens));
        if declares && self.purpose == Purpose::Term {
            let message = "`p.matches` declares no composites; give this one a name with `const`, and use that \
                           name both here and in the space";
            return Err(Error::on(tokens, message));
        }
        let shape = match &space.build {
            Build::Named(names)
                if names.len() == 1 && self.spaces.iter().any(|it| it.label.as_ref() == names.first()) =>
            {
                PieceShape::Again(names[0].clone())
            }
            _ => {
                self.spaces.push(space);
                PieceShape::Operand(self.spaces.len() - 1)
            }
        };
        Ok(self.piece(shape, tokens))
    }
}
