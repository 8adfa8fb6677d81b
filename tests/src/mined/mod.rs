//! Event logs of a made-up office process, and DECLARE models mined from them.
//!
//! They have the shape of real ones: a few common traces and a long tail, and hundreds to thousands of rules,
//! most of them negative and redundant.

mod checker;
mod log;

use std::fmt;

use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::SliceRandom;

pub use self::checker::Checker;
pub use self::log::Log;
use crate::model::{Cmp, Formula, Model, Node, Relation};

/// The templates that a miner such as MINERful reports.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Template {
    /// At least so many.
    Existence(u8),
    /// Fewer than so many.
    Absence(u8),
    RespondedExistence,
    CoExistence,
    Response,
    AlternateResponse,
    ChainResponse,
    Precedence,
    AlternatePrecedence,
    ChainPrecedence,
    NotCoExistence,
    NotSuccession,
    NotChainSuccession,
}

use Template::*;

/// Each template about two activities, with its names. The first is its own.
const NAMES: [(Template, &[&str]); 11] = [
    (RespondedExistence, &["Responded Existence"]),
    (CoExistence, &["Co-Existence"]),
    (Response, &["Response"]),
    (AlternateResponse, &["Alternate Response"]),
    (ChainResponse, &["Chain Response"]),
    (Precedence, &["Precedence"]),
    (AlternatePrecedence, &["Alternate Precedence"]),
    (ChainPrecedence, &["Chain Precedence"]),
    (NotCoExistence, &["Not Co-Existence", "Not Responded Existence"]),
    (NotSuccession, &["Not Succession", "Not Response", "Not Precedence"]),
    (NotChainSuccession, &["Not Chain Succession", "Not Chain Response", "Not Chain Precedence"]),
];

/// One line of a model.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    /// What it says.
    pub template: Template,
    /// The first activity.
    pub a: u16,
    /// The second, or the first again.
    pub b: u16,
}

/// A DECLARE model. `Display` writes it as a `.decl` file.
#[derive(Clone)]
pub struct Declare {
    /// The names, which constraints index.
    pub activities: Vec<String>,
    /// In file order.
    pub constraints: Vec<Constraint>,
}

impl Declare {
    /// Five logs with their models, of about the sizes of public ones: 16 to 51 activities. In the third, many
    /// traces do not conform.
    pub fn samples() -> impl Iterator<Item = (Log, Self)> {
        [(16, 1000, 1.0), (17, 10_000, 1.0), (34, 6000, 0.97), (34, 6000, 1.0), (51, 7000, 1.0)]
            .into_iter()
            .zip(1..)
            .map(|((activities, traces, support), seed)| {
                let log = Log::generate(seed, activities, traces);
                let model = Self::mine(&log, support);
                (log, model)
            })
    }

    /// The strongest constraint of each family that at least the share `support` of the traces meets.
    pub fn mine(log: &Log, support: f64) -> Self {
        let len = log.activities.len() as u16;
        let pairs = (0..len).flat_map(|a| (0..len).map(move |b| (a, b)));
        let families = pairs.flat_map(|(a, b)| {
            let families: &[&[Template]] = match a == b {
                true => &[&[Existence(1)], &[Absence(2), Absence(3), Absence(4)]],
                false => &[
                    &[ChainResponse, AlternateResponse, Response, RespondedExistence],
                    &[ChainPrecedence, AlternatePrecedence, Precedence],
                    &[NotCoExistence, NotSuccession, NotChainSuccession],
                    &[NotSuccession, NotChainSuccession],
                ],
            };
            families.iter().map(move |family| (a, b, *family))
        });
        let variants = log.variants().into_iter().map(|(trace, times)| {
            let mut checker = Checker::new(len.into());
            checker.read(trace);
            (checker, trace, times)
        });
        let variants: Vec<_> = variants.collect();
        let allowed = ((1.0 - support) * log.traces.len() as f64) as usize;
        let is_supported = |constraint: &Constraint| {
            let mut broken = variants.iter().filter(|(checker, trace, _)| !checker.holds(*constraint, trace));
            let total =
                |sum: usize, (.., times): &(_, _, usize)| Some(sum + times).filter(|it| *it <= allowed);
            broken.try_fold(0, total).is_some()
        };
        let strongest = families.filter_map(|(a, b, family)| {
            family.iter().map(|&template| Constraint { template, a, b }).find(is_supported)
        });
        let mut constraints: Vec<_> = strongest.collect();
        constraints.shuffle(&mut StdRng::seed_from_u64(len.into()));
        Self { activities: log.activities.clone(), constraints }
    }

