//! One valid call of each macro, with most of its grammar in it.

use super::source::Macro;

/// What the samples name.
pub(crate) const DECLARATIONS: &str = "
    meronomic::primitives! { pub A, B, C; }
    pub const N: usize = 2;
    pub const GROUP: meronomic::Parallel = meronomic::space!(par(A, B));
    pub const CHOICE: meronomic::Aggregated = meronomic::space!(agg(A, B));
    pub const ALL: meronomic::Sequential = meronomic::space!(seq(A, GROUP, CHOICE));
";

/// Each macro with its name and its input, in which spaces stand between all tokens.
pub(crate) const SAMPLES: [(Macro, &str, &str); 11] = [
    (Macro::Primitives, "primitives", "pub X , Y ; # [ cfg ( all ( ) ) ] pub ( crate ) Z : u8 = 1 + 2 ;"),
    (
        Macro::Space,
        "space",
        "agg ( seq ( A , self :: B ) , empty ( ) , reduce ! ( GROUP , p ( A ) >= p ( B ) ) )",
    ),
    (
        Macro::Reduce,
        "reduce",
        "seq ( A , B , C ) , p ( 1 ) == any ( A , B ) && ! p . contains ( C ) || p . len ( ) <= N + 1 , allow_empty",
    ),
    (
        Macro::Reduce,
        "reduce",
        "ALL , implies ( ALL . contains ( p ) , p . every ( CHOICE ) . after ( GROUP ) )",
    ),
    (
        Macro::Space,
        "space",
        "[ A + , ( B | C ) * ( 1 ..= N ) , X { A , B ? } , ! any ( A , B ) * , [ _ , X ] ? ]",
    ),
    (Macro::Space, "space", "graph ( A -> ( B , #[cfg(any())] C ) -> distinct ( GROUP ) , Y [ A , B ] )"),
    (
        Macro::Reduce,
        "reduce",
        "seq ( A , B , C ) , p . matches ( [ A , _ * ] ) && p . follows ( [ A , B ] ) || false",
    ),
    (Macro::AssertSpace, "assert_space", "[ A , { B , C } ] . follows ( [ A , B ] )"),
    (Macro::Computon, "computon", "{ A * 2 , GROUP * N }"),
    (Macro::Plan, "plan", "ALL , [ A , GROUP { A , B * N } , CHOICE ( B ) ]"),
    (Macro::AssertSpace, "assert_space", "! ALL . is_subset ( seq ( A , B ) )"),
];

/// `words` as text, less the brackets that close nothing and with those that are missing at the end.
pub(crate) fn balanced(words: &[&str]) -> String {
    let (mut kept, mut owed) = (Vec::new(), Vec::new());
    for &word in words {
        match word {
            "(" => owed.push(")"),
            "[" => owed.push("]"),
            "{" => owed.push("}"),
            ")" | "]" | "}" => {
                kept.extend(owed.pop());
                continue;
            }
            _ => {}
        }
        kept.push(word);
    }
    kept.extend(owed.into_iter().rev());
    kept.join(" ")
}
