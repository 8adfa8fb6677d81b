//! Figures as the cells of Markdown tables.

#![allow(missing_docs)]

pub const NOTHING: &str = "–";

pub fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

pub fn row(name: &str, cells: &[String]) {
    println!("| {name} | {} |", cells.join(" | "));
}

/// Three significant digits, or all before the point.
pub fn rounded(number: f64) -> String {
    format!("{number:.*}", (2.0 - number.log10().floor()).clamp(0.0, 4.0) as usize)
}

pub fn duration(seconds: Option<f64>) -> String {
    let Some(seconds) = seconds else { return "did not finish".into() };
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|(scale, _)| seconds >= *scale).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", rounded(seconds / scale))
}

pub fn ratio(ratio: Option<f64>) -> String {
    ratio.map_or(NOTHING.into(), |ratio| format!("{}×", rounded(ratio)))
}

/// One target, and the figure of each workload that it is held against.
pub struct Target {
    claim: &'static str,
    is_met: fn(f64) -> bool,
    figures: Vec<(&'static str, f64)>,
}

impl Target {
    pub fn new(claim: &'static str, is_met: fn(f64) -> bool) -> Self {
        Self { claim, is_met, figures: Vec::new() }
    }

    pub fn record(&mut self, workload: &'static str, figure: Option<f64>) -> Option<f64> {
        self.figures.extend(figure.map(|figure| (workload, figure)));
        figure
    }

    pub fn geometric_mean(&self) -> Option<f64> {
        let logarithms = self.figures.iter().map(|(_, figure)| figure.ln());
        (!self.figures.is_empty()).then(|| (logarithms.sum::<f64>() / self.figures.len() as f64).exp())
    }

    pub fn print(&self) {
        let misses = self.figures.iter().filter(|(_, figure)| !(self.is_met)(*figure));
        let misses: Vec<_> = misses.map(|(name, figure)| format!("{name} ({})", rounded(*figure))).collect();
        let verdict = match (self.figures.len(), misses.len()) {
            (0, _) => "not measured".into(),
            (_, 0) => "met".into(),
            _ => format!("**missed** on {}", misses.join(", ")),
        };
        row(self.claim, &[verdict]);
    }
}
