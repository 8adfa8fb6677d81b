//! Space expressions: what `space!` takes, and the first argument of `reduce!`.

use std::collections::HashSet;

use proc_macro2::Delimiter;

use super::error::{Error, Result, suggestion};
use super::formula::{self, Rule};
use super::graph::{self, Graph};
use super::labels::label_operands;
use super::operators::{operators, split};
use super::pattern::{self, Item, Pattern, Purpose};
use super::print::print;
use super::rust::{attributes, path};
use super::tokens::{Kind, Range, Token, unwrap, unwrap_fragment};
use super::{cfg, deeper, repeat, shadowing, term};

const OPERATORS: [&str; 6] = ["seq", "par", "agg", "graph", "distinct", "empty"];
const SYNONYMS: [(&str, &str); 11] = [
    ("sequence", "seq"),
    ("sequential", "seq"),
    ("then", "seq"),
    ("parallel", "par"),
    ("aggregate", "agg"),
    ("union", "agg"),
    ("or", "agg"),
    ("any", "agg"),
    ("dag", "graph"),
    ("unique", "distinct"),
    ("reduce", "reduce!"),
];
const EXPECTED: &str =
    "`[…]`, `{…}`, `seq(…)`, `par(…)`, `agg(…)`, `graph(…)`, `reduce!(…)` or the path of a const space";
const GRAPH: &str = "arrows stand in a graph, as in `space!(graph(A -> B, A -> C))`";
pub(crate) const NOTHING_LEFT: &str =
    "`#[cfg]` leaves out every operand of this space; put the condition on the space as a whole";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Seq,
    Par,
    Agg,
}

pub(crate) struct Space<'t> {
    pub build: Build<'t>,
    pub tokens: &'t [Token],
    pub range: Range,
    /// The `NAME` of `NAME […]` or `NAME {…}`.
    pub label: Option<String>,
    /// The `reduce!` or `space!` around it, which is read in place instead of being expanded.
    pub macros: Vec<&'t [Token]>,
}

pub(crate) enum Build<'t> {
    /// A const that is defined elsewhere, with the names in its path. Another macro's call has none.
    Named(Vec<String>),
    Empty,
    Composed {
        operator: Operator,
        operands: Vec<Operand<'t>>,
        /// `#[cfg]` left some out, so one may be all that remains.
        is_partial: bool,
    },
    Graph(Graph<'t>),
    Distinct(Box<Space<'t>>),
    Sequence(Box<Pattern<'t>>),
    Group(Vec<Item<'t>>),
    Reduced {
        base: Box<Space<'t>>,
        rules: Vec<Rule<'t>>,
        allow_empty: bool,
    },
}

pub(crate) struct Operand<'t> {
    pub label: String,
    pub space: Space<'t>,
}

impl Space<'_> {
    /// The spaces that it is built from, without those that only a formula names.
    pub(crate) fn parts(&self) -> Vec<&Self> {
        match &self.build {
            Build::Named(_) | Build::Empty => Vec::new(),
            Build::Composed { operands, .. } | Build::Graph(Graph { operands, .. }) => {
                operands.iter().map(|operand| &operand.space).collect()
            }
            Build::Sequence(pattern) => pattern.operands.iter().map(|operand| &operand.space).collect(),
            Build::Group(items) => items.iter().map(|item| &item.operand.space).collect(),
            Build::Reduced { base, .. } | Build::Distinct(base) => vec![base],
        }
    }

    /// The last name of its path, or else the word it is built with.
    pub(crate) fn name(&self) -> &str {
        match &self.build {
            Build::Named(names) => names.last().map_or("space", String::as_str),
            Build::Empty => "empty",
            Build::Composed { operator: Operator::Seq, .. } | Build::Sequence(_) => "seq",
            Build::Composed { operator: Operator::Par, .. } | Build::Group(_) => "par",
            Build::Composed { operator: Operator::Agg, .. } => "agg",
            Build::Graph(_) => "graph",
            Build::Distinct(_) => "distinct",
            Build::Reduced { .. } => "reduce",
        }
    }

    /// Whether it is a pattern or a group with no label of its own.
    pub(crate) fn is_unnamed(&self) -> bool {
        self.label.is_none() && matches!(self.build, Build::Sequence(_) | Build::Group(_))
    }

    pub(super) fn path(&self) -> Option<&[String]> {
        match &self.build {
            Build::Named(names) if !names.is_empty() => Some(names),
            _ => None,
        }
    }
}

/// A macro that was read in place is called with this, so that its import counts as used.
pub(crate) fn is_mention(tokens: &[Token]) -> bool {
    matches!(tokens, [at, word] if at.is_punct('@') && word.is_word("nested"))
}

/// Text that is equal only for tokens that mean the same. `$crate` differs from macro to macro.
pub(crate) fn identity(tokens: &[Token]) -> Option<String> {
    fn is_plain(tokens: &[Token]) -> bool {
        tokens.iter().all(|token| match &token.kind {
            Kind::Group(_, inside) => is_plain(inside),
            _ => !token.is_word("$crate"),
        })
    }
    is_plain(tokens).then(|| print(tokens))
}

pub(crate) fn parse_invocation(tokens: &[Token]) -> Result<Space<'_>> {
    parse_argument(tokens, Range::call(), 0)
}

