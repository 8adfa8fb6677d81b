//! `graph`. The macro sorts its arrows itself, to spare const evaluation; this sorts them to the same order.

use std::collections::HashSet;
use std::string::ToString;
use std::vec::Vec;
use std::{format, vec};

use super::error::{BuildError, Result};
use super::formula::Room;
use super::labelled::without_repeats;
use super::{Arena, Labelled};
use crate::expansion::message::{Message, Report};
use crate::expansion::reduce::refuse_operand;
use crate::expansion::with_shape;
use crate::model::operand::Operand;
use crate::model::shape::{Operator, Shape};
use crate::model::space::Sequential;

const MAX_ARROWS: usize = 16_384;

impl Arena {
    /// The orders of `operands`, each once, that respect every arrow `(earlier, later)`.
    ///
    /// ```
    /// let arena = meronomic::Arena::new();
    /// let [fetch, build, lint] = ["fetch", "build", "lint"].map(|label| arena.primitive(label, ()));
    /// let ci = arena.graph([fetch, build, lint], [(fetch, build)])?;
    ///
    /// assert!(ci.parse("[fetch, lint, build]").is_ok());
    /// assert!(ci.parse("[build, lint, fetch]").unwrap_err().to_string().contains("fetch -> build"));
    /// # Ok::<(), meronomic::BuildError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the arrows form a cycle or name something that is not among `operands`, an operand is empty or has
    /// two labels, or a limit is passed.
    pub fn graph<'s, A, T: Into<Labelled<'s, A>>>(
        &'s self,
        operands: impl IntoIterator<Item = T>,
        arrows: impl IntoIterator<Item = (T, T)>,
    ) -> Result<Sequential<'s, A>> {
        let mut seen = HashSet::new();
        let mentions = operands.into_iter().map(Into::into);
        let operands = self.label_all(mentions.filter(|it| seen.insert(it.mention())));
        let room = without_repeats(&operands)?.len();
        if room == 0 {
            return Err(BuildError::new("`graph` needs an operand"));
        }
        let base = self.composition(Operator::Seq, room, |mut composer| {
            operands.iter().try_for_each(|it| {
                composer.node(it.space(), it.operand.label.name, it.operand.label.key, it.naming());
                BuildError::check(&composer.report)
            })
        })?;
        let arrows =
            slots(base, arrows.into_iter().map(|(from, to)| (from.into().operand, to.into().operand)))?;
        let label = |slot: u16| base.operands.slots[usize::from(slot)].label;
        let order = sort(room, &arrows).map_err(|cycle| {
            let names: Vec<_> = cycle.iter().map(|slot| label(*slot).to_string()).collect();
            BuildError::new(format!(
                "this graph has a cycle, so no order respects it: `{}`; remove one of these arrows",
                names.join(" -> ")
            ))
        })?;

        let once = |slot| (slot, self.keep_text(&format!("{} exactly once", label(slot))));
        let arrow = |(from, to)| (from, to, self.keep_text(&format!("{} -> {}", label(from), label(to))));
        let (order, arrows): (Vec<_>, Vec<_>) =
            (order.into_iter().map(once).collect(), arrows.into_iter().map(arrow).collect());
        let base = self.with_actions(base, &operands);
        let shape = self.narrowed(base, &Room::for_terms(order.len() + arrows.len()), false, |writer| {
            writer.graph(&order, &arrows);
            Ok(())
        })?;
        Ok(with_shape(shape, base))
    }
}

/// Each distinct arrow, as two slots of `base`.
fn slots<'s>(
    base: &Shape<'s>,
    arrows: impl Iterator<Item = (Operand<'s>, Operand<'s>)>,
) -> Result<Vec<(u16, u16)>> {
    let slot = |end: Operand<'s>| match base.operands.find(end.shape.id) {
        Some(slot) => Ok(slot as u16),
        None => {
            let mut message = Message::new();
            let mut report = Report::Keep(&mut message);
            refuse_operand(base, end.shape, end.name(), &mut report);
            Err(BuildError::new(report.refusal().unwrap_or_default()))
        }
    };
    let (mut drawn, mut slots) = (HashSet::new(), Vec::new());
    for (from, to) in arrows {
        let arrow = (slot(from)?, slot(to)?);
        slots.extend(drawn.insert(arrow).then_some(arrow));
        if slots.len() > MAX_ARROWS {
            return Err(BuildError::new(format!(
                "this graph has at least {} arrows, but the limit is {MAX_ARROWS}; leave out those that others \
                 imply, or group some operands into a nested space",
                slots.len()
            )));
        }
    }
    Ok(slots)
}

/// A topological order by depth-first search, or else a cycle from its earliest slot and back to that.
fn sort(len: usize, arrows: &[(u16, u16)]) -> core::result::Result<Vec<u16>, Vec<u16>> {
    let mut outgoing = vec![Vec::new(); len];
    arrows.iter().for_each(|(from, to)| outgoing[usize::from(*from)].push(*to));
    let (mut is_reached, mut is_done) = (vec![false; len], vec![false; len]);
    let (mut order, roots): (Vec<_>, Vec<_>) = (Vec::new(), (0..len as u16).rev().collect());
    // `targets[i + 1]` is what remains to be followed from `path[i]`.
    let (mut path, mut targets) = (Vec::new(), vec![roots.iter()]);
    while let Some(remaining) = targets.last_mut() {
        match remaining.next().copied() {
            Some(slot) if is_done[usize::from(slot)] => {}
            Some(slot) if is_reached[usize::from(slot)] => {
                let mut cycle: Vec<_> = path.into_iter().skip_while(|earlier| *earlier != slot).collect();
                let earliest = (0..cycle.len()).min_by_key(|index| cycle[*index]).unwrap_or_default();
                cycle.rotate_left(earliest);
                cycle.push(cycle[0]);
                return Err(cycle);
            }
            Some(slot) => {
                is_reached[usize::from(slot)] = true;
                path.push(slot);
                targets.push(outgoing[usize::from(slot)].iter());
            }
            None => {
                targets.pop();
                order.extend(path.pop().inspect(|slot| is_done[usize::from(*slot)] = true));
            }
        }
    }
    order.reverse();
    Ok(order)
}
