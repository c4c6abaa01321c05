//! Haskell in each command, and at the prompt. Its conformance cases are in `cases.rs`.

mod common;

use std::fs;

use common::{command, feed, printed, zxski};

/// Runs `zxski COMMAND program.hs MORE...`, where the file has `source`.
fn on_file(name: &str, source: impl AsRef<[u8]>, more: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("program.hs"), source).unwrap();
    feed(command(&[name, "program.hs"]).args(more).current_dir(folder.path()), "")
}

fn repl(lines: &str) -> (i32, String, String) {
    feed(&mut command(&["repl", "--lang", "hs"]), lines)
}

#[test]
fn standard_output_is_the_programs_own() {
    let source = "\u{feff}main = putStr \"it’s\u{a0}—\"\r\n";
    assert_eq!(on_file("run", source, &[]), printed("it’s\u{a0}—"));
}

#[test]
fn arguments_follow_two_dashes() {
    let source = "import System.Environment\nmain = getArgs >>= print";
    assert_eq!(on_file("run", source, &["--", "-n", "é"]), printed("[\"-n\",\"\\233\"]\n"));
    assert_eq!(on_file("run", source, &["--on", "48k", "--", "a"]), printed("[]\n"));
    assert_eq!(zxski(&["eval", "--", "K x y"]), printed("x\n"));
    assert_eq!(zxski(&["eval", "K", "x"]).0, 2);
}

#[test]
fn an_int_overflows_at_its_place_unless_it_has_64_bits() {
    let source = "square :: Int -> Int\nsquare n = n * n\nmain = mapM_ (print . square) [9, 300]";
    let (status, out, err) = on_file("run", source, &[]);
    assert_eq!((status, out.as_str()), (3, "81\n"));
    assert!(err.contains("program.hs:2:14") && err.contains("--int-bits 64"), "{err}");
    assert_eq!(on_file("run", source, &["--int-bits", "64"]), printed("81\n90000\n"));
    assert_eq!(on_file("diff", source, &["--int-bits", "64"]).0, 0);
    let (_, screen, _) = on_file("spectrum", source, &["--headless", "--text"]);
    assert!(screen.contains("81") && screen.contains("2:14"), "{screen}");
    let (_, screen, _) = on_file("spectrum", source, &["--int-bits", "64", "--headless", "--text"]);
    assert!(screen.contains("90000"), "{screen}");
}

#[test]
fn a_failure_inside_the_library_has_the_place_of_the_call() {
    let source = "import qualified Data.Map as M\nmain = print (M.fromList [(1, 2)] M.! 3)";
    let (status, _, err) = on_file("run", source, &[]);
    assert!(status == 1 && err.contains("program.hs:2:35"), "{err}");
}

#[test]
fn check_gives_types_and_warnings_and_runs_nothing() {
    let source = "a <+> b = a ++ b\nmain = print (maxBound :: Int)";
    let (status, out, err) = on_file("check", source, &[]);
    assert_eq!((status, out.as_str()), (0, "(<+>) :: [a] -> [a] -> [a]\nmain :: IO ()\n"));
    assert!(err.contains("program.hs:2:15") && err.contains("16 bits"), "{err}");
    let json = |source| {
        serde_json::from_str::<serde_json::Value>(&on_file("check", source, &["--json"]).1)
    };
    assert_eq!(
        json("x = 'a'").unwrap()["types"],
        serde_json::json!([{"name": "x", "type": "Char"}])
    );
    assert_eq!(json("x = not 'a'").unwrap()["error"]["column"], 9);
}

#[test]
fn no_dictionary_is_left_in_core() {
    let source =
        "twice :: Num a => a -> a\ntwice n = n + n\nmain = print (map twice [1 :: Int ..])";

    let mut convert = command(&["convert", "--lang", "hs", "-", "--to", "core"]);
    let (status, core, _) = feed(&mut convert, source);
    assert!(status == 0 && core.contains("addOr") && !core.contains("dictionary"), "{core}");
}

#[test]
fn the_prompt_keeps_definitions_through_errors() {
    let lines = "\
import Data.Char
let shout = map toUpper
:t shout
shout 1
data Coin = Heads
  | Tails deriving Show
size :: [a] -> Int
size = length
:{
fact 0 = 1
fact n = n * fact (n - 1)
:}
head []
(shout \"a\", Tails, size [], fact 5,
  [])
putStrLn \"done\"
return 'x'
";
    let (status, out, err) = repl(lines);
    assert_eq!(out, "shout :: [Char] -> [Char]\n(\"A\",Tails,0,120,[])\ndone\n'x'\n", "{err}");
    assert_eq!((status, err.matches("error:").count()), (1, 2), "{err}");
}
