//! Seeded random spaces.

use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::model::{Build, Cmp, Formula, Model, Node, Relation};
use crate::pattern::Pattern;

/// Makes spaces over one small alphabet, so that they overlap.
pub struct Generator {
    /// For the caller's own choices too.
    pub rng: StdRng,
    /// The operands of every `seq` and `par` that it makes.
    pub alphabet: Vec<Model>,
    /// The most `&&` parts in one reduction.
    pub max_rules: usize,
    /// The largest position or count in a term.
    pub max_number: usize,
}

impl Generator {
    /// Over two to four primitives.
    pub fn flat(seed: u64) -> Self {
        let mut rng = StdRng::seed_from_u64(seed);
        let alphabet =
            ["A", "B", "C", "D"][..rng.random_range(2..=4)].iter().map(|it| Node::primitive(it)).collect();
        Self { rng, alphabet, max_rules: 4, max_number: 4 }
    }

    /// Over a primitive and one or two non-empty composites, which nest up to `levels` deep.
    ///
    /// A composite's top level either is infinite or has no member longer than 2.
    pub fn nested(seed: u64, levels: usize) -> Self {
        let mut this = Self::flat(seed);
        this.alphabet.truncate(2);
        let step = this.alphabet[0];
        for _ in 0..levels {
            let mut alphabet = vec![step];
            let wanted = this.rng.random_range(2..=3);
            while alphabet.len() < wanted {
                let rules = vec![Formula::Len(Cmp::Le, 2)];
                let operand = match this.rng.random_range(0..6) {
                    0 => Node::seq(&this.alphabet),
                    1 => Node::agg(&[step, this.parallel().reduce(rules)]),
                    _ => this.space().reduce(rules),
                };
                let is_new = alphabet.iter().all(|other| other.operand() != operand.operand());
                if is_new && operand.members(2).next().is_some() {
                    alphabet.push(operand);
                }
            }
            this.alphabet = alphabet;
        }
        this
    }

    /// A sequential, parallel or aggregated space. It may be empty.
    pub fn space(&mut self) -> Model {
        match self.rng.random_range(0..5) {
            0 | 1 => self.sequential(),
            2 | 3 => self.parallel(),
            _ => self.aggregated(),
        }
    }

    /// A reduced `seq`.
    pub fn sequential(&mut self) -> Model {
        let base = Node::seq(&self.operands());
        self.reduced(base)
    }

    /// A reduced `par`.
    pub fn parallel(&mut self) -> Model {
        let base = Node::par(&self.operands());
        self.reduced(base)
    }

    /// An `agg` with overlapping parts, which may be reduced.
    pub fn aggregated(&mut self) -> Model {
        let mut parts = vec![if self.rng.random() { self.sequential() } else { self.parallel() }];
        for _ in 0..self.rng.random_range(1..=2) {
            let operand = self.one(&self.alphabet.clone());
            parts.push(match self.rng.random_range(0..3) {
                0 if matches!(operand.build, Build::Primitive) => operand,
                1 => self.parallel(),
                _ => self.sequential(),
            });
        }
        let union = Node::agg(&parts);
        if self.rng.random() { self.reduced(union) } else { union }
    }

    /// One reduction of `base`, or now and then a chain of two.
    pub fn reduced(&mut self, base: Model) -> Model {
        let base = if self.rng.random_ratio(1, 5) { base.reduce(vec![self.formula(base, 1)]) } else { base };
        let rules = (0..self.rng.random_range(1..=self.max_rules)).map(|_| self.formula(base, 2)).collect();
        base.reduce(rules)
    }

    /// A formula that `base` takes, with connectives at most `depth` deep.
    pub fn formula(&mut self, base: Model, depth: usize) -> Formula {
        let choice = if depth == 0 { 9 } else { self.rng.random_range(0..10) };
        let mut inner = || Box::new(self.formula(base, depth - 1));
        match choice {
            0 | 1 => Formula::Not(inner()),
            2 | 3 => Formula::Or(inner(), inner()),
            4 if depth == 1 => Formula::And(inner(), inner()),
            _ => self.term(base),
        }
    }

    fn term(&mut self, base: Model) -> Formula {
        let operands = base.elements();
        let (x, y) = (self.set(&operands), self.set(&operands));
        let cmp = self.one(&[Cmp::Lt, Cmp::Le, Cmp::Eq, Cmp::Ge, Cmp::Gt]);
        let [i, k] = [(); 2].map(|()| self.rng.random_range(1..=self.max_number));
        let n = self.rng.random_range(0..=self.max_number);
        let (is_seq, is_par) = match base.unreduced().build {
            Build::Seq(_) => (true, false),
            Build::Par(_) => (false, true),
            _ => (false, false),
        };
        let relations = {
            use Relation::*;
            [After, Before, RightAfter, RightBefore, AfterOwn, BeforeOwn]
        };
        match self.rng.random_range(0..28) {
            0 => Formula::Len(cmp, n + 1),
            1 | 2 => Formula::Count(x, cmp, n),
            3 | 4 => Formula::Contains(x),
            5 => Formula::Injective,
            6 if is_seq => Formula::Surjective,
            6 if is_par => Formula::Total,
            7 => {
                let other = if is_par { Node::par(&self.operands()) } else { Node::seq(&self.operands()) };
                Formula::In(other.reduce(vec![self.formula(other, 0)]))
            }
            8 | 9 if !is_par => Formula::At(i, x),
            10 if !is_par => Formula::Last(x),
            11 if !is_par => Formula::Same(i, k),
            12..=16 if !is_par => Formula::Every(x, self.one(&relations), y),
            17 | 18 if !is_par => Formula::No(x, self.one(&relations[..4]), y),
            19 | 20 if !is_seq => Formula::Instances(x[0], cmp, n),
            21 if !is_seq => Formula::InstancesOfBoth(x[0], cmp, y[0]),
            22 if is_par => Formula::CountOfBoth(x[0], cmp, y[0]),
            23 if !is_seq && !is_par => Formula::In(self.one(&self.alphabet.clone())),
            24 | 25 if !is_par => Formula::Matches(Pattern::random(&mut self.rng, &operands, 1)),
            26 | 27 if !is_par && self.alphabet.iter().all(|it| matches!(it.build, Build::Primitive)) => {
                let len = self.rng.random_range(2..=self.alphabet.len());
                let steps = Node::seq(&self.alphabet.sample(&mut self.rng, len).copied().collect::<Vec<_>>());
                Formula::Follows(steps.reduce(vec![self.formula(steps, 1)]))
            }
            _ => self.term(base),
        }
    }

    fn one<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.rng).unwrap()
    }

    fn set(&mut self, operands: &[Model]) -> Vec<Model> {
        let len = if self.rng.random_ratio(1, 4) { 2 } else { 1 };
        operands.sample(&mut self.rng, len).copied().collect()
    }

    /// The alphabet, or now and then some of it in another order.
    fn operands(&mut self) -> Vec<Model> {
        if self.rng.random_ratio(3, 4) {
            return self.alphabet.clone();
        }
        let len = self.rng.random_range(2..=self.alphabet.len());
        self.alphabet.sample(&mut self.rng, len).copied().collect()
    }
}
