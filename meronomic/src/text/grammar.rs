//! The syntax of plan text, which knows nothing of spaces.
//!
//! ```text
//! plan    = (body | element) ","?
//! body    = "[" elements "]" | "{" elements "}" | "(" element ","? ")"
//! element = (label body? | "[" elements "]" | "{" elements "}") ("*" count)?
//! label   = words | '"' text '"' ("@" number)?
//! ```

use std::borrow::Cow;
use std::format;

use bumpalo::Bump;

use super::characters::{Named, Shown, is_foreign_symbol, is_times};
use super::error::{Fault, PlanError, PlanErrorKind};
use super::outline::{Outline, Source};
use super::quotes::unquote;
use super::scanner::{Scanner, Typed};
use super::spelling::{copy_number, exact};
use crate::model::form::Form;
use crate::model::label::Label;
use crate::model::limits::{Limit, LimitError, MAX_DEPTH, MAX_NUMBER};
use crate::model::written::Written;

type Result<T, E = Fault<'static>> = core::result::Result<T, E>;

/// `names` keeps the labels that are not spelled in the text as they are meant.
pub(super) fn read_plan<'t>(text: &'t str, names: &'t Bump) -> Result<Outline<'t>, PlanError<'static>> {
    let mut outline = Outline::new(Source::Whole(text));
    let mut reader = Reader { scanner: Scanner::new(text), outline: &mut outline, names };
    reader.plan().map_err(|fault| fault.in_text(text))?;
    Ok(outline)
}

/// Reads a sequence whose elements are one text each.
#[cfg(feature = "serde")]
pub(super) fn read_list<'t>(
    items: &'t [std::string::String],
    names: &'t Bump,
) -> Result<Outline<'t>, PlanError<'static>> {
    if items.is_empty() {
        return Err(Fault::syntax(0, "the list is empty; put at least one element in it").in_whole());
    }
    let (mut outline, mut starts) = (Outline::new(Source::Whole("")), std::vec::Vec::new());
    outline.push(Written::bare(None, 1), 0, 0);
    for (index, text) in items.iter().enumerate() {
        starts.push((outline.entries.len(), text.as_str()));
        let mut reader = Reader { scanner: Scanner::new(text), outline: &mut outline, names };
        reader.item().map_err(|fault| fault.in_item(Some(index), text))?;
    }
    outline.close(0, Form::Sequence, items.len());
    Ok(Outline { source: Source::List(starts), ..outline })
}

struct Reader<'t, 'o> {
    scanner: Scanner<'t>,
    outline: &'o mut Outline<'t>,
    names: &'t Bump,
}

