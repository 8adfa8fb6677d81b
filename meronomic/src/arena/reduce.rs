//! `reduce`.

use std::vec;
use std::vec::Vec;

use super::Arena;
use super::error::{BuildError, Result};
use super::formula::{Formula, Room, write_rules};
use crate::expansion::formula::Argument;
use crate::expansion::message::{Message, Report};
use crate::expansion::reduce::{Head, RuleWriter};
use crate::expansion::verdict::prove_or_refuse;
use crate::expansion::with_shape;
use crate::model::formula::{Node, Rule};
use crate::model::shape::Shape;
use crate::model::space::Space;
use crate::proof::{Budget, decide};

impl Arena {
    /// The members of `base` that satisfy all of `rules`. With no rules, that is `base`.
    ///
    /// Takes time in proportion to the rules' size, and the fixed budget of the proof that there is a member.
    /// Where that runs out a macro warns, and this accepts the space.
    ///
    /// ```
    /// use meronomic::{Arena, Formula, Parallel, primitives, space};
    ///
    /// primitives! { READ, WRITE; }
    /// const POOL: Parallel = space!(par(READ, WRITE));
    ///
    /// let (arena, cores) = (Arena::new(), 4);
    /// let pool = arena.reduce(POOL, [Formula::len().at_most(cores).text("one step to a core")])?;
    /// assert!(pool.parse("{READ * 5}").unwrap_err().to_string().contains("one step to a core"));
    /// # Ok::<(), meronomic::BuildError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a term does not fit `base`, the result has no member, or a limit is passed.
    pub fn reduce<'s, K, A>(
        &'s self,
        base: Space<'s, K, A>,
        rules: impl IntoIterator<Item = Formula<'s>>,
    ) -> Result<Space<'s, K, A>> {
        self.reduction(base, rules, false)
    }

    /// Like [`reduce`](Self::reduce), but the result may have no member, as after `allow_empty`.
    ///
    /// # Errors
    ///
    /// If a term does not fit `base`, or a limit is passed.
    pub fn reduce_allow_empty<'s, K, A>(
        &'s self,
        base: Space<'s, K, A>,
        rules: impl IntoIterator<Item = Formula<'s>>,
    ) -> Result<Space<'s, K, A>> {
        self.reduction(base, rules, true)
    }

    fn reduction<'s, K, A>(
        &'s self,
        base: Space<'s, K, A>,
        formulas: impl IntoIterator<Item = Formula<'s>>,
        allow_empty: bool,
    ) -> Result<Space<'s, K, A>> {
        let mut written = Vec::new();
        formulas.into_iter().for_each(|formula| formula.into_rules(&mut written));
        let room = Room::for_rules(&written)?;
        let mut shape = match written[..] {
            [] => base.shape,
            _ => self.narrowed(base, &room, allow_empty, |writer| write_rules(self, &written, writer))?,
        };
        if !allow_empty {
            let evidence = decide(shape, &mut { Budget::RUN_TIME });
            shape = self.keep(Shape { evidence, ..*shape });
            let mut message = Message::new();
            let mut report = Report::Keep(&mut message);
            prove_or_refuse(shape, &mut report);
            BuildError::check(&report)?;
        }
        Ok(with_shape(shape, base))
    }

    /// `base` with the rules that `write` adds.
    pub(super) fn narrowed<'s, K, A>(
        &'s self,
        base: Space<'s, K, A>,
        room: &Room,
        allow_empty: bool,
        write: impl FnOnce(&mut RuleWriter<'_, 's>) -> Result<()>,
    ) -> Result<&'s Shape<'s>> {
        let (mut head, mut message) = (Head::new(base), Message::new());
        let (mut nodes, mut rules) = (vec![Node::Not; room.nodes], vec![Rule::VACANT; room.rules]);
        let (mut sets, mut arguments) = (vec![[0; _]; room.sets], vec![Argument::Number(0); room.arguments]);
        let report = Report::Keep(&mut message);
        let mut writer =
            RuleWriter::new(&mut head, &mut nodes, &mut rules, &mut sets, &mut arguments, report);
        write(&mut writer)?;
        BuildError::check(&writer.report)?;
        let (node_len, set_len) = (writer.node_len, writer.set_len);
        let (nodes, sets) = (self.keep_all(&nodes[..node_len]), self.keep_all(&sets[..set_len]));
        Ok(self.keep(head.shape(nodes, self.keep_all(&rules), sets, allow_empty)))
    }
}
