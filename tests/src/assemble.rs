//! Builds the real space beside each model, in an arena that lasts as long as the process.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};

use meronomic::__private::{shape_of, without_kind};
use meronomic::{Arena, BuildError, Formula as Real, Labelled, Operands, Quantity, Space};

use crate::model::{Build, Cmp, Formula, Model, Node, Relation};
use crate::pattern::Pattern;

static ARENA: LazyLock<Arena> = LazyLock::new(Arena::new);

impl Node {
    /// A new primitive.
    pub fn primitive(label: &'static str) -> Model {
        Self::leak(label, Build::Primitive, ARENA.primitive(label, ()))
    }

    /// `seq(…)`.
    pub fn seq(operands: &[Model]) -> Model {
        Self::composite(Build::Seq(operands.to_vec()), ARENA.seq(labelled(operands)))
    }

    /// `par(…)`.
    pub fn par(operands: &[Model]) -> Model {
        Self::composite(Build::Par(operands.to_vec()), ARENA.par(labelled(operands)))
    }

    /// `agg(…)`.
    pub fn agg(parts: &[Model]) -> Model {
        Self::composite(Build::Agg(parts.to_vec()), ARENA.agg(labelled(parts)))
    }

    /// `reduce!(self, rule && rule && …, allow_empty)`.
    pub fn reduce(&'static self, rules: Vec<Formula>) -> Model {
        let real = rules.iter().map(|rule| rule.real().text(rule.to_string()));
        let space = ARENA.reduce_allow_empty(self.space, real);
        Self::composite(Build::Reduced(self, rules), space)
    }

    /// The real space under its label.
    pub fn labelled(&self) -> Labelled<'static> {
        ARENA.label(self.label, self.space)
    }

    fn composite<K>(build: Build, space: Result<Space<K>, BuildError>) -> Model {
        static SERIAL: AtomicU64 = AtomicU64::new(1);
        let label = format!("N{}", SERIAL.fetch_add(1, Ordering::Relaxed));
        Self::leak(label.leak(), build, space.unwrap_or_else(|error| panic!("{error}")))
    }

    fn leak<K>(label: &'static str, build: Build, space: Space<K>) -> Model {
        Box::leak(Box::new(Self { label, build, space: without_kind(space), shape: shape_of(space) }))
    }
}

fn labelled(models: &[Model]) -> impl Iterator<Item = Labelled<'static>> {
    models.iter().map(|model| model.labelled())
}

impl Formula {
    /// As an arena takes it.
    pub fn real(&self) -> Real<'static> {
        let set = |models: &[Model]| labelled(models).collect::<Operands>();
        match self {
            Self::At(position, x) => Real::at(*position, set(x)),
            Self::Last(x) => Real::last(set(x)),
            Self::Same(first, second) => Real::same(*first, *second),
            Self::Instances(x, cmp, n) => compare(Real::instances(x.labelled()), *cmp, *n),
            Self::InstancesOfBoth(x, cmp, y) => {
                compare(Real::instances(x.labelled()), *cmp, Real::instances(y.labelled()))
            }
            Self::Len(cmp, n) => compare(Real::len(), *cmp, *n),
            Self::Count(x, cmp, n) => compare(Real::count(set(x)), *cmp, *n),
            Self::CountOfBoth(x, cmp, y) => {
                compare(Real::count(x.labelled()), *cmp, Real::count(y.labelled()))
            }
            Self::Contains(x) => Real::contains(set(x)),
            Self::Injective => Real::is_injective(),
            Self::Surjective => Real::is_surjective(),
            Self::Total => Real::is_total(),
            Self::Every(x, relation, y) => match (Real::every(set(x)), relation) {
                (every, Relation::After) => every.after(set(y)),
                (every, Relation::Before) => every.before(set(y)),
                (every, Relation::RightAfter) => every.right_after(set(y)),
                (every, Relation::RightBefore) => every.right_before(set(y)),
                (every, Relation::AfterOwn) => every.after_own(set(y)),
                (every, Relation::BeforeOwn) => every.before_own(set(y)),
            },
            Self::No(x, relation, y) => match (Real::no(set(x)), relation) {
                (no, Relation::After) => no.after(set(y)),
                (no, Relation::Before) => no.before(set(y)),
                (no, Relation::RightAfter) => no.right_after(set(y)),
                (no, Relation::RightBefore) => no.right_before(set(y)),
                (_, Relation::AfterOwn | Relation::BeforeOwn) => panic!("`no` takes no `{relation}`"),
            },
            Self::In(space) => Real::member_of(space.labelled()),
            Self::Matches(pattern) => Real::matches(pattern.items()),
            Self::Follows(policy) => Real::follows(policy.labelled()),
            Self::Not(inner) => !inner.real(),
            Self::And(left, right) => left.real() & right.real(),
            Self::Or(left, right) => left.real() | right.real(),
        }
    }
}

fn compare(left: Quantity<'static>, cmp: Cmp, right: impl Into<Quantity<'static>>) -> Real<'static> {
    match cmp {
        Cmp::Lt => left.less_than(right),
        Cmp::Le => left.at_most(right),
        Cmp::Eq => left.exactly(right),
        Cmp::Ge => left.at_least(right),
        Cmp::Gt => left.more_than(right),
    }
}

impl Pattern {
    /// What stands between its outermost brackets, as an arena takes it.
    pub fn items(&self) -> Vec<meronomic::Pattern<'static>> {
        match self {
            Self::Then(parts) => parts.iter().map(Self::real).collect(),
            item => vec![item.real()],
        }
    }

    fn real(&self) -> meronomic::Pattern<'static> {
        use meronomic::Pattern as Real;
        match self {
            Self::Operand(operand) => operand.labelled().into(),
            Self::Any(operands) => Real::any(labelled(operands)),
            Self::Except(operands) => Real::except(labelled(operands)),
            Self::Then(_) => Real::sequence(self.items()),
            Self::Either(parts) => Real::either(parts.iter().map(Self::real)),
            Self::Repeat(part, min, Some(max)) => Real::repeat(part.real(), *min..=*max),
            Self::Repeat(part, min, None) => Real::repeat(part.real(), *min..),
        }
    }
}
