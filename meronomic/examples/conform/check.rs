//! Audits one trace after another, and keeps the sums.

use std::collections::HashMap;

use meronomic::borrowed::{Audit, Operand, Sequential};
use unicode_normalization::UnicodeNormalization;

use crate::Result;

/// A name that the log uses.
#[derive(Clone, Copy)]
pub(crate) struct ActivityId(u32);

pub(crate) struct Checker<'s> {
    model: Sequential<'s>,
    audit: Audit<'s>,
    /// The model's activities by their [`look`]. `None` where several look alike.
    by_look: HashMap<String, Option<Operand<'s>>>,
    ids: HashMap<String, ActivityId>,
    activities: Vec<Activity<'s>>,
    /// Whether the trace in hand has an event, and whether it has one that the model does not name.
    has_event: bool,
    has_unknown: bool,
    tally: Tally<'s>,
}

struct Activity<'s> {
    name: String,
    operand: Option<Operand<'s>>,
    events: u64,
}

#[derive(Default)]
pub(crate) struct Tally<'s> {
    pub traces: u64,
    pub conforming: u64,
    pub events: u64,
    /// The most often broken first, and otherwise in the model's order.
    pub rules: Vec<RuleTally<'s>>,
    /// The activities that the model does not name, with their numbers of events, the most frequent first.
    pub unknown: Vec<(String, u64)>,
    /// Some trace is a member of the model: it conforms, is not empty, and has only the model's activities.
    pub has_member: bool,
}

pub(crate) struct RuleTally<'s> {
    pub text: &'s str,
    /// How many traces break it.
    pub traces: u64,
    pub first: Option<Place>,
}

pub(crate) struct Place {
    pub trace: String,
    /// The event that put the rule beyond repair, from 1. `None` if the trace only ended too soon.
    pub event: Option<usize>,
}

/// A name without what nobody can see: the amount of space, and how accents are composed.
fn look(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").nfc().collect()
}

impl<'s> Checker<'s> {
    pub(crate) fn new(model: Sequential<'s>) -> Result<Self> {
        let audit = model.audit()?;
        let mut by_look = HashMap::new();
        for operand in model.operands() {
            by_look.entry(look(operand.name())).and_modify(|alike| *alike = None).or_insert(Some(operand));
        }
        let rules = audit.rules().iter().map(|text| RuleTally { text, traces: 0, first: None }).collect();
        let (ids, activities, tally) = (HashMap::new(), Vec::new(), Tally { rules, ..Tally::default() });
        Ok(Self { model, audit, by_look, ids, activities, has_event: false, has_unknown: false, tally })
    }

    pub(crate) fn activity(&mut self, name: &str) -> ActivityId {
        if let Some(id) = self.ids.get(name) {
            return *id;
        }
        let operand = self.model.operand(name).or_else(|| *self.by_look.get(&look(name))?);
        let id = ActivityId(self.activities.len() as u32);
        self.activities.push(Activity { name: name.into(), operand, events: 0 });
        self.ids.insert(name.into(), id);
        id
    }

    pub(crate) fn see(&mut self, ActivityId(id): ActivityId) {
        let activity = &mut self.activities[id as usize];
        activity.events += 1;
        self.has_event = true;
        self.has_unknown |= activity.operand.is_none();
        match activity.operand {
            Some(operand) => self.audit.see(operand),
            None => self.audit.see(&activity.name),
        };
    }

    pub(crate) fn finish(&mut self, trace: &str) {
        let broken = self.audit.finish();
        self.tally.traces += 1;
        self.tally.conforming += u64::from(broken.len() == 0);
        self.tally.has_member |= broken.len() == 0 && self.has_event && !self.has_unknown;
        (self.has_event, self.has_unknown) = (false, false);
        for broken in broken {
            let rule = &mut self.tally.rules[broken.index()];
            rule.traces += 1;
            rule.first.get_or_insert_with(|| Place { trace: trace.into(), event: broken.position() });
        }
    }

    pub(crate) fn traces(&self) -> u64 {
        self.tally.traces
    }

    pub(crate) fn into_tally(self) -> Tally<'s> {
        let Self { mut tally, activities, .. } = self;
        tally.events = activities.iter().map(|activity| activity.events).sum();
        tally.unknown =
            activities.into_iter().filter(|it| it.operand.is_none()).map(|it| (it.name, it.events)).collect();
        tally.unknown.sort_by(|left, right| right.1.cmp(&left.1).then_with(|| left.0.cmp(&right.0)));
        tally.rules.sort_by_key(|rule| u64::MAX - rule.traces);
        tally
    }
}
