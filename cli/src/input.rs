//! Reading what the user names.
//!
//! Every file comes in through [`read_bytes`], which stops at [`SIZE_LIMIT`], so that a device or a
//! pipe that never ends is refused and does not fill memory.

use std::{
    fs::{self, File},
    io::{self, BufRead, Read, Write},
    path::Path,
};

use zxski_driver::{Error, ErrorKind, Lang, Result, Source, emulator};
use zxski_emulator::Format;

use crate::{
    failure::{LANG_OPTION, reason},
    report::warn,
};

/// The most bytes that are read from one file.
const SIZE_LIMIT: u64 = 64 << 20;

/// The text of a file; `-` is standard input.
pub fn read_source(path: &Path) -> Result<Source> {
    read_program(path, None)
}

/// The same, for a file whose notation may have been chosen.
pub fn read_program(path: &Path, lang: Option<Lang>) -> Result<Source> {
    Source::decode_as(&name_of(path), &read_bytes(path)?, lang).map_err(|error| {
        let format = path.extension().and_then(|it| Format::from_extension(it.to_str()?));
        match format {
            Some(_) => error.with_help("`zxski spectrum` runs a tape or another image"),
            None => error,
        }
    })
}

/// The text of a file whose prose matters. A warning names the code page of one that is not Unicode.
pub fn read_prose(path: &Path) -> Result<Source> {
    let (source, note) = Source::decode_prose(&name_of(path), &read_bytes(path)?)?;
    warn(note.as_slice(), LANG_OPTION);
    Ok(source)
}

/// The text of an argument; `-` is standard input.
pub fn read_argument(argument: &str) -> Result<Source> {
    read_expression(argument, None)
}

/// The same, for an argument whose notation may have been chosen.
pub fn read_expression(argument: &str, lang: Option<Lang>) -> Result<Source> {
    if argument == "-" {
        read_program(Path::new("-"), lang)
    } else {
        let path = Path::new(argument);
        if Lang::of_path(path).is_some() && path.is_file() {
            let advice = "`zxski run FILE` and `zxski convert -f FILE` read one";
            _ = writeln!(io::stderr(), "warning: this is read as a term, not a file: {advice}");
        }
        Source::inline_as(argument, lang)
    }
}

pub fn read_arguments(arguments: &[String]) -> Result<Vec<Source>> {
    arguments.iter().map(|argument| read_argument(argument)).collect()
}

/// A file that need not be text.
pub fn read_file(path: &Path) -> Result<emulator::File> {
    Ok(emulator::File { name: name_of(path), bytes: read_bytes(path)? })
}

/// The text of each `.asm` file in and below `folder`, named by its path from there. Hidden files
/// and folders, such as `.git`, are passed over.
pub fn read_runtime(folder: &Path) -> Result<Vec<Source>> {
    let unreadable =
        |path: &Path, why| Error::fault(format!("cannot read {}: {why}", name_of(path)));
    fs::read_dir(folder).map_err(|error| unreadable(folder, reason(&error)))?;
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut sources = Vec::new();
    for entry in walkdir::WalkDir::new(folder).follow_links(true).into_iter().filter_entry(is_shown)
    {
        let entry = entry.map_err(|error| unreadable(folder, error.to_string()))?;
        let path = entry.path();
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("asm")) {
            let parts = path.strip_prefix(folder).unwrap_or(path).iter();
            let name = parts.map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
            let bytes = read_bytes(path)?;
            let is_blank = bytes.trim_ascii().is_empty();
            sources.push(if is_blank {
                Source::new(name, "")
            } else {
                Source::decode(&name, &bytes)?
            });
        }
    }
    if sources.is_empty() {
        let error = Error::fault(format!("{} has no .asm file", folder.display()));
        return Err(error.with_help("`zxski build --sources DIR` writes them all"));
    }
    Ok(sources)
}

/// The bytes of a file; `-` is standard input.
fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let bytes = if is_standard_stream(path) {
        read_up_to_limit(io::stdin().lock())
    } else {
        File::open(path).and_then(read_up_to_limit)
    };
    whole(bytes, path)
}

/// The next line of standard input, which is empty at its end. Text of two or four bytes to the
/// character cannot be cut at a byte, and comes all at once.
pub fn read_line() -> Result<Vec<u8>> {
    let (mut stdin, mut line) = (io::stdin().lock(), Vec::new());
    let length = stdin.by_ref().take(SIZE_LIMIT + 1).read_until(b'\n', &mut line);
    let rest = if line.contains(&0) { u64::MAX } else { 0 };
    let bytes = length.and_then(|_| read_up_to_limit(Read::chain(&line[..], stdin.take(rest))));
    whole(bytes, Path::new("-"))
}

fn whole(bytes: io::Result<Option<Vec<u8>>>, path: &Path) -> Result<Vec<u8>> {
    let name = name_of(path);
    match bytes {
        Ok(Some(bytes)) => Ok(bytes),
        Ok(None) => Err(Error::new(
            ErrorKind::Limit,
            format!("{name} is over the size limit of {} MB", SIZE_LIMIT >> 20),
        )),
        Err(error) => Err(Error::fault(format!("cannot read {name}: {}", reason(&error)))),
    }
}

/// Whether `path` is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn name_of(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".into() } else { path.display().to_string() }
}

fn read_up_to_limit(reader: impl Read) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    let length = reader.take(SIZE_LIMIT + 1).read_to_end(&mut bytes)?;
    Ok((length as u64 <= SIZE_LIMIT).then_some(bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn message(source: Result<Source>) -> String {
        source.map(|source| source.text).unwrap_err().to_string()
    }

    #[test]
    fn an_endless_input_stops_at_the_limit() {
        assert_eq!(read_up_to_limit(io::repeat(b'S')).unwrap(), None);
        let full = read_up_to_limit(io::repeat(b'S').take(SIZE_LIMIT)).unwrap();
        assert_eq!(full.map(|bytes| bytes.len() as u64), Some(SIZE_LIMIT));
    }

    #[test]
    fn a_refusal_names_the_file_and_the_cause() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("déjà vu.ski");
        let missing = message(read_source(&path));
        assert!(missing.starts_with("cannot read ") && missing.contains("déjà vu.ski"));
        assert!(!missing.contains("os error"));

        std::fs::write(&path, " \r\n").unwrap();
        assert!(message(read_source(&path)).ends_with("déjà vu.ski: the file is empty"));
        assert_eq!(message(Source::inline("")), "the input is empty");

        File::create(&path).unwrap().set_len(SIZE_LIMIT + 1).unwrap();
        assert_eq!(read_bytes(&path).unwrap_err().status(), 3);
    }
}
