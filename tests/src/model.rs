//! Spaces and formulas as plain trees, each beside the real space that the macros would build from it.

use std::fmt;

use meronomic::__private::Shape;
use meronomic::{Operand, Space};

use crate::pattern::Pattern;

/// A space. Two are the same operand when they have the same label.
pub type Model = &'static Node;

/// What a [`Model`] points to.
pub struct Node {
    /// The name it is written under.
    pub label: &'static str,
    /// How it is built.
    pub build: Build,
    /// The real thing.
    pub space: Space<()>,
    /// The real thing, as the prover takes it.
    pub shape: &'static Shape<'static>,
}

/// The operators.
#[allow(missing_docs)]
pub enum Build {
    Primitive,
    Seq(Vec<Model>),
    Par(Vec<Model>),
    Agg(Vec<Model>),
    /// The base and the `&&` parts of the formula.
    Reduced(Model, Vec<Formula>),
}

/// A comparison other than `!=`, which is a negation.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug)]
pub enum Cmp {
    Lt,
    Le,
    Eq,
    Ge,
    Gt,
}

/// What follows `p.every(X)` or `p.no(X)`.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug)]
pub enum Relation {
    After,
    Before,
    RightAfter,
    RightBefore,
    AfterOwn,
    BeforeOwn,
}

/// One variant for each way to write a term. A list is `any(…)`.
#[allow(missing_docs)]
#[derive(Clone)]
pub enum Formula {
    At(usize, Vec<Model>),
    Last(Vec<Model>),
    Same(usize, usize),
    Instances(Model, Cmp, usize),
    InstancesOfBoth(Model, Cmp, Model),
    Len(Cmp, usize),
    Count(Vec<Model>, Cmp, usize),
    CountOfBoth(Model, Cmp, Model),
    Contains(Vec<Model>),
    Injective,
    Surjective,
    Total,
    Every(Vec<Model>, Relation, Vec<Model>),
    No(Vec<Model>, Relation, Vec<Model>),
    In(Model),
    Matches(Pattern),
    Follows(Model),
    Not(Box<Formula>),
    And(Box<Formula>, Box<Formula>),
    Or(Box<Formula>, Box<Formula>),
}

impl Node {
    /// What may stand in its sequences and groups, in written order.
    pub fn elements(&self) -> Vec<Model> {
        match &self.build {
            Build::Primitive => Vec::new(),
            Build::Seq(operands) | Build::Par(operands) => distinct(operands.iter().copied()),
            Build::Agg(parts) => distinct(parts.iter().flat_map(|part| part.elements())),
            Build::Reduced(base, _) => base.elements(),
        }
    }

    /// The composition or primitive under all reductions.
    pub fn unreduced(&'static self) -> Model {
        match &self.build {
            Build::Reduced(base, _) => base.unreduced(),
            _ => self,
        }
    }

    /// The real space as an element.
    pub fn operand(&self) -> Operand {
        self.space.into()
    }
}

pub(crate) fn distinct(models: impl Iterator<Item = Model>) -> Vec<Model> {
    let mut kept = Vec::new();
    for model in models {
        if !kept.contains(&model) {
            kept.push(model);
        }
    }
    kept
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.label == other.label
    }
}

fn labels(models: &[Model]) -> String {
    models.iter().map(|model| model.label).collect::<Vec<_>>().join(", ")
}

fn set(models: &[Model]) -> String {
    if let [only] = models { only.label.to_owned() } else { format!("any({})", labels(models)) }
}

/// The input of `space!`, except that operands of `seq` and `par` appear by label.
impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.build {
            Build::Primitive => f.write_str(self.label),
            Build::Seq(operands) => write!(f, "seq({})", labels(operands)),
            Build::Par(operands) => write!(f, "par({})", labels(operands)),
            Build::Agg(parts) => {
                write!(f, "agg({})", parts.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
            }
            Build::Reduced(base, rules) => {
                let rules: Vec<_> = rules.iter().map(ToString::to_string).collect();
                write!(f, "reduce!({base}, {})", rules.join(" && "))
            }
        }
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Cmp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["<", "<=", "==", ">=", ">"][*self as usize])
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = ["after", "before", "right_after", "right_before", "after_own", "before_own"];
        f.write_str(names[*self as usize])
    }
}

/// The text that the real space quotes for this rule.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::At(position, x) => write!(f, "p({position}) == {}", set(x)),
            Self::Last(x) => write!(f, "p.last() == {}", set(x)),
            Self::Same(first, second) => write!(f, "p({first}) == p({second})"),
            Self::Instances(x, cmp, n) => write!(f, "p({}) {cmp} {n}", x.label),
            Self::InstancesOfBoth(x, cmp, y) => write!(f, "p({}) {cmp} p({})", x.label, y.label),
            Self::Len(cmp, n) => write!(f, "p.len() {cmp} {n}"),
            Self::Count(x, cmp, n) => write!(f, "p.count({}) {cmp} {n}", set(x)),
            Self::CountOfBoth(x, cmp, y) => write!(f, "p.count({}) {cmp} p.count({})", x.label, y.label),
            Self::Contains(x) => write!(f, "p.contains({})", set(x)),
            Self::Injective => f.write_str("p.is_injective()"),
            Self::Surjective => f.write_str("p.is_surjective()"),
            Self::Total => f.write_str("p.is_total()"),
            Self::Every(x, relation, y) => write!(f, "p.every({}).{relation}({})", set(x), set(y)),
            Self::No(x, relation, y) => write!(f, "p.no({}).{relation}({})", set(x), set(y)),
            Self::In(space) => write!(f, "{space}.contains(p)"),
            Self::Matches(pattern) => write!(f, "p.matches({pattern})"),
            Self::Follows(policy) => write!(f, "p.follows({policy})"),
            Self::Not(inner) => write!(f, "!({inner})"),
            Self::And(left, right) => write!(f, "({left} && {right})"),
            Self::Or(left, right) => write!(f, "({left} || {right})"),
        }
    }
}
