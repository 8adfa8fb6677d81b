//! Checks one written term against the space it narrows, and lowers it to a [`Term`].

use super::message::{Report, refuse};
use crate::model::formula::{Casting, Scope, Selection, Set, Term};
use crate::model::shape::{Operator, Shape};
use crate::model::term::{Order, Relation, Test, UNBOUNDED};

/// `!=` arrives as a negated `Eq`.
#[derive(Clone, Copy)]
pub enum Cmp {
    Lt,
    Le,
    Eq,
    Ge,
    Gt,
}

/// A literal, or the index of an argument that was resolved earlier.
#[derive(Clone, Copy)]
pub enum Given {
    Literal(u32),
    Argument(usize),
}

#[derive(Clone, Copy)]
pub(crate) enum Argument {
    Number(u32),
    Operands(Selection),
}

/// A term as the macro sees it. Each `usize` is the index of an argument that names operands.
#[derive(Clone, Copy)]
pub enum Written {
    /// `p(i) == X` or `p(A) ~ n`.
    Indexed(Given, Cmp, Given),
    /// `p(i) == p(k)` or `p(A) ~ p(B)`.
    Paired(Given, Cmp, Given),
    Last(usize),
    Len(Cmp, Given),
    Count(usize, Cmp, Given),
    Counts(usize, Cmp, usize),
    Contains(usize),
    Injective,
    Surjective,
    Total,
    Related(usize, Relation, usize),
}

const NOTHING: Selection = Selection::NOTHING;

pub(super) struct Lowering<'a, 'r> {
    pub base: &'a Shape<'a>,
    pub arguments: &'a [Argument],
    /// The term as the user wrote it.
    pub text: &'a str,
    pub report: &'a mut Report<'r>,
}

