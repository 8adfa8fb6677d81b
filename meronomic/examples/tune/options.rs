//! The command line.

use std::env;
use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::Result;

pub(crate) const USAGE: &str = "\
Usage: tune FILE [--filters N] [--tries N] [--seed N]

Finds the chain of byte filters and a compressor that makes FILE smallest, and prints it as a plan.
FILE is only read, and nothing is written.

  --filters N  allow up to N filters before the compressor (default 3)
  --tries N    if there are more than N chains, try a uniform sample of N (default 1000)
  --seed N     draw the same sample as an earlier run
  -h, --help   show this help";

/// The file is held in memory, and packed once for each chain.
const MOST_MIB: u64 = 64;

pub(crate) struct Options {
    file: PathBuf,
    pub filters: usize,
    pub tries: usize,
    pub seed: u64,
}

impl Options {
    /// `None` if it asks for help.
    pub(crate) fn from_command_line() -> Result<Option<Self>> {
        let (mut file, mut filters, mut tries, mut seed) = (None, 3, 1000, rand::random::<u32>());
        let mut arguments = env::args_os().skip(1);
        while let Some(argument) = arguments.next() {
            let (name, attached) = match argument.to_str().and_then(|text| text.split_once('=')) {
                Some((name, value)) => (name.into(), Some(OsString::from(value))),
                None => (argument.to_string_lossy(), None),
            };
            let number = |range| number(&name, attached.or_else(|| arguments.next()), range);
            match &*name {
                "-h" | "--help" => return Ok(None),
                "--filters" => filters = number(0..=100)?,
                "--tries" => tries = number(1..=u32::MAX)?,
                "--seed" => seed = number(0..=u32::MAX)?,
                _ if name.starts_with('-') => return Err(format!("no option {name:?}; try --help").into()),
                _ if file.is_none() => file = Some(PathBuf::from(&argument)),
                _ => return Err(format!("{argument:?} is a second file; name only one").into()),
            }
        }
        let file = file.ok_or("name a file to compress; try --help")?;
        Ok(Some(Self { file, filters: filters as usize, tries: tries as usize, seed: seed.into() }))
    }

    pub(crate) fn read_file(&self) -> Result<Vec<u8>> {
        let (path, most, mut bytes) = (&self.file, MOST_MIB << 20, Vec::new());
        match File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes)) {
            Err(error) => Err(format!("cannot read {path:?}: {error}").into()),
            Ok(0) => Err(format!("{path:?} is empty; name a file with something to compress").into()),
            Ok(size) if size as u64 > most => {
                Err(format!("{path:?} is larger than {MOST_MIB} MiB; tune on a part of it").into())
            }
            Ok(_) => Ok(bytes),
        }
    }
}

fn number(name: &str, text: Option<OsString>, range: RangeInclusive<u32>) -> Result<u32> {
    let number = text.and_then(|text| text.to_str()?.parse().ok()).filter(|number| range.contains(number));
    Ok(number.ok_or(format!("{name} needs a whole number from {} to {}", range.start(), range.end()))?)
}
