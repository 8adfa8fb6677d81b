//! Ways out of code that is only tokens, as in an unknown macro. Whatever looks like a jump may be taken.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Lifetime;

use super::code::{Name, Site, Skip, Way};
use super::flow::Reader;
use super::{mark, text};

/// Words that may stand before a `?` that is no operator.
const KEYWORDS: [&str; 17] = [
    "as", "async", "await", "break", "continue", "else", "fn", "for", "if", "in", "let", "loop", "match",
    "move", "mut", "return", "while",
];

impl Reader<'_> {
    /// Lets the macro `word` leave as it is known to, or as its rules do. Those in `entered` have been read.
    pub(super) fn may_jump_by(&mut self, word: &str, site: Site, entered: &mut Vec<String>) {
        let rules = self.rules_of(word);
        if !rules.is_empty() && !entered.iter().any(|earlier| earlier == word) {
            entered.push(word.to_owned());
            self.may_jump_in(rules, entered);
        }
        match word {
            "bail" | "ensure" | "try" => self.may_fail(None, Way::Macro, site),
            "ready" => self.may_return(Way::Macro, site),
            _ => {}
        }
    }

    /// Lets each `?`, `return`, `break`, `continue`, exit and macro among `tokens` leave.
    pub(super) fn may_jump_in(&mut self, tokens: TokenStream, entered: &mut Vec<String>) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let (before, after, site) =
                (&tokens[..index], &tokens[index + 1..], (token.span(), token.span()));
            match token {
                TokenTree::Group(group) => self.may_jump_in(group.stream(), entered),
                TokenTree::Ident(word) => self.may_jump_at(&text(word), (before, after), site, entered),
                _ if mark(token) == Some('?') && ends_value(before) => {
                    self.may_fail(None, Way::Question, site)
                }
                _ => {}
            }
        }
    }

    fn may_jump_at(
        &mut self,
        word: &str,
        (before, after): (&[TokenTree], &[TokenTree]),
        site: Site,
        entered: &mut Vec<String>,
    ) {
        let is_alone = !matches!(before.last().and_then(mark), Some('.' | ':' | '$'));
        match (word, after) {
            ("return", _) if is_error(after) => self.may_fail(None, Way::Return, site),
            ("return", _) => self.may_return(Way::Return, site),
            ("break" | "continue", _) => {
                let label = match after {
                    [tick, TokenTree::Ident(ident), ..] if mark(tick) == Some('\'') => {
                        Some(Lifetime { apostrophe: tick.span(), ident: ident.clone() })
                    }
                    _ => None,
                };
                if let Some(target) = self.jump_target(label.as_ref(), word == "continue") {
                    self.code.fork(target, (Skip::Unnamed, site.0));
                }
            }
            (_, [bang, TokenTree::Group(_), ..]) if mark(bang) == Some('!') => {
                self.may_jump_by(word, site, entered)
            }
            ("exit", _) if matches!(before, [.., TokenTree::Ident(owner), _, _] if owner == "process" || owner == "libc") =>
            {
                self.may_exit_process(site);
            }
            ("exit", [TokenTree::Group(group), ..])
                if is_alone && group.delimiter() == Delimiter::Parenthesis =>
            {
                self.bare_exit(self.rename(word, false, &|_| false).unwrap_or(Name::Nothing), site);
            }
            _ if is_alone => _ = self.variables.value(word).map(|closure| self.may_run(closure)),
            _ => {}
        }
    }
}

/// Whether `tokens` start with an `Err(…)` or a `None` that no method changes.
fn is_error(tokens: &[TokenTree]) -> bool {
    let rest = match tokens {
        [TokenTree::Ident(word), TokenTree::Group(_), rest @ ..] if word == "Err" => rest,
        [TokenTree::Ident(word), rest @ ..] if word == "None" => rest,
        _ => return false,
    };
    rest.first().and_then(mark) != Some('.')
}

/// Whether a `?` after `tokens` is the operator, and not that of `$(…)?` or of a log's `key = ?value`.
fn ends_value(tokens: &[TokenTree]) -> bool {
    let is_repetition = |tokens: &[TokenTree]| matches!(tokens, [.., dollar, TokenTree::Group(_)] if mark(dollar) == Some('$'));
    match tokens {
        [] => false,
        [.., TokenTree::Ident(word)] => word == "await" || !KEYWORDS.contains(&&*text(word)),
        [start @ .., TokenTree::Punct(last)] => match last.as_char() {
            '?' => true,
            '*' | '+' => {
                is_repetition(start) || start.split_last().is_some_and(|(_, rest)| is_repetition(rest))
            }
            _ => false,
        },
        _ => !is_repetition(tokens),
    }
}
