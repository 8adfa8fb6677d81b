//! `--generate`: traces drawn from all that conform, each equally likely.

use std::io::Write;

use jiff::{SignedDuration, Timestamp};
use meronomic::borrowed::{Catalog, Computon};
use rand::SeedableRng;
use rand::rngs::StdRng;

use crate::input::Format;
use crate::options::Drawing;
use crate::{Result, table, xes};

/// The time of each trace's first event, 2000-01-01. Tools need times, and a model says nothing of them.
const START: Timestamp = Timestamp::constant(946_684_800, 0);

pub(crate) struct Trace<'s> {
    pub name: String,
    pub events: Vec<(&'s str, Timestamp)>,
}

/// `catalog` is not empty.
pub(crate) fn write<'s>(
    catalog: &Catalog<'s, Computon<'s>>,
    traces: u64,
    drawing: &Drawing,
    out: &mut impl Write,
) -> Result<()> {
    let mut rng = StdRng::seed_from_u64(drawing.seed.unwrap_or_else(rand::random));
    let traces = (1..=traces).map(|number| {
        let member = catalog.sample(&mut rng).expect("a flat catalog with a member gives one");
        let times = (0..).map(|minutes| START + SignedDuration::from_mins(minutes));
        let events = member.elements().map(|(activity, _)| activity.name()).zip(times).collect();
        Trace { name: number.to_string(), events }
    });
    match drawing.format {
        Format::Xes => xes::write(traces, out),
        Format::Csv => table::write(traces, out),
    }
}
