//! A model with its log.

use std::fs;
use std::path::Path;

use meronomic::Arena;
use meronomic::borrowed::{Operand, Sequential};
use meronomic_tests::mined::{Checker, Declare, Log};

pub(crate) struct Case {
    pub name: &'static str,
    /// Both have the same activities.
    pub model: Declare,
    pub log: Log,
}

impl Case {
    /// Those of `paths`, which are pairs of a model and a log, or else the generated ones.
    pub(crate) fn all(paths: &[String]) -> Result<Vec<Self>, String> {
        if paths.is_empty() {
            let name = |model: &Declare| format!("generated-{}", model.constraints.len()).leak();
            return Ok(Declare::samples()
                .map(|(log, model)| Self { name: name(&model), model, log })
                .collect());
        }
        let read = |path: &String| {
            fs::read_to_string(path).map_err(|error| format!("cannot read {path:?}: {error}"))
        };
        let case = |pair: &[String]| {
            let [model_path, log_path] = pair else {
                return Err("give a .traces file after each .decl file".into());
            };
            let mut model = Declare::parse(&read(model_path)?);
            let log = Log::parse(&read(log_path)?, model.activities);
            model.activities = log.activities.clone();
            let name = Path::new(model_path).file_stem().unwrap_or_default().to_string_lossy().into_owned();
            Ok(Self { name: name.leak(), model, log })
        };
        paths.chunks(2).map(case).collect()
    }

    /// The model with at most so many of its `rules`.
    pub(crate) fn space<'s>(&self, arena: &'s Arena, rules: usize) -> Sequential<'s> {
        let mut model = self.model.clone();
        model.constraints.truncate(rules);
        arena.declare(model.to_string()).unwrap()
    }

    pub(crate) fn events(&self) -> usize {
        self.log.traces.iter().map(Vec::len).sum()
    }

    pub(crate) fn names(&self) -> Vec<Vec<&str>> {
        let name = |activity: &u16| self.log.activities[usize::from(*activity)].as_str();
        self.log.traces.iter().map(|trace| trace.iter().map(name).collect()).collect()
    }

    /// By the checker by hand.
    pub(crate) fn conforming(&self) -> impl Iterator<Item = &Vec<u16>> {
        let mut checker = Checker::new(self.log.activities.len());
        self.log.traces.iter().filter(move |trace| checker.conforms(&self.model.constraints, trace))
    }

    pub(crate) fn spell<'t, 's>(
        &self,
        space: Sequential<'s>,
        traces: impl Iterator<Item = &'t Vec<u16>>,
    ) -> impl Iterator<Item = Vec<Operand<'s>>> {
        let operands: Vec<_> = self.log.activities.iter().map(|name| space.operand(name).unwrap()).collect();
        traces.map(move |trace| trace.iter().map(|activity| operands[usize::from(*activity)]).collect())
    }
}
