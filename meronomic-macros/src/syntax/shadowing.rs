//! Refuses a bare name that reads as a composite declared in place, but would mean a const.

use std::collections::HashSet;

use super::error::{Error, Result};
use super::space::{Build, Space};

/// Names that do reach their declaration are no operands by now. Inside `BUILD [FETCH, BUILD]`, the name can
/// only mean a const.
pub(super) fn check(space: &Space<'_>) -> Result<()> {
    let mut labels = HashSet::new();
    gather_labels(space, &mut labels);
    if labels.is_empty() { Ok(()) } else { refuse_names(space, &mut labels) }
}

fn gather_labels<'s>(space: &'s Space<'_>, labels: &mut HashSet<&'s str>) {
    labels.extend(space.label.as_deref());
    space.parts().into_iter().for_each(|part| gather_labels(part, labels));
}

fn refuse_names<'s>(space: &'s Space<'_>, labels: &mut HashSet<&'s str>) -> Result<()> {
    if let Build::Named(path) = &space.build
        && let [name] = &path[..]
        && labels.contains(name.as_str())
    {
        let message = format!(
            "`{name}` labels a composite in this space, but a bare label works only later on the same level; \
             write its body here too, or give the composite another label if this is a const"
        );
        return Err(Error::on(space.tokens, message));
    }
    let own = space.label.as_deref().filter(|label| labels.remove(label));
    space.parts().into_iter().try_for_each(|part| refuse_names(part, labels))?;
    labels.extend(own);
    Ok(())
}
