//! The calls that build a formula.

use std::collections::HashMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use super::pattern::Compiled;
use super::syntax::formula::{Rule, Step};
use super::syntax::print::print;
use super::syntax::space::identity;
use super::syntax::term::{Field, Term, Value, Wanted};
use super::syntax::tokens::{Range, Token};
use super::{Emitter, number};

struct Formula<'e> {
    emitter: &'e mut Emitter,
    calls: Vec<TokenStream>,
    /// Each distinct argument is checked once, so a wrong name is one error.
    known: HashMap<(String, Wanted), usize>,
    arguments: usize,
    sets: usize,
    /// The statics that hold the policy of each `p.follows`.
    policies: Vec<Ident>,
}

impl Emitter {
    /// The type and the value of the rules' storage.
    pub(super) fn formula(
        &mut self,
        base: &TokenStream,
        rules: &[Rule<'_>],
        range: Range,
    ) -> (TokenStream, TokenStream) {
        let mut formula = Formula {
            emitter: self,
            calls: Vec::new(),
            known: HashMap::new(),
            arguments: 0,
            sets: 0,
            policies: Vec::new(),
        };
        for rule in rules {
            formula.rule(rule, range);
        }
        let Formula { calls, arguments, sets, policies, .. } = formula;
        let nodes = rules.iter().map(|rule| rule.steps.len()).sum();
        let [nodes, rules, sets, arguments] = [nodes, rules.len(), sets, arguments].map(number);
        let private = &self.private;
        let nodes = match policies[..] {
            [] => nodes.into_token_stream(),
            _ => quote!({ #nodes #(+ #private::projected_len(#policies))* }),
        };
        let new = quote!(#private::Formula::<#nodes, #rules, #sets, #arguments>::new(#base));
        let filled = self.fill(&new, &calls);
        (quote!(Rules<#nodes, #rules, #sets>), quote!(#private::Formula::finish(#filled)))
    }
}

impl Formula<'_> {
    fn call(&mut self, method: &str, arguments: TokenStream, range: Range) {
        self.calls.push(self.emitter.call(method, arguments, range));
    }

    fn rule(&mut self, rule: &Rule<'_>, range: Range) {
        for step in &rule.steps {
            match step {
                Step::Term(Term::Member(space), tokens) => {
                    let space = self.emitter.untyped(space);
                    self.call("member", space, Range::of(tokens));
                }
                Step::Term(Term::Matches(pattern), tokens) => {
                    let (Compiled { named, arguments }, text) =
                        (self.emitter.pattern(pattern, None), print(tokens));
                    self.calls.extend(self.emitter.warn_of_collapse(&named, None, &pattern.operands));
                    self.call("matches", quote!(#arguments, #text), Range::of(tokens));
                }
                Step::Term(Term::Follows(policy), tokens) => {
                    let (space, name) = (self.emitter.untyped(policy), self.emitter.item_name("POLICY"));
                    let (private, text) = (&self.emitter.private, print(tokens));
                    self.emitter
                        .items
                        .extend(quote!(static #name: &#private::Shape = #private::shape_of(#space);));
                    self.call("follows", quote!(#name, #text), Range::of(tokens));
                    self.policies.push(name);
                }
                Step::Term(Term::Written(name, fields), tokens) if rule.steps.len() == 1 => {
                    return self.term("term_rule", name, fields, tokens, &rule.text);
                }
                Step::Term(Term::Written(name, fields), tokens) => {
                    self.term("term", name, fields, tokens, &print(tokens))
                }
                Step::Term(Term::Trivial, tokens) => {
                    self.call("trivial", print(tokens).to_token_stream(), Range::of(tokens))
                }
                Step::Constant(tokens) => {
                    let (truth, text) = (self.emitter.typed(tokens, "truth"), print(tokens));
                    self.call("constant", quote!(#truth, #text), Range::of(tokens));
                }
                Step::Not => self.call("not", TokenStream::new(), range),
                Step::And => self.call("and", TokenStream::new(), range),
                Step::Or => self.call("or", TokenStream::new(), range),
            }
        }
        self.call("rule", rule.text.to_token_stream(), range);
    }

    fn term(&mut self, method: &str, name: &TokenStream, fields: &[Field<'_>], tokens: &[Token], text: &str) {
        let private = self.emitter.private.clone();
        let field = |field: &Field<'_>| match field {
            Field::Given(value) => self.given(value),
            Field::Operands(value) => number(self.argument(value)).into_token_stream(),
            Field::Fixed(path) => quote!(#private::#path),
        };
        let fields: Vec<_> = fields.iter().map(field).collect();
        let fields = (!fields.is_empty()).then(|| quote!((#(#fields),*)));
        self.call(method, quote!(#private::Written::#name #fields, #text), Range::of(tokens));
    }

    fn given(&mut self, value: &Value<'_>) -> TokenStream {
        let (name, field) = match value {
            Value::Literal(literal) => (quote!(Literal), Literal::u32_unsuffixed(*literal)),
            _ => (quote!(Argument), number(self.argument(value))),
        };
        let private = &self.emitter.private;
        quote!(#private::Given::#name(#field))
    }

    /// The index of `value` among the arguments.
    fn argument(&mut self, value: &Value<'_>) -> usize {
        match value {
            Value::Const(tokens, wanted) => {
                if let Some(text) = identity(tokens) {
                    // What passed as an operand or as a number is also either.
                    let earlier = [Wanted::Operand, Wanted::Number, Wanted::Either]
                        .into_iter()
                        .filter(|earlier| earlier == wanted || *wanted == Wanted::Either)
                        .find_map(|earlier| self.known.get(&(text.clone(), earlier)));
                    if let Some(index) = earlier {
                        return *index;
                    }
                    self.known.insert((text, *wanted), self.arguments);
                }
                let method = match wanted {
                    Wanted::Operand => "operand",
                    Wanted::Number => "number",
                    Wanted::Either => "either",
                };
                let (value, text) = (self.emitter.typed(tokens, "value"), print(tokens));
                self.call(method, quote!(#value, #text), Range::of(tokens));
            }
            Value::Inline(space) => {
                let (value, text) = (self.emitter.untyped(space), print(space.tokens));
                let private = &self.emitter.private;
                self.call("operand", quote!(#private::Arg(#value).value(), #text), Range::of(space.tokens));
            }
            Value::Any(members) => {
                let members: Vec<_> = members.iter().map(|member| number(self.argument(member))).collect();
                self.call("any", quote!(&[#(#members),*]), Range::call());
                self.sets += 1;
            }
            Value::Literal(literal) => {
                let (private, literal) = (&self.emitter.private, number(*literal as usize));
                self.call("number", quote!(#private::Arg(#literal).value(), ""), Range::call());
            }
        }
        self.arguments += 1;
        self.arguments - 1
    }
}
