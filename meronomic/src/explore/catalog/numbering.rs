//! The members of one space in catalog order, each weighted by the plans that it stands for.
//!
//! Ranks are a mixed-radix number. If `CHECKS` has 4 plans, the computon `[FETCH, CHECKS, CHECKS]` has the weight
//! 16 and takes 16 neighbouring ranks; the seventh of them runs plans 1 and 2 of `CHECKS`.
//!
//! Sections are sorted by length and form, and their starts by rank. Each distinct nested space is numbered once.

use std::sync::Arc;
use std::vec::Vec;

use crate::explore::alphabet::Alphabet;
use crate::explore::analysis::Analysis;
use crate::explore::count::{Count, ONE};
use crate::explore::error::{ExploreError, Result};
use crate::explore::group::Groups;
use crate::explore::lengths::Lengths;
use crate::explore::sequence::Sequences;
use crate::explore::states::Map;
use crate::explore::{group, primitive, sequence};
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::shape::Shape;

/// The members of one length and form. There is at least one.
pub struct Section {
    pub length: u32,
    pub form: Form,
    /// The rank of the first.
    pub start: Count,
}

pub struct Numbering<'s> {
    pub alphabet: Alphabet<'s>,
    /// By operand: the plans of a composite. Empty if every member stands for one plan, with no bodies.
    below: Vec<Option<Arc<Numbering<'s>>>>,
    pub primitives: Vec<Element<'s>>,
    pub(super) sequences: Option<Sequences<'s>>,
    pub(super) groups: Option<Groups<'s>>,
    pub sections: Vec<Section>,
    pub total: Count,
}

impl<'s> Numbering<'s> {
    pub fn of_computons(shape: &'s Shape<'s>, lengths: Lengths, analysis: &mut Analysis) -> Result<Self> {
        Self::new(shape, lengths, None, analysis)
    }

    fn empty(shape: &'s Shape<'s>) -> Self {
        Self {
            alphabet: Alphabet::of(shape),
            below: Vec::new(),
            primitives: Vec::new(),
            sequences: None,
            groups: None,
            sections: Vec::new(),
            total: Count::ZERO,
        }
    }

    fn new(
        shape: &'s Shape<'s>,
        lengths: Lengths,
        weights: Option<&[Count]>,
        analysis: &mut Analysis,
    ) -> Result<Self> {
        let mut numbering = Self::empty(shape);
        if lengths.is_empty() {
            return Ok(numbering);
        }
        if lengths.min == 1 {
            numbering.primitives = primitive::members(shape).collect();
        }
        if shape.admits(Form::Parallel) && !lengths.is_bounded() && analysis.has_endless_groups(shape)? {
            return Err(ExploreError::Unbounded { operand: None });
        }
        let meter = &mut analysis.meter;
        if shape.admits(Form::Sequence) {
            numbering.sequences = sequence::tabulate(shape, lengths, weights, meter)?;
        }
        if shape.admits(Form::Parallel) {
            numbering.groups = group::tabulate(shape, lengths, weights, meter)?;
        }
        let sequences =
            numbering.sequences.iter().flat_map(Sequences::totals).map(|total| (Form::Sequence, total));
        let groups = numbering.groups.iter().flat_map(Groups::totals).map(|total| (Form::Parallel, total));
        let all = [(Form::Primitive, (1, numbering.primitives.len().into()))]
            .into_iter()
            .chain(sequences)
            .chain(groups);
        for (form, (length, count)) in all.filter(|(_, (_, count))| !count.is_zero()) {
            meter.hold(count.heap())?;
            meter.push(&mut numbering.sections, Section { length, form, start: count })?;
        }
        numbering.sections.sort_unstable_by_key(|section| (section.length, section.form));
        for section in &mut numbering.sections {
            let count = core::mem::replace(&mut section.start, numbering.total.clone());
            meter.release(count.heap());
            meter.hold(numbering.total.heap())?;
            numbering.total += &count;
        }
        Ok(numbering)
    }

    pub fn is_flat(&self) -> bool {
        self.below.is_empty()
    }

    /// The plans that an element of a member of this form may run. `None` for a step.
    pub fn below(&self, form: Form, element: &Element<'s>) -> Option<&Self> {
        self.below_operand(self.alphabet.find(element.operand).filter(|_| form != Form::Primitive)?)
    }

    pub fn below_operand(&self, operand: usize) -> Option<&Self> {
        self.below.get(operand)?.as_deref()
    }

