//! The command line.

use std::env;
use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::steps::{About, Result};

pub(crate) const USAGE: &str = "\
Usage: archive [DIR] [--plan TEXT] [--plan-file FILE]

Compresses each file of DIR into a new folder under the temporary directory (TMPDIR, or TMP on
Windows), beside a manifest of checksums. DIR is only read. It defaults to Meronomic's own sources.

  --plan TEXT       run this plan, such as '[scan, pack {checksum, compress * 8}, manifest]'
  --plan-file FILE  run the plan in this text file
  -h, --help        show this help";

/// Past the limit on plan text, so that the parser refuses a file with no end.
const MOST_READ: u64 = (16 << 20) + 1;

pub(crate) struct Options {
    pub directory: PathBuf,
    pub plan: Option<Vec<u8>>,
}

impl Options {
    /// `None` if it asks for help.
    pub(crate) fn from_command_line() -> Result<Option<Self>> {
        let (mut directory, mut plan) = (None, None);
        let mut arguments = env::args_os().skip(1);
        while let Some(argument) = arguments.next() {
            let (name, attached) = match argument.to_str().and_then(|text| text.split_once('=')) {
                Some((name, value)) => (name.into(), Some(OsString::from(value))),
                None => (argument.to_string_lossy(), None),
            };
            let value = || attached.or_else(|| arguments.next()).ok_or(format!("{name} needs a value"));
            match &*name {
                "-h" | "--help" => return Ok(None),
                "--plan" | "--plan-file" if plan.is_some() => return Err("give only one plan".into()),
                "--plan" => plan = Some(value()?.into_encoded_bytes()),
                "--plan-file" => plan = Some(read_plan(Path::new(&value()?))?),
                _ if name.starts_with('-') => return Err(format!("no option {name:?}; try --help").into()),
                _ if directory.is_none() => directory = Some(PathBuf::from(&argument)),
                _ => return Err(format!("{argument:?} is a second directory; put a plan in quotes").into()),
            }
        }
        let directory = directory.unwrap_or_else(|| Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
        Ok(Some(Self { directory, plan }))
    }
}

fn read_plan(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(MOST_READ).read_to_end(&mut bytes)).about(path)?;
    Ok(bytes)
}
