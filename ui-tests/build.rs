//! Lists the cases, and makes each twin a module of the test binary, so that they link once.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=cases");
    let (mut cases, mut twins) = (Vec::new(), String::new());
    for topic in sorted_entries(Path::new("cases"))? {
        for case in sorted_entries(&topic)? {
            let name = case.file_stem().unwrap_or_default().to_string_lossy();
            if case.extension().is_some_and(|extension| extension == "rs") && !name.ends_with(".twin") {
                let module = format!("{}_{name}", topic.file_name().unwrap_or_default().display());
                let twin = env::current_dir()?.join(case.with_extension("twin.rs"));
                _ = writeln!(twins, "mod {module} {{ include!({twin:?}); #[test] fn runs() {{ main() }} }}");
                cases.push(case);
            }
        }
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets this"));
    fs::write(out.join("cases.rs"), format!("&{cases:?}"))?;
    fs::write(out.join("twins.rs"), twins)
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
