//! Reading what the user names.
//!
//! Every file comes in through [`read_bytes`], which stops at [`SIZE_LIMIT`], so that a device or a
//! pipe that never ends is refused and does not fill memory.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use zxski_core::source::decode;

use crate::report::{Failure, reason};

/// The most bytes that are read from one file.
const SIZE_LIMIT: u64 = 64 << 20;

/// Decoded text, and the name that messages give it.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// Text from the command line or the REPL.
    pub fn inline(text: &str) -> Result<Source, Failure> {
        let text = decode(text.as_bytes())
            .map_err(|error| Failure::from(error).reworded(|m| m.replace("file", "input")))?;
        Ok(Source { name: "<input>".into(), text })
    }

    /// The text of a file; `-` is standard input.
    pub fn read(path: &Path) -> Result<Source, Failure> {
        let name = name_of(path);
        let text = decode(&read_bytes(path)?)
            .map_err(|error| Failure::from(error).reworded(|m| format!("{name}: {m}")))?;
        Ok(Source { name, text })
    }
}

/// The bytes of a file; `-` is standard input.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = if is_standard_stream(path) {
        read_up_to_limit(io::stdin().lock())
    } else {
        File::open(path).and_then(read_up_to_limit)
    };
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
