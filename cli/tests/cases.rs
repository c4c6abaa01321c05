//! The conformance cases in `cases/`, through `zxski run`, on each machine.

mod common;

use std::{fs, path::Path};

use common::{check_all, command, feed};
use serde::Deserialize;
use zxski_core::{notation::stream::unhex, term::Term};

#[derive(Deserialize)]
struct Case {
    name: String,
    lang: String,
    #[serde(default)]
    source: String,
    /// The bytes of a binary source.
    source_hex: Option<String>,
    #[serde(default)]
    args: Vec<String>,
    #[serde(default)]
    stdin: String,
    /// `None` is anything.
    stdout: Option<String>,
    #[serde(default)]
    exit: i32,
    /// A word of the message.
    #[serde(default)]
    stderr: String,
    /// If it is given, outputs are compared as terms, up to the names of bound variables.
    r#match: Option<String>,
    #[serde(default)]
    host_only: bool,
}

impl Case {
    fn check(&self, machine: Option<&str>, folder: &Path) -> Result<(), String> {
        let path = folder.join(format!("{}-case.{}", self.name, self.lang));
        let bytes = self.source_hex.as_deref().map(|text| unhex(text).unwrap());
        fs::write(&path, bytes.as_deref().unwrap_or(self.source.as_bytes())).unwrap();
        let mut run = command(&["run", path.to_str().unwrap()]);
        run.args(&self.args).args(machine.into_iter().flat_map(|machine| ["--on", machine]));
        let (status, out, err) = feed(&mut run, &self.stdin);
        let is_right = status == self.exit
            && (status == 0 || !err.is_empty())
            && err.to_lowercase().contains(&self.stderr)
            && self.stdout.as_ref().is_none_or(|expected| self.agrees(expected, &out));
        let Case { name, stdout, .. } = self;
        let fault = || format!("{name}: status {status}, {out:.200?} for {stdout:.200?}; {err}");
        is_right.then_some(()).ok_or_else(fault)
    }

    fn agrees(&self, expected: &str, out: &str) -> bool {
        match (&self.r#match, expected.parse::<Term>()) {
            (Some(_), Ok(expected)) => out.parse::<Term>().is_ok_and(|term| term == expected),
            _ => out == expected,
        }
    }
}

fn conform(file: &str, machine: Option<&str>) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/cases/{file}.jsonl"));
    let text = fs::read_to_string(path).unwrap();
    let cases = text.lines().map(|line| serde_json::from_str::<Case>(line).unwrap());
    let cases = cases.filter(|case| machine.is_none() || !case.host_only).collect();
    let folder = tempfile::tempdir().unwrap();
    check_all(cases, |case| case.check(machine, folder.path()));
}

macro_rules! conformance {
    ($($test:ident: $file:literal, $machine:expr;)*) => {$(
        #[test]
        fn $test() {
            conform($file, $machine);
        }
    )*};
}

conformance! {
    msk_on_native: "msk", Some("native");
    msk_on_native16: "msk", Some("native16");
    msk_on_48k: "msk", Some("48k");
    msk_on_16k: "msk", Some("16k");
    msk_on_next: "msk", Some("next");
    msk_on_cpm: "msk", Some("cpm");
    prelude_on_native: "prelude", Some("native");
    prelude_on_48k: "prelude", Some("48k");
    ski_on_the_host: "ski", None;
    ski_on_native: "ski", Some("native");
    ski_on_48k: "ski", Some("48k");
    lc_on_the_host: "lc", None;
    lc_on_48k: "lc", Some("48k");
    blc_on_native: "blc", None;
    blc_on_48k: "blc", Some("48k");
    blc_on_16k_where_it_fits: "blc", Some("16k");
    blc_on_cpm: "blc", Some("cpm");
    lazy_on_native: "lazy", None;
    lazy_on_48k: "lazy", Some("48k");
    lazy_on_next: "lazy", Some("next");
    hs_on_native: "hs", Some("native");
    hs_on_48k: "hs", Some("48k");
    lam_on_the_host: "lam", None;
    lam_on_native: "lam", Some("native");
    lam_on_48k: "lam", Some("48k");
}
