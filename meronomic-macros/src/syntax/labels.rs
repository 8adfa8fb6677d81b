//! The label that each operand goes by in plan text.

use std::collections::{HashMap, HashSet};

use super::MAX_OPERANDS;
use super::error::{Error, Result};
use super::space::{Operand, Space};
use super::tokens::Token;

/// Labels the operands of an operator. Each is named once, and comes with its position.
pub(super) fn label_operands<'t>(
    spaces: Vec<(usize, Space<'t>)>,
    head: &[Token],
) -> Result<Vec<Operand<'t>>> {
    check_operand_count(spaces.len(), head)?;
    let names = spaces.iter().filter(|(_, space)| space.path().is_some()).map(|(_, space)| space.name());
    let uses = count_uses(names);
    Ok(label(spaces, &uses))
}

/// Labels each place that names an operand, where one operand may be named many times.
pub(super) fn label_mentions<'t>(spaces: Vec<Space<'t>>, whole: &[Token]) -> Result<Vec<Operand<'t>>> {
    let paths: HashSet<_> = spaces.iter().filter_map(Space::path).collect();
    check_operand_count(paths.len() + spaces.iter().filter(|space| space.path().is_none()).count(), whole)?;
    let declared: HashSet<_> = spaces.iter().filter_map(|space| space.label.as_deref()).collect();
    let uses = count_uses(paths.iter().filter_map(|names| names.last()).map(String::as_str).chain(declared));
    Ok(label((1..).zip(spaces).collect(), &uses))
}

fn count_uses<'n>(names: impl Iterator<Item = &'n str>) -> HashMap<String, usize> {
    let mut uses = HashMap::new();
    names.for_each(|name| *uses.entry(name.to_owned()).or_default() += 1);
    uses
}

/// Labels are stored in plan text, so these rules are fixed: the last name of a path; the whole path where
/// last names clash; and for an unnamed operand its word and position, as in `par_2`.
fn label<'t>(spaces: Vec<(usize, Space<'t>)>, uses: &HashMap<String, usize>) -> Vec<Operand<'t>> {
    let operands = spaces.into_iter().map(|(position, space)| {
        let label = match space.path() {
            Some(names) if uses[space.name()] > 1 => names.join("::"),
            Some(_) => space.name().to_owned(),
            None => space.label.clone().unwrap_or_else(|| {
                let mut label = format!("{}_{position}", space.name());
                while uses.contains_key(&label) {
                    label.push('_');
                }
                label
            }),
        };
        Operand { label, space }
    });
    operands.collect()
}

fn check_operand_count(found: usize, place: &[Token]) -> Result<()> {
    if found <= MAX_OPERANDS {
        return Ok(());
    }
    let message = format!(
        "this space has {found} operands, but the limit is {MAX_OPERANDS}; group some of them into nested spaces"
    );
    Err(Error::on(place, message))
}
