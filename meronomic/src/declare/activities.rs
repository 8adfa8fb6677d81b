//! The activities of a model, found by name.
//!
//! Case tells names apart. Spacing and Unicode composition do so only between declared names: nobody can see
//! them, and a rule about a second activity that never occurs would hold or fail in silence.

use std::collections::HashMap;
use std::format;
use std::string::String;
use std::vec::Vec;

use unicode_normalization::UnicodeNormalization;

use super::error::{DeclareError, DeclareErrorKind, Result, quoted};
use super::line::trim;
use crate::arena::{Arena, Fewest, Labelled};
use crate::model::limits::MAX_OPERANDS;
use crate::model::operand::Operand;
use crate::model::shape::Operator;
use crate::model::space::Sequential;

const MAX_NAME_BYTES: usize = 1024;
/// The most commas at which a pair of names is tried.
const MAX_COMMAS: usize = 32;

pub(super) struct Activities<'s> {
    arena: &'s Arena,
    /// The declared ones, and then the others in order of first appearance.
    all: Vec<Labelled<'s>>,
    by_name: HashMap<&'s str, Operand<'s>>,
    /// `None` where several look alike.
    by_look: HashMap<String, Option<Operand<'s>>>,
}

fn look(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").nfc().collect()
}

impl<'s> Activities<'s> {
    pub(super) fn new(arena: &'s Arena) -> Self {
        Self { arena, all: Vec::new(), by_name: HashMap::new(), by_look: HashMap::new() }
    }

    pub(super) fn declare(&mut self, name: &str) -> Result<()> {
        if !self.by_name.contains_key(name) {
            self.add(name)?;
        }
        Ok(())
    }

    fn add(&mut self, name: &str) -> Result<Operand<'s>> {
        if name.is_empty() {
            return Err(DeclareError::syntax(
                "an activity's name is missing; write one, as in `activity Pay`",
            ));
        }
        if name.len() > MAX_NAME_BYTES {
            return Err(DeclareError::limit("this name", name.len(), "bytes", MAX_NAME_BYTES));
        }
        if name.contains(|character: char| character.is_control() && character != '\t') {
            return Err(DeclareError::syntax(format!(
                "{} holds a control character; remove it",
                quoted(name)
            )));
        }
        if self.all.len() == MAX_OPERANDS {
            return Err(DeclareError::limit(
                "the model",
                MAX_OPERANDS + 1,
                "or more activities",
                MAX_OPERANDS,
            ));
        }
        let activity = self.arena.primitive(name, ());
        let operand = Operand::from(activity);
        self.all.push(activity.into());
        self.by_name.insert(operand.name(), operand);
        self.by_look.entry(look(name)).and_modify(|alike| *alike = None).or_insert(Some(operand));
        Ok(operand)
    }

    /// The activity called `name`, which is added if it is new.
    fn named(&mut self, name: &str) -> Result<Operand<'s>> {
        if let Some(operand) = self.by_name.get(name) {
            return Ok(*operand);
        }
        match self.by_look.get(&look(name)) {
            Some(Some(operand)) => Ok(*operand),
            Some(None) => Err(DeclareError::syntax(format!(
                "{} looks like several declared activities; spell it exactly as one of them",
                quoted(name)
            ))),
            None if !is_plain(name) => Err(DeclareError::syntax(format!(
                "{} does not look like one activity; write one rule to a line and one activity to a place, \
                 or declare this name with `activity`",
                quoted(name)
            ))),
            None => self.add(name),
        }
    }

    fn is_known(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
            || name.len() <= MAX_NAME_BYTES && self.by_look.contains_key(&look(name))
    }

    pub(super) fn one(&mut self, arguments: &str, template: &str) -> Result<Operand<'s>> {
        if arguments.contains(',') && !self.is_known(arguments) {
            return Err(miscounted(arguments, template, "one activity", "[A]"));
        }
        self.named(arguments)
    }

    /// Where there are several commas, just one must leave a comma only inside declared names.
    pub(super) fn two(&mut self, arguments: &str, template: &str) -> Result<(Operand<'s>, Operand<'s>)> {
        let commas = arguments.match_indices(',').take(MAX_COMMAS);
        let mut readings = commas
            .map(|(comma, _)| (trim(&arguments[..comma]), trim(&arguments[comma + 1..])))
            .filter(|(a, b)| [a, b].iter().all(|name| !name.contains(',') || self.is_known(name)));
        match (readings.next(), readings.next()) {
            (Some((a, b)), None) => Ok((self.named(a)?, self.named(b)?)),
            (Some(_), Some(_)) => Err(DeclareError::syntax(format!(
                "{} can be divided into two activities in several ways; rename one that holds a comma",
                quoted(arguments)
            ))),
            (None, _) => Err(miscounted(arguments, template, "two activities", "[A, B]")),
        }
    }

    pub(super) fn into_space(self) -> Result<Sequential<'s>> {
        if self.all.is_empty() {
            let message = "the model names no activity; add a line such as `activity Pay` or `Init[Pay]`";
            return Err(DeclareError::new(DeclareErrorKind::NoActivity, message));
        }
        Ok(self.arena.compose(Operator::Seq, &self.all, Fewest::One)?)
    }
}

/// Whether it is free of what a second rule, a condition or a set of activities would leave in it.
fn is_plain(name: &str) -> bool {
    let open = name.chars().try_fold(0_usize, |open, character| match character {
        '[' => Some(open + 1),
        ']' => open.checked_sub(1),
        '|' | '{' | '}' => None,
        _ => Some(open),
    });
    open == Some(0)
}

fn miscounted(arguments: &str, template: &str, wanted: &str, example: &str) -> DeclareError {
    let found = arguments.split(',').filter(|name| !trim(name).is_empty()).count();
    let advice =
        if arguments.contains(',') { ", and declare a name that holds a comma with `activity`" } else { "" };
    DeclareError::syntax(format!(
        "`{template}` takes {wanted}, but has {found}; write `{template}{example}`{advice}"
    ))
}
