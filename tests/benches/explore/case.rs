//! What the contenders are given: a DECLARE model, or one of the synthetic workloads.

use std::fs;
use std::path::Path;

use meronomic_tests::mined::{Constraint, Declare, Template};
use meronomic_tests::workloads::{SEQUENTIAL, WORKERS, Workload};
use serde::{Deserialize, Serialize};

/// Models of up to so many activities are counted to length 30, and larger ones to length 10.
const FEW_ACTIVITIES: usize = 40;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Subject {
    /// The text of a `.decl` file.
    Model(String),
    /// By name.
    Workload(String),
}

pub(crate) struct Case {
    pub name: &'static str,
    pub subject: Subject,
    pub max_length: usize,
    /// Where it is known by other means, in decimal.
    pub count: Option<&'static str>,
}

impl Case {
    /// The models in `paths`, or else the generated ones, and then the workloads.
    pub(crate) fn all(paths: &[String]) -> Result<Vec<Self>, String> {
        let read = |path: &String| {
            let text = fs::read_to_string(path).map_err(|error| format!("cannot read {path:?}: {error}"))?;
            let name = Path::new(path).file_stem().unwrap_or_default().to_string_lossy().into_owned();
            Ok(Self::model(name, &Declare::parse(&text)))
        };
        let generated =
            |(_, model): (_, Declare)| Self::model(format!("generated-{}", model.constraints.len()), &model);
        let mut cases = match paths {
            [] => Declare::samples().map(generated).collect(),
            _ => paths.iter().map(read).collect::<Result<Vec<_>, String>>()?,
        };
        cases.extend(SEQUENTIAL.map(Self::workload).into_iter().chain([Self::workload(WORKERS)]));
        Ok(cases)
    }

    fn model(name: String, model: &Declare) -> Self {
        let max_length = if model.activities.len() <= FEW_ACTIVITIES { 30 } else { 10 };
        Self { name: name.leak(), subject: Subject::Model(model.to_string()), max_length, count: None }
    }

    fn workload<S>(Workload { name, max_length, count, .. }: Workload<S>) -> Self {
        Self { name, subject: Subject::Workload(name.into()), max_length, count: Some(count) }
    }

    pub(crate) fn is_model(&self) -> bool {
        matches!(self.subject, Subject::Model(_))
    }

    /// The model with two more rules, which demand some activity before one that must precede it.
    pub(crate) fn contradicted(&self) -> Option<Self> {
        let Subject::Model(text) = &self.subject else { return None };
        let mut model = Declare::parse(text);
        let is_order =
            |it: &&Constraint| matches!(it.template, Template::Precedence | Template::AlternatePrecedence);
        let Constraint { a, b, .. } = *model.constraints.iter().find(is_order)?;
        let middle = model.constraints.len() / 2;
        model.constraints.insert(middle, Constraint { template: Template::Precedence, a: b, b: a });
        model.constraints.insert(middle, Constraint { template: Template::Existence(1), a: b, b });
        Some(Self::model(format!("{} with a clash", self.name), &model))
    }
}
