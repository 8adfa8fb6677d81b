//! The changes that may make a draft simpler.

use core::iter::successors;
use core::ops::Range;
use std::vec::Vec;

use super::draft::{Draft, Item, Path};
use super::stock::Stock;
use crate::model::form::Form;

/// Longer bodies are not searched for pairs, or for triples, of which they have too many.
const LONGEST_FOR_PAIRS: usize = 128;
const LONGEST_FOR_TRIPLES: usize = 16;

/// One family of edits. Rules often tie elements together, so that no one of them can change alone.
#[derive(Clone, Copy)]
pub(super) enum Pass {
    /// Removes runs of halving lengths down to single elements, and lowers instance counts.
    Runs,
    /// Removes runs of one operand's instances. Only their arguments tell them apart.
    Instances,
    /// Removes every use of one operand, or lowers all counts at once.
    Operands,
    /// Removes any two elements, or all from one to the other.
    Pairs,
    /// In a body too long for pairs: removes all from one use of an operand up to a later one, which is
    /// one or more turns of a repeat in a pattern.
    Loops,
    /// Puts another element, or the same with another body, in the place of one.
    Replace,
    /// Replaces all uses of an operand, or two of them, or two neighbours with one element.
    ReplaceSeveral,
    /// Swaps two elements, or moves one.
    Reorder,
    /// Removes any three elements.
    Triples,
    /// Keeps only a start or an end, of any length.
    Ends,
}

pub(super) struct Edit<'s> {
    path: Path,
    change: Change<'s>,
}

