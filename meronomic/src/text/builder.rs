//! Runs the planner at run time: gives it storage, answers its labels, and turns its refusal into an error.

use std::collections::HashMap;
use std::string::ToString;
use std::vec;
use std::vec::Vec;

use super::error::{Fault, PlanError, PlanErrorKind};
use super::labels::Labels;
use super::outline::Outline;
use crate::expansion::plan::planner::{Planner, Progress, Shared, Stage};
use crate::expansion::plan::refusal::{Cause, breaks};
use crate::model::element::Element;
use crate::model::judge::Judge;
use crate::model::limits::{Limit, LimitError, MAX_PLAN_ELEMENTS};
use crate::model::plan::Plan;
use crate::model::space::Space;

/// The first room for the elements of bodies that are left out. The plan is built anew each time it grows.
const FIRST_SPARE: usize = 32;
const GROWTH: usize = 8;

pub(super) fn build<'s, K, A>(
    space: &Space<'s, K, A>,
    outline: &Outline<'_>,
) -> Result<Plan<'s, A>, PlanError<'s>> {
    let (written, mut spare) = (&outline.entries[..], FIRST_SPARE);
    let mut labels = HashMap::new();
    loop {
        let mut elements = vec![Element::VACANT; written.len() - 1 + spare];
        // Each body takes an element, so the table never fills up.
        let mut shared = vec![Shared::VACANT; spare + spare / 2];
        let mut planner = Planner::new(written, &mut elements, &mut shared, Stage::RunTime);
        let mut progress = planner.start(space.shape, "");
        while let Progress::Label(question) = progress {
            let known = labels.entry((question.shape.address(), question.form));
            let slot = (known.or_insert_with(|| Labels::new(question.shape, question.form)))
                .resolve(outline.label(question.entry), &written[question.entry], question.owner)
                .map_err(|fault| outline.locate(question.entry, fault))?;
            progress = planner.take(slot);
        }
        match (progress, planner.refusal.cause) {
            (Progress::Done(root), _) => {
                let len = planner.len;
                elements.truncate(len);
                elements.shrink_to_fit();
                return Plan::owned(space.shape, space.actions, elements, root)
                    .map_err(|error| Fault::limit(0, error).in_whole());
            }
            (_, Cause::NoRoom) if spare < MAX_PLAN_ELEMENTS => spare *= GROWTH,
            _ => return Err(outline.locate(planner.refusal.spot.entry, fault(&planner, outline))),
        }
    }
}

fn fault<'s>(planner: &Planner<'_, 's>, outline: &Outline<'_>) -> Fault<'s> {
    let refusal = &planner.refusal;
    let (at, message) = (outline.offset(refusal.spot), refusal.words.to_string());
    let kind = match refusal.cause {
        Cause::WrongForm => PlanErrorKind::WrongForm,
        Cause::NeedsLabel => PlanErrorKind::Syntax,
        Cause::Ambiguous => PlanErrorKind::AmbiguousLabel,
        Cause::Repeated => PlanErrorKind::RepeatedOperand,
        Cause::SeveralBodies | Cause::NoBody | Cause::UnknownBody | Cause::NoRoom => {
            PlanErrorKind::MissingBody
        }
        Cause::TooLarge(size) => {
            PlanErrorKind::Limit(LimitError::new(Limit::PlanSize, MAX_PLAN_ELEMENTS as u64, size))
        }
        Cause::TooMuchWork => unreachable!("the judge's work has no limit at run time"),
        Cause::NotAMember => {
            let rules = broken_rules(planner);
            return Fault::new(at, PlanErrorKind::NotAMember, message + breaks(rules.len()))
                .breaking(rules, refusal.rule);
        }
    };
    Fault::new(at, kind, message)
}

fn broken_rules<'s>(planner: &Planner<'_, 's>) -> Vec<&'s str> {
    let (shape, form, elements) = planner.refused_body();
    let (mut judge, mut rules) = (Judge::new(form, elements), vec![""; 4096]);
    loop {
        let len = judge.broken_rules(shape, &mut rules);
        if len < rules.len() {
            return rules[..len].to_vec();
        }
        rules.resize(len * 8, "");
    }
}
