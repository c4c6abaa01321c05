//! Sources that take the place of the built-in ones.

use zxski_core::{ErrorKind, Result, compile::compile, notation::Lang};
use zxski_emulator::Stop;
use zxski_z80_target::{
    Built, Options, Runtime,
    format::{Format, Target},
};

use crate::load;

/// The image of an `msk` term, with `from` changed to `to` in the source `name`.
fn edited(term: &str, name: &str, from: &str, to: &str) -> Result<Built> {
    let text = Runtime::default().source(name).unwrap().to_owned();
    assert!(text.contains(from), "{name} has no `{from}`");
    let runtime = Runtime::new([(name.into(), text.replace(from, to))])?;
    Built::program_with(&compile(term, Lang::Msk)?, &Options::new(Target::Cpm), &runtime)
}

fn printed(built: Result<Built>) -> String {
    let mut machine = load(&built.unwrap(), Format::Com, 50);
    assert_eq!(machine.run(10_000_000), Stop::Exited);
    String::from_utf8(machine.take_output()).unwrap()
}

#[test]
fn an_edited_instruction_changes_what_runs() {
    let built = edited("@@@+I9 4", "machine/arithmetic.asm", "add hl,de", "add hl,hl");
    assert_eq!(printed(built), "18\r\n");
}

#[test]
fn every_source_as_an_editor_may_save_it_gives_the_same_image() {
    let saved = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let built_in = Runtime::default();
    let runtime = Runtime::new(built_in.sources().map(|(name, text)| (name.into(), saved(text))));
    let (program, options) = (compile("@@@SKKa", Lang::Msk).unwrap(), Options::new(Target::Next));
    let [ours, theirs] = [built_in, runtime.unwrap()]
        .map(|runtime| Built::program_with(&program, &options, &runtime).unwrap());
    assert_eq!(ours.assembly().segments, theirs.assembly().segments);
}

#[test]
fn a_plain_rule_that_loses_its_routine_gets_a_generated_one() {
    assert_eq!(
        printed(edited("@@@Babc", "machine/rules.asm", "rule_B:", "old_B:")),
        "('a ('b 'c))\r\n"
    );
}

#[test]
fn a_mistake_is_reported_with_its_file_and_line() {
    let source = Runtime::default().source("machine/stop.asm").unwrap().to_owned();
    let line = source.lines().position(|line| line.contains("ld b,a")).unwrap() + 1;
    let error = edited("a", "machine/stop.asm", "ld b,a", "ld b,nothing").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax);
    assert!(error.to_string().starts_with(&format!("machine/stop.asm:{line}:")), "{error}");
}

#[test]
fn a_runtime_that_a_host_could_not_run_is_refused() {
    for (term, name, from, to, words) in [
        ("a", "machine/reduce.asm", "stepped:", "", "lacks the label `stepped`"),
        ("@GI", "machine/io.asm", "byte_read:", "", "lacks the label `byte_read`"),
        ("@YK", "machine/rules.asm", "rule_Y:", "rule_Y equ $ + 1\n", "multiple of 4"),
        ("@YK", "machine/rules.asm", "rule_Y:", "rule_Y: nop\n", "could be taken for a cell"),
        ("a", "main.asm", "TOP             equ", " db 0\nTOP equ", "must end with"),
    ] {
        let error = edited(term, name, from, to).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let empty = Runtime::new([("main.asm".into(), String::new())]).unwrap();
    let (program, options) = (compile("a", Lang::Msk).unwrap(), Options::new(Target::Cpm));
    assert_eq!(
        Built::program_with(&program, &options, &empty).unwrap_err().kind(),
        ErrorKind::Name
    );
}

#[test]
fn a_file_that_names_no_source_is_refused() {
    let error = Runtime::new([("Rules.asm".into(), String::new())]).unwrap_err();
    assert!(error.to_string().contains("`Rules.asm`"), "{error}");
    assert!(error.help().unwrap().contains("`machine/rules.asm`"));
}
