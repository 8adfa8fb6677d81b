//! Divides a model into lines, and tells what each one is.

use std::format;

use super::error::{DeclareError, Result, quoted};
use super::template::Template;

const EXAMPLE: &str = "a rule is written as in `Response[A, B] | | |`";

/// The trimmed lines with their numbers. There is always at least one.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines =
        text.split("\r\n").flat_map(|part| part.split(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']));
    (1..).zip(lines.map(trim))
}

/// The index of the first of these ascending offsets that is not in a skipped line. None is at a space.
pub(super) fn first_in_a_read_line(text: &str, offsets: &[usize]) -> Option<usize> {
    let mut read = lines(text).filter(|(_, line)| !matches!(Line::read(line), Ok(Line::Skipped)));
    read.find_map(|(_, line)| {
        let start = line.as_ptr().addr() - text.as_ptr().addr();
        let index = offsets.partition_point(|offset| *offset < start);
        (*offsets.get(index)? < start + line.len()).then_some(index)
    })
}

/// A byte-order mark also starts a later line where files were joined.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}')
    })
}

pub(super) enum Line<'t> {
    /// A blank, a comment or a description of data.
    Skipped,
    Activity(&'t str),
    Rule(Rule<'t>),
}

pub(super) struct Rule<'t> {
    pub template: Template,
    /// What stands between the brackets.
    pub arguments: &'t str,
    /// The first one, if there are any.
    pub condition: Option<&'t str>,
}

/// The name that `line` declares.
pub(super) fn activity(line: &str) -> Option<&str> {
    after_keyword(line, "activity")
}

fn after_keyword<'t>(line: &'t str, keyword: &str) -> Option<&'t str> {
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    word.eq_ignore_ascii_case(keyword).then(|| trim(rest))
}

impl<'t> Line<'t> {
    pub(super) fn read(line: &'t str) -> Result<Self> {
        if let Some(name) = activity(line) {
            return Ok(Self::Activity(name));
        }
        if line.is_empty() || line.starts_with('#') || after_keyword(line, "bind").is_some() {
            return Ok(Self::Skipped);
        }
        match line.split_once('[') {
            Some((template, rest)) if !template.contains(':') => Rule::read(template, rest).map(Self::Rule),
            _ if is_attribute(line) => Ok(Self::Skipped),
            _ => Err(DeclareError::syntax(format!(
                "{} is no activity, attribute or rule; {EXAMPLE}, and a comment starts with `#`",
                quoted(line)
            ))),
        }
    }
}

/// `name: values`. Activities and conditions hold colons too, so neither a mistyped rule nor a condition that was
/// wrapped onto a line of its own may pass for this.
fn is_attribute(line: &str) -> bool {
    let Some((first, _)) = line.split_once(':') else { return false };
    let has_template = line.split_once(['[', '(', '{']).is_some_and(|(head, _)| {
        let words = head.split(':');
        words.clone().take(1).chain(words.clone().next_back()).any(|words| Template::read(words).is_ok())
    });
    let has_stray_end = line.contains('|') || line.contains(']') && !line.contains('[');
    let has_spaced_colon =
        line.split(':').skip(1).any(|after| after.is_empty() || after.starts_with(char::is_whitespace));
    let is_one_name = !first.trim_end().contains(char::is_whitespace) && !first.contains('.');
    !has_template && !has_stray_end && (has_spaced_colon || is_one_name)
}

impl<'t> Rule<'t> {
    /// `rest` follows the opening bracket.
    fn read(template: &str, rest: &'t str) -> Result<Self> {
        let template = Template::read(template)?;
        // Names and conditions may both hold brackets.
        let mut ends = rest.match_indices(']').map(|(end, _)| (&rest[..end], rest[end + 1..].trim_start()));
        let mut depth = 1;
        let balanced_end = rest.find(|character| {
            depth += i32::from(character == '[') - i32::from(character == ']');
            depth == 0
        });
        let is_end = |&(inside, after): &(&str, &str)| match after.chars().next() {
            None | Some('|') => true,
            Some('#') => Some(inside.len()) == balanced_end,
            Some(_) => false,
        };
        let Some((arguments, bars)) = ends.find(is_end) else {
            return Err(DeclareError::syntax(match rest.rsplit_once(']') {
                Some((_, after)) => format!(
                    "expected a `|` or the end of the line after `]`, but found {}; {EXAMPLE}",
                    quoted(trim(after))
                ),
                None => format!("this rule has no closing `]`; {EXAMPLE}"),
            }));
        };
        let bars = without_comment(bars);
        let condition = bars.split('|').map(trim).find(|condition| !condition.is_empty());
        if let (None, found @ 4..) = (condition, bars.matches('|').count()) {
            return Err(DeclareError::syntax(format!(
                "this rule has {found} bars, but takes at most 3; {EXAMPLE}"
            )));
        }
        Ok(Self { template, arguments: trim(arguments), condition })
    }
}

/// A `#` where a condition would start begins a comment. Within a condition it is text.
fn without_comment(bars: &str) -> &str {
    let rest = bars.trim_start_matches(|character: char| character == '|' || character.is_whitespace());
    if rest.starts_with('#') { &bars[..bars.len() - rest.len()] } else { bars }
}
