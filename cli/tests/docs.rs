//! The manual: its commands print what it says they do, and its links lead somewhere.
//!
//! In a `console` block, a line that starts with `$ ` is a command for `sh`, and the lines up to
//! the next are its standard output. A line `...` stands for any lines. The commands of a page run
//! in order, in a copy of the repository. A block whose fence ends in `file=NAME` is saved under that name.
#![cfg(unix)]

mod common;

use std::{
    env,
    ffi::OsStr,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use common::{binary, check_all, feed, isolated, root};

/// The files under `folder` that belong to the repository, as paths from its root.
fn files(folder: &Path) -> Vec<PathBuf> {
    let names = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().file_name());
    let is_built = |name: &OsStr| ["target", "node_modules", "dist"].iter().any(|it| name == *it);
    let kept = names.filter(|name| !is_built(name) && !name.to_string_lossy().starts_with('.'));
    let paths = kept.map(|name| folder.join(name));
    paths
        .flat_map(|path| if root().join(&path).is_dir() { files(&path) } else { vec![path] })
        .collect()
}

fn pages() -> Vec<(PathBuf, String)> {
    let paths = files(Path::new("")).into_iter().filter(|it| it.extension() == Some("md".as_ref()));
    paths.map(|path| (path.clone(), fs::read_to_string(root().join(path)).unwrap())).collect()
}

/// Each command of a page, with the lines that follow it.
fn commands(page: &str) -> Vec<(String, Vec<&str>)> {
    let (mut commands, mut lines) = (Vec::<(String, Vec<_>)>::new(), page.lines());
    let is_used = |line: &&str| line.starts_with("```") && line.contains(" file=");
    while let Some(fence) = lines.find(|line| *line == "```console" || is_used(line)) {
        let block = lines.by_ref().take_while(|&line| line != "```");
        if let Some((_, name)) = fence.split_once(" file=") {
            let text = block.collect::<Vec<_>>().join("\n");
            commands.push((format!("cat > {name} <<'END'\n{text}\nEND"), Vec::new()));
            continue;
        }
        for line in block {
            match (line.strip_prefix("$ "), commands.last_mut()) {
                (Some(command), _) => commands.push((command.into(), Vec::new())),
                (None, Some((command, _))) if command.ends_with('\\') => {
                    command.extend(["\n", line])
                }
                (None, last) => last.expect("a block starts with a command").1.push(line),
            }
        }
    }
    commands
}

fn fits(expected: &[&str], lines: &[&str]) -> bool {
    match (expected, lines) {
        (["...", rest @ ..], _) => (0..=lines.len()).any(|skipped| fits(rest, &lines[skipped..])),
        ([first, rest @ ..], [line, others @ ..]) => {
            *first == line.trim_end() && fits(rest, others)
        }
        _ => expected.is_empty() && lines.is_empty(),
    }
}

fn run_page(path: &Path, page: &str) -> Result<(), String> {
    let copy = tempfile::tempdir().unwrap();
    for file in files(Path::new("")) {
        fs::create_dir_all(copy.path().join(&file).parent().unwrap()).unwrap();
        fs::copy(root().join(&file), copy.path().join(file)).unwrap();
    }
    let folder = fs::canonicalize(binary()).unwrap().with_file_name("");
    let search = format!("{}:{}", folder.display(), env::var("PATH").unwrap());
    let mut faults = Vec::new();
    for (command, expected) in commands(page) {
        let mut shell = isolated(Command::new("sh"));
        shell.args(["-c", &command]).current_dir(&copy).env("PATH", &search);
        let (status, out, err) = feed(shell.env("XDG_STATE_HOME", copy.path()), "");
        // A page may show the answer no, or how far a run got, but not a failure with no output.
        let is_meant = status == 0 || (matches!(status, 1 | 3) && !out.is_empty());
        if !is_meant || !fits(&expected, &out.lines().collect::<Vec<_>>()) {
            faults.push(format!(
                "{}: $ {command}\n{out:.2000}{err}(status {status})",
                path.display()
            ));
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n")) }
}

#[test]
fn each_command_prints_what_its_page_shows() {
    let shown = pages().into_iter().filter(|(_, page)| !commands(page).is_empty());
    check_all(shown.collect(), |(path, page)| run_page(&path, &page));
}

#[test]
fn a_page_that_is_wrong_is_caught() {
    let run = |block| run_page(Path::new("page"), &format!("```console\n{block}\n```\n"));
    assert_eq!(run("$ zxski eval -v \\\n  'I (I a)'\n...\na"), Ok(()));
    for block in
        ["$ zxski eval a\nb", "$ zxski eval a", "$ zxski eval a\n...\nb", "$ zxski eval '('"]
    {
        assert!(run(block).is_err(), "{block}");
    }
}

#[test]
fn each_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    check_all(pages(), |(path, page)| {
        let path = root().join(path);
        // Every second piece between backticks is code.
        let links = page.split('`').step_by(2).flat_map(|prose| prose.split("](").skip(1));
        let mut links = links.filter_map(|rest| Some(rest.split_once(')')?.0));
        let broken = links.find(|link| {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let text = fs::read_to_string(&file).unwrap_or_default();
            let mut headings = text.lines().filter(|line| line.starts_with('#')).map(anchor);
            let is_there =
                file.exists() && (heading.is_empty() || headings.any(|it| it == heading));
            !link.contains("://") && !is_there
        });
        broken.map_or(Ok(()), |link| Err(format!("{}: {link}", path.display())))
    });
}
