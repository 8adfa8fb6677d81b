//! Names and rules stay text in both languages.

#![allow(non_upper_case_globals)]

use meronomic::{Arena, Sequential, plan, primitives, reduce};

use super::{FETCH, LINT, captions};

primitives! { end, __INIT__, PRÜFEN_2; }

const MARKUP: Sequential = reduce!(
    seq(FETCH, LINT),
    (p(1) == FETCH && p.len() < 9 || p.len() > { 1 | 2 })
        && p.len() <= "<b>&lt; #35; `a` *b* \n".len()
        && p.len() <= "$$x$$ fa:fa-car %% direction LR".len()
        && p.len()
            <= "two
lines"
                .len()
);

#[test]
fn dot_escapes_quotes_backslashes_entities_and_control_characters() {
    let expected = [
        "reduce",
        "p(1) == FETCH &amp;&amp; p.len() < 9 || p.len() > { 1 | 2 }",
        r#"p.len() <= \"<b>&amp;lt; #35; `a` *b* \\n\".len()"#,
        r#"p.len() <= \"$$x$$ fa:fa-car %% direction LR\".len()"#,
        r#"p.len() <= \"two\\nlines\".len()"#,
    ];
    assert_eq!(captions(&MARKUP.to_dot())[0], expected.join("\\n"));
}

#[test]
fn mermaid_escapes_all_that_it_could_read_as_markup() {
    let expected = [
        "reduce",
        "p(1) == FETCH #38;#38; p.len() #60; 9 #124;#124; p.len() #62; #123; 1 #124; 2 #125;",
        "p.len() #60;= #34;#60;b#62;#38;lt#59; #35;35#59; #8175;a#8175; #42;#65279;b#42; #92;#8288;n#34;.len()",
        "p.len() #60;= #34;#36;#8288;#36;x#36;#8288;#36; fa#58;#8288;fa-car #37;#37; direction#32;LR#34;.len()",
        "p.len() #60;= #34;two#92;#8288;nlines#34;.len()",
    ];
    let chart = MARKUP.to_mermaid();
    assert!(chart.contains(&format!("n0[\"{}\"]\n", expected.join("<br>"))), "{chart}");
}

#[test]
fn names_are_never_keywords_or_emphasis() {
    const LOW: &str = "#95;#65279;";
    let plan = plan!(seq(end, __INIT__, PRÜFEN_2), [end, __INIT__, PRÜFEN_2]);
    assert_eq!(captions(&plan.to_dot()), ["end", "__INIT__", "PRÜFEN_2"]);
    assert_eq!(
        plan.to_mermaid().lines().map(str::trim).collect::<Vec<_>>()[1..4],
        [r#"n0("end")"#, &format!(r##"n1("#8288;{LOW}{LOW}INIT{LOW}{LOW}")"##), r#"n2("PRÜFEN_2")"#]
    );
}

/// Mermaid 11.3 to 11.12 reads Markdown in the decoded text.
#[test]
fn markdown_is_split_by_invisible_characters() {
    let cases = [
        ("p.contains(_A_)", "p.contains(#95;#65279;A#95;#65279;)"),
        ("A * 2", "A #42; 2"),
        ("1. first", "#8288;1. first"),
        ("a [b](c)", "a #91;b#93;#8288;(c)"),
        ("a ~b~", "a #126;#65279;b#126;#65279;"),
        ("STEP@2", "STEP#64;#8288;2"),
    ];
    let arena = Arena::new();
    for (label, expected) in cases {
        let chart = arena.primitive(label, ()).to_mermaid();
        assert!(chart.contains(&format!("(\"{expected}\")")), "{chart}");
    }
}
