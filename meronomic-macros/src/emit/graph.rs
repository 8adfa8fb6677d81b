//! The calls that build a graph.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::syntax::graph::Graph;
use super::syntax::space::Operator;
use super::syntax::tokens::Range;
use super::{Emitter, number};

impl Emitter {
    /// Gives the name of its shape.
    pub(super) fn graph(&mut self, graph: &Graph<'_>, range: Range) -> TokenStream {
        let mut calls = Vec::new();
        for operand in &graph.operands {
            let arguments = self.mention(operand);
            calls.push(self.call("node", arguments, Range::of(operand.space.tokens)));
        }
        for (slot, mention) in &graph.later_mentions {
            let (space, slot) = (self.untyped(mention), number(*slot));
            calls.push(self.call("same_node", quote!(#space, #slot), Range::of(mention.tokens)));
        }
        let base = self.composed(Operator::Seq, graph.operands.len(), &calls);

        let label = |slot: usize| &graph.operands[slot].label;
        let order = graph.order.iter().map(|&slot| {
            let (text, slot) = (Literal::string(&format!("{} exactly once", label(slot))), number(slot));
            quote!((#slot, #text))
        });
        let arrows = graph.arrows.iter().map(|&(from, to)| {
            let text = Literal::string(&format!("{} -> {}", label(from), label(to)));
            let (from, to) = (number(from), number(to));
            quote!((#from, #to, #text))
        });
        let rules = self.call("graph", quote!(&[#(#order),*], &[#(#arrows),*]), range);
        let (storage, room) = (self.item_name("RULES"), number(graph.order.len() + graph.arrows.len()));
        let private = &self.private;
        let filled = self
            .fill(&quote!(#private::Formula::<#room, #room, 0, 0>::new(#private::inline(&#base))), &[rules]);
        let (ty, value) = (quote!(Rules<#room, #room, 0>), quote!(#private::Formula::finish(#filled)));
        self.declare(&storage, &ty, &value, &quote!((&#storage).shape(false)))
    }
}
