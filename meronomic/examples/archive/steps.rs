//! The five steps, and the job that they share.
//!
//! An archive is a folder: `files/` mirrors the input with each file gzipped, and `manifest.tsv` lists
//! every entry. Links are listed, never followed.

use std::fs::{self, DirBuilder, File};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use indicatif::{HumanBytes, ProgressBar, ProgressStyle};
use meronomic::Instance;
use sha2::{Digest, Sha256};
use walkdir::WalkDir;

pub(crate) type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The longest file name that common file systems take, in bytes.
const LONGEST_NAME: usize = 255;

pub(crate) struct Job {
    input: PathBuf,
    pub output: PathBuf,
    /// Draws only on a terminal.
    pub progress: ProgressBar,
    found: OnceLock<Found>,
    compressed_bytes: AtomicU64,
    verified_files: OnceLock<usize>,
}

/// What the scan found, by paths within the input.
#[derive(Default)]
struct Found {
    files: Vec<Source>,
    folders: Vec<PathBuf>,
    links: Vec<(PathBuf, PathBuf)>,
    /// Pipes, sockets and devices, which have no contents to keep.
    skipped: Vec<PathBuf>,
}

struct Source {
    path: PathBuf,
    /// Where its compressed copy goes, within the output.
    stored: PathBuf,
    contents: OnceLock<Contents>,
}

#[derive(PartialEq)]
struct Contents {
    sha256: String,
    bytes: u64,
}

pub(crate) fn scan(job: &Job, _: Instance) -> Result<()> {
    job.progress.set_message("scanning");
    let mut found = Found::default();
    for entry in WalkDir::new(&job.input).min_depth(1).sort_by_file_name() {
        let entry = entry?;
        let (path, kind) = (entry.path().strip_prefix(&job.input)?.to_owned(), entry.file_type());
        if kind.is_file() {
            let stored = stored_path(job, &path, found.files.len());
            found.files.push(Source { path, stored, contents: OnceLock::new() });
            job.progress.inc_length(2);
        } else if kind.is_dir() {
            let mirror = job.output.join("files").join(&path);
            fs::create_dir(&mirror).about(&mirror)?;
            found.folders.push(path);
        } else if kind.is_symlink() {
            found.links.push((path, fs::read_link(entry.path()).about(entry.path())?));
        } else {
            found.skipped.push(path);
        }
    }
    job.found.get_or_init(|| found);
    job.progress.set_message("packing");
    Ok(())
}

/// `files/PATH.gz`, or a numbered name where that one is too long or belongs to a folder.
fn stored_path(job: &Job, path: &Path, number: usize) -> PathBuf {
    let mut name = path.file_name().unwrap_or_default().to_owned();
    name.push(".gz");
    let zipped = path.with_file_name(&name);
    if name.len() > LONGEST_NAME || job.input.join(&zipped).is_dir() {
        return format!("renamed-{number}.gz").into();
    }
    Path::new("files").join(zipped)
}

pub(crate) fn checksum(job: &Job, instance: Instance) -> Result<()> {
    for source in job.share(instance) {
        let path = job.input.join(&source.path);
        let contents = File::open(&path).and_then(Contents::of).about(&path)?;
        source.contents.get_or_init(|| contents);
    }
    Ok(())
}

pub(crate) fn compress(job: &Job, instance: Instance) -> Result<()> {
    for source in job.share(instance) {
        let (from, to) = (job.input.join(&source.path), job.output.join(&source.stored));
        let mut original = File::open(&from).about(&from)?;
        let mut encoder = GzEncoder::new(File::create_new(&to).about(&to)?, Compression::default());
        let written = io::copy(&mut original, &mut encoder).and_then(|_| encoder.finish()?.metadata());
        job.compressed_bytes.fetch_add(written.about(&to)?.len(), Relaxed);
    }
    Ok(())
}

pub(crate) fn manifest(job: &Job, _: Instance) -> Result<()> {
    let path = job.output.join("manifest.tsv");
    File::create_new(&path).and_then(|file| job.found().list(BufWriter::new(file))).about(&path)
}

pub(crate) fn verify(job: &Job, instance: Instance) -> Result<()> {
    let files = job.found().files.len();
    job.progress.set_message("verifying");
    job.progress.reset();
    job.progress.set_length(files as u64);
    for source in job.share(instance) {
        let path = job.output.join(&source.stored);
        let unpacked = File::open(&path).map(GzDecoder::new).and_then(Contents::of).about(&path)?;
        if unpacked != *source.contents() {
            return Err(
                format!("{path:?} does not match its checksum; did the file change meanwhile?").into()
            );
        }
    }
    job.verified_files.get_or_init(|| files);
    Ok(())
}

