//! Macro calls. The arguments of the standard ones are read; in any other, whatever looks like a step is refused.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{Expr, Macro, Pat, Token};

use super::code::{Name, Op, Operand, Site, Skip, Way};
use super::flow::{Reader, Use};
use super::names::is_under;
use super::values::Value;
use super::{mark, mentions, text};

/// Known macros that may end a path.
const LEAVING: [&str; 8] =
    ["bail", "ensure", "panic", "ready", "todo", "try", "unimplemented", "unreachable"];

impl Reader<'_> {
    pub(super) fn invocation(&mut self, call: &Macro) -> Value {
        let Some(last) = call.path.segments.last() else { return Value::default() };
        let (word, first) = (text(&last.ident), &call.path.segments[0].ident);
        let site = (first.span(), call.delimiter.span().close());
        if let ("step", Ok(path)) = (word.as_str(), call.parse_body()) {
            self.code.marks.push((path, self.conditions.clone()));
            self.step(Name::Marked(self.code.marks.len() - 1), site);
            return Value::default();
        }
        let is_standard =
            call.path.segments.len() == 1 || ["std", "core", "alloc"].iter().any(|root| first == root);
        let rename = self.rename(&word, true, &|qualifier| is_under(&call.path, qualifier));
        // A step comes before the macro leaves.
        let may_leave_after_step = rename.is_some() && LEAVING.contains(&word.as_str());
        let rules = self.rules_of(&word);
        let known = if !rules.is_empty() || may_leave_after_step {
            None
        } else if is_standard
            || matches!(word.as_str(), "bail" | "ensure" | "anyhow" | "eyre" | "pin" | "ready")
        {
            self.standard(&word, call, site)
        } else {
            None
        };
        let value = known.unwrap_or_else(|| {
            self.unknown(&word, call, rules);
            self.may_jump_by(&word, site, &mut Vec::new());
            Value::default()
        });
        let Some(name) = rename else { return value };
        let own = self.step(name, site);
        self.may_jump_by(&word, site, &mut Vec::new());
        value.result_of(own)
    }

    /// The rules of every macro with this name that the body has defined, whatever its scope or `#[cfg]`.
    pub(super) fn rules_of(&self, word: &str) -> TokenStream {
        self.macros.iter().filter(|(name, _)| name == word).map(|(_, rules)| rules.clone()).collect()
    }

    /// Reads a macro whose meaning is known, if its arguments are as expected.
    fn standard(&mut self, word: &str, call: &Macro, site: Site) -> Option<Value> {
        match word {
            "cfg" | "column" | "compile_error" | "concat" | "env" | "file" | "include_bytes"
            | "include_str" | "line" | "module_path" | "offset_of" | "option_env" | "stringify" => {
                return Some(Value::default());
            }
            "matches" => return self.matches(call, site),
            _ => {}
        }
        let parser = |input: ParseStream<'_>| {
            let mut all = Vec::new();
            while !input.is_empty() {
                all.push(input.parse::<Expr>()?);
                // `vec![item; len]`
                if !input.is_empty() && (word != "vec" || input.parse::<Option<Token![;]>>()?.is_none()) {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(all)
        };
        let parse = || call.parse_body_with(parser).ok();
        match word.strip_prefix("debug_").filter(|rest| rest.starts_with("assert")).unwrap_or(word) {
            "print" | "println" | "eprint" | "eprintln" | "format" | "format_args" | "write" | "writeln"
            | "anyhow" | "eyre" | "addr_of" | "addr_of_mut" => self.format_arguments(&parse()?),
            "vec" => return Some(self.all(&parse()?).packed()),
            "dbg" | "pin" => {
                let all = parse()?;
                return Some(if let [only] = &all[..] {
                    self.expr(only, Use::Plain)
                } else {
                    self.all(&all).packed()
                });
            }
            "ready" => {
                self.expr(parse()?.first()?, Use::Plain);
                self.may_return(Way::Macro, site);
            }
            "try" => {
                let value = self.expr(parse()?.first()?, Use::Tried);
                self.may_fail(value.straight, Way::Macro, site);
            }
            "panic" | "unreachable" | "todo" | "unimplemented" => {
                self.format_arguments(&parse()?);
                self.code.stop();
            }
            "bail" => {
                self.format_arguments(&parse()?);
                self.fail(Way::Macro, site);
            }
            "ensure" => {
                let all = parse()?;
                let (test, message) = all.split_first()?;
                self.assertion(Some(test), message, site, &mut |this| this.fail(Way::Macro, site));
            }
            kind @ ("assert" | "assert_eq" | "assert_ne") => {
                let (all, end) = (parse()?, self.code.label());
                let (tested, message) = all.split_at_checked(if kind == "assert" { 1 } else { 2 })?;
                // The check must hold in every profile.
                if kind != word {
                    self.code.fork(end, (Skip::DebugAssertion, site.0));
                }
                let test = if let [test] = tested { Some(test) } else { None };
                self.all(tested.iter().filter(|_| test.is_none()));
                self.assertion(test, message, site, &mut |this| this.code.stop());
                self.code.place(end);
            }
            _ => return None,
        }
        Some(Value::default())
    }

    fn matches(&mut self, call: &Macro, site: Site) -> Option<Value> {
        let parser = |input: ParseStream<'_>| {
            let (value, _, pattern) = (
                input.parse::<Expr>()?,
                input.parse::<Token![,]>()?,
                Pat::parse_multi_with_leading_vert(input)?,
            );
            let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>()).transpose()?;
            input.parse::<Option<Token![,]>>()?;
            Ok((value, pattern, guard))
        };
        let (value, pattern, guard) = call.parse_body_with(parser).ok()?;
        self.expr(&value, Use::Plain);
        if let Some(guard) = &guard {
            let (scope, end, skip) = (self.variables.len(), self.code.label(), (Skip::Arm, site.0));
            let has_alternatives = self.variables.bind(&pattern, &Value::default());
            self.code.fork(end, skip);
            self.guard(guard, has_alternatives, end, skip);
            self.code.place(end);
            self.variables.truncate(scope);
        }
        Some(Value::default())
    }

    /// Reads arguments in order, among which `name = value` is no assignment.
    pub(super) fn format_arguments(&mut self, arguments: &[Expr]) {
        self.all(
            arguments
                .iter()
                .map(|argument| if let Expr::Assign(named) = argument { &named.right } else { argument }),
        );
    }

    /// `rules` are the macro's own, if the body defines it.
    fn unknown(&mut self, word: &str, call: &Macro, rules: TokenStream) {
        // It may be `step!` under another name.
        if let (Ok(path), None) = (call.parse_body::<syn::Path>(), &self.arguments.on)
            && let Some(last) =
                path.segments.last().filter(|last| text(&last.ident).starts_with(char::is_uppercase))
        {
            let name = self.code.word(text(&last.ident));
            self.refuse(Op::InMacro, name, (last.ident.span(), last.ident.span()));
        }
        let expansion = TokenStream::from_iter([call.tokens.clone(), rules]);
        if ["join", "poll", "select"].iter().any(|part| word.contains(part))
            || mentions(expansion.clone(), &mut |word| word == "await")
        {
            mentions(expansion.clone(), &mut |word| {
                self.await_variable(word);
                false
            });
        }
        self.refuse_words(call.tokens.clone(), self.may_name_receiver(expansion));
        self.may_jump_in(call.tokens.clone(), &mut Vec::new());
    }

    /// Reads tokens whose meaning is unknown.
    pub(super) fn opaque(&mut self, tokens: TokenStream) {
        self.refuse_words(tokens.clone(), self.may_name_receiver(tokens.clone()));
        self.may_jump_in(tokens, &mut Vec::new());
    }

    /// A macro's parameter may be the receiver.
    pub(super) fn refuse_steps_in_rules(&mut self, rules: TokenStream) {
        let has_parameter = rules.to_string().contains('$');
        self.refuse_words(rules.clone(), has_parameter || self.may_name_receiver(rules));
    }

    /// Whether calls among `tokens` may count by their name.
    fn may_name_receiver(&self, tokens: TokenStream) -> bool {
        self.arguments.on.as_ref().is_none_or(|on| {
            let mut names = on.rsplit(|mark: char| !mark.is_alphanumeric() && mark != '_');
            let last = names.find(|name| name.starts_with(|first: char| !first.is_numeric()));
            mentions(tokens, &mut |word| last == Some(word) || self.variables.is_receiver(word))
        })
    }

    fn refuse_words(&mut self, tokens: TokenStream, counts_words: bool) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let ident = match token {
                TokenTree::Ident(ident) => ident,
                TokenTree::Group(group) => {
                    self.refuse_words(group.stream(), counts_words);
                    continue;
                }
                _ => continue,
            };
            let (word, site) = (text(ident), (ident.span(), ident.span()));
            let before = index.checked_sub(1).and_then(|before| mark(&tokens[before]));
            let (is_call, is_macro) = match &tokens[index + 1..] {
                [TokenTree::Group(group), ..] => {
                    (matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None), false)
                }
                [one, two, angle, ..] if [one, two, angle].map(mark) == [':', ':', '<'].map(Some) => {
                    (true, false)
                }
                [bang, TokenTree::Group(group), ..] if mark(bang) == Some('!') => {
                    if let ("step", Ok(path)) = (word.as_str(), syn::parse2(group.stream())) {
                        self.code.marks.push((path, self.conditions.clone()));
                        self.refuse(Op::InMacro, Name::Marked(self.code.marks.len() - 1), site);
                    } else if word == "step"
                        && group.stream().into_iter().any(|token| mark(&token) == Some('$'))
                    {
                        self.code.push(Op::AnyStep, Operand::Nothing, Operand::Nothing, Some(site));
                    }
                    (false, true)
                }
                // A key, a field or a module.
                [TokenTree::Punct(next), ..]
                    if next.as_char() == ':'
                        || (next.as_char() == '=' && next.spacing() == Spacing::Alone) =>
                {
                    continue;
                }
                _ => (false, false),
            };
            let is_variable = before != Some(':')
                && self.variables.value(&word).is_some()
                && !self.variables.is_callable(&word);
            let is_function_value = !is_variable
                && !matches!(before, Some('.' | '$' | '\''))
                && !word.starts_with(char::is_uppercase);
            if !is_call && !is_macro && !is_function_value {
                continue;
            }
            let renames = self.arguments.renames.iter().enumerate();
            let renamed: Vec<_> =
                renames.filter(|(_, rename)| rename.name == word && rename.is_macro == is_macro).collect();
            let is_variant = before == Some(':') && word.starts_with(char::is_uppercase);
            if counts_words
                && !is_macro
                && !is_variant
                && renamed.iter().all(|(_, rename)| !rename.qualifier.is_empty())
            {
                let name = self.code.word(word);
                self.refuse(Op::InMacro, name, site);
            }
            renamed.into_iter().for_each(|(rename, _)| self.refuse(Op::InMacro, Name::Renamed(rename), site));
        }
    }
}
