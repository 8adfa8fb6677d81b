//! What a space says of itself. The program of macros includes this file too.

use meronomic::borrowed::Space;

pub(crate) fn answers<K>(space: Space<'_, K>) -> String {
    let mut lines = vec![format!("{space:?}"), space.to_mermaid(), format!("{:?}", space.cardinality())];
    lines.push(format!("{:?} {:?}", space.is_empty(), space.computons(..=5).map(|it| it.count())));
    for text in ["[A, B, A]", "[B]", "{A * 2, B}", "A", "[A, {B, C}]", "[nothing]"] {
        lines.push(space.parse(text).map_or_else(|error| error.to_string(), |plan| plan.to_string()));
    }
    match space.plans(..=4) {
        Ok(plans) => {
            lines.push(plans.count().to_string());
            let ranks = (0..=8_u8).map(|eighths| plans.count() * eighths / 8_u8);
            lines.extend(ranks.filter_map(|rank| plans.nth(&rank)).map(|plan| plan.to_string()));
        }
        // Only a const space can name its unbounded operand.
        Err(_) => lines.push("no catalog of plans".into()),
    }
    lines.join("\n")
}
