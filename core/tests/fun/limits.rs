//! Programs that are long, deep or endless.

use zxski_core::notation::Lang;

use crate::{run, run_with};

const MILLION: usize = 1_000_000;

#[test]
fn long_work_runs_in_constant_space() {
    for (text, output) in [
        ("go n a = if n == 0 then a else go (n - 1) (a + n)\nmain = show (go 9000 0)", "3252"),
        ("foldl (\\a x -> a + x) 0 (range 1 9000)", "3252"),
        ("foldl (+) 0 (range 1 9000) - sum (range 1 9000)", "0"),
        ("length (range 1 9000) + last (range 1 9000) + nth 9000 (from 0)", "27000"),
        (
            "f n = length (take n (from 1)) + n * 0\nmain = showList (map f [9000, 9001])",
            "[9000,9001]",
        ),
        (
            "go n xs = case xs of [] -> n | _ : r -> seq n (go (n + 1) r)\nsize = go 0\n\
             main = showList (map (size . range 1) [9000, 2])",
            "[9000,2]",
        ),
        (
            "f xs = show (sum xs) ++ reverse \"ab\"\nmain = concatMap (f . range 1) [9000, 1]",
            "3252ba1ba",
        ),
        ("main input = show (length (words input))", "9000"),
        ("main input = show (length (lines input))", "9000"),
    ] {
        let run = run_with(text, Lang::Fun, &"a\n".repeat(9000), 10_000_000, Some(700));
        assert_eq!((run.outcome, &*run.output), (Ok(()), output), "{text}");
    }
}

#[test]
fn endless_output_streams() {
    for text in [
        "main = unlines (map show (from 1))",
        "main input = concatMap show (filter even (iterate (+ 1) 0))",
        "numbers = from 1\nmain = unwords (map show numbers)",
        "count n = show n ++ count (n + 1)\nmain = count 0",
        "say s = s ++ say s\nmain = say \"ab\"",
    ] {
        let run = run_with(text, Lang::Fun, "", 500_000, Some(700));
        assert!(run.stats.reductions == 500_000 && run.output.len() > 5_000, "{text}");
    }
}

#[test]
fn a_string_or_a_list_of_numbers_may_have_a_million_items() {
    let text = "ab".repeat(MILLION / 2);
    assert!(run(&format!("main = \"{text}\"")) == Ok(text.clone()));
    assert!(run(&format!("main = [{}98]", "97,98,".repeat(MILLION / 2 - 1) + "97,")) == Ok(text));
}

/// `start` and `end`, `depth` times round `middle`.
fn nest(depth: usize, [start, middle, end]: [&str; 3]) -> String {
    start.repeat(depth) + middle + &end.repeat(depth)
}

#[test]
fn depth_takes_no_stack() {
    assert_eq!(run(&nest(MILLION, ["(", "1", ")"])).as_deref(), Ok("1"));
    assert_eq!(run("(((+) 1 2 *) ((- 3) + 1) - 1)").as_deref(), Ok("-7"));
    for (parts, value) in [
        (["(", "1", "*1)"], "1"),
        (["1+", "0", ""], "2000"),
        (["abs(", "1", ")"], "1"),
        (["- ", "1", ""], "1"),
        (["let x=1 in ", "x", ""], "1"),
    ] {
        // One is optimised, and one is too deep for that.
        for depth in [2_000, 2_000 + (1 << 16)] {
            let text = format!("show ({})", nest(depth, parts));
            assert_eq!(run(&text).as_deref(), Ok(value), "{parts:?}, {depth}");
        }
    }
    assert_eq!(run(&format!("({}) \"a\"", nest(90_000, ["id.", "id", ""]))).as_deref(), Ok("a"));
    let sum =
        |depth| run_with(&nest(depth, ["app app add 1 ", "0", ""]), Lang::Lam, "", 1 << 30, None);
    assert_eq!(sum(5_000).output, "5000\n");
    assert_eq!(sum(MILLION / 5).output, "200000\n");
}

#[test]
fn many_definitions_and_many_variables_compile() {
    let chain = (0..3_000).map(|n| format!("f{n} x = f{} (x + 1)\n", n + 1)).collect::<String>();
    assert_eq!(run(&format!("{chain}f3000 x = x\nmain = show (f0 0)")).as_deref(), Ok("3000"));
    let names: Vec<_> = (0..70).map(|n| format!("x{n}")).collect();
    let (parameters, sum, ones) = (names.join(" "), names.join(" + "), "1 ".repeat(70));
    let text = format!("f {parameters} = {sum}\nmain = show (f {ones} + f {ones})");
    assert_eq!(run(&text).as_deref(), Ok("140"));
}
