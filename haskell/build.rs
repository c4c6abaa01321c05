//! Lists the files of `lib/`, so that the compiler can carry them.

use std::{env, fs, io, path::Path};

/// Adds a line of the table for each Haskell file under `folder`, whose modules start with `prefix`.
fn list(folder: &Path, prefix: &str, lines: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if path.is_dir() {
            list(&path, &format!("{prefix}{name}."), lines)?;
        } else if let Some(stem) = name.strip_suffix(".hs") {
            lines.push(format!("(\"{prefix}{stem}\", include_str!({path:?})),\n"));
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lib");
    let variable = |name| env::var(name).map_err(io::Error::other);
    let mut lines = Vec::new();
    list(&Path::new(&variable("CARGO_MANIFEST_DIR")?).join("lib"), "", &mut lines)?;
    lines.sort();
    fs::write(Path::new(&variable("OUT_DIR")?).join("library.rs"), format!("&[{}]", lines.concat()))
}