impl<'t> Reader<'t, '_> {
    fn plan(&mut self) -> Result<()> {
        let start = self.scanner.at();
        if self.scanner.peek().is_none() {
            return Err(Fault::syntax(0, "there is no plan in this text; write one such as `[A, B]`"));
        }
        let whole = self.outline.push(Written::bare(None, 1), start, 0);
        if let Some(form) = self.opening() {
            self.body(whole, form, 1)?;
            return self.end(|at| {
                Fault::syntax(at, "the plan has already ended; move this inside its brackets, or remove it")
            });
        }
        self.element(Form::Primitive, 1)?;
        self.outline.close(whole, Form::Primitive, 1);
        self.end(|_| {
            Fault::syntax(
                start,
                "these elements need brackets: `[A, B]` for a sequence, `{A, B}` for a group",
            )
        })
    }

    #[cfg(feature = "serde")]
    fn item(&mut self) -> Result<()> {
        if self.scanner.peek().is_none() {
            return Err(Fault::syntax(0, "this item has no element; write a label in it, or remove it"));
        }
        self.element(Form::Sequence, 1)?;
        self.end(|at| Fault::syntax(at, "an item is one element; move this into an item of its own"))
    }

    /// The form of the body that starts here, if one does.
    fn opening(&self) -> Option<Form> {
        match self.scanner.peek()? {
            '[' => Some(Form::Sequence),
            '{' => Some(Form::Parallel),
            '(' => Some(Form::Primitive),
            _ => None,
        }
    }

    /// Reads the body of `entry`.
    fn body(&mut self, entry: usize, form: Form, depth: usize) -> Result<()> {
        let (start, (open, close)) = (self.scanner.at(), form.brackets());
        LimitError::check(Limit::Nesting, MAX_DEPTH, depth as u64)
            .map_err(|error| Fault::limit(start, error))?;
        self.scanner.eat(open);
        if self.scanner.eat(close) {
            return Err(Fault::syntax(start, "a member cannot be empty; put at least one element in it"));
        }
        self.outline.spans[entry].open = start as u32;
        let mut len = 0;
        while self.scanner.peek().is_some() {
            self.element(form, depth)?;
            len += 1;
            let (has_comma, end) = (self.scanner.eat(","), self.scanner.at());
            if self.scanner.eat(close) {
                self.outline.spans[entry].close = end as u32;
                self.outline.close(entry, form, len);
                return Ok(());
            }
            match self.scanner.peek() {
                None => break,
                Some(other @ (']' | '}' | ')')) => {
                    return Err(self.fault(format!("expected `{close}` to close `{open}`, not `{other}`")));
                }
                Some(other) if !has_comma => return Err(self.refuse_separator(other, close)),
                Some(_) if form == Form::Primitive => {
                    return Err(self.fault(
                        "`(…)` chooses one step; write a sequence as `[A, B]` and a group as `{A, B}`",
                    ));
                }
                Some(_) => {}
            }
        }
        let fix = if self.scanner.latest_comment_has(close) {
            format!("a `#` comment hides the rest of its line, so put the `{close}` before it")
        } else {
            format!("add a `{close}`")
        };
        Err(Fault::syntax(start, format!("this `{open}` is never closed; {fix}")))
    }

    fn element(&mut self, form: Form, depth: usize) -> Result<()> {
        let entry = if self.scanner.is_at_label() {
            let typed = self.scanner.label();
            self.outline.push(Written::bare(Some(self.meant(typed)?), 1), typed.at, typed.text.len())
        } else if matches!(self.opening(), Some(Form::Sequence | Form::Parallel)) {
            self.outline.push(Written::bare(None, 1), self.scanner.at(), 0)
        } else {
            return Err(self.refuse_label());
        };
        if let Some(inner) = self.opening() {
            self.body(entry, inner, depth + 1)?;
        }
        let Some(times) = self.scanner.peek().filter(|&c| is_times(c)) else { return Ok(()) };
        if form != Form::Parallel {
            return Err(self.fault(format!(
                "`{times}` gives parallel instances, so it stands only inside `{{…}}`; in a sequence, \
                 repeat the element"
            )));
        }
        self.scanner.take(times.len_utf8());
        self.outline.entries[entry].count = self.count()?;
        match self.opening() {
            Some(_) => Err(self.fault("a body goes before the count, as in `SHARD [READ, SUM] * 2`")),
            None => Ok(()),
        }
    }

    /// The label without its quotes, or else as Rust would read it. Nothing looks it up by its key.
    fn meant(&self, typed: Typed<'t>) -> Result<Label<'t>> {
        let kept = |name: Cow<'t, str>| match name {
            Cow::Borrowed(name) => name,
            Cow::Owned(name) => &*self.names.alloc_str(&name),
        };
        let (name, copy) = if typed.text.starts_with('"') {
            let (name, after) = unquote(typed)?;
            let copy = after.strip_prefix('@').map_or(Some(1), copy_number).ok_or_else(|| {
                Fault::syntax(
                    typed.at + typed.text.len() - after.len(),
                    "expected a number after `@`, as in `STEP@2`",
                )
            })?;
            (kept(name), copy)
        } else {
            let name = kept(exact(typed.text));
            let numbered = name.rsplit_once('@').and_then(|(name, copy)| Some((name, copy_number(copy)?)));
            numbered.filter(|&(_, copy)| copy > 1).unwrap_or((name, 1))
        };
        Ok(Label { name, key: 0, copy })
    }

    fn count(&mut self) -> Result<u32> {
        let (at, number) = (self.scanner.at(), self.scanner.number());
        let is_whole = number.starts_with(|c: char| c.is_ascii_digit())
            && number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
        if !is_whole {
            let found = if number.is_empty() { "" } else { &format!(", not `{}`", Shown(number)) };
            return Err(Fault::syntax(at, format!("expected a count in plain digits, as in `A * 2`{found}")));
        }
        let digits = number.chars().filter_map(|c| c.to_digit(10));
        let count = digits.fold(0_u64, |count, digit| count.saturating_mul(10).saturating_add(digit.into()));
        if count == 0 {
            return Err(Fault::syntax(at, "this gives 0 instances; leave it out, or give it at least 1"));
        }
        LimitError::check(Limit::Instances, MAX_NUMBER, count).map_err(|error| {
            // The error's own number stops at 20 digits.
            let message = format!("{error}").replacen(&format!("{count}"), &format!("{}", Shown(number)), 1);
            Fault::new(at, PlanErrorKind::Limit(error), message)
        })?;
        Ok(count as u32)
    }

    /// Expects the end of the text. `refuse_more` words the fault of a further element.
    fn end(&mut self, refuse_more: impl FnOnce(usize) -> Fault<'static>) -> Result<()> {
        self.scanner.eat(",");
        match self.scanner.peek() {
            None => Ok(()),
            Some(c @ (']' | '}' | ')')) => Err(self.fault(format!("this `{c}` closes nothing; remove it"))),
            Some(c) if self.opening().is_some() || (self.scanner.is_at_label() && !is_foreign_symbol(c)) => {
                Err(refuse_more(self.scanner.at()))
            }
            Some(c) => Err(self.fault(format!("{} has no meaning here; remove it", Named(c)))),
        }
    }

    fn refuse_separator(&self, found: char, close: &str) -> Fault<'static> {
        match found {
            '0'..='9' => self.refuse_label(),
            _ if self.scanner.is_at_label() && !is_foreign_symbol(found) => {
                Fault::syntax(self.scanner.taken_to, "a `,` is missing here; put one between elements")
            }
            '[' | '{' => {
                Fault::syntax(self.scanner.taken_to, "a `,` is missing here; put one between elements")
            }
            _ if found.is_ascii_punctuation() && !matches!(found, ';' | '*') => self.fault(format!(
                "expected `,` or `{close}`, not {}; a label with this in it takes double quotes",
                Named(found)
            )),
            _ => self.fault(format!("expected `,` or `{close}`, not {}", Named(found))),
        }
    }

    fn refuse_label(&self) -> Fault<'static> {
        let Some(found) = self.scanner.peek() else { return self.fault("expected a label") };
        let fix = match found {
            '0'..='9' => {
                "a count follows its label and has no commas or spaces, as in `A * 1000`; a label that starts with a digit takes double quotes"
            }
            '(' => "a choice follows the label of its union, as in `STORE (DISK)`",
            '\'' => "write it without quotes, or in double ones",
            ',' => "remove this comma",
            _ if found.is_control() => "remove this control character, which may be part of a colour code",
            '/' => "a comment starts with `#`",
            _ => "an element looks like `TEST`, `TEST * 4` or `CHECKS {LINT, TEST}`",
        };
        self.fault(format!("expected a label, not {}; {fix}", Named(found)))
    }

    fn fault(&self, message: impl Into<std::string::String>) -> Fault<'static> {
        Fault::syntax(self.scanner.at(), message)
    }
}