fn parse_argument(tokens: &[Token], call: Range, depth: usize) -> Result<Space<'_>> {
    match split(tokens, ",", "a space")?[..] {
        [] => Err(Error::new(call, format!("expected a space: {EXPECTED}"))),
        [only] => parse(only, depth),
        [_, extra, ..] => {
            // A macro is not told which brackets it was called with.
            let list = Some(print(tokens)).filter(|list| list.len() <= 40).unwrap_or_else(|| "A, B".into());
            let advice = if term::mentions_p(extra) {
                "narrow a space with `reduce!(space, formula)`".into()
            } else if has_arrow(tokens) {
                GRAPH.into()
            } else {
                format!(
                    "write `space!([{list}])` for one after the other, or `space!({{{list}}})` for side by side"
                )
            };
            Err(Error::on(tokens, format!("`space!` takes one expression; {advice}")))
        }
    }
}

fn has_arrow(tokens: &[Token]) -> bool {
    operators(tokens).iter().any(|operator| operator.text == "->")
}

pub(crate) fn parse_reduce(tokens: &[Token], call: Range, depth: usize) -> Result<Space<'_>> {
    const USAGE: &str = "write `reduce!(space, formula)`, as in `reduce!(seq(A, B), p(1) == A)`";
    let arguments = split(tokens, ",", "an argument")?;
    let (base, formula, options) = match &arguments[..] {
        [] => return Err(Error::new(call, format!("expected a space and a formula; {USAGE}"))),
        [base] => {
            parse(base, depth)?;
            return Err(Error::on(base, format!("expected a formula after this space; {USAGE}")));
        }
        [base, formula, options @ ..] => (parse(base, depth)?, *formula, options),
    };
    let rules = formula::parse(formula, depth)?;
    for (index, option) in options.iter().enumerate() {
        let message = match unwrap_fragment(option) {
            [word] if word.is_word("allow_empty") && index == 0 => continue,
            [word] if word.is_word("allow_empty") => "`allow_empty` is given twice; remove this one".into(),
            [Token { kind: Kind::Word(word), .. }] => {
                format!("unknown option `{word}`; the only one is `allow_empty`")
            }
            _ => "`reduce!` takes one formula, and then only `allow_empty`; join rules with `&&`, not `,`"
                .into(),
        };
        return Err(Error::on(option, message));
    }
    let build = Build::Reduced { base: Box::new(base), rules, allow_empty: !options.is_empty() };
    Ok(Space { build, tokens, range: Range::of(formula), label: None, macros: Vec::new() })
}

/// Whether `tokens` build a space in place, as opposed to naming a const of any type.
pub(crate) fn is_inline(tokens: &[Token]) -> bool {
    match path(unwrap(tokens)) {
        Some((names, [arguments])) => match (&names[..], arguments.parens()) {
            // These two may also be const functions of the user's that give a number.
            ([name], Some(arguments)) if name == "graph" => has_arrow(arguments),
            ([name], Some(_)) => name != "distinct" && is_operator(name),
            _ => false,
        },
        Some((names, [bang, _])) => {
            bang.is_punct('!') && names.last().is_some_and(|name| name == "reduce" || name == "space")
        }
        _ => false,
    }
}

