//! Spells a formula as it would be written in `reduce!`.

use core::fmt::{self, Write};
use std::string::ToString;

use super::{Formula, Joint, Measure, Operands, Term, Tree};
use crate::expansion::Cmp;
use crate::model::operand::Operand;
use crate::model::shape::{EMPTY, Shape};
use crate::model::term::Relation;

#[derive(Clone, Copy)]
pub(super) struct Printer<'s> {
    /// The space whose labels the operands go by.
    pub base: &'s Shape<'s>,
}

impl<'s> Printer<'s> {
    pub(super) const ALONE: Self = Self { base: &EMPTY };

    pub(super) fn formula(self, formula: &Formula<'s>, out: &mut dyn Write) -> fmt::Result {
        match &formula.tree {
            Tree::Term(term) => self.term(term, out),
            Tree::Not(inner) => {
                out.write_char('!')?;
                self.part(inner, inner.needs_parentheses_after_not(), out)
            }
            Tree::Chain(joint, parts) => parts.iter().enumerate().try_for_each(|(index, part)| {
                if index > 0 {
                    out.write_str(if *joint == Joint::And { " && " } else { " || " })?;
                }
                self.part(part, part.needs_parentheses_in(*joint), out)
            }),
            Tree::Implies(both) => {
                out.write_str("implies(")?;
                self.formula(&both[0], out)?;
                out.write_str(", ")?;
                self.formula(&both[1], out)?;
                out.write_char(')')
            }
            Tree::TooDeep => out.write_char('…'),
        }
    }

    fn part(self, part: &Formula<'s>, has_parentheses: bool, out: &mut dyn Write) -> fmt::Result {
        let (open, close) = if has_parentheses { ("(", ")") } else { ("", "") };
        out.write_str(open)?;
        self.formula(part, out)?;
        out.write_str(close)
    }

    pub(super) fn term(self, term: &Term<'s>, out: &mut dyn Write) -> fmt::Result {
        match term {
            Term::At(position, x) => write!(out, "p({position}) == {}", self.set(x)),
            Term::Last(x) => write!(out, "p.last() == {}", self.set(x)),
            Term::Same(first, second) => write!(out, "p({first}) == p({second})"),
            Term::Compare(left, cmp, right) => {
                self.measure(left, out)?;
                out.write_str(match cmp {
                    Cmp::Lt => " < ",
                    Cmp::Le => " <= ",
                    Cmp::Eq => " == ",
                    Cmp::Ge => " >= ",
                    Cmp::Gt => " > ",
                })?;
                self.measure(right, out)
            }
            Term::Contains(x) => write!(out, "p.contains({})", self.set(x)),
            Term::Injective => out.write_str("p.is_injective()"),
            Term::Surjective => out.write_str("p.is_surjective()"),
            Term::Total => out.write_str("p.is_total()"),
            Term::Related { x, relation, y, is_mirrored } => {
                let (subject, word) = match (relation, is_mirrored) {
                    (Relation::After, _) => ("every", "after"),
                    (Relation::Before, _) => ("every", "before"),
                    (Relation::RightAfter, _) => ("every", "right_after"),
                    (Relation::RightBefore, _) => ("every", "right_before"),
                    (Relation::AfterOwn, _) => ("every", "after_own"),
                    (Relation::BeforeOwn, _) => ("every", "before_own"),
                    (Relation::NotAfter, false) => ("no", "after"),
                    (Relation::NotAfter, true) => ("no", "before"),
                    (Relation::NotRightAfter, false) => ("no", "right_after"),
                    (Relation::NotRightAfter, true) => ("no", "right_before"),
                };
                let (x, y) = if *is_mirrored { (y, x) } else { (x, y) };
                write!(out, "p.{subject}({}).{word}({})", self.set(x), self.set(y))
            }
            Term::Matches(root, mentions) => {
                write!(
                    out,
                    "p.matches({})",
                    root.spell(&mut mentions.iter().map(|it| self.name(*it).to_string()))
                )
            }
            Term::Follows(policy) => write!(out, "p.follows({})", self.name(*policy)),
            Term::Member(space) => write!(out, "{}.contains(p)", self.name(*space)),
        }
    }

    fn measure(self, measure: &Measure<'s>, out: &mut dyn Write) -> fmt::Result {
        match measure {
            Measure::Number(number) => write!(out, "{number}"),
            Measure::Len => out.write_str("p.len()"),
            Measure::Count(x) => write!(out, "p.count({})", self.set(x)),
            Measure::Instances(x) => write!(out, "p({})", self.set(x)),
        }
    }

    /// `operand` under the label that it has in the base, if it has one there.
    pub(super) fn name(self, operand: Operand<'s>) -> Operand<'s> {
        let tables = [self.base.operands, self.base.parts];
        let slot = tables.iter().find_map(|table| Some(&table.slots[table.find(operand.shape.id)?]));
        slot.map_or(operand, |slot| slot.operand())
    }

    fn set<'a>(self, operands: &'a Operands<'s>) -> Set<'a, 's> {
        Set(self, &operands.0)
    }
}

struct Set<'a, 's>(Printer<'s>, &'a [Operand<'s>]);

impl fmt::Display for Set<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(printer, operands) = self;
        if let [only] = operands {
            return printer.name(*only).fmt(f);
        }
        f.write_str("any(")?;
        for (index, operand) in operands.iter().enumerate() {
            write!(f, "{}{}", if index == 0 { "" } else { ", " }, printer.name(*operand))?;
        }
        f.write_char(')')
    }
}
