//! What a schedule adds to the flow of its plan: its own waits, and remarks on its options.

use std::string::{String, ToString};

use super::dot::Dot;
use super::graph::Graph;
use super::mermaid::Mermaid;
use super::plan::draw;
use crate::model::operand::Operand;
use crate::run::Schedule;
use crate::run::layout::{LayoutId, Layouts};
use crate::run::options::Options;
use crate::run::waits::Waits;

impl<A, W> Schedule<'_, '_, A, W> {
    /// Its steps with an arrow for each wait, in Graphviz's DOT language.
    ///
    /// It is drawn as [its plan](crate::borrowed::Plan::to_dot) is. What [`always`](Self::always) or
    /// [`when`](Self::when) names is marked so, and a dot stands between many that all wait for many.
    #[must_use]
    pub fn to_dot(&self) -> String {
        Dot(&self.draw()).to_string()
    }

    /// The picture of [`to_dot`](Self::to_dot) as a Mermaid flowchart, which GitHub renders in Markdown.
    ///
    /// ```
    /// use meronomic::{primitives, space};
    ///
    /// primitives! { BUILD, TEST, CLEAN; }
    /// let chart = space!(graph((BUILD, TEST) -> CLEAN)).schedule()?.always(CLEAN).to_mermaid();
    /// assert!(chart.contains(r#"n2("CLEAN (always)")"#) && chart.contains("n0 --> n2"));
    /// # Ok::<(), meronomic::ScheduleError>(())
    /// ```
    #[must_use]
    pub fn to_mermaid(&self) -> String {
        Mermaid(&self.draw()).to_string()
    }

    fn draw(&self) -> Graph {
        let top = Scheduled { layouts: &self.layouts, options: &self.options, layout: self.layouts.root() };
        draw(self.plan().tree(), Some(top))
    }
}

/// One body of a schedule.
#[derive(Clone, Copy)]
pub(super) struct Scheduled<'p, 's> {
    layouts: &'p Layouts<'s>,
    options: &'p Options<'p, 's>,
    pub layout: LayoutId,
}

impl<'p, 's> Scheduled<'p, 's> {
    pub(super) fn waits(self) -> Option<&'p Waits> {
        self.layouts[self.layout].waits.as_ref()
    }

    pub(super) fn below(self, element: usize) -> Option<Self> {
        Some(Self { layout: self.layouts[self.layout].spots[element].below?, ..self })
    }

    pub(super) fn remark(self, operand: Operand<'s>) -> &'static str {
        match self.options.marks_of(operand).map(|marks| (marks.always(), marks.has_conditions())) {
            None => "",
            Some((true, false)) => " (always)",
            Some((true, true)) => " (always, conditional)",
            Some((false, _)) => " (conditional)",
        }
    }
}
