//! The cases as the peers get them: words over numbered symbols, and a list of rules.
//!
//! That they say the same as the spaces is checked by the answers.

use std::ops::RangeInclusive;

use meronomic::Primitive;
use meronomic_tests::mined::{Constraint, Declare, Template};
use meronomic_tests::workloads::{self, Workload};

use crate::case::Subject;
use crate::tuning::Tuning;

type Symbols = Vec<usize>;

/// Positions start at 0. Where there are two sets, the rule is about each occurrence of the first.
pub(crate) enum Rule {
    Count(Symbols, RangeInclusive<usize>),
    At(usize, Symbols),
    Requires(Symbols, Symbols),
    Excludes(Symbols, Symbols),
    Before(Symbols, Symbols),
    RightBefore(Symbols, Symbols),
    RightAfter(Symbols, Symbols),
    After(Symbols, Symbols),
    AfterOwn(Symbols, Symbols),
    BeforeOwn(Symbols, Symbols),
    NotAfter(Symbols, Symbols),
    NotRightAfter(Symbols, Symbols),
    Same(usize, usize),
    /// The symbol at the first position is at most that at the second.
    Rising(usize, usize),
    /// Symbol `n` stands for `n + 1` instances, and there are at most this many in all.
    Instances(usize),
}

pub(crate) struct Language {
    pub symbols: usize,
    pub lengths: RangeInclusive<usize>,
    pub rules: Vec<Rule>,
}

impl Rule {
    /// Those that it is about.
    pub(crate) fn symbols(&self) -> Symbols {
        match self {
            Self::Count(x, _) => x.clone(),
            Self::Requires(x, y)
            | Self::Excludes(x, y)
            | Self::Before(x, y)
            | Self::RightBefore(x, y)
            | Self::RightAfter(x, y)
            | Self::After(x, y)
            | Self::AfterOwn(x, y)
            | Self::BeforeOwn(x, y)
            | Self::NotAfter(x, y)
            | Self::NotRightAfter(x, y) => [&x[..], y].concat(),
            Self::At(..) | Self::Same(..) | Self::Rising(..) | Self::Instances(_) => Vec::new(),
        }
    }

    pub(crate) fn is_ban(&self) -> bool {
        matches!(self, Self::Excludes(..) | Self::NotAfter(..) | Self::NotRightAfter(..))
    }
}

impl Language {
    pub(crate) fn arranged(mut self, tuning: Tuning) -> Self {
        tuning.arrange(&mut self.rules);
        self
    }
}

fn rules_of(Constraint { template, a, b }: Constraint) -> Vec<Rule> {
    let [a, b] = [a, b].map(|activity| vec![usize::from(activity)]);
    vec![match template {
        Template::CoExistence => return vec![Rule::Requires(a.clone(), b.clone()), Rule::Requires(b, a)],
        Template::Existence(least) => Rule::Count(a, least.into()..=usize::MAX),
        Template::Absence(bound) => Rule::Count(a, 0..=usize::from(bound) - 1),
        Template::RespondedExistence => Rule::Requires(a, b),
        Template::Response => Rule::Before(a, b),
        Template::AlternateResponse => Rule::BeforeOwn(a, b),
        Template::ChainResponse => Rule::RightBefore(a, b),
        Template::Precedence => Rule::After(b, a),
        Template::AlternatePrecedence => Rule::AfterOwn(b, a),
        Template::ChainPrecedence => Rule::RightAfter(b, a),
        Template::NotCoExistence => Rule::Excludes(a, b),
        Template::NotSuccession => Rule::NotAfter(b, a),
        Template::NotChainSuccession => Rule::NotRightAfter(b, a),
    }]
}

