//! The Haskell library, held to what GHC prints, and the Haskell examples.
//!
//! `scripts/check_haskell.py` checks that the stored outputs are GHC's.

mod common;

use std::fs;

use common::{check_all, command, feed, printed, root};

/// Each program in `haskell/tests/programs` must print its `.out` file with these options.
fn prints_as_ghc_does(names: &[&str], options: &[&str]) {
    check_all(names.to_vec(), |name| {
        let path = root().join(format!("haskell/tests/programs/{name}.hs"));
        let expected = fs::read_to_string(path.with_extension("out")).unwrap();
        let (status, out, err) = feed(command(&["run"]).arg(&path).args(options), "");
        let wrong = out.lines().zip(expected.lines()).find(|(ours, theirs)| ours != theirs);
        let is_right = status == 0 && out == expected;
        is_right.then_some(()).ok_or(format!("{name}: status {status}, {wrong:#?} {err}"))
    });
}

/// What an example prints, which is the same on the host and on the 48K, and fits its screen.
fn example(name: &str, input: &str) -> String {
    let path = format!("examples/{name}.hs");
    let run = |machine| feed(command(&["run", &path, "--on", machine]).current_dir(root()), input);
    let (_, out, _) = run("native");
    assert_eq!(run("48k"), printed(&out));
    assert!(out.lines().all(|line| line.len() <= 32), "{out}");
    out
}

#[test]
fn the_library_gives_ghcs_answers() {
    let names =
        ["lists", "laziness", "integers", "sized", "text", "containers", "classes", "transformers"];
    prints_as_ghc_does(&names, &[]);
}

#[test]
fn it_gives_them_with_64_bits_too() {
    prints_as_ghc_does(&["lists", "sized", "text", "containers"], &["--int-bits", "64"]);
}

/// `native16` has the 48K's heap, and runs out of it at the same step.
#[test]
fn long_lists_stream_through_a_48ks_cells() {
    prints_as_ghc_does(&["space"], &["--on", "native16"]);
}

#[test]
fn what_16_bits_cannot_hold_stops_the_run() {
    let programs = [
        "print (length [1 .. 40000 :: Integer])",
        "print (take 3 [32766 :: Int ..])",
        "print (take 3 [0, 20000 :: Int ..])",
        "print (fromInteger 32768 :: Int)",
        "print (abs (-32768) :: Int)",
        "print ((-32768) `div` (-1) :: Int)",
        "print (read \"40000\" :: Int)",
        "print (fromEnum '\\40000')",
        "print (shiftL 1 15 :: Int)",
        "print (rotateR 1 1 :: Int)",
    ];
    check_all(programs.to_vec(), |main| {
        let text = format!("import Data.Bits\nmain = {main}");
        let (status, _, err) = feed(&mut command(&["eval", "--lang", "hs", &text]), "");
        (status == 3 && err.contains("Int overflow")).then_some(()).ok_or(format!("{main}: {err}"))
    });
}

#[test]
fn pi_has_its_first_hundred_places() {
    let places = "1415926535897932384626433832795028841971693993751058209749445923078164062862\
        089986280348253421170679";
    assert_eq!(example("pi", "").replace([' ', '\n'], ""), format!("3.{places}"));
}

#[test]
fn the_lisp_has_closures_and_survives_mistakes() {
    let input =
        "(def add (fn (n) (fn (m) (+ n m))))\n(car 1)\n((add 99999999999) 1)\n(cdr '(a b)\n";
    let replies = "> add\n> Error: wrong arguments\n> 100000000000\n> Error: missing )\n> ";
    assert_eq!(example("lisp", input), replies);
}

#[test]
fn the_other_examples_have_their_answers() {
    assert!(example("countdown", "").contains("321 = (50-4)*7-1"));
    assert!(example("series", "").contains("tan\n 0 1 0 1/3 0 2/15 0 17/315\n"));
    let picture = example("mandelbrot", "");
    assert!(picture.lines().nth(10).unwrap().matches('#').count() > 20, "{picture}");
}

#[test]
fn each_action_of_spectrum_gives_its_answer_on_the_twin_and_on_a_z80() {
    let text = "import Spectrum\nimport System.IO\nmain = do
  let tell x = x >>= hPrint stderr
  tile 1 2 (flashing (attribute red cyan)) '▌' >> tell (attr 1 2) >> tell (peek 16418)
  defineGraphic 'B' [1 .. 8] >> paper blue >> printAt 0 0 [graphic 'B'] >> tell (peek 18176)
  plot 9 9 >> draw 5 5 >> over True >> plot 11 11 >> tell (mapM (\\n -> point n n) [10, 11, 14, 15])
  tell (mapM (\\x -> sprite x 99 [\"█\"]) [3, 11, 18])
  poke 23295 7 >> tell (attr 23 31)
  tell keysDown >> tell inkey >> tell inkey >> tell stick >> tell waitKey >> tell (inPort 0xFDFE)
  randomize 5 >> random 1000 >>= \\n -> randomize 5 >> tell (fmap (== n) (random 1000))
  beep 1 0 >> tone 1 440 >> frame >> outPort 254 1";
    let answers = "170\n240\n8\n[True,False,True,False]\n[False,False,True]\n7\n\
        \"q\\FS\"\nJust 'z'\nNothing\n8\n'!'\n253\nTrue\n";
    let machines = [["native", "16"], ["native", "64"], ["48k", "16"], ["128k", "16"]];
    check_all(machines.to_vec(), |[on, bits]| {
        let arguments = ["eval", "--lang", "hs", text, "--on", on, "--int-bits", bits];
        let (status, _, err) = feed(&mut command(&arguments), "QZ.U!s");
        (status == 0 && err == answers).then_some(()).ok_or(format!("{on}, {bits} bits: {err}"))
    });
}

#[test]
fn spectrum_stops_at_a_number_out_of_range_and_names_the_place() {
    let actions = [
        "poke 23296 0",
        "peek 0",
        "ink 8",
        "at 24 0",
        "beep 10 49",
        "random 0",
        "outPort 0x7FFD 0",
        "defineGraphic 'T' [1 .. 8]",
        "defineGraphic 'A' [1 .. 9]",
    ];
    check_all(actions.to_vec(), |action| {
        let text = format!("import Spectrum\nmain = {action}");
        let (status, _, err) = feed(&mut command(&["eval", "--lang", "hs", &text]), "");
        let is_right = status == 1 && err.contains("Spectrum: ") && err.contains(":2:8");
        is_right.then_some(()).ok_or(format!("{action}: {err}"))
    });
}
