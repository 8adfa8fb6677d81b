//! Crates of functions under `#[follows]`.
//!
//! A policy is about some devices, each with five steps and ten rules. A function uses them in turn, with the
//! branches, loops, `?`s and other calls of a driver, and ends once it has enough statements.

use std::fmt::Write;

use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// `#` is the number of the device.
const STEPS: [&str; 5] = ["OPEN#", "LOCK#", "WRITE#", "SYNC#", "UNLOCK#"];
const RULES: [&str; 10] = [
    "p.every(LOCK#).after(OPEN#)",
    "p.every(WRITE#).after(LOCK#)",
    "p.every(SYNC#).after(OPEN#)",
    "p.every(LOCK#).before_own(UNLOCK#)",
    "p.every(UNLOCK#).after_own(LOCK#)",
    "p.every(WRITE#).before(SYNC#)",
    "p.every(any(WRITE#, SYNC#)).before(UNLOCK#)",
    "p.no(WRITE#).right_after(UNLOCK#)",
    "p.count(OPEN#) <= 1",
    "implies(p.contains(WRITE#), p.contains(SYNC#))",
];

/// Code, and how many statements it has. Any of these may stand between two uses of a device.
const OUTSIDE: [(&str, usize); 5] = [
    ("let size = data.len().min(limit);\nlog(size);", 2),
    ("check(data.first().copied())?;", 1),
    ("if data.is_empty() { return Err(Fault); }", 2),
    ("match data.last() { Some(0) => log(0), Some(last) => log(usize::from(*last)), None => {} }", 1),
    ("let total: usize = data.iter().map(|byte| usize::from(*byte)).sum();\nlog(total);", 2),
];
/// Any of these may stand between `lock` and `sync`.
const INSIDE: [(&str, usize); 4] = [
    ("bus.write#(data);", 1),
    ("for chunk in data.chunks(limit) { bus.write#(chunk); }", 2),
    ("if limit > 8 { bus.write#(&data[..8]); } else { log(limit); }", 3),
    ("while bus.is_busy() { bus.sync#(); }", 2),
];

/// `functions` functions of about `statements` statements, each with `checks` attributes for a
/// policy of `rules` rules.
pub(crate) fn functions(functions: usize, statements: usize, rules: usize, checks: usize) -> String {
    let devices = rules / RULES.len();
    let for_each_device = |texts: &[&str]| -> Vec<_> {
        (0..devices).flat_map(|device| texts.iter().map(move |text| numbered(text, device))).collect()
    };
    let (steps, rules) = (for_each_device(&STEPS).join(", "), for_each_device(&RULES).join(" && "));
    let methods = for_each_device(&[
        "pub fn open#(&mut self) {}",
        "pub fn lock#(&mut self) -> Result<(), Fault> { Ok(()) }",
        "pub fn write#(&mut self, _: &[u8]) {}",
        "pub fn sync#(&mut self) {}",
        "pub fn unlock#(&mut self) {}",
    ]);
    let mut source = format!(
        "meronomic::primitives! {{ {steps}; }}\n\
         pub const POLICY: meronomic::Sequential = meronomic::reduce!(seq({steps}), {rules});\n\
         pub struct Fault;\npub struct Bus;\n\
         impl Bus {{ pub fn is_busy(&self) -> bool {{ false }} {} }}\n\
         pub fn log(_: usize) {{}}\n\
         pub fn check(byte: Option<u8>) -> Result<u8, Fault> {{ byte.ok_or(Fault) }}\n",
        methods.join("\n")
    );
    let mut rng = StdRng::seed_from_u64(1);
    for index in 0..functions {
        let attribute = "#[meronomic::follows(POLICY)]".repeat(checks);
        let signature = "(bus: &mut Bus, data: &[u8], limit: usize) -> Result<(), Fault>";
        let body = body(&mut rng, statements, devices);
        writeln!(source, "{attribute}\npub fn f{index}{signature} {{\n{body}Ok(())\n}}").unwrap();
    }
    source
}

fn body(rng: &mut StdRng, statements: usize, devices: usize) -> String {
    let mut body: String = (0..devices).map(|device| numbered("bus.open#();\n", device)).collect();
    let mut written = devices + 1;
    while written < statements {
        let mut pieces = vec![*OUTSIDE.choose(rng).unwrap()];
        if statements - written >= 10 {
            pieces.push(("bus.lock#()?;", 1));
            pieces.extend(INSIDE.sample(rng, 2));
            pieces.push(("bus.sync#();\nbus.unlock#();", 2));
        }
        let device = rng.random_range(0..devices);
        for (text, count) in pieces {
            writeln!(body, "{}", numbered(text, device)).unwrap();
            written += count;
        }
    }
    body
}

fn numbered(text: &str, device: usize) -> String {
    text.replace('#', &device.to_string())
}
