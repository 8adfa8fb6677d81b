//! `reduce`: walks each [`Formula`] in postfix order, and makes the calls that `reduce!` expands to.

use std::collections::HashMap;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use super::Arena;
use super::error::{BuildError, Result};
use super::formula::{Formula, Joint, Measure, Operands, Printer, Term, Tree};
use crate::expansion::argument::Value;
use crate::expansion::formula::Argument;
use crate::expansion::message::{Message, Report};
use crate::expansion::reduce::{Head, RuleWriter};
use crate::expansion::verdict::prove_or_refuse;
use crate::expansion::{Cmp, Given, Written, inline, with_shape};
use crate::model::formula::{Node, Rule};
use crate::model::limits::{MAX_DEPTH, MAX_NUMBER};
use crate::model::operand::Operand;
use crate::model::space::Space;

pub(crate) const MAX_RULES: usize = 100_000;
const MAX_TERMS: usize = 1_000_000;

impl Arena {
    /// The members of `base` that satisfy all of `rules`. With no rules, that is `base`.
    ///
    /// Takes time in proportion to the rules' size, and the fixed budget of the proof that there is a member.
    /// Where that runs out a macro warns, and this accepts the space.
    ///
    /// ```
    /// use meronomic::{Arena, Formula, Parallel, primitives, space};
    ///
    /// primitives! { READ, WRITE; }
    /// const POOL: Parallel = space!(par(READ, WRITE));
    ///
    /// let (arena, cores) = (Arena::new(), 4);
    /// let pool = arena.reduce(POOL, [Formula::len().at_most(cores).text("one step to a core")])?;
    /// assert!(pool.parse("{READ * 5}").unwrap_err().to_string().contains("one step to a core"));
    /// # Ok::<(), meronomic::BuildError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a term does not fit `base`, the result has no member, or a limit is passed.
    pub fn reduce<'s, K, A>(
        &'s self,
        base: Space<'s, K, A>,
        rules: impl IntoIterator<Item = Formula<'s>>,
    ) -> Result<Space<'s, K, A>> {
        self.reduction(base, rules, false)
    }

    /// Like [`reduce`](Self::reduce), but the result may have no member, as after `allow_empty`.
    ///
    /// # Errors
    ///
    /// If a term does not fit `base`, or a limit is passed.
    pub fn reduce_allow_empty<'s, K, A>(
        &'s self,
        base: Space<'s, K, A>,
        rules: impl IntoIterator<Item = Formula<'s>>,
    ) -> Result<Space<'s, K, A>> {
        self.reduction(base, rules, true)
    }

    fn reduction<'s, K, A>(
        &'s self,
        base: Space<'s, K, A>,
        formulas: impl IntoIterator<Item = Formula<'s>>,
        allow_empty: bool,
    ) -> Result<Space<'s, K, A>> {
        let mut written = Vec::new();
        formulas.into_iter().for_each(|formula| formula.into_rules(&mut written));
        let room = Room::for_rules(&written)?;
        let (mut head, mut message) = (Head::new(base), Message::new());
        let (mut nodes, mut rules) = (vec![Node::Not; room.nodes], vec![Rule::VACANT; written.len()]);
        let (mut sets, mut arguments) = (vec![[0; _]; room.sets], vec![Argument::Number(0); room.arguments]);
        let report = Report::Keep(&mut message);
        let mut walk = Walk {
            writer: RuleWriter::new(&mut head, &mut nodes, &mut rules, &mut sets, &mut arguments, report),
            printer: Printer { base: base.shape },
            singles: HashMap::new(),
            lists: HashMap::new(),
            text: String::new(),
        };
        written.iter().try_for_each(|rule| walk.rule(rule, self))?;
        let (node_len, set_len) = (walk.writer.node_len, walk.writer.set_len);
        let shape = if written.is_empty() {
            base.shape
        } else {
            let (nodes, rules) = (self.keep_all(&nodes[..node_len]), self.keep_all(&rules));
            self.keep(head.shape(nodes, rules, self.keep_all(&sets[..set_len]), allow_empty))
        };
        if !allow_empty {
            let mut report = Report::Keep(&mut message);
            prove_or_refuse(shape, &mut report);
            BuildError::check(&report)?;
        }
        Ok(with_shape(shape, base))
    }

    fn keep_all<T: Copy>(&self, values: &[T]) -> &[T] {
        self.memory.alloc_slice_copy(values)
    }
}

