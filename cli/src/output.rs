//! Writing files.
//!
//! The bytes go to a temporary file beside the real one, which is renamed over it once they are all
//! on the disk. A full disk or a power cut leaves the old file as it was.

use std::{
    env,
    fs::{self, File, Permissions},
    io::{self, Write},
    path::{Path, PathBuf},
};

use zxski_driver::Error;

use crate::{
    failure::{Failure, reason},
    input::is_standard_stream,
};

/// Writes a file whole or not at all; `-` is standard output.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    write(path, bytes).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => error.into(),
        _ => Error::fault(format!("cannot write {}: {}", path.display(), reason(&error))).into(),
    })
}

/// The same, but it makes the file's folder first.
pub fn write_file_and_folder(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|error| {
            Error::fault(format!("cannot create {}: {}", folder.display(), reason(&error)))
        })?;
    }
    write_file(path, bytes)
}

/// Where a file that outlasts a run is kept, in the user's folder for state.
pub fn state_file(name: &str) -> Option<PathBuf> {
    let state = path_in("XDG_STATE_HOME").or_else(|| path_in("LOCALAPPDATA"));
    Some(state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("zxski").join(name))
}

/// The path that an environment variable holds.
pub fn path_in(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if is_standard_stream(path) {
        let mut stdout = io::stdout().lock();
        return stdout.write_all(bytes).and_then(|()| stdout.flush());
    }
    // Opening first refuses a folder or a read-only file, which a rename would not.
    match File::options().write(true).open(path) {
        Ok(mut old) => {
            let metadata = old.metadata()?;
            if !metadata.is_file() {
                // A device or a pipe is written to, not replaced.
                return old.write_all(bytes);
            }
            drop(old);
            replace(&fs::canonicalize(path)?, bytes, Some(metadata.permissions()))
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => match fs::read_link(path) {
            Ok(target) => write(&path.with_file_name(target), bytes),
            Err(_) => replace(path, bytes, None),
        },
        Err(error) => Err(error),
    }
}

fn replace(path: &Path, bytes: &[u8], permissions: Option<Permissions>) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let mut new = tempfile::Builder::new()
        .prefix(".zxski")
        .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))?;
    let file = new.as_file_mut();
    file.write_all(bytes)?;
    if let Some(permissions) = permissions {
        // The FAT card of a Spectrum's disk interface has no permissions to set.
        _ = file.set_permissions(permissions);
    }
    file.sync_all()?;
    new.persist(path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_replaced_and_nothing_else_is_left() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.tap");
        write_file(&path, b"the longer one").unwrap();
        write_file(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");

        let failure = write_file(&folder.path().join("no/a.tap"), b"").unwrap_err().error.message;
        assert!(failure.starts_with("cannot write ") && !failure.contains(".zxski"), "{failure}");
        assert!(write_file(folder.path(), b"").is_err());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_are_kept() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [link, real, plain] = ["link", "real", "plain"].map(|name| folder.path().join(name));
        let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        symlink("real", &link).unwrap();
        fs::write(&plain, "").unwrap();

        write_file(&link, b"one").unwrap();
        assert_eq!(mode(&real), mode(&plain));
        fs::set_permissions(&real, Permissions::from_mode(0o750)).unwrap();
        write_file(&link, b"two").unwrap();
        assert!(link.is_symlink());
        assert_eq!((fs::read(&real).unwrap(), mode(&real)), (b"two".to_vec(), 0o750));
    }
}
