//! The syntax of plan text, which knows nothing of spaces.
//!
//! ```text
//! plan    = (body | element) ","?
//! body    = "[" elements "]" | "{" elements "}" | "(" element ","? ")"
//! element = label body? ("*" count)?
//! ```

use std::format;

use super::characters::{Named, Shown, is_foreign_symbol, is_times};
use super::error::Fault;
use super::scanner::{Scanner, Written};
use crate::model::form::Form;
use crate::model::limits::{Limit, LimitError, MAX_DEPTH, MAX_NUMBER};

/// Takes the parts of a plan in written order. Each element is a `label`, then a body from `open` to
/// `close` or else `no_body`, then perhaps a `count`.
pub(super) trait Listener<'s> {
    fn open(&mut self, _form: Form, _at: usize) -> Result<(), Fault<'s>> {
        Ok(())
    }

    fn close(&mut self) -> Result<(), Fault<'s>> {
        Ok(())
    }

    fn label(&mut self, _label: Written<'_>) -> Result<(), Fault<'s>> {
        Ok(())
    }

    fn no_body(&mut self, _label_at: usize) -> Result<(), Fault<'s>> {
        Ok(())
    }

    fn count(&mut self, _instances: u32) {}
}

pub(super) struct SyntaxOnly;

impl Listener<'static> for SyntaxOnly {}

pub(super) fn read_plan<'s>(text: &str, listener: &mut impl Listener<'s>) -> Result<(), Fault<'s>> {
    let mut reader = Reader { scanner: Scanner::new(text), listener };
    let start = reader.scanner.at();
    if reader.scanner.peek().is_none() {
        return Err(Fault::syntax(0, "there is no plan in this text; write one such as `[A, B]`"));
    }
    if let Some(form) = reader.opening() {
        reader.body(form, 1)?;
        return reader.end(|at| {
            Fault::syntax(at, "the plan has already ended; move this inside its brackets, or remove it")
        });
    }
    reader.listener.open(Form::Primitive, start)?;
    reader.element(Form::Primitive, 1)?;
    reader.end(|_| {
        Fault::syntax(start, "these elements need brackets: `[A, B]` for a sequence, `{A, B}` for a group")
    })?;
    reader.listener.close()
}

/// Reads a sequence whose elements are one text each.
#[cfg(feature = "serde")]
pub(super) fn read_list<'s>(
    items: &[std::string::String],
    listener: &mut impl Listener<'s>,
) -> Result<(), super::PlanError<'s>> {
    if items.is_empty() {
        return Err(Fault::syntax(0, "the list is empty; put at least one element in it").in_whole());
    }
    listener.open(Form::Sequence, 0).map_err(Fault::in_whole)?;
    for (index, text) in items.iter().enumerate() {
        read_item(text, listener).map_err(|fault| fault.in_item(index, text))?;
    }
    listener.close().map_err(Fault::in_whole)
}

#[cfg(feature = "serde")]
fn read_item<'s>(text: &str, listener: &mut impl Listener<'s>) -> Result<(), Fault<'s>> {
    let mut reader = Reader { scanner: Scanner::new(text), listener };
    if reader.scanner.peek().is_none() {
        return Err(Fault::syntax(0, "this item has no element; write a label in it, or remove it"));
    }
    reader.element(Form::Sequence, 1)?;
    reader.end(|at| Fault::syntax(at, "an item is one element; move this into an item of its own"))
}

struct Reader<'t, 'l, L> {
    scanner: Scanner<'t>,
    listener: &'l mut L,
}

impl<'s, L: Listener<'s>> Reader<'_, '_, L> {
    /// The form of the body that starts here, if one does.
    fn opening(&self) -> Option<Form> {
        match self.scanner.peek()? {
            '[' => Some(Form::Sequence),
            '{' => Some(Form::Parallel),
            '(' => Some(Form::Primitive),
            _ => None,
        }
    }

    fn body(&mut self, form: Form, depth: usize) -> Result<(), Fault<'s>> {
        let (start, (open, close)) = (self.scanner.at(), form.brackets());
        LimitError::check(Limit::Nesting, MAX_DEPTH, depth as u64)
            .map_err(|error| Fault::limit(start, error))?;
        self.scanner.eat(open);
        if self.scanner.eat(close) {
            return Err(Fault::syntax(start, "a member cannot be empty; put at least one element in it"));
        }
        self.listener.open(form, start)?;
        while self.scanner.peek().is_some() {
            self.element(form, depth)?;
            let has_comma = self.scanner.eat(",");
            if self.scanner.eat(close) {
                return self.listener.close();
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

    fn element(&mut self, form: Form, depth: usize) -> Result<(), Fault<'s>> {
        if !self.scanner.is_at_label() {
            return Err(self.refuse_label());
        }
        let label = self.scanner.label();
        self.listener.label(label)?;
        match self.opening() {
            Some(inner) => self.body(inner, depth + 1)?,
            None => self.listener.no_body(label.at)?,
        }
        let Some(times) = self.scanner.peek().filter(|&c| is_times(c)) else { return Ok(()) };
        if form != Form::Parallel {
            return Err(self.fault(format!(
                "`{times}` gives parallel instances, so it stands only inside `{{…}}`; in a sequence, \
                 repeat the element"
            )));
        }
        self.scanner.take(times.len_utf8());
        let instances = self.count()?;
        self.listener.count(instances);
        match self.opening() {
            Some(_) => Err(self.fault("a body goes before the count, as in `SHARD [READ, SUM] * 2`")),
            None => Ok(()),
        }
    }

    fn count(&mut self) -> Result<u32, Fault<'s>> {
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
        LimitError::check(Limit::Instances, MAX_NUMBER, count).map_err(|error| Fault::limit(at, error))?;
        Ok(count as u32)
    }

    /// Expects the end of the text. `refuse_more` words the fault of a further element.
    fn end(&mut self, refuse_more: impl FnOnce(usize) -> Fault<'s>) -> Result<(), Fault<'s>> {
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

    fn refuse_separator(&self, found: char, close: &str) -> Fault<'s> {
        match found {
            '0'..='9' => self.refuse_label(),
            _ if self.scanner.is_at_label() && !is_foreign_symbol(found) => {
                Fault::syntax(self.scanner.taken_to, "a `,` is missing here; put one between elements")
            }
            _ => self.fault(format!("expected `,` or `{close}`, not {}", Named(found))),
        }
    }

    fn refuse_label(&self) -> Fault<'s> {
        let Some(found) = self.scanner.peek() else { return self.fault("expected a label") };
        let fix = match found {
            '0'..='9' => "a count follows its label and has no commas or spaces, as in `A * 1000`",
            '[' | '{' | '(' => "a body follows the label of its space, as in `CHECKS {LINT, TEST}`",
            '"' | '\'' => "write it without quotes",
            ',' => "remove this comma",
            _ if found.is_control() => "remove this control character, which may be part of a colour code",
            '/' => "a comment starts with `#`",
            _ => "an element looks like `TEST`, `TEST * 4` or `CHECKS {LINT, TEST}`",
        };
        self.fault(format!("expected a label, not {}; {fix}", Named(found)))
    }

    fn fault(&self, message: impl Into<std::string::String>) -> Fault<'s> {
        Fault::syntax(self.scanner.at(), message)
    }
}
