//! XES logs (IEEE 1849). Events count in the order in which they stand, and nothing is kept of a finished trace.

use std::io::{BufReader, Write};

use quick_xml::events::{BytesDecl, BytesStart, Event};
use quick_xml::{Reader, Writer, XmlVersion};

use crate::Result;
use crate::check::{ActivityId, Checker};
use crate::generate::Trace;
use crate::input::Stream;
use crate::options::Columns;

const NAME: &str = "concept:name";

/// An open element. An attribute may hold attributes of its own, which say nothing about the event.
#[derive(Clone, Copy)]
enum Element {
    Log,
    Trace,
    Event,
    Other,
}

struct Walk<'w, 's> {
    checker: &'w mut Checker<'s>,
    activity_key: &'w str,
    trace_key: &'w str,
    open: Vec<Element>,
    trace_name: Option<String>,
    /// How many events of this trace have begun.
    events: usize,
    activity: Option<ActivityId>,
}

pub(crate) fn read(text: Stream<'_>, columns: &Columns, checker: &mut Checker<'_>) -> Result<()> {
    if columns.time.is_some() || columns.time_format.is_some() {
        return Err(
            "XES events count in the order in which they stand; --time and --time-format are for CSV".into(),
        );
    }
    let mut reader = Reader::from_reader(BufReader::with_capacity(64 << 10, text));
    reader.config_mut().expand_empty_elements = true;
    let [activity_key, trace_key] =
        [&columns.activity, &columns.case].map(|key| key.as_deref().unwrap_or(NAME));
    let mut walk = Walk {
        checker,
        activity_key,
        trace_key,
        open: Vec::new(),
        trace_name: None,
        events: 0,
        activity: None,
    };
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let outcome = match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(element)) => walk.start(&element),
            Ok(Event::End(_)) => walk.end(),
            Ok(Event::Eof) if walk.open.is_empty() => return Ok(()),
            Ok(Event::Eof) => Err("the log ends before its `</log>`, so it may have been cut short".into()),
            Ok(_) => Ok(()),
            Err(error) => Err(error.into()),
        };
        outcome.map_err(|error| format!("{}byte {}: {error}", walk.place(), reader.buffer_position()))?;
    }
}

impl Walk<'_, '_> {
    fn start(&mut self, element: &BytesStart<'_>) -> Result<()> {
        let opened = match (self.open.last(), element.local_name().as_ref()) {
            (None, "log") => Element::Log,
            (None, other) => return Err(format!("an XES log starts with `<log>`, not `<{other}>`").into()),
            (Some(Element::Log), "trace") => {
                (self.trace_name, self.events) = (None, 0);
                Element::Trace
            }
            (Some(Element::Trace), "event") => {
                self.events += 1;
                Element::Event
            }
            (_, "trace") => return Err("a `<trace>` must stand directly in the `<log>`".into()),
            (_, "event") => return Err("an `<event>` must stand directly in a `<trace>`".into()),
            (Some(Element::Trace), _) => {
                with_value(element, self.trace_key, |name| self.trace_name = Some(name.into()))?;
                Element::Other
            }
            (Some(Element::Event), _) => {
                with_value(element, self.activity_key, |name| {
                    self.activity = Some(self.checker.activity(name))
                })?;
                Element::Other
            }
            (Some(Element::Log | Element::Other), _) => Element::Other,
        };
        self.open.push(opened);
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        match self.open.last() {
            Some(Element::Event) => {
                let key = self.activity_key;
                let missing =
                    || format!("this event has no `{key}`; name the key of its activity with --activity");
                self.checker.see(self.activity.take().ok_or_else(missing)?);
            }
            Some(Element::Trace) if self.trace_name.is_none() && self.trace_key != NAME => {
                return Err(
                    format!("this trace has no `{}`; name another key with --case", self.trace_key).into()
                );
            }
            Some(Element::Trace) => {
                let name =
                    self.trace_name.take().unwrap_or_else(|| format!("#{}", self.checker.traces() + 1));
                self.checker.finish(&name);
            }
            Some(Element::Log | Element::Other) | None => {}
        }
        self.open.pop();
        Ok(())
    }

    fn place(&self) -> String {
        let trace = self.checker.traces() + 1;
        match self.open[..] {
            [_, Element::Trace, Element::Event, ..] => format!("trace {trace}, event {}, ", self.events),
            [_, Element::Trace, ..] => format!("trace {trace}, "),
            _ => String::new(),
        }
    }
}

/// Gives `take` the value of `element`, if that is the attribute `key` and is not blank.
fn with_value(element: &BytesStart<'_>, key: &str, take: impl FnOnce(&str)) -> Result<()> {
    let text = |name| -> Result<_> {
        Ok(element
            .try_get_attribute(name)?
            .map(|it| it.normalized_value(XmlVersion::Implicit1_0))
            .transpose()?)
    };
    if text("key")?.is_some_and(|own| own == key)
        && let Some(value) = text("value")?.filter(|value| !value.trim().is_empty())
    {
        take(value.trim());
    }
    Ok(())
}

pub(crate) fn write<'s>(traces: impl Iterator<Item = Trace<'s>>, out: &mut impl Write) -> Result<()> {
    let mut writer = Writer::new_with_indent(&mut *out, b' ', 2);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let log = BytesStart::new("log").with_attributes([("xes.version", "1849-2016"), ("xes.features", "")]);
    writer.write_event(Event::Start(log.borrow()))?;
    for (name, prefix) in [("Concept", "concept"), ("Time", "time")] {
        let uri = format!("http://www.xes-standard.org/{prefix}.xesext");
        let extension = writer.create_element("extension");
        extension.with_attributes([("name", name), ("prefix", prefix), ("uri", &uri)]).write_empty()?;
    }
    let attribute = |writer: &mut Writer<_>, kind, key, value: &str| {
        writer.create_element(kind).with_attributes([("key", key), ("value", value)]).write_empty().map(drop)
    };
    for Trace { name, events } in traces {
        // A model's names hold no control characters, which leaves these two.
        if let Some((activity, _)) = events.iter().find(|(it, _)| it.contains(['\u{fffe}', '\u{ffff}'])) {
            return Err(format!("XML cannot hold the name {activity:?}; pass --format csv").into());
        }
        writer.create_element("trace").write_inner_content(|writer| {
            attribute(writer, "string", NAME, &name)?;
            events.iter().try_for_each(|(activity, time)| {
                let event = writer.create_element("event").write_inner_content(|writer| {
                    attribute(writer, "string", NAME, activity)?;
                    attribute(writer, "date", "time:timestamp", &time.to_string())
                });
                event.map(drop)
            })
        })?;
    }
    writer.write_event(Event::End(log.to_end()))?;
    Ok(writeln!(out)?)
}
