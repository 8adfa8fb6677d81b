//! Searches for the chain of byte filters and a compressor that makes a file smallest.
//!
//! ```text
//! cargo run --release --example tune -- FILE
//! cargo run --release --example tune -- FILE --filters 6 --tries 500
//! ```
//!
//! Filters pay off on tables of numbers, sound and raw images; plain text is usually best left alone. This
//! file is all that concerns Meronomic: `codecs.rs` works on bytes, and `options.rs` reads the command line.

mod codecs;
mod options;

use std::error::Error;
use std::io::{Write, stdout};
use std::process::ExitCode;

use indicatif::{ProgressBar, ProgressStyle};
use meronomic::{Plan, Sequential, plan, primitives, reduce};
use rand::SeedableRng;
use rand::rngs::StdRng;

use codecs::Codec;
use options::{Options, USAGE};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

primitives! {
    DELTA_1: Codec = Codec::Delta { distance: 1 };
    DELTA_2: Codec = Codec::Delta { distance: 2 };
    DELTA_3: Codec = Codec::Delta { distance: 3 };
    DELTA_4: Codec = Codec::Delta { distance: 4 };
    SPLIT_2: Codec = Codec::Split { width: 2 };
    SPLIT_4: Codec = Codec::Split { width: 4 };
    SPLIT_8: Codec = Codec::Split { width: 8 };
    ZIGZAG: Codec = Codec::Zigzag;
    MOVE_TO_FRONT: Codec = Codec::MoveToFront;
    DEFLATE_FAST: Codec = Codec::Deflate { level: 1 };
    DEFLATE_BEST: Codec = Codec::Deflate { level: 9 };
}

/// The chains worth trying: one compressor, at the end, and no filter where it cannot help.
const CHAINS: Sequential<Codec> = reduce!(
    seq(
        DELTA_1,
        DELTA_2,
        DELTA_3,
        DELTA_4,
        SPLIT_2,
        SPLIT_4,
        SPLIT_8,
        ZIGZAG,
        MOVE_TO_FRONT,
        DEFLATE_FAST,
        DEFLATE_BEST
    ),
    p.last() == any(DEFLATE_FAST, DEFLATE_BEST)
        && p.count(any(DEFLATE_FAST, DEFLATE_BEST)) == 1
        && p.count(any(SPLIT_2, SPLIT_4, SPLIT_8)) <= 1
        && p.every(ZIGZAG).right_after(any(DELTA_1, DELTA_2, DELTA_3, DELTA_4))
        && p.every(MOVE_TO_FRONT).right_before(any(DEFLATE_FAST, DEFLATE_BEST))
);

/// What the search has to beat.
const UNFILTERED: Plan<Codec> = plan!(CHAINS, [DEFLATE_BEST]);

fn encode(chain: &Plan<Codec>, input: &[u8]) -> std::io::Result<Vec<u8>> {
    chain.steps().try_fold(input.to_vec(), |bytes, step| step.action().encode(bytes))
}

fn decode(chain: &Plan<Codec>, packed: Vec<u8>) -> std::io::Result<Vec<u8>> {
    let steps: Vec<_> = chain.steps().collect();
    steps.iter().rev().try_fold(packed, |bytes, step| step.action().decode(bytes))
}

fn tune() -> Result<()> {
    let Some(options) = Options::from_command_line()? else { return Ok(writeln!(stdout(), "{USAGE}")?) };
    let input = options.read_file()?;

    // The catalog knows how many chains there are without listing them.
    let catalog = CHAINS.plans(..=options.filters + 1)?;
    let count = catalog.count();
    writeln!(stdout(), "Legal:      {count} chains of up to {} filters and a compressor", options.filters)?;
    let tries = usize::try_from(&count).map_or(options.tries, |count| count.min(options.tries));
    if count == tries.into() {
        writeln!(stdout(), "Trying:     all of them")?;
    } else {
        writeln!(stdout(), "Trying:     {tries} at random, with --seed {}", options.seed)?;
    }

    let style = ProgressStyle::with_template("{bar:30} {pos}/{len}, {eta} left  {wide_msg}")?;
    let progress = ProgressBar::new(tries as u64).with_style(style);
    let mut best = (UNFILTERED, encode(&UNFILTERED, &input)?);
    let unfiltered_size = best.1.len();

    // `shuffled` gives each chain once, in a uniformly random order, so any first part is a fair sample.
    for chain in catalog.shuffled(StdRng::seed_from_u64(options.seed)).take(tries) {
        let packed = encode(&chain, &input)?;
        // Of two that do equally well, the earlier in the catalog wins, and it is never the longer.
        if (packed.len(), catalog.rank(&chain)) < (best.1.len(), catalog.rank(&best.0)) {
            progress.set_message(format!("{} bytes by {chain}", packed.len()));
            best = (chain, packed);
        }
        progress.inc(1);
    }
    progress.finish_and_clear();

    let (chain, packed) = best;
    let size = packed.len();
    if decode(&chain, packed)? != input {
        return Err(format!("{chain} does not give the file back").into());
    }
    writeln!(stdout(), "File:       {} bytes", input.len())?;
    writeln!(stdout(), "Unfiltered: {unfiltered_size} bytes")?;
    writeln!(stdout(), "Best:       {size} bytes, which unpack to the file")?;
    Ok(writeln!(stdout(), "Plan:       {chain}")?)
}

fn main() -> ExitCode {
    match tune() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
