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
        let real = rules.iter().map(|rule| rule.real(&|it| it.labelled()).text(rule.to_string()));
        let space = ARENA.reduce_allow_empty(self.space, real);
        Self::composite(Build::Reduced(self, rules), space)
    }

    /// The same with the proof, as without `allow_empty`. `None` if that refuses the space.
    pub fn reduce_with_proof(&'static self, rules: Vec<Formula>) -> Option<Model> {
        let real = rules.iter().map(|rule| rule.real(&|it| it.labelled()).text(rule.to_string()));
        let space = ARENA.reduce(self.space, real).ok()?;
        Some(Self::composite(Build::Reduced(self, rules), Ok(space)))
    }

    /// The real space under its label.
    fn labelled(&self) -> Labelled<'static> {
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

type Lookup<'f, 's> = &'f dyn Fn(Model) -> Labelled<'s>;

impl Formula {
    /// As an arena takes it, with `operand` for each space that it names.
    pub fn real<'s>(&self, operand: Lookup<'_, 's>) -> Real<'s> {
        let set = |models: &[Model]| models.iter().copied().map(operand).collect::<Operands>();
        match self {
            Self::At(position, x) => Real::at(*position, set(x)),
            Self::Last(x) => Real::last(set(x)),
            Self::Same(first, second) => Real::same(*first, *second),
            Self::Instances(x, cmp, n) => compare(Real::instances(operand(x)), *cmp, *n),
            Self::InstancesOfBoth(x, cmp, y) => {
                compare(Real::instances(operand(x)), *cmp, Real::instances(operand(y)))
            }
            Self::Len(cmp, n) => compare(Real::len(), *cmp, *n),
            Self::Count(x, cmp, n) => compare(Real::count(set(x)), *cmp, *n),
            Self::CountOfBoth(x, cmp, y) => compare(Real::count(operand(x)), *cmp, Real::count(operand(y))),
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
            Self::In(space) => Real::member_of(operand(space)),
            Self::Matches(pattern) => Real::matches(pattern.items(operand)),
            Self::Follows(policy) => Real::follows(operand(policy)),
            Self::Not(inner) => !inner.real(operand),
            Self::And(left, right) => left.real(operand) & right.real(operand),
            Self::Or(left, right) => left.real(operand) | right.real(operand),
        }
    }
}

fn compare<'s>(left: Quantity<'s>, cmp: Cmp, right: impl Into<Quantity<'s>>) -> Real<'s> {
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
    fn items<'s>(&self, operand: Lookup<'_, 's>) -> Vec<meronomic::Pattern<'s>> {
        match self {
            Self::Then(parts) => parts.iter().map(|part| part.real(operand)).collect(),
            item => vec![item.real(operand)],
        }
    }

    fn real<'s>(&self, operand: Lookup<'_, 's>) -> meronomic::Pattern<'s> {
        use meronomic::Pattern as Real;
        match self {
            Self::Operand(only) => operand(only).into(),
            Self::Any(operands) => Real::any(operands.iter().copied().map(operand)),
            Self::Except(operands) => Real::except(operands.iter().copied().map(operand)),
            Self::Then(_) => Real::sequence(self.items(operand)),
            Self::Either(parts) => Real::either(parts.iter().map(|part| part.real(operand))),
            Self::Repeat(part, min, Some(max)) => Real::repeat(part.real(operand), *min..=*max),
            Self::Repeat(part, min, None) => Real::repeat(part.real(operand), *min..),
        }
    }
}