    /// The member that holds `rank`, which is below the total, and which of its plans that is.
    pub fn locate(&self, mut rank: Count) -> (Form, Vec<Element<'s>>, Count) {
        let section = &self.sections[self.sections.partition_point(|section| section.start <= rank) - 1];
        rank -= &section.start;
        let (elements, rest) = match (section.form, &self.sequences, &self.groups) {
            (Form::Sequence, Some(sequences), _) => sequences.locate(section.length, rank),
            (Form::Parallel, _, Some(groups)) => groups.locate(section.length, rank),
            _ => (std::vec![self.primitives[rank.index()]], Count::ZERO),
        };
        (section.form, elements, rest)
    }

    /// The rank of the first plan of a member.
    pub fn rank(&self, form: Form, elements: &[Element<'s>]) -> Option<Count> {
        let length = elements.iter().try_fold(0_u32, |length, element| length.checked_add(element.count))?;
        let index =
            self.sections.binary_search_by_key(&(length, form), |section| (section.length, section.form));
        let start = &self.sections[index.ok()?].start;
        let mut rank = match form {
            Form::Primitive => {
                self.primitives.iter().position(|step| step.operand == elements[0].operand)?.into()
            }
            Form::Sequence => self.sequences.as_ref()?.rank(elements)?,
            Form::Parallel => self.groups.as_ref()?.rank(elements, length)?,
        };
        rank += start;
        Some(rank)
    }
}

/// Builds the numberings of a nested space, each distinct operand once.
pub(super) struct Nesting<'a, 's> {
    analysis: &'a mut Analysis,
    /// The longest member of an infinite operand, if the request has an upper end.
    cut_off: Lengths,
    known: Map<usize, Result<Arc<Numbering<'s>>>>,
}

impl<'s, 'a> Nesting<'a, 's> {
    pub(super) fn plans(
        shape: &'s Shape<'s>,
        lengths: Lengths,
        analysis: &'a mut Analysis,
    ) -> Result<Numbering<'s>> {
        if lengths.is_empty() {
            return Ok(Numbering::empty(shape));
        }
        Self { analysis, cut_off: Lengths::up_to(lengths.max), known: Map::default() }
            .numbering(shape, &[lengths])
    }

    /// The plans within the first of `choices` that is not an unbounded request.
    fn numbering(&mut self, shape: &'s Shape<'s>, choices: &[Lengths]) -> Result<Numbering<'s>> {
        let mut below = Vec::new();
        for (index, slot) in shape.operands.slots.iter().enumerate().filter(|(_, slot)| slot.is_element) {
            below.push(match (!slot.shape.is_primitive()).then(|| self.nested(slot.shape)).transpose() {
                Err(ExploreError::Unbounded { operand }) if self.analysis.uses(shape, index)? => {
                    let own = shape.const_operands.get(index).map(|slot| slot.operand());
                    return Err(ExploreError::Unbounded { operand: operand.or(own) });
                }
                Err(ExploreError::Unbounded { .. }) => Some(Arc::new(Numbering::empty(slot.shape))),
                numbering => numbering?,
            });
        }
        let weight = |numbering: &Option<Arc<Numbering>>| {
            numbering.as_ref().map_or(&ONE, |numbering| &numbering.total).clone()
        };
        // The tables keep a copy of their own.
        self.analysis.meter.hold(below.iter().flatten().map(|numbering| 2 * numbering.total.heap()).sum())?;
        let weights: Vec<_> = below.iter().map(weight).collect();
        let mut numbering = Err(ExploreError::Unbounded { operand: None });
        for lengths in choices {
            if let Err(ExploreError::Unbounded { .. }) = numbering {
                let held = self.analysis.meter.held();
                numbering = Numbering::new(shape, *lengths, Some(&weights), self.analysis);
                if numbering.is_err() {
                    self.analysis.meter.release(self.analysis.meter.held() - held);
                }
            }
        }
        let is_flat = below.iter().all(Option::is_none);
        Ok(Numbering { below: if is_flat { Vec::new() } else { below }, ..numbering? })
    }

    fn nested(&mut self, shape: &'s Shape<'s>) -> Result<Arc<Numbering<'s>>> {
        if let Some(numbering) = self.known.get(&shape.address()) {
            return numbering.clone();
        }
        let choices = [Lengths::ALL, self.cut_off];
        let numbering =
            self.numbering(shape, &choices[..1 + usize::from(self.cut_off.is_bounded())]).map(Arc::new);
        self.known.insert(shape.address(), numbering.clone());
        numbering
    }
}
