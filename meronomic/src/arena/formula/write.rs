//! Walks each formula in postfix order, and makes the calls that `reduce!` expands to.

use std::collections::HashMap;
use std::string::{String, ToString};
use std::vec::Vec;

use super::{Formula, Joint, Measure, Operands, Printer, Term, Tree};
use crate::arena::error::{BuildError, Result, checked};
use crate::arena::pattern::Purpose;
use crate::arena::{Arena, Labelled};
use crate::expansion::argument::Value;
use crate::expansion::reduce::RuleWriter;
use crate::expansion::{Cmp, Given, Written, inline};
use crate::model::operand::Operand;

/// `writer` has the [`Room`](super::Room) for `rules`.
pub(in crate::arena) fn write_rules<'s>(
    arena: &'s Arena,
    rules: &[Formula<'s>],
    writer: &mut RuleWriter<'_, 's>,
) -> Result<()> {
    let printer = Printer { base: writer.head.base };
    let (singles, lists, text) = (HashMap::new(), HashMap::new(), String::new());
    let mut walk = Walk { arena, writer, printer, singles, lists, text };
    rules.iter().try_for_each(|rule| walk.rule(rule))
}

struct Walk<'w, 'b, 's> {
    arena: &'s Arena,
    writer: &'w mut RuleWriter<'b, 's>,
    printer: Printer<'s>,
    /// The argument that each operand became.
    singles: HashMap<Operand<'s>, usize>,
    /// The argument that each `any(…)` of such arguments became.
    lists: HashMap<Vec<usize>, usize>,
    /// The term or rule in hand, as it is quoted.
    text: String,
}

impl<'s> Walk<'_, '_, 's> {
    fn rule(&mut self, rule: &Formula<'s>) -> Result<()> {
        self.formula(rule)?;
        let text = rule.text.as_ref().unwrap_or_else(|| {
            self.text.clear();
            _ = self.printer.formula(rule, &mut self.text);
            &self.text
        });
        self.writer.rule(self.arena.keep_text(text));
        Ok(())
    }

    fn formula(&mut self, formula: &Formula<'s>) -> Result<()> {
        match &formula.tree {
            Tree::Term(term) => self.term(term)?,
            Tree::Not(inner) => {
                self.formula(inner)?;
                self.writer.not();
            }
            Tree::Chain(joint, parts) => {
                self.formula(&parts[0])?;
                for part in &parts[1..] {
                    self.formula(part)?;
                    if *joint == Joint::And { self.writer.and() } else { self.writer.or() }
                }
            }
            Tree::Implies(both) => {
                self.formula(&both[0])?;
                self.writer.not();
                self.formula(&both[1])?;
                self.writer.or();
            }
            Tree::TooDeep => unreachable!("refused when the room was measured"),
        }
        Ok(())
    }

    fn term(&mut self, term: &Term<'s>) -> Result<()> {
        self.text.clear();
        _ = self.printer.term(term, &mut self.text);
        match term {
            Term::At(position, x) => {
                let (position, x) = (number(*position)?, Given::Argument(self.set(x)?));
                self.write(Written::Indexed(position, Cmp::Eq, x));
            }
            Term::Last(x) => self.set(x).map(|x| self.write(Written::Last(x)))?,
            Term::Same(first, second) => {
                self.write(Written::Paired(number(*first)?, Cmp::Eq, number(*second)?))
            }
            Term::Compare(left, cmp, right) => self.comparison(left, *cmp, right).map(|it| self.write(it))?,
            Term::Contains(x) => self.set(x).map(|x| self.write(Written::Contains(x)))?,
            Term::Injective => self.write(Written::Injective),
            Term::Surjective => self.write(Written::Surjective),
            Term::Total => self.write(Written::Total),
            Term::Related { x, relation, y, .. } => {
                let (x, y) = (self.set(x)?, self.set(y)?);
                self.write(Written::Related(x, *relation, y));
            }
            Term::Member(space) => self.writer.member(inline(space.shape)),
            Term::Follows(policy) => self.writer.follows(policy.shape, &self.text),
            Term::Matches(root, mentions) => {
                let mentions: Vec<_> =
                    mentions.iter().map(|it| Labelled::bare(self.printer.name(*it))).collect();
                let pattern = self.arena.compile(root, &mentions, Purpose::Term)?;
                self.writer.matches(pattern.named, pattern.automaton, pattern.id, &self.text);
            }
        }
        BuildError::check(&self.writer.report)
    }

    fn write(&mut self, term: Written) {
        self.writer.term(term, &self.text);
    }

    fn comparison(&mut self, left: &Measure<'s>, cmp: Cmp, right: &Measure<'s>) -> Result<Written> {
        Ok(match (left, right) {
            (Measure::Number(_), Measure::Number(_)) => {
                return Err(BuildError::new(
                    "neither side is about the computon; it is called `p`, as in `p.len() <= 3`",
                ));
            }
            (Measure::Number(_), _) => {
                let mirrored = match cmp {
                    Cmp::Lt => Cmp::Gt,
                    Cmp::Le => Cmp::Ge,
                    Cmp::Eq => Cmp::Eq,
                    Cmp::Ge => Cmp::Le,
                    Cmp::Gt => Cmp::Lt,
                };
                self.comparison(right, mirrored, left)?
            }
            (Measure::Len, Measure::Number(n)) => Written::Len(cmp, number(*n)?),
            (Measure::Count(x), Measure::Number(n)) => Written::Count(self.set(x)?, cmp, number(*n)?),
            (Measure::Count(x), Measure::Count(y)) => Written::Counts(self.set(x)?, cmp, self.set(y)?),
            (Measure::Instances(x), Measure::Number(n)) => {
                Written::Indexed(Given::Argument(self.set(x)?), cmp, number(*n)?)
            }
            (Measure::Instances(x), Measure::Instances(y)) => {
                Written::Paired(Given::Argument(self.set(x)?), cmp, Given::Argument(self.set(y)?))
            }
            _ => {
                return Err(BuildError::new(
                    "these two sides cannot be compared; compare one with a const, or write \
                     `p(i) == p(k)`, `p(A) <= p(B)` or `p.count(A) <= p.count(B)`",
                ));
            }
        })
    }

    /// The index of `operands` among the arguments.
    fn set(&mut self, Operands(operands): &Operands<'s>) -> Result<usize> {
        match operands[..] {
            [] => Err(BuildError::new("`any` needs an operand, as in `any(A, B)`")),
            [only] => self.single(only),
            _ => {
                let members = operands.iter().map(|operand| self.single(*operand)).collect::<Result<_>>()?;
                Ok(*self.lists.entry(members).or_insert_with_key(|members| {
                    self.writer.any(members);
                    self.writer.argument_len - 1
                }))
            }
        }
    }

    fn single(&mut self, operand: Operand<'s>) -> Result<usize> {
        if let Some(index) = self.singles.get(&operand) {
            return Ok(*index);
        }
        let index = self.writer.argument_len;
        self.writer.operand(Value::Space(operand.shape), &self.printer.name(operand).to_string());
        BuildError::check(&self.writer.report)?;
        self.singles.insert(operand, index);
        Ok(index)
    }
}

fn number(number: usize) -> Result<Given> {
    checked(number).map(Given::Literal)
}