impl Lowering<'_, '_> {
    #[track_caller]
    pub(super) const fn lower(&mut self, written: Written) -> Term<'static> {
        match written {
            Written::Related(x, relation, y) => {
                self.needs_sequences();
                Term::new(Test::Related(relation), self.set(x), self.set(y), Scope::Sequences)
            }
            Written::Count(x, cmp, n) => count(self.set(x), cmp, self.number(n), 0, Scope::Both),
            Written::Len(cmp, n) => count(Selection::EVERYTHING, cmp, self.number(n), 0, Scope::Both),
            Written::Contains(x) => Term::count(self.set(x), 1, UNBOUNDED),
            Written::Indexed(index, cmp, other) => self.indexed(self.get(index), cmp, self.get(other)),
            Written::Paired(left, cmp, right) => self.paired(self.get(left), cmp, self.get(right)),
            Written::Last(x) => {
                self.needs_sequences();
                Term::new(Test::Last, self.set(x), NOTHING, Scope::Sequences)
            }
            Written::Counts(x, cmp, y) => {
                self.only_in(Operator::Par, "compare each count with a number instead");
                self.comparison(self.set(x), cmp, self.set(y), false)
            }
            Written::Injective => Term::new(Test::Injective, Selection::EVERYTHING, NOTHING, Scope::Both),
            Written::Surjective => self.uses_all(Operator::Seq, "for a parallel space write `p.is_total()`"),
            Written::Total => {
                self.uses_all(Operator::Par, "for a sequential space write `p.is_surjective()`")
            }
        }
    }

    const fn get(&self, given: Given) -> Argument {
        match given {
            Given::Literal(number) => Argument::Number(number),
            Given::Argument(index) => self.arguments[index],
        }
    }

    const fn number(&self, given: Given) -> u32 {
        let Argument::Number(number) = self.get(given) else { unreachable!() };
        number
    }

    const fn set(&self, index: usize) -> Selection {
        let Argument::Operands(set) = self.arguments[index] else { unreachable!() };
        set
    }

    #[track_caller]
    const fn indexed(&mut self, index: Argument, cmp: Cmp, other: Argument) -> Term<'static> {
        match (index, other) {
            (Argument::Number(position), Argument::Operands(x)) => {
                Term::new(Test::At(self.position(position, cmp)), x, NOTHING, Scope::Sequences)
            }
            (Argument::Operands(x), Argument::Number(n)) => {
                self.needs_groups();
                count(self.single(x), cmp, n, 1, Scope::Groups)
            }
            (Argument::Number(_), _) => self
                .refuse("compares an element with a number; compare it with an operand, as in `p(1) == A`"),
            (Argument::Operands(_), _) => self.refuse(
                "compares an instance count with an operand; write `p(A) == 2` or `p(A) == p(B)` for counts, \
                 or `p(1) == A` for an element of a sequence",
            ),
        }
    }

    #[track_caller]
    const fn paired(&mut self, left: Argument, cmp: Cmp, right: Argument) -> Term<'static> {
        match (left, right) {
            (Argument::Number(left), Argument::Number(right)) => {
                let (left, right) = (self.position(left, cmp), self.position(right, cmp));
                let test = if left < right { Test::Same(left, right) } else { Test::Same(right, left) };
                Term::new(test, NOTHING, NOTHING, Scope::Sequences)
            }
            (Argument::Operands(x), Argument::Operands(y)) => {
                self.needs_groups();
                self.comparison(x, cmp, y, true)
            }
            _ => self.refuse(
                "compares an element with an instance count; use two positions, as in `p(1) == p(2)`, \
                 or two operands, as in `p(A) == p(B)`",
            ),
        }
    }

    #[track_caller]
    const fn comparison(&mut self, x: Selection, cmp: Cmp, y: Selection, present: bool) -> Term<'static> {
        let (order, swap) = match cmp {
            Cmp::Lt => (Order::Less, false),
            Cmp::Le => (Order::AtMost, false),
            Cmp::Eq => (Order::Equal, x.id.0 > y.id.0),
            Cmp::Ge => (Order::AtMost, true),
            Cmp::Gt => (Order::Less, true),
        };
        let test = Test::Compare { order, present };
        let (x, y) = (self.single(x), self.single(y));
        // Only the fingerprint of an equality is put in order: nothing else may depend on ids.
        let Term { id, .. } =
            if swap { Term::new(test, y, x, Scope::Groups) } else { Term::new(test, x, y, Scope::Groups) };
        let (x, y) = if matches!(cmp, Cmp::Ge | Cmp::Gt) { (y.set, x.set) } else { (x.set, y.set) };
        Term { test, x, y, casting: Casting::Sets, scope: Scope::Groups, id }
    }

    #[track_caller]
    const fn uses_all(&mut self, operator: Operator, fix: &str) -> Term<'static> {
        self.only_in(operator, fix);
        let all = Selection { set: Set::Own, id: self.base.operands_id };
        Term::new(Test::Surjective(self.base.operands.slots.len() as u32), all, NOTHING, Scope::Both)
    }

    #[track_caller]
    const fn position(&mut self, position: u32, cmp: Cmp) -> u32 {
        self.needs_sequences();
        if position == 0 {
            self.refuse("asks for position 0, but positions start at 1; the first element is `p(1)`");
        }
        if !matches!(cmp, Cmp::Eq) {
            self.refuse("orders elements, which have no size; compare them with `==` or `!=`");
        }
        position
    }

    #[track_caller]
    const fn single(&mut self, selection: Selection) -> Selection {
        if !matches!(selection.set, Set::One(_)) {
            self.refuse("takes single operands; `any(…)` can be counted against a number, as in `p.count(any(A, B)) <= 2`");
        }
        selection
    }

    #[track_caller]
    pub(super) const fn needs_sequences(&mut self) {
        if matches!(self.base.operator, Operator::Par) {
            self.refuse(
                "is about order, but this space is parallel and its members have none; \
                 limit instances with `p(A) == 2` or `p.contains(A)`, or build the space with `seq`",
            );
        }
    }

    #[track_caller]
    const fn needs_groups(&mut self) {
        if matches!(self.base.operator, Operator::Seq) {
            self.refuse(
                "counts parallel instances, but this space is sequential; \
                 count occurrences with `p.count(A) == 2`, or build the space with `par`",
            );
        }
    }

    #[track_caller]
    const fn only_in(&mut self, operator: Operator, fix: &str) {
        let (own, fix) = match self.base.operator {
            own if own as u8 == operator as u8 => return,
            Operator::Agg => (Operator::Agg, "put the term in a `reduce!` of the part that it is about"),
            own => (own, fix),
        };
        refuse!(
            self.report,
            "`",
            (self.text),
            "` works only on a `",
            (operator.name()),
            "` space, but this one is `",
            (own.name()),
            "`; ",
            fix
        )
    }

    /// Gives a term to stand in for the refused one.
    #[track_caller]
    pub(super) const fn refuse(&mut self, reason: &str) -> Term<'static> {
        refuse!(self.report, "`", (self.text), "` ", reason);
        Term::count(NOTHING, 0, 0)
    }
}

/// `p.count(set) ~ n`, where the count must also reach `floor`.
const fn count(set: Selection, cmp: Cmp, n: u32, floor: u32, scope: Scope) -> Term<'static> {
    let (min, max) = match cmp {
        Cmp::Lt if n == 0 => (1, 0),
        Cmp::Lt => (0, n - 1),
        Cmp::Le => (0, n),
        Cmp::Eq => (n, n),
        Cmp::Ge => (n, UNBOUNDED),
        Cmp::Gt => (n + 1, UNBOUNDED),
    };
    Term::new(Test::Count { min: if min < floor { floor } else { min }, max }, set, NOTHING, scope)
}