impl Job {
    /// Makes a fresh output folder, which is never inside `directory`.
    pub(crate) fn start(directory: &Path) -> Result<Self> {
        let input = directory.canonicalize().about(directory)?;
        if !input.is_dir() {
            return Err(format!("{directory:?} is not a directory").into());
        }
        let temporary = std::env::temp_dir();
        let parent = temporary.canonicalize().about(&temporary)?;
        if parent.starts_with(&input) {
            let fix = "set TMPDIR (TMP on Windows) to a folder outside it";
            return Err(format!("the archive would be written inside {input:?}; {fix}").into());
        }
        let output = fresh_folder(&parent).about(&parent)?;
        fs::create_dir(output.join("files")).about(&output)?;
        let style = ProgressStyle::with_template("{msg:9} {wide_bar} {percent:>3}%")?;
        Ok(Self {
            input,
            output,
            progress: ProgressBar::new(0).with_style(style),
            found: OnceLock::new(),
            compressed_bytes: AtomicU64::new(0),
            verified_files: OnceLock::new(),
        })
    }

    fn found(&self) -> &Found {
        self.found.get().expect("the rules put the scan first")
    }

    /// The files that fall to this instance of a step.
    fn share(&self, instance: Instance) -> impl Iterator<Item = &Source> {
        let files = self.found().files.iter().skip(instance.index).step_by(instance.count);
        files.inspect(|_| self.progress.inc(1))
    }

    pub(crate) fn report(&self, out: &mut impl Write) -> io::Result<()> {
        let Found { files, folders, links, skipped } = self.found();
        let read = HumanBytes(files.iter().map(|source| source.contents().bytes).sum());
        let written = HumanBytes(self.compressed_bytes.load(Relaxed));
        writeln!(out, "Input:   {}", self.input.display())?;
        writeln!(out, "Files:   {}, compressed from {read} to {written}", files.len())?;
        writeln!(out, "Folders: {}", folders.len())?;
        if !links.is_empty() {
            writeln!(out, "Links:   {}, listed in the manifest and not followed", links.len())?;
        }
        for path in skipped {
            writeln!(out, "Skipped: {path:?}, which is not a regular file")?;
        }
        if let Some(verified) = self.verified_files.get() {
            writeln!(out, "Checked: {verified} of {} match their checksums", files.len())?;
        }
        writeln!(out, "Archive: {}", self.output.display())
    }
}

fn fresh_folder(parent: &Path) -> io::Result<PathBuf> {
    let builder = &mut DirBuilder::new();
    // Other users can look into the temporary directory, and the input may be private.
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(builder, 0o700);
    let mut number = 1;
    loop {
        let folder = parent.join(format!("meronomic-archive-{number}"));
        match builder.create(&folder) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            outcome => return outcome.map(|()| folder),
        }
    }
}

impl Found {
    /// Paths are quoted and escaped, so that each entry is one line whatever its name.
    fn list(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(out, "kind\tpath\tstored as, or link to\tbytes\tsha256")?;
        for source in &self.files {
            let Contents { sha256, bytes } = source.contents();
            writeln!(out, "file\t{:?}\t{:?}\t{bytes}\t{sha256}", source.path, source.stored)?;
        }
        for (path, target) in &self.links {
            writeln!(out, "link\t{path:?}\t{target:?}\t\t")?;
        }
        for (kind, paths) in [("folder", &self.folders), ("skipped", &self.skipped)] {
            paths.iter().try_for_each(|path| writeln!(out, "{kind}\t{path:?}\t\t\t"))?;
        }
        out.flush()
    }
}

impl Source {
    fn contents(&self) -> &Contents {
        self.contents.get().expect("the rules put the checksums before the manifest")
    }
}

impl Contents {
    fn of(mut reader: impl Read) -> io::Result<Self> {
        let (mut hasher, mut bytes, mut buffer) = (Sha256::new(), 0, [0; 1 << 16]);
        while let len @ 1.. = reader.read(&mut buffer)? {
            hasher.update(&buffer[..len]);
            bytes += len as u64;
        }
        Ok(Self { sha256: hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect(), bytes })
    }
}

/// Adds the path to an I/O error, which does not name one.
pub(crate) trait About<T> {
    fn about(self, path: &Path) -> Result<T>;
}

impl<T> About<T> for io::Result<T> {
    fn about(self, path: &Path) -> Result<T> {
        self.map_err(|error| format!("{path:?}: {error}").into())
    }
}
