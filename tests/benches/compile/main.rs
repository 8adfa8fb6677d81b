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

    let added = |functions, statements, rules, checks| {
        let [checked, unchecked] = [checks, 0].map(|checks| {
            let source = follows::functions(functions, statements, rules, checks);
            Package::new(&format!("follows_{statements}_{checks}"), Dependency::Meronomic, source)
        });
        move || checked.check(true) - unchecked.check(true)
    };
    let what = "what `#[follows]` adds to 200 functions of 30 statements, under 10 rules";
    table.row(what, added(200, 30, 10, 1), "200 serde structs", || serde.check(true), Some(1.0));
    let what = "what `#[follows]` adds to a function of 1,000 statements, under 50 rules";
    table.row(what, added(1, 1000, 50, 1), "200 serde structs", || serde.check(true), None);
    // The compiler's own time grows faster than the function, so one check would be lost in its noise.
    let what = "what four `#[follows]` add to 2,000 statements";
    table.row(what, added(1, 2000, 50, 4), "to 500 statements", added(1, 500, 50, 4), Some(5.0));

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
