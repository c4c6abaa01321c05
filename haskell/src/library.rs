//! The source of the library.

/// Each file of `lib/`, as its path with full stops and without `.hs`, and its text.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// What marks a file that takes the place of another when `Int` has 64 bits.
const WIDE: &str = ".64";

/// The modules that can be imported.
#[derive(Clone, Copy, Debug)]
pub struct Library<'a> {
    files: &'a [(&'a str, &'a str)],
    has_wide_int: bool,
}

impl<'a> Library<'a> {
    /// The library in `files`, or else the one that the compiler carries.
    pub fn new(files: Option<&'a [(&'a str, &'a str)]>, has_wide_int: bool) -> Self {
        Library { files: files.unwrap_or(FILES), has_wide_int }
    }

    pub fn text(self, module: &str) -> Option<&'a str> {
        let wide = self.files.iter().find(|file| file.0.strip_suffix(WIDE) == Some(module));
        let file =
            wide.filter(|_| self.has_wide_int).or(self.files.iter().find(|file| file.0 == module));
        file.map(|file| file.1)
    }

    pub fn modules(self) -> impl Iterator<Item = &'a str> {
        self.files.iter().map(|file| file.0).filter(|name| !name.ends_with(WIDE))
    }

    /// Whether only the library itself may import `module`.
    pub fn is_internal(module: &str) -> bool {
        module.starts_with("Zx.")
    }

    pub fn public_modules(self) -> impl Iterator<Item = &'a str> {
        self.modules().filter(|name| !Self::is_internal(name))
    }
}