/// Whether `tokens` are one `[…]` or `{…}`.
pub(crate) fn is_pattern(tokens: &[Token]) -> bool {
    matches!(
        unwrap_fragment(tokens),
        [Token { kind: Kind::Group(Delimiter::Bracket | Delimiter::Brace, _), .. }]
    )
}

pub(crate) fn is_operator(name: &str) -> bool {
    OPERATORS.contains(&name)
}

/// An operand of `parent`, which takes no empty one.
pub(crate) fn parse_operand<'t>(tokens: &'t [Token], parent: &str, depth: usize) -> Result<Space<'t>> {
    let space = parse(tokens, depth)?;
    if matches!(space.build, Build::Empty) {
        let message = format!(
            "`empty()` cannot be an operand of {parent}; remove it, since only `agg` takes an empty operand"
        );
        return Err(Error::new(space.range, message));
    }
    Ok(space)
}

pub(crate) fn parse(written: &[Token], depth: usize) -> Result<Space<'_>> {
    let tokens = unwrap(written);
    let range = Range::of(if tokens.is_empty() { written } else { tokens });
    if let [Token { kind: Kind::Group(delimiter, inside), .. }] = tokens {
        let build = match delimiter {
            Delimiter::Brace => Build::Group(pattern::parse_group(tokens, inside, depth)?),
            _ => Build::Sequence(Box::new(pattern::parse(tokens, Purpose::Space, depth)?)),
        };
        let space = Space { build, tokens, range, label: None, macros: Vec::new() };
        return shadowing::check(&space).map(|()| space);
    }
    if has_arrow(tokens) && path(tokens).is_none_or(|(_, rest)| has_arrow(rest)) {
        return Err(Error::new(range, GRAPH));
    }
    if let (attributes @ [_, ..], _) = attributes(tokens) {
        let message = "an attribute goes on the `const`, or as `#[cfg]` on an operand of `seq`, `par`, `agg`, \
                       `graph`, `any` or a pattern; move it there";
        return Err(Error::on(attributes, message));
    }
    let Some((names, rest)) = path(tokens) else {
        let found = if tokens.is_empty() { "this".into() } else { format!("`{}`", print(written)) };
        return Err(Error::new(range, format!("{found} is not a space; expected {EXPECTED}")));
    };
    let head = &tokens[..tokens.len() - rest.len()];
    let build = match (&names[..], rest) {
        (_, []) => Build::Named(names),
        ([name], [Token { kind: Kind::Group(Delimiter::Parenthesis, arguments), .. }]) => {
            match name.as_str() {
                "graph" => Build::Graph(graph::parse(tokens, arguments, depth)?),
                "distinct" => parse_distinct(arguments, range, depth)?,
                _ => parse_operator(name, head, arguments, range, depth)?,
            }
        }
        ([name], [bang, Token { kind: Kind::Group(..), .. }])
            if bang.is_punct('!') && OPERATORS.contains(&name.as_str()) =>
        {
            return Err(Error::on(
                &tokens[..2],
                format!("`{name}` is no macro; write `{name}(…)` without the `!`"),
            ));
        }
        ([name], [Token { kind: Kind::Group(..), .. }]) if OPERATORS.contains(&name.as_str()) => {
            return Err(Error::on(
                rest,
                format!("`{name}` takes its operands in parentheses; write `{name}(…)`"),
            ));
        }
        ([.., name], [bang, Token { kind: Kind::Group(_, arguments), .. }]) if bang.is_punct('!') => {
            let mut space = match name.as_str() {
                "reduce" => Space { tokens, ..parse_reduce(arguments, range, depth)? },
                "space" => parse_argument(arguments, range, depth)?,
                _ => {
                    return Ok(Space {
                        build: Build::Named(Vec::new()),
                        tokens,
                        range,
                        label: None,
                        macros: Vec::new(),
                    });
                }
            };
            space.macros.push(head);
            return Ok(space);
        }
        _ => return Err(refuse_trailing(range, rest)),
    };
    let space = Space { build, tokens, range, label: None, macros: Vec::new() };
    if let Build::Graph(_) = space.build {
        shadowing::check(&space)?;
    }
    Ok(space)
}

