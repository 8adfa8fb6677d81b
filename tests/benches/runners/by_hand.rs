//! The benchmark's plans as one would write them without a runner.

use std::fmt;

use futures_util::future::join_all;

/// One step, then `groups` groups of `width` branches of `depth` steps each, then one step.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub groups: usize,
    pub width: usize,
    pub depth: usize,
}

impl Layout {
    pub(crate) fn steps(self) -> usize {
        2 + self.groups * self.width * self.depth
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} steps, {} wide", self.steps(), self.width)
    }
}

pub(crate) fn threads(layout: Layout, step: impl Fn() + Sync) {
    step();
    for _ in 0..layout.groups {
        std::thread::scope(|scope| {
            for _ in 0..layout.width {
                scope.spawn(|| (0..layout.depth).for_each(|_| step()));
            }
        });
    }
    step();
}

pub(crate) fn pool(layout: Layout, step: impl Fn() + Sync) {
    step();
    for _ in 0..layout.groups {
        rayon::scope(|scope| {
            for _ in 0..layout.width {
                scope.spawn(|_| (0..layout.depth).for_each(|_| step()));
            }
        });
    }
    step();
}

pub(crate) async fn futures<E, Fut>(layout: Layout, step: impl Fn() -> Fut) -> Result<(), E>
where
    Fut: Future<Output = Result<(), E>>,
{
    step().await?;
    for _ in 0..layout.groups {
        let branches = (0..layout.width).map(|_| async {
            for _ in 0..layout.depth {
                step().await?;
            }
            Ok(())
        });
        join_all(branches).await.into_iter().collect::<Result<(), E>>()?;
    }
    step().await
}
