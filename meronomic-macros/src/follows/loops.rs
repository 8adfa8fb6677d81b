//! Loops and labelled blocks: where `break` and `continue` go.

use syn::{ExprBreak, Lifetime, Stmt};

use super::code::{Label, Skip};
use super::flow::{Reader, Use};
use super::text;
use super::values::Value;

/// A loop or a labelled block.
pub(super) struct Breakable {
    name: Option<String>,
    /// `None` for a block.
    again: Option<Label>,
    end: Label,
    usage: Use,
    value: Value,
}

impl Reader<'_> {
    /// Starts a loop or a labelled block, and gives its end.
    pub(super) fn enter(&mut self, label: Option<&syn::Label>, is_loop: bool, usage: Use) -> Label {
        let (again, end) = (is_loop.then(|| self.code.here()), self.code.label());
        let name = label.map(|label| text(&label.name.ident));
        if is_loop {
            self.variables.enter_loop();
        }
        self.breakables.push(Breakable { name, again, end, usage, value: Value::default() });
        end
    }

    /// Reads the body of the loop just entered.
    pub(super) fn repeat(&mut self, body: &[Stmt]) -> Value {
        self.block(body, Use::Plain);
        if let Some(again) = self.jump_target(None, true) {
            self.code.jump(again);
        }
        self.variables.leave_loop();
        self.close(Value::default())
    }

    pub(super) fn close(&mut self, mut value: Value) -> Value {
        if let Some(closed) = self.breakables.pop() {
            self.code.place(closed.end);
            value.add(closed.value);
        }
        value
    }

    fn breakable(&self, label: Option<&Lifetime>) -> Option<usize> {
        let name = label.map(|label| text(&label.ident));
        self.breakables
            .iter()
            .rposition(|known| if name.is_some() { known.name == name } else { known.again.is_some() })
    }

    /// Where `continue` or `break` goes.
    pub(super) fn jump_target(&self, label: Option<&Lifetime>, is_continue: bool) -> Option<Label> {
        let target = &self.breakables[self.breakable(label)?];
        if is_continue { target.again } else { Some(target.end) }
    }

    pub(super) fn break_out(&mut self, jump: &ExprBreak) {
        let target = self.breakable(jump.label.as_ref());
        let usage = target.map_or(Use::Plain, |target| self.breakables[target].usage);
        let value = jump.expr.as_ref().map(|value| self.expr(value, usage));
        if let Some(target) = target {
            self.breakables[target].value.add(value.unwrap_or_default());
            self.code.jump_over(self.breakables[target].end, (Skip::Break, jump.break_token.span));
        }
    }
}
