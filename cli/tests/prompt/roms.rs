//! `roms/` holds what `zxski build` writes. With `ZXSKI_UPDATE_ROMS=1` this test rewrites it.

use std::{collections::BTreeSet, env, fs, path::Path, process::Command};

/// The stem of the files, their notation, their target, and their extensions.
const IMAGES: [(&str, &str, &str, &[&str]); 9] = [
    ("ski128", "ski", "128k", &["tap"]),
    ("ski48", "ski", "48k", &["tap", "tzx", "z80", "rom"]),
    ("msk48", "msk", "48k", &["tap", "tzx", "z80", "rom"]),
    ("ski16", "ski", "16k", &["tap"]),
    ("msk16", "msk", "16k", &["tap", "tzx", "z80", "rom"]),
    ("ski", "ski", "next", &["nex"]),
    ("msk", "msk", "next", &["nex"]),
    ("ski", "ski", "cpm", &["com"]),
    ("msk", "msk", "cpm", &["com"]),
];

/// The examples that have tapes.
const GAMES: [&str; 3] = ["snake", "life", "fractal"];

fn zxski(folder: &Path, arguments: &[&str]) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zxski"));
    let output = command.current_dir(folder).args(arguments).output().unwrap();
    assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn the_roms_are_up_to_date_and_work() {
    let roms = Path::new(env!("CARGO_MANIFEST_DIR")).join("../roms");
    let fresh = tempfile::tempdir().unwrap();
    let mut names = BTreeSet::from(["README.md".into()]);
    let mut build = |name: &str, arguments: &[&str]| {
        zxski(fresh.path(), &[&["build", "-o", name], arguments].concat());
        let bytes = fs::read(fresh.path().join(name)).unwrap();
        if env::var_os("ZXSKI_UPDATE_ROMS").is_some() {
            fs::write(roms.join(name), &bytes).unwrap();
        }
        assert!(
            fs::read(roms.join(name)).is_ok_and(|kept| kept == bytes),
            "roms/{name} is stale: run ZXSKI_UPDATE_ROMS=1 cargo test --test prompt roms"
        );
        names.insert(name.to_owned());
    };
    for game in GAMES {
        let source = roms.join(format!("../examples/{game}.hs"));
        build(&format!("{game}.tap"), &[source.to_str().unwrap()]);
    }
    for (stem, lang, target, extensions) in IMAGES {
        for name in extensions.iter().map(|extension| format!("{stem}.{extension}")) {
            build(&name, &["--lang", lang, "--target", target]);
            let sum = if lang == "msk" { "@@@+I4200 54" } else { "54 + 4200" };
            let typing = ["--headless", "--type", sum, "--until", "4254"];
            zxski(&roms, &[&["spectrum", &name, "--target", target][..], &typing].concat());
        }
    }
    let kept = fs::read_dir(roms).unwrap().map(|file| file.unwrap().file_name());
    assert_eq!(kept.map(|name| name.into_string().unwrap()).collect::<BTreeSet<_>>(), names);
}
