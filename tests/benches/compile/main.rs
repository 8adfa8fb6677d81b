//! Compile times beside serde and thiserror: `cargo bench --bench compile [-- WORD…]`.
//!
//! With words, only the rows that contain one of them run.

mod follows;
mod package;
mod sources;

use package::{Dependency, Package};

/// A row takes the median of this many turns, or of fewer once it has used its time.
const ROUNDS: std::ops::RangeInclusive<usize> = 3..=5;
const SECONDS_PER_ROW: f64 = 12.0;

/// The words of the command line.
struct Table(Vec<String>);

impl Table {
    /// Prints the medians of two measurements that take turns, and their ratio beside the most it may be.
    fn row(
        &self,
        what: &str,
        ours: impl Fn() -> f64,
        beside: &str,
        theirs: impl Fn() -> f64,
        most: Option<f64>,
    ) {
        if !self.0.is_empty() && !self.0.iter().any(|word| what.contains(word)) {
            return;
        }
        let mut times: [Vec<f64>; 2] = Default::default();
        for round in 0..*ROUNDS.end() {
            if round >= *ROUNDS.start() && times.iter().flatten().sum::<f64>() > SECONDS_PER_ROW {
                break;
            }
            times[0].push(ours());
            times[1].push(theirs());
        }
        let [ours, theirs] = times.map(|mut times| {
            times.sort_by(f64::total_cmp);
            (times[times.len() / 2] + times[(times.len() - 1) / 2]) / 2.0
        });
        let ratio = ours / theirs;
        let target = match most {
            Some(most) if ratio <= most => format!("at most {most}"),
            Some(most) => format!("at most {most}: **missed**"),
            None => String::new(),
        };
        println!("| {what} | {ours:.2} s | {beside} | {theirs:.2} s | {ratio:.2} | {target} |");
    }

    /// A row for `cargo check` of two packages.
    fn checks(&self, what: &str, ours: &Package, beside: &str, theirs: &Package, most: Option<f64>) {
        self.row(what, || ours.check(true), beside, || theirs.check(true), most);
    }
}

fn main() {
    let table = Table(std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect());
    let ours = |name, source| Package::new(name, Dependency::Meronomic, source);
    println!("| Meronomic | Time | Beside | Time | Ratio | Target |\n|---|--:|---|--:|--:|---|");

    let serde = Package::new("structs", Dependency::Serde, sources::structs(200));
    let spaces = ours("spaces", sources::spaces(200));
    table.checks("check 200 spaces", &spaces, "200 serde structs", &serde, Some(0.5));
    let (what, beside) = ("check 200 spaces, not incremental", "200 serde structs");
    table.row(what, || spaces.check(false), beside, || serde.check(false), Some(0.5));
    let patterns = ours("patterns", sources::patterns(200));
    table.checks("check 200 patterns", &patterns, "200 serde structs", &serde, Some(0.5));
    table.checks(
        "check 1,000 spaces",
        &ours("many_spaces", sources::spaces(1000)),
        "200 spaces",
        &spaces,
        None,
    );
    table.checks(
        "one proof that uses its whole budget",
        &ours("hard", sources::pigeonhole()),
        "200 spaces",
        &spaces,
        None,
    );

    let (chain, formula) = (ours("chain", sources::chain(100)), ours("formula", sources::one_formula(100)));
    table.checks("100 chained reductions", &chain, "their terms in one formula", &formula, Some(3.0));

    let plain = ours("plain_seq", sources::plain_seq(1001));
    for (name, shape, needs) in
        [("fan_in", "fan-in", sources::fan_in(1001)), ("layers", "layered", sources::layers(1001))]
    {
        let arrows: usize = needs.iter().map(Vec::len).sum();
        let what = format!("a {shape} graph of 1,001 tasks and {arrows} arrows");
        table.checks(
            &what,
            &ours(name, sources::graph(&needs)),
            "its primitives and a `seq`",
            &plain,
            Some(5.0),
        );
    }

    let [checked, unchecked] = [("checked", true), ("unchecked", false)]
        .map(|(name, is_checked)| ours(name, follows::functions(200, 30, 10, is_checked)));
    let added = || checked.check(true) - unchecked.check(true);
    let what = "what `#[follows]` adds to 200 functions of 30 statements, under 10 rules";
    table.row(what, added, "200 serde structs", || serde.check(true), Some(1.0));
    let [long, longer] = [("long", 1000), ("longer", 4000)]
        .map(|(name, statements)| ours(name, follows::functions(1, statements, 50, true)));
    let plain = ours("long_unchecked", follows::functions(1, 1000, 50, false));
    table.checks(
        "`#[follows]` on 1,000 statements, under 50 rules",
        &long,
        "the same unchecked",
        &plain,
        None,
    );
    table.checks("`#[follows]` on 4,000 statements", &longer, "1,000 statements", &long, Some(4.0));

    let small = Package::new("small", Dependency::MeronomicCore, String::new());
    let thiserror = Package::new("errors", Dependency::Thiserror, String::new());
    table.row(
        "clean build, no default features",
        || small.clean_build(),
        "thiserror",
        || thiserror.clean_build(),
        Some(1.5),
    );
}
