//! The connectives of a formula, and its division into rules.

use proc_macro2::Delimiter;

use super::error::{Error, Result};
use super::operators::{operators, split};
use super::print::print;
use super::rust::{expression, path};
use super::term::{self, Term};
use super::tokens::{Kind, Range, Token, unwrap_fragment};
use super::{MAX_DEPTH, MAX_TERMS, deeper};

/// How many values the evaluator can keep waiting.
const MAX_WAITING: usize = 128;

/// One `&&` part of a formula.
pub(crate) struct Rule<'t> {
    pub text: String,
    pub tokens: &'t [Token],
    /// In postfix order.
    pub steps: Vec<Step<'t>>,
}

pub(crate) enum Step<'t> {
    Term(Term<'t>, &'t [Token]),
    Not,
    And,
    Or,
    /// A const `bool`. It joins a trivial term and its negation, as `Or` if it is true and else as `And`.
    Constant(&'t [Token]),
}

struct Parser<'t> {
    /// The nesting of the space around the formula, which spaces in its terms continue.
    space_depth: usize,
    rules: Vec<Rule<'t>>,
    steps: Vec<Step<'t>>,
}

pub(crate) fn parse(tokens: &[Token], space_depth: usize) -> Result<Vec<Rule<'_>>> {
    let mut parser = Parser { space_depth, rules: Vec::new(), steps: Vec::new() };
    parser.rules(tokens, 0)?;
    let terms = parser
        .rules
        .iter()
        .flat_map(|rule| &rule.steps)
        .filter(|step| matches!(step, Step::Term(..)))
        .count();
    if terms > MAX_TERMS {
        let message = format!(
            "this formula has {terms} terms, but the limit is {MAX_TERMS}; split it over several reductions"
        );
        return Err(Error::new(Range::of(&tokens[..1]), message));
    }
    Ok(parser.rules)
}

impl<'t> Parser<'t> {
    fn rules(&mut self, tokens: &'t [Token], depth: usize) -> Result<()> {
        let tokens = unwrap_fragment(tokens);
        if let [group] = tokens
            && let Some(inside @ [_, ..]) = group.parens()
        {
            return self.rules(inside, deeper(depth, Range::of(tokens), "formula")?);
        }
        if !operators(tokens).iter().any(|operator| operator.text == "||")
            && let parts @ [_, _, ..] = &split(tokens, "&&", "a term")?[..]
        {
            return parts.iter().try_for_each(|part| self.rules(part, depth));
        }
        self.formula(tokens, depth)?;
        let steps = std::mem::take(&mut self.steps);
        // Forwarded fragments nest without parentheses, so they escape the count of levels.
        if most_waiting(&steps) > MAX_WAITING {
            let message = format!(
                "this rule has over {MAX_WAITING} levels of nesting, but the limit is {MAX_DEPTH}; flatten it"
            );
            return Err(Error::on(tokens, message));
        }
        self.rules.push(Rule { text: print(tokens), tokens, steps });
        Ok(())
    }

    fn formula(&mut self, tokens: &'t [Token], depth: usize) -> Result<()> {
        if tokens.is_empty() {
            return Err(Error::at_call("expected a term, such as `p.contains(A)`"));
        }
        for (alternative, conjunction) in split(tokens, "||", "a term")?.into_iter().enumerate() {
            for (part, negation) in split(conjunction, "&&", "a term")?.into_iter().enumerate() {
                self.negation(negation, depth)?;
                self.steps.extend((part > 0).then_some(Step::And));
            }
            self.steps.extend((alternative > 0).then_some(Step::Or));
        }
        Ok(())
    }

    fn negation(&mut self, tokens: &'t [Token], depth: usize) -> Result<()> {
        let (bangs, rest) = tokens.split_at(tokens.iter().take_while(|token| token.is_punct('!')).count());
        if rest.is_empty() {
            return Err(Error::on(bangs, "expected a term after this `!`"));
        }
        if !bangs.is_empty() && term::is_comparison(rest) {
            let message = format!("`!` would apply to one side only; write `!({})`", print(rest));
            return Err(Error::on(tokens, message));
        }
        self.operand(rest, depth)?;
        self.steps.extend((bangs.len() % 2 == 1).then_some(Step::Not));
        Ok(())
    }

    fn operand(&mut self, tokens: &'t [Token], depth: usize) -> Result<()> {
        let range = Range::of(tokens);
        match tokens {
            [Token { kind: Kind::Group(Delimiter::None, inside), .. }] => self.formula(inside, depth),
            [Token { kind: Kind::Group(Delimiter::Parenthesis, inside), .. }] => match inside[..] {
                [] => Err(Error::new(
                    range,
                    "expected a term inside these parentheses, such as `p.contains(A)`",
                )),
                _ => self.formula(inside, deeper(depth, range, "formula")?),
            },
            [name, arguments] if name.is_word("implies") && arguments.parens().is_some() => {
                let [premise, conclusion] =
                    split(arguments.parens().unwrap_or_default(), ",", "a formula")?[..]
                else {
                    return Err(Error::new(
                        range,
                        "`implies` takes two formulas; write `implies(if_this, then_that)`",
                    ));
                };
                let depth = deeper(depth, Range::of_one(name), "formula")?;
                self.formula(premise, depth)?;
                self.steps.push(Step::Not);
                self.formula(conclusion, depth)?;
                self.steps.push(Step::Or);
                Ok(())
            }
            _ if is_constant(tokens) => {
                let trivial = || Step::Term(Term::Trivial, tokens);
                self.steps.extend([trivial(), Step::Not, trivial(), Step::Constant(tokens)]);
                Ok(())
            }
            _ => {
                let (term, is_negated) = term::parse(tokens, self.space_depth)?;
                self.steps.push(Step::Term(term, tokens));
                self.steps.extend(is_negated.then_some(Step::Not));
                Ok(())
            }
        }
    }
}

/// Whether `tokens` are a path, `cfg!(…)` or `const { … }`, which only a `bool` can make a term.
fn is_constant(tokens: &[Token]) -> bool {
    match (tokens, path(tokens)) {
        ([word, block], _) if word.is_word("const") => block.group(Delimiter::Brace).is_some(),
        ([word], _) if word.word().is_some_and(|word| word.starts_with(char::is_lowercase)) => {
            !word.is_word("p") && !word.is_word("allow_empty") && expression(tokens).is_some()
        }
        (_, Some((_, []))) => true,
        (_, Some((names, [bang, _]))) => bang.is_punct('!') && names.last().is_some_and(|name| name == "cfg"),
        _ => false,
    }
}

fn most_waiting(steps: &[Step<'_>]) -> usize {
    let waiting = steps.iter().scan(0, |waiting, step| {
        match step {
            Step::Term(..) => *waiting += 1,
            Step::Not => {}
            Step::And | Step::Or | Step::Constant(_) => *waiting -= 1,
        }
        Some(*waiting)
    });
    waiting.max().unwrap_or(0)
}