/// Upper bounds on the storage that some rules need.
#[derive(Default)]
struct Room {
    terms: usize,
    nodes: usize,
    sets: usize,
    arguments: usize,
}

impl Room {
    fn for_rules(rules: &[Formula<'_>]) -> Result<Self> {
        let mut room = Self::default();
        rules.iter().try_for_each(|rule| room.formula(rule))?;
        for (found, limit, unit) in [(rules.len(), MAX_RULES, "rules"), (room.terms, MAX_TERMS, "terms")] {
            if found > limit {
                return Err(BuildError::new(format!(
                    "this formula has {found} {unit}, but the limit is {limit}; split it over several reductions"
                )));
            }
        }
        Ok(room)
    }

    fn formula(&mut self, formula: &Formula<'_>) -> Result<()> {
        let (connectives, parts) = match &formula.tree {
            Tree::Term(term) => {
                self.term(term);
                return Ok(());
            }
            Tree::Not(inner) => (1, core::slice::from_ref(&**inner)),
            Tree::Chain(_, parts) => (parts.len() - 1, &parts[..]),
            Tree::Implies(both) => (2, &both[..]),
            Tree::TooDeep => {
                return Err(BuildError::new(format!(
                    "this makes {} levels of nesting in a formula, but the limit is {MAX_DEPTH}; flatten some of the levels",
                    MAX_DEPTH + 1
                )));
            }
        };
        self.nodes += connectives;
        parts.iter().try_for_each(|part| self.formula(part))
    }

    fn term(&mut self, term: &Term<'_>) {
        self.terms += 1;
        self.nodes += 1;
        match term {
            Term::At(_, x) | Term::Last(x) | Term::Contains(x) => self.set(x),
            Term::Related { x, y, .. } => [x, y].into_iter().for_each(|set| self.set(set)),
            Term::Compare(left, _, right) => {
                for side in [left, right] {
                    if let Measure::Count(x) | Measure::Instances(x) = side {
                        self.set(x);
                    }
                }
            }
            Term::Same(..) | Term::Injective | Term::Surjective | Term::Total | Term::Member(_) => {}
        }
    }

    fn set(&mut self, Operands(operands): &Operands<'_>) {
        let lists = usize::from(operands.len() > 1);
        self.sets += lists;
        self.arguments += operands.len() + lists;
    }
}

struct Walk<'b, 's> {
    writer: RuleWriter<'b, 's>,
    printer: Printer<'s>,
    /// The argument that each operand became.
    singles: HashMap<Operand<'s>, usize>,
    /// The argument that each `any(…)` of such arguments became.
    lists: HashMap<Vec<usize>, usize>,
    text: String,
}

impl<'s> Walk<'_, 's> {
    fn rule(&mut self, rule: &Formula<'s>, arena: &'s Arena) -> Result<()> {
        self.formula(rule)?;
        let text = rule.text.as_ref().unwrap_or_else(|| {
            self.text.clear();
            _ = self.printer.formula(rule, &mut self.text);
            &self.text
        });
        self.writer.rule(arena.memory.alloc_str(text));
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
        let written = match term {
            Term::At(position, x) => {
                Written::Indexed(number(*position)?, Cmp::Eq, Given::Argument(self.set(x)?))
            }
            Term::Last(x) => Written::Last(self.set(x)?),
            Term::Same(first, second) => Written::Paired(number(*first)?, Cmp::Eq, number(*second)?),
            Term::Compare(left, cmp, right) => self.comparison(left, *cmp, right)?,
            Term::Contains(x) => Written::Contains(self.set(x)?),
            Term::Injective => Written::Injective,
            Term::Surjective => Written::Surjective,
            Term::Total => Written::Total,
            Term::Related { x, relation, y, .. } => Written::Related(self.set(x)?, *relation, self.set(y)?),
            Term::Member(space) => {
                self.writer.member(inline(space.shape));
                return BuildError::check(&self.writer.report);
            }
        };
        self.text.clear();
        _ = self.printer.term(term, &mut self.text);
        self.writer.term(written, &self.text);
        BuildError::check(&self.writer.report)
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
    match number {
        ..=MAX_NUMBER => Ok(Given::Literal(number as u32)),
        _ => Err(BuildError::new(format!(
            "this number is {number}, but the limit is {MAX_NUMBER}; use a smaller one"
        ))),
    }
}