    /// Reads a `.decl` file that has only these templates, spelled as MINERful does. It panics on others.
    pub fn parse(text: &str) -> Self {
        let mut model = Self { activities: Vec::new(), constraints: Vec::new() };
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            if let Some(name) = line.strip_prefix("activity ") {
                index_of(&mut model.activities, name);
                continue;
            }
            let (name, rest) = line.split_once('[').expect(line);
            let names = rest.split_once(']').expect(line).0;
            let (a, b) = names.split_once(", ").unwrap_or((names, names));
            let number = |stem| Some(name.strip_prefix(stem)?.parse().unwrap_or(1));
            let template = (number("Existence").map(Existence).or(number("Absence").map(Absence)))
                .or(NAMES.iter().find(|(_, names)| names.contains(&name)).map(|(template, _)| *template));
            let [a, b] = [a, b].map(|name| index_of(&mut model.activities, name));
            model.constraints.push(Constraint { template: template.expect(line), a, b });
        }
        model
    }

    /// The model as a space with an oracle, and its steps. Activity 7 has the label `T7`.
    pub fn assemble(&self) -> (Model, Vec<Model>) {
        let steps: Vec<_> =
            (0..self.activities.len()).map(|it| Node::primitive(format!("T{it}").leak())).collect();
        let rules = |some: &[Constraint]| some.iter().map(|it| it.formula(&steps)).collect();
        (self.constraints.chunks(40).fold(Node::seq(&steps), |base, some| base.reduce(rules(some))), steps)
    }
}

fn index_of(names: &mut Vec<String>, name: &str) -> u16 {
    names.iter().position(|known| known == name).unwrap_or_else(|| {
        names.push(name.to_owned());
        names.len() - 1
    }) as u16
}

impl Constraint {
    /// As the language's reference translates it.
    pub fn formula(self, steps: &[Model]) -> Formula {
        let [a, b] = [self.a, self.b].map(|activity| vec![steps[usize::from(activity)]]);
        let has = |set: &[Model]| Box::new(Formula::Contains(set.to_vec()));
        let implies = |a, b| Formula::Or(Box::new(Formula::Not(has(a))), has(b));
        match self.template {
            Existence(least) => Formula::Count(a, Cmp::Ge, least.into()),
            Absence(bound) => Formula::Count(a, Cmp::Lt, bound.into()),
            RespondedExistence => implies(&a, &b),
            CoExistence => Formula::And(Box::new(implies(&a, &b)), Box::new(implies(&b, &a))),
            Response => Formula::Every(a, Relation::Before, b),
            AlternateResponse => Formula::Every(a, Relation::BeforeOwn, b),
            ChainResponse => Formula::Every(a, Relation::RightBefore, b),
            Precedence => Formula::Every(b, Relation::After, a),
            AlternatePrecedence => Formula::Every(b, Relation::AfterOwn, a),
            ChainPrecedence => Formula::Every(b, Relation::RightAfter, a),
            NotCoExistence => Formula::Not(Box::new(Formula::And(has(&a), has(&b)))),
            NotSuccession => Formula::No(b, Relation::After, a),
            NotChainSuccession => Formula::No(b, Relation::RightAfter, a),
        }
    }
}

impl fmt::Display for Declare {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.activities.iter().try_for_each(|name| writeln!(f, "activity {name}"))?;
        self.constraints.iter().enumerate().try_for_each(|(line, constraint)| {
            let [a, b] = [constraint.a, constraint.b].map(|activity| &self.activities[usize::from(activity)]);
            match (constraint.template, NAMES.iter().find(|(template, _)| *template == constraint.template)) {
                (_, Some((_, names))) => writeln!(f, "{}[{a}, {b}] | | |", names[line % names.len()]),
                (Existence(least), _) => writeln!(f, "Existence{least}[{a}] | |"),
                (Absence(bound), _) => writeln!(f, "Absence{bound}[{a}] | |"),
                _ => unreachable!("the other templates have names"),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use meronomic::Form;

    use super::*;
    use crate::oracle::Word;

    #[test]
    fn the_checker_agrees_with_the_oracle_on_a_model_read_back_from_text() {
        let log = Log::generate(1, 10, 300);
        let model = Declare::parse(&Declare::mine(&log, 0.9).to_string());
        let (space, steps) = model.assemble();
        let mut checker = Checker::new(steps.len());
        let conforming = log.variants().into_iter().filter(|(trace, _)| {
            let items = trace.iter().map(|activity| steps[usize::from(*activity)]).collect();
            let word = Word { form: Form::Sequence, items };
            checker.read(trace);
            for constraint in &model.constraints {
                let expected = constraint.formula(&steps).holds(&word, space);
                assert_eq!(checker.holds(*constraint, trace), expected, "{constraint:?} on {word:?}");
            }
            checker.conforms(&model.constraints, trace)
        });
        assert!((1..log.variants().len()).contains(&conforming.count()));
    }
}