pub(crate) fn language(subject: &Subject, max_length: usize) -> Language {
    let name = match subject {
        Subject::Workload(name) => name.as_str(),
        Subject::Model(text) => {
            let Declare { activities, constraints } = Declare::parse(text);
            let rules = constraints.into_iter().flat_map(rules_of).collect();
            return Language { symbols: activities.len(), lengths: 1..=max_length, rules };
        }
    };
    let exact = max_length..=max_length;
    let (symbols, lengths, rules) = match name {
        "admission" => (10, 1..=max_length, admission()),
        "grid" => (36, exact, grid(6)),
        "passes" => (90, 1..=max_length, passes()),
        "derangements" => (14, exact, derangements(14)),
        "mirror" => (8, exact, (0..20).map(|position| Rule::Same(position, 39 - position)).collect()),
        "workers" => (8, 16..=16, workers(max_length)),
        _ => unreachable!("{name} is no workload"),
    };
    Language { symbols, lengths, rules }
}

fn admission() -> Vec<Rule> {
    use workloads::{ACCOUNT, ADMIT, CERTIFICATES, ENROL, EVALUATE, PAY, PRE_ENROL, REGISTER, REJECT, SCORE};
    let Workload { space, .. } = workloads::ADMISSION;
    let only = |step: Primitive| vec![space.operands().position(|operand| operand == step).unwrap()];
    let mut rules = vec![Rule::At(0, only(ACCOUNT))];
    let limits = [(ACCOUNT, 1), (ENROL, 1), (PAY, 1), (PRE_ENROL, 1), (REJECT, 2)];
    rules.extend(limits.map(|(step, most)| Rule::Count(only(step), 0..=most)));
    let mut add = |rule: fn(Symbols, Symbols) -> Rule, firsts: &[Primitive], seconds: &[Primitive]| {
        for first in firsts {
            rules.extend(seconds.iter().map(|second| rule(only(*first), only(*second))));
        }
    };
    add(Rule::Requires, &[REGISTER], &[SCORE]);
    add(Rule::After, &[CERTIFICATES, EVALUATE, REGISTER, SCORE], &[ACCOUNT]);
    add(Rule::After, &[EVALUATE], &[SCORE]);
    add(Rule::AfterOwn, &[EVALUATE], &[REGISTER]);
    add(Rule::BeforeOwn, &[REGISTER], &[EVALUATE]);
    let others = [ADMIT, CERTIFICATES, ENROL, EVALUATE, PAY, PRE_ENROL, REGISTER, REJECT, SCORE];
    add(Rule::NotAfter, &[ACCOUNT], &others);
    add(Rule::NotRightAfter, &[ADMIT, ENROL, EVALUATE, PAY, PRE_ENROL, REJECT], &[ACCOUNT]);
    add(Rule::NotRightAfter, &[CERTIFICATES, EVALUATE, REGISTER, SCORE], &[PAY]);
    add(Rule::NotRightAfter, &[PRE_ENROL], &[CERTIFICATES, EVALUATE, REGISTER, SCORE]);
    add(Rule::NotRightAfter, &[REGISTER], &[ENROL]);
    rules
}

fn grid(side: usize) -> Vec<Rule> {
    let mut rules = Vec::new();
    for task in 0..side * side {
        rules.push(Rule::Count(vec![task], 1..=1));
        let earlier = [task.checked_sub(side), (task % side > 0).then(|| task - 1)];
        rules.extend(earlier.into_iter().flatten().map(|earlier| Rule::After(vec![task], vec![earlier])));
    }
    rules
}

fn passes() -> Vec<Rule> {
    vec![
        Rule::Count((0..5).collect(), 0..=1),
        Rule::After(vec![5, 6], (0..5).collect()),
        Rule::Count(vec![7], 0..=1),
        Rule::NotAfter((8..23).collect(), vec![7]),
    ]
}

fn derangements(steps: usize) -> Vec<Rule> {
    let misplaced = (0..steps).map(|own| Rule::At(own, (0..steps).filter(|step| *step != own).collect()));
    misplaced.chain((0..steps).map(|step| Rule::Count(vec![step], 1..=1))).collect()
}

/// A position holds the count of one kind of worker, from 1 to 8. A group has no order of its own, so each
/// kind stands beside the one that it is compared with.
fn workers(most: usize) -> Vec<Rule> {
    let compared =
        (0..8).map(|pair| if pair < 4 { Rule::Same } else { Rule::Rising }(2 * pair, 2 * pair + 1));
    compared.chain([Rule::Instances(most)]).collect()
}
