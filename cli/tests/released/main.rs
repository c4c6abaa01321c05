//! What has been released must keep working: the crates' public items, the commands and their
//! options, the fields of the JSON, and the files that users have stored.

mod api;
#[path = "../common/mod.rs"]
mod common;

use std::fs;

use common::{check_all, command, feed, root, zxski};
use serde_json::Value;

/// Each line of `options.txt` is a command and its options.
#[test]
fn each_command_has_its_options() {
    check_all(include_str!("options.txt").lines().collect(), |line| {
        let mut words = line.split(' ');
        let name = words.next().unwrap();
        // An option that is known gets as far as `--help`, or is refused for its value.
        let is_known =
            |option: &&str| !zxski(&[name, option, "--help"]).2.contains("unexpected arg");
        let lost: Vec<_> = words.filter(|option| !is_known(option)).collect();
        let exists = zxski(&[name, "--help"]).0 == 0 && !is_known(&"--no-such-option");
        if exists && lost.is_empty() { Ok(()) } else { Err(format!("{name} has lost {lost:?}")) }
    });
}

/// The first place at which `new` lacks a field of `old`, or has a value of another type. Only
/// words of advice may come and go.
fn lost_field(old: &Value, new: Option<&Value>, path: &str) -> Option<String> {
    match (old, new) {
        (Value::Object(fields), Some(new @ Value::Object(_))) => fields
            .iter()
            .find_map(|(name, old)| lost_field(old, new.get(name), &format!("{path}.{name}"))),
        (Value::Array(old), Some(Value::Array(new))) => {
            old.first().and_then(|old| lost_field(old, new.first(), &format!("{path}[0]")))
        }
        (_, Some(new)) if std::mem::discriminant(old) == std::mem::discriminant(new) => None,
        (_, Some(_)) if path.ends_with(".help") => None,
        _ => Some(path.into()),
    }
}

/// Each line of `answers.jsonl` has the arguments of a command, and what the release answered.
#[test]
fn each_answer_has_its_status_its_result_and_its_fields() {
    check_all(include_str!("answers.jsonl").lines().collect(), |line| {
        let (folder, old) = (tempfile::tempdir().unwrap(), line.parse::<Value>().unwrap());
        let args: Vec<_> = old["args"].as_array().unwrap().iter().flat_map(Value::as_str).collect();
        let mut command = command(&args);
        command.arg("--json").current_dir(root()).env("XDG_STATE_HOME", folder.path());
        let (status, out, err) = feed(&mut command, "");
        let new: Value = out.parse().map_err(|_| format!("{args:?}: {out}{err}"))?;
        let differs = |pointer: &&str| old["answer"].pointer(pointer) != new.pointer(pointer);
        let changed =
            ["/result", "/output", "/error/kind", "/error/column"].into_iter().find(differs);
        match lost_field(&old["answer"], Some(&new), "").or(changed.map(String::from)) {
            None if status == old["status"] => Ok(()),
            field => Err(format!("{args:?}: {field:?} has changed, or the status {status}: {out}")),
        }
    });
}

#[test]
fn a_file_of_solved_quests_of_any_version_opens_and_loses_nothing() {
    let solutions: Value = include_str!("quests.json").parse().unwrap();
    for stored in [include_str!("quests.json"), include_str!("quests-2.json")] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("quests.json");
        fs::write(&path, stored).unwrap();
        let run = |args: &[&str]| zxski(&[args, &["--progress", path.to_str().unwrap()]].concat());
        let solved = || run(&["quest-list"]).1.matches("(solved)").count();
        assert_eq!(solved(), 2);
        assert_eq!(fs::read_to_string(&path).unwrap(), stored, "reading it has changed it");

        assert_eq!(run(&["quest-attempt", "second", "K I"]).0, 0);
        assert_eq!(solved(), 3);
        let mut new: Value = fs::read_to_string(&path).unwrap().parse().unwrap();
        assert_eq!(new["version"], 2);
        new["solutions"].as_object_mut().unwrap().remove("second").unwrap();
        assert_eq!(new["solutions"], solutions);
    }
}