enum Change<'s> {
    Remove(Range<usize>),
    /// Takes these instances from one place.
    Cut(usize, Range<u32>),
    /// Takes up to so many instances from each place. An element of a sequence has one.
    Lower(Vec<usize>, u32),
    /// Gives up to so many instances of each place to the item.
    Replace(Vec<usize>, u32, Item<'s>),
    /// Puts the item in this place and removes the next.
    Merge(usize, Item<'s>),
    Swap(usize, usize),
    Move(usize, usize),
}

/// `most`, half of it, and so on down to 1.
fn halvings(most: usize) -> impl Iterator<Item = usize> {
    successors(Some(most), |amount| Some(amount / 2)).take_while(|amount| *amount > 0)
}

/// Close ones first.
fn pairs(len: usize) -> impl Iterator<Item = (usize, usize)> {
    let widest = if len <= LONGEST_FOR_PAIRS { len } else { 0 };
    (1..widest).flat_map(move |gap| (0..len - gap).map(move |first| (first, first + gap)))
}

/// The places of each operand that stands more than once.
fn repeats(items: &[Item<'_>]) -> Vec<Vec<usize>> {
    let mut uses: Vec<Vec<usize>> = Vec::new();
    for (place, item) in items.iter().enumerate() {
        match uses.iter_mut().find(|places| items[places[0]].operand == item.operand) {
            Some(places) => places.push(place),
            None => uses.push(std::vec![place]),
        }
    }
    uses.retain(|places| places.len() > 1);
    uses
}

impl Pass {
    pub(super) fn edits_at<'s>(self, draft: &Draft<'s>, path: &Path, stock: &Stock<'s>) -> Vec<Edit<'s>> {
        let (parent, body) = draft.at(path);
        let changes = self.changes(body, stock.items(parent));
        changes.into_iter().map(|change| Edit { path: path.clone(), change }).collect()
    }

    fn changes<'s>(self, Draft { form, items }: &Draft<'s>, spares: &[Item<'s>]) -> Vec<Change<'s>> {
        let len = items.len();
        let amounts = |places: &[usize]| {
            let most = places.iter().map(|place| items[*place].count).max().unwrap_or(0);
            halvings(most as usize).map(|amount| amount as u32)
        };
        let lower = |places: Vec<usize>| amounts(&places).map(move |by| Change::Lower(places.clone(), by));
        let replace = |places: Vec<usize>| {
            let choices = amounts(&places).flat_map(|by| spares.iter().map(move |spare| (by, spare)));
            choices.map(move |(by, spare)| Change::Replace(places.clone(), by, spare.clone()))
        };
        let singles = (0..len).map(|place| std::vec![place]);
        match self {
            Self::Runs => {
                let runs = halvings(len / 2).filter(|run| *run > 1).flat_map(|run| {
                    (0..len).step_by(run).map(move |start| Change::Remove(start..len.min(start + run)))
                });
                runs.chain(singles.flat_map(lower)).collect()
            }
            Self::Instances => {
                let cuts = |(place, item): (usize, &Item<'s>)| {
                    let count = item.count;
                    halvings(count as usize / 2).flat_map(move |run| {
                        let starts = (0..count - run as u32).step_by(run).take(LONGEST_FOR_PAIRS);
                        starts.map(move |start| Change::Cut(place, start..start + run as u32))
                    })
                };
                items.iter().enumerate().flat_map(cuts).collect()
            }
            Self::Loops if len > LONGEST_FOR_PAIRS => {
                let uses = repeats(items);
                let turns = halvings(len.next_power_of_two()).flat_map(|turns| {
                    let spans = uses.iter().flat_map(move |places| places.windows(turns + 1).step_by(turns));
                    spans.map(move |places| Change::Remove(places[0]..places[turns]))
                });
                turns.collect()
            }
            Self::Operands => {
                repeats(items).into_iter().chain([(0..len).collect()]).flat_map(lower).collect()
            }
            Self::Pairs => {
                let spans = pairs(len).map(|(first, last)| Change::Remove(first..last + 1));
                pairs(len).flat_map(|(first, last)| lower(std::vec![first, last])).chain(spans).collect()
            }
            Self::Ends => {
                (1..len).flat_map(|cut| [Change::Remove(0..cut), Change::Remove(cut..len)]).collect()
            }
            Self::Replace => singles.flat_map(replace).collect(),
            Self::ReplaceSeveral => {
                let twins = pairs(len).filter(|(first, last)| items[*first].operand == items[*last].operand);
                let places = repeats(items).into_iter().chain(twins.map(<[_; 2]>::from).map(Vec::from));
                let merges = (0..len - 1)
                    .flat_map(|place| spares.iter().map(move |spare| Change::Merge(place, spare.clone())));
                merges.chain(places.flat_map(replace)).collect()
            }
            Self::Reorder if *form == Form::Sequence => pairs(len)
                .flat_map(|(a, b)| [Change::Swap(a, b), Change::Move(b, a), Change::Move(a, b)])
                .collect(),
            Self::Triples if len <= LONGEST_FOR_TRIPLES => {
                let triples = pairs(len).flat_map(|(a, c)| (a + 1..c).map(move |b| std::vec![a, b, c]));
                triples.flat_map(lower).collect()
            }
            Self::Loops | Self::Reorder | Self::Triples => Vec::new(),
        }
    }
}

impl<'s> Edit<'s> {
    /// `None` if it would leave a body empty.
    pub(super) fn apply(&self, draft: &Draft<'s>) -> Option<Draft<'s>> {
        let mut draft = draft.clone();
        let Draft { form, items } = draft.at_mut(&self.path);
        let take = |item: &mut Item<'s>, most: u32| {
            let taken = item.count.min(most);
            item.count -= taken;
            taken
        };
        // An operand stands once in a group, so there its instances join those that it has.
        let put = |items: &mut Vec<Item<'s>>, place: usize, mut item: Item<'s>| {
            if *form == Form::Parallel {
                match items.iter_mut().find(|other| other.operand == item.operand) {
                    Some(other) if other.body.is_none() => other.count += item.count,
                    Some(other) => {
                        item.count += other.count;
                        *other = item;
                    }
                    None => items.push(item),
                }
            } else {
                items[place] = item;
            }
        };
        match &self.change {
            Change::Remove(run) => drop(items.drain(run.clone())),
            Change::Cut(place, run) => {
                take(&mut items[*place], run.end - run.start);
                if let Some(origin) = &mut items[*place].origin {
                    origin.cut = run.clone();
                }
            }
            Change::Lower(places, by) => {
                for place in places {
                    take(&mut items[*place], *by);
                }
            }
            Change::Replace(places, by, spare) => {
                for place in places {
                    let count = take(&mut items[*place], *by);
                    put(items, *place, Item { count, ..spare.clone() });
                }
            }
            Change::Merge(place, spare) => {
                items[*place..=place + 1].iter_mut().for_each(|item| item.count = 0);
                put(items, *place, spare.clone());
            }
            Change::Swap(first, second) => items.swap(*first, *second),
            Change::Move(from, to) => {
                let item = items.remove(*from);
                items.insert(*to, item);
            }
        }
        items.retain(|item| item.count > 0);
        (!items.is_empty()).then_some(draft)
    }
}