fn refuse_trailing(range: Range, rest: &[Token]) -> Error {
    let after_call = match rest {
        [arguments, after @ ..] if arguments.parens().is_some() => after,
        _ => rest,
    };
    match after_call.first() {
        Some(next) if next.word().is_some() => Error::new(Range::of_one(next), "expected a `,` before this"),
        Some(dot)
            if dot.is_punct('.') && after_call.get(1).and_then(Token::word).is_some_and(is_about_order) =>
        {
            Error::new(
                range,
                "a space has no such method; write `space!([A, B])` for one after the other, or a rule, as in \
             `reduce!(seq(A, B), p.every(A).before(B))`",
            )
        }
        Some(next) if repeat::is_sign(next) => Error::on(
            after_call,
            "a count stands only in a pattern, since `seq` and `par` allow every count; \
             write `space!([A+, B?])` for a sequence, or `space!({A * 2, B})` for a group",
        ),
        _ => Error::new(
            range,
            format!("expected {EXPECTED}; give any other expression a name with `const` first"),
        ),
    }
}

fn is_about_order(method: &str) -> bool {
    ["before", "after", "then", "followed_by"].iter().any(|word| method.contains(word))
}

fn parse_distinct(arguments: &[Token], range: Range, depth: usize) -> Result<Build<'_>> {
    match split(arguments, ",", "a space")?[..] {
        [only] => Ok(Build::Distinct(Box::new(parse(only, deeper(depth, range, "space")?)?))),
        _ => Err(Error::new(range, "`distinct` takes one space, as in `par(distinct(JOB), distinct(JOB))`")),
    }
}

fn parse_operator<'t>(
    name: &str,
    head: &[Token],
    arguments: &'t [Token],
    range: Range,
    depth: usize,
) -> Result<Build<'t>> {
    let operator = match name {
        "seq" => Operator::Seq,
        "par" => Operator::Par,
        "agg" => Operator::Agg,
        "empty" if arguments.is_empty() => return Ok(Build::Empty),
        "empty" => return Err(Error::on(arguments, "`empty()` takes no operands; remove them")),
        _ => {
            return Err(Error::on(
                head,
                format!("unknown operator `{name}`{}", suggestion(name, &OPERATORS, &SYNONYMS)),
            ));
        }
    };
    let depth = deeper(depth, Range::of(head), "space")?;
    let pieces = split(arguments, ",", "an operand")?;
    let too_few = match (operator, &pieces[..]) {
        (Operator::Agg, []) => Some("`agg` needs an operand; the empty space is `empty()`".into()),
        (Operator::Seq | Operator::Par, []) => Some(format!(
            "`{name}` needs two distinct operands, but has 0; list them all, as in `{name}(A, B)`"
        )),
        (Operator::Seq | Operator::Par, [only]) => {
            parse_operand(cfg::strip(only)?.rest, &format!("`{name}`"), depth)?;
            let (only, (open, close)) =
                (print(only), if operator == Operator::Seq { ('[', ']') } else { ('{', '}') });
            Some(format!(
                "`{name}` needs two distinct operands, but has 1; for one operand write a pattern: \
                 `{open}{only}+{close}` for any number of it, or `{open}{only} * (1..=8){close}` for so many"
            ))
        }
        _ => None,
    };
    if let Some(message) = too_few {
        return Err(Error::new(range, message));
    }
    let present = cfg::present(&pieces)?;
    let is_partial = present.len() < pieces.len();
    match (operator, &present[..]) {
        (Operator::Agg, []) => return Ok(Build::Empty),
        (_, []) => return Err(Error::new(range, NOTHING_LEFT)),
        _ => {}
    }
    let mut seen = HashSet::new();
    let mut spaces = Vec::new();
    for (index, piece) in present.into_iter().enumerate() {
        let space = match operator {
            Operator::Agg => parse(piece, depth)?,
            Operator::Seq | Operator::Par => parse_operand(piece, &format!("`{name}`"), depth)?,
        };
        if space.path().and_then(|_| identity(space.tokens)).is_none_or(|text| seen.insert(text)) {
            spaces.push((index + 1, space));
        }
    }
    Ok(Build::Composed { operator, operands: label_operands(spaces, head)?, is_partial })
}
