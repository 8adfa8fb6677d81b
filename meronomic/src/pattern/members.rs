//! Whether a pattern matches some sequence of its own operands, other than the empty one.

use super::{Kind, Piece};
use crate::model::formula::OperandBits;

/// What a piece can match.
#[derive(Clone, Copy)]
struct Reach {
    nothing: bool,
    something: bool,
}

/// Roles run from 1 to `operands`.
pub(crate) const fn has_member(pieces: &[Piece], operands: usize) -> bool {
    reach(pieces, pieces.len() - 1, operands).something
}

const fn reach(pieces: &[Piece], index: usize, operands: usize) -> Reach {
    let Piece { kind, start } = pieces[index];
    let is_sequence = match kind {
        Kind::Operand(_) | Kind::Any => return Reach { nothing: false, something: true },
        Kind::Except => {
            let excluded = pieces.split_at(index).0.split_at(start as usize).1;
            return Reach { nothing: false, something: distinct(excluded) < operands };
        }
        Kind::Repeat { min, max } => {
            let once = reach(pieces, index - 1, operands);
            return Reach { nothing: once.nothing || min == 0, something: once.something && max > 0 };
        }
        Kind::Then => true,
        Kind::Either => false,
    };
    let (mut all, mut end) = (Reach { nothing: is_sequence, something: false }, index);
    while end > start as usize {
        let part = reach(pieces, end - 1, operands);
        if is_sequence && !part.nothing && !part.something {
            return part;
        }
        all.nothing = if is_sequence { all.nothing && part.nothing } else { all.nothing || part.nothing };
        all.something |= part.something;
        end = pieces[end - 1].start as usize;
    }
    all
}

const fn distinct(mut operands: &[Piece]) -> usize {
    let (mut seen, mut len): (OperandBits, _) = ([0; _], 0);
    while let [Piece { kind: Kind::Operand(role), .. }, rest @ ..] = operands {
        let (word, bit) = ((role.0 as usize - 1) / 128, 1 << ((role.0 - 1) % 128));
        len += (seen[word] & bit == 0) as usize;
        seen[word] |= bit;
        operands = rest;
    }
    len
}
