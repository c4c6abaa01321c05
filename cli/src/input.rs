//! Reading what the user names.
//!
//! Every file comes in through [`read_bytes`], which stops at [`SIZE_LIMIT`], so that a device or a
//! pipe that never ends is refused and does not fill memory.

use std::{
    fs::File,
    io::{self, BufRead, Read, Write},
    path::Path,
};

use zxski_core::{notation::Lang, source::decode};

use crate::{
    guess,
    report::{Failure, printable, reason},
};

/// The most bytes that are read from one file.
const SIZE_LIMIT: u64 = 64 << 20;

/// Decoded text, and the name that messages give it.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Advice to go with an error in the text, which seems to be in another notation.
    pub hint: Option<String>,
}

impl Source {
    /// Text from the command line or the REPL.
    pub fn inline(text: &str) -> Result<Source, Failure> {
        let text = decode(text.as_bytes())
            .map_err(|error| Failure::from(error).reworded(|m| m.replace("file", "input")))?;
        Ok(Source { name: "<input>".into(), text, hint: None })
    }

    /// The text of a file; `-` is standard input.
    pub fn read(path: &Path) -> Result<Source, Failure> {
        let name = name_of(path);
        let text = decode(&read_bytes(path)?)
            .map_err(|error| Failure::from(error).reworded(|m| format!("{name}: {m}")))?;
        Ok(Source { name, text, hint: None })
    }

    /// A program's file, and its notation: the one `chosen`, or else the one that its name gives.
    pub fn program(path: &Path, chosen: Option<Lang>) -> (Result<Source, Failure>, Lang) {
        let lang = chosen.or(Lang::of_path(path)).unwrap_or(Lang::Ski);
        let source = Source::read(path);
        match chosen {
            Some(_) => (source, lang),
            None => (source.map(|source| source.suspecting(lang, "--lang")), lang),
        }
    }

    /// Points to `option` if the text seems not to be in `lang`: in the error that is coming, or
    /// else at once.
    pub fn suspecting(mut self, lang: Lang, option: &str) -> Source {
        if let Some(other) = guess::other_than(lang, &self.text) {
            let hint =
                format!("this is read as {lang}, but looks like {other}: try `{option} {other}`");
            if guess::check(&self.text, lang).is_ok() {
                _ = writeln!(io::stderr(), "warning: {}: {hint}", printable(&self.name));
            } else {
                self.hint = Some(hint);
            }
        }
        self
    }
}

/// The bytes of a file; `-` is standard input.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = if is_standard_stream(path) {
        read_up_to_limit(io::stdin().lock())
    } else {
        File::open(path).and_then(read_up_to_limit)
    };
    whole(bytes, path)
}

/// The next line of standard input, which is empty at its end. Text of two or four bytes to the
/// character cannot be cut at a byte, and comes all at once.
pub fn read_line() -> Result<Vec<u8>, Failure> {
    let (mut stdin, mut line) = (io::stdin().lock(), Vec::new());
    let length = stdin.by_ref().take(SIZE_LIMIT + 1).read_until(b'\n', &mut line);
    let rest = if line.contains(&0) { u64::MAX } else { 0 };
    let bytes = length.and_then(|_| read_up_to_limit(Read::chain(&line[..], stdin.take(rest))));
    whole(bytes, Path::new("-"))
}

fn whole(bytes: io::Result<Option<Vec<u8>>>, path: &Path) -> Result<Vec<u8>, Failure> {
    let name = name_of(path);
    match bytes {
        Ok(Some(bytes)) => Ok(bytes),
        Ok(None) => {
            Err(Failure::limit(format!("{name} is over the size limit of {} MB", SIZE_LIMIT >> 20)))
        }
        Err(error) => Err(Failure::fault(format!("cannot read {name}: {}", reason(&error)))),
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

    fn message(source: Result<Source, Failure>) -> String {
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
        let missing = message(Source::read(&path));
        assert!(missing.starts_with("cannot read ") && missing.contains("déjà vu.ski"));
        assert!(!missing.contains("os error"));

        std::fs::write(&path, " \r\n").unwrap();
        assert!(message(Source::read(&path)).ends_with("déjà vu.ski: the file is empty"));
        assert_eq!(message(Source::inline("")), "the input is empty");

        File::create(&path).unwrap().set_len(SIZE_LIMIT + 1).unwrap();
        assert_eq!(read_bytes(&path).unwrap_err().to_json()["status"], 3);
    }
}
