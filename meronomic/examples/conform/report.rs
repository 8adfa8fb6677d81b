//! The findings, for people and as JSON.

use std::io::{Result, Write};

use meronomic::borrowed::Sequential;
use meronomic::{ExploreError, LeftOutRule};
use serde_json::json;

use crate::check::{Place, Tally};

/// The most unknown activities that the text lists.
const LISTED: usize = 20;
/// A longer rule pushes its own row out, and not the whole table.
const RULE_WIDTH: usize = 72;

pub(crate) struct Report<'r, 's> {
    pub model: Sequential<'s>,
    pub left_out: &'r [LeftOutRule],
    /// It has no trace if no log was given.
    pub tally: &'r Tally<'s>,
    pub conflict: &'r std::result::Result<Option<Vec<&'s str>>, ExploreError>,
}

impl Report<'_, '_> {
    pub(crate) fn write_text(&self, out: &mut impl Write) -> Result<()> {
        let Tally { traces, conforming, events, rules, .. } = self.tally;
        writeln!(out, "Rules: {}. Activities: {}.", rules.len(), self.model.operands().len())?;
        if *traces > 0 {
            writeln!(
                out,
                "Traces that conform: {conforming} of {traces} ({}). Events: {events}.",
                self.share(*conforming)
            )?;
        }
        match self.conflict {
            Ok(Some(rules)) => write_conflict(rules, out)?,
            Ok(None) if *traces == 0 => writeln!(out, "Some trace conforms to this model.")?,
            Ok(None) => {}
            Err(_) => {
                writeln!(out, "\nIt is too much work to tell whether any trace can conform to this model.")?
            }
        }
        self.write_rules(out)?;
        self.write_unknown(out)?;
        write_left_out(self.left_out, out)
    }

    fn write_rules(&self, out: &mut impl Write) -> Result<()> {
        let broken = self
            .tally
            .rules
            .iter()
            .filter_map(|it| Some((it.traces, printable(it.text), it.first.as_ref()?)));
        let Some(width) = broken.clone().map(|(_, text, _)| text.chars().count().min(RULE_WIDTH)).max()
        else {
            return Ok(());
        };
        writeln!(out, "\n{:>9}  {:>6}  {:width$}  First in", "Broken by", "Share", "Rule")?;
        for (traces, text, Place { trace, event }) in broken {
            let event = event.map_or("at its end".into(), |event| format!("event {event}"));
            writeln!(
                out,
                "{traces:>9}  {:>6}  {text:width$}  {}, {event}",
                self.share(traces),
                printable(trace)
            )?;
        }
        Ok(())
    }

    fn write_unknown(&self, out: &mut impl Write) -> Result<()> {
        let unknown = &self.tally.unknown;
        if !unknown.is_empty() {
            writeln!(out, "\n{:>9}  Activity that the model does not name", "Events")?;
        }
        for (name, events) in unknown.iter().take(LISTED) {
            write!(out, "{events:>9}  {}", printable(name))?;
            match self.model.operands().find(|it| letters(it.name()) == letters(name)) {
                Some(similar) => writeln!(out, " (the model has `{}`)", printable(similar.name()))?,
                None => writeln!(out)?,
            }
        }
        if unknown.len() > LISTED {
            writeln!(out, "{:>9}  and {} more", "", unknown.len() - LISTED)?;
        }
        Ok(())
    }

    /// It reads 0% or 100% only if that is exact.
    fn share(&self, part: u64) -> String {
        match 100.0 * part as f64 / self.tally.traces as f64 {
            share if part > 0 && share < 0.1 => "<0.1%".into(),
            share if part < self.tally.traces && share > 99.9 => ">99.9%".into(),
            share => format!("{share:.1}%"),
        }
    }

    pub(crate) fn write_json(&self, out: &mut impl Write) -> Result<()> {
        let Tally { traces, conforming, events, rules, unknown, .. } = self.tally;
        let rules = rules.iter().map(|rule| {
            let first =
                rule.first.as_ref().map(|first| json!({ "trace": first.trace, "event": first.event }));
            json!({ "rule": rule.text, "broken_by": rule.traces, "first": first })
        });
        let unknown = unknown.iter().map(|(name, events)| json!({ "activity": name, "events": events }));
        let left_out = self.left_out.iter().map(|rule| json!({ "line": rule.line(), "rule": rule.text() }));
        let report = json!({
            "traces": traces,
            "conforming": conforming,
            "events": events,
            "rules": Vec::from_iter(rules),
            "unknown_activities": Vec::from_iter(unknown),
            "left_out": Vec::from_iter(left_out),
            "satisfiable": self.conflict.as_ref().ok().map(Option::is_none),
            "conflict": self.conflict.as_ref().ok(),
        });
        writeln!(out, "{report:#}")
    }
}

pub(crate) fn write_conflict(rules: &[&str], out: &mut impl Write) -> Result<()> {
    writeln!(out, "\nNo trace of this model's activities can conform, since none meets all of these:")?;
    rules.iter().try_for_each(|rule| writeln!(out, "    {}", printable(rule)))
}

pub(crate) fn write_left_out(rules: &[LeftOutRule], out: &mut impl Write) -> Result<()> {
    if !rules.is_empty() {
        writeln!(out, "\nLeft out for their conditions:")?;
    }
    rules.iter().try_for_each(|rule| writeln!(out, "    line {}: {}", rule.line(), printable(rule.text())))
}

/// `text` on one line, with nothing in it that a terminal would act on.
pub(crate) fn printable(text: &str) -> String {
    let shown = |it: char| if it.is_control() { it.escape_default().to_string() } else { it.to_string() };
    text.chars().map(shown).collect()
}

/// A name without its case, spaces and punctuation.
pub(crate) fn letters(name: &str) -> String {
    name.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
