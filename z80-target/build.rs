//! Lists the files of `asm/`, and the rules' routines in them, for `src/runtime.rs`.

use std::{env, fs, io, path::Path};

/// Adds the name of each `.asm` file under `folder`, which is empty or ends with a slash.
fn list(root: &Path, folder: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = format!("{folder}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            list(root, &format!("{name}/"), names)?;
        } else if name.ends_with(".asm") && !name.contains("/.") {
            names.push(name);
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=asm");
    let (root, mut names) = (Path::new("asm"), Vec::new());
    list(root, "", &mut names)?;
    names.sort();
    let (mut sources, mut routines) = (String::new(), String::new());
    for name in names {
        let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/asm/{name}\")");
        sources += &format!("({name:?}, include_str!({path})),");
        let text = fs::read_to_string(root.join(&name))?;
        let labels = text.lines().filter_map(|line| Some(line.split_once(':')?.0));
        for label in labels.filter(|label| label.starts_with("rule_")) {
            routines += &format!("({name:?}, {label:?}),");
        }
    }
    let out = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&out).join("sources.rs"), format!("&[{sources}]"))?;
    fs::write(Path::new(&out).join("routines.rs"), format!("&[{routines}]"))
}
