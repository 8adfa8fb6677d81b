//! Feeds any bytes to the reader of DECLARE models.
//!
//! ```text
//! mkdir -p fuzz/corpus/declare
//! cargo +nightly fuzz run declare fuzz/corpus/declare fuzz/seeds/declare -- -max_total_time=600
//! ```

#![no_main]

use libfuzzer_sys::fuzz_target;
use meronomic::borrowed::Computon;
use meronomic::{Arena, DeclareError, DeclareErrorKind};

/// The activities and rules of a model, and its left-out rules.
fn read(bytes: &[u8]) -> Result<(String, Vec<usize>), DeclareError> {
    let arena = Arena::new();
    let (model, left_out) = arena.declare_without_conditions(bytes)?;
    for activity in model.operands() {
        assert_eq!(model.operand(activity.name()), Some(activity));
    }
    _ = model.contains(&Computon::sequence(model.operands()).expect("a model has an activity"));
    Ok((format!("{model:?}"), left_out.iter().map(|rule| rule.line()).collect()))
}

fuzz_target!(|bytes: &[u8]| {
    let outcome = read(bytes);
    match &outcome {
        // No condition is dropped in silence.
        Ok((_, left_out)) => assert_eq!(
            Arena::new().declare(bytes).err().map(|error| (error.kind(), error.line())),
            left_out.first().map(|line| (DeclareErrorKind::Condition, Some(*line)))
        ),
        Err(error) => {
            assert!(error.line().is_none_or(|line| (1..=bytes.len() + 1).contains(&line)));
            let message = error.to_string();
            assert!(message.len() < 2048 && !message.contains(char::is_control));
        }
    }
    // As Windows would save it, it reads the same.
    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains(['\0', '\r'])) {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_eq!(read(&Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))), outcome);
    }
});
