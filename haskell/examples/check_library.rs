//! Checks the library as it is on disk, which needs no rebuild:
//! `cargo run -p zxski-haskell --example check_library haskell/lib`.

use std::{env, fs, io, path::Path, process::ExitCode};

use zxski_haskell::{IntBits, check_library};

fn read(folder: &Path, prefix: &str, files: &mut Vec<(String, String)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if path.is_dir() {
            read(&path, &format!("{prefix}{name}."), files)?;
        } else if let Some(stem) = name.strip_suffix(".hs") {
            files.push((format!("{prefix}{stem}"), fs::read_to_string(&path)?));
        }
    }
    Ok(())
}

fn main() -> io::Result<ExitCode> {
    let mut files = Vec::new();
    read(Path::new(&env::args().nth(1).unwrap_or("haskell/lib".into())), "", &mut files)?;
    let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    for int_bits in [IntBits::Sixteen, IntBits::SixtyFour] {
        let errors = check_library(Some(&files), int_bits);
        for error in &errors {
            eprintln!("{int_bits:?}: {error}\n  {}", error.help().unwrap_or_default());
        }
        if !errors.is_empty() {
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}
