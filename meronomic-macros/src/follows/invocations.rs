//! Macro calls. The arguments of the standard ones are read; in any other, whatever looks like a step is refused,
//! and whatever looks like a jump may be taken.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{Expr, Lifetime, Macro, Pat, Token};

use super::calls::is_under;
use super::code::{Name, Op, Operand, Site, Skip, Way};
use super::flow::{Reader, Use};
use super::values::Value;
use super::{mentions, text};

/// Words that may stand before a `?` that is no operator, or before a `(` that is no call.
const KEYWORDS: [&str; 17] = [
    "as", "async", "await", "break", "continue", "else", "fn", "for", "if", "in", "let", "loop", "match",
    "move", "mut", "return", "while",
];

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
        let own_rules = self.macros.iter().rfind(|(name, _)| *name == word).map(|(_, rules)| rules.clone());
        let known = if let Some(rules) = own_rules {
            self.may_jump_in(rules);
            None
        } else if is_standard
            || matches!(word.as_str(), "bail" | "ensure" | "anyhow" | "eyre" | "pin" | "ready")
        {
            self.standard(&word, call, site)
        } else {
            None
        };
        let value = known.unwrap_or_else(|| {
            self.unknown(&word, call);
            Value::default()
        });
        match self.rename(&word, true, &|qualifier| is_under(&call.path, qualifier)) {
            Some(name) => value.result_of(self.step(name, site)),
            None => value,
        }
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

    fn unknown(&mut self, word: &str, call: &Macro) {
        // It may be `step!` under another name.
        if let (Ok(path), None) = (call.parse_body::<syn::Path>(), &self.arguments.on)
            && let Some(last) =
                path.segments.last().filter(|last| text(&last.ident).starts_with(char::is_uppercase))
        {
            let name = self.code.word(text(&last.ident));
            self.refuse(Op::InMacro, name, (last.ident.span(), last.ident.span()));
        }
        if word.contains("join")
            || word.contains("select")
            || mentions(call.tokens.clone(), &mut |word| word == "await")
        {
            mentions(call.tokens.clone(), &mut |word| {
                self.await_variable(word);
                false
            });
        }
        self.opaque(call.tokens.clone());
    }

    /// Reads tokens whose meaning is unknown.
    pub(super) fn opaque(&mut self, tokens: TokenStream) {
        self.refuse_steps_in(tokens.clone());
        self.may_jump_in(tokens);
    }

    pub(super) fn refuse_steps_in(&mut self, tokens: TokenStream) {
        let counts_words = self.arguments.on.as_ref().is_none_or(|on| {
            let mut names = on.rsplit(|mark: char| !mark.is_alphanumeric() && mark != '_');
            let last = names.find(|name| name.starts_with(|first: char| !first.is_numeric()));
            mentions(tokens.clone(), &mut |word| last == Some(word) || self.variables.is_receiver(word))
        });
        self.refuse_words(tokens, counts_words);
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
            let is_variable = before != Some(':') && self.variables.value(&word).is_some();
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

    /// Lets each `?`, `return`, `break`, `continue`, `bail!` and `process::exit` among `tokens` be taken.
    fn may_jump_in(&mut self, tokens: TokenStream) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let word_at = |index: Option<usize>| match index.and_then(|index| tokens.get(index)) {
            Some(TokenTree::Ident(word)) => text(word),
            _ => String::new(),
        };
        for (index, token) in tokens.iter().enumerate() {
            let site = (token.span(), token.span());
            if let TokenTree::Group(group) = token {
                self.may_jump_in(group.stream());
            } else if mark(token) == Some('?') && index > 0 && !ends_repetition(&tokens[..index]) {
                let before = word_at(Some(index - 1));
                if matches!(mark(&tokens[index - 1]), None | Some('?'))
                    && (before == "await" || !KEYWORDS.contains(&&*before))
                {
                    self.may_fail(None, Way::Question, site);
                }
            }
            match word_at(Some(index)).as_str() {
                "return" if matches!(word_at(Some(index + 1)).as_str(), "Err" | "None") => {
                    self.may_fail(None, Way::Return, site)
                }
                "return" => self.may_return(Way::Return, site),
                "bail" | "ensure" if tokens.get(index + 1).and_then(mark) == Some('!') => {
                    self.may_fail(None, Way::Macro, site)
                }
                "exit" if word_at(index.checked_sub(3)) == "process" => self.may_exit_process(site),
                jump @ ("break" | "continue") => {
                    let label = match &tokens[index + 1..] {
                        [tick, TokenTree::Ident(ident), ..] if mark(tick) == Some('\'') => {
                            Some(Lifetime { apostrophe: tick.span(), ident: ident.clone() })
                        }
                        _ => None,
                    };
                    if let Some(target) = self.jump_target(label.as_ref(), jump == "continue") {
                        self.code.fork(target, (Skip::Unnamed, site.0));
                    }
                }
                _ => {}
            }
        }
    }
}

/// Whether `tokens` end in a macro's `$(…)`.
fn ends_repetition(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., dollar, TokenTree::Group(_)] if mark(dollar) == Some('$'))
}

fn mark(token: &TokenTree) -> Option<char> {
    if let TokenTree::Punct(mark) = token { Some(mark.as_char()) } else { None }
}
