use zxski_core::{
    term::{Limits, Term},
    workbench::{Comparison, Recogniser, compare},
};

use crate::{normal_form, read, term};

fn recognise(result: &Term, definitions: &[Term]) -> Vec<String> {
    Recogniser::new(definitions.into()).names(result)
}

#[test]
fn a_result_is_recognised_by_its_normal_form() {
    let definitions = "PAIR a b s = s a b\nTHREE = $succ 2\nLOOP = LOOP\n";
    for (text, names) in [
        ("$plus 1 2", "3 THREE"),
        ("$times 300 300", "90000"),
        ("K", "true"),
        ("$and $t $f", "0 false"),
        ("\\x y z. z x y", "PAIR"),
        ("S K K", ""),
        ("\\f x. x f", ""),
        ("\\f x. f (f y)", ""),
        ("f (f x)", ""),
    ] {
        let script = read(&format!("{definitions}{text}")).unwrap();
        let result = normal_form(&script.terms[0], 1_000_000).unwrap();
        assert_eq!(recognise(&result, &script.definitions).join(" "), names, "{text}");
    }
    assert_eq!(recognise(&term("S (S (K S) K) I"), &[]), ["2"]);
    assert!(
        recognise(&term("S"), &[]).is_empty() && recognise(&term("\\x. W W W"), &[]).is_empty()
    );
}

#[test]
fn terms_with_no_normal_form_are_equivalent_if_they_meet() {
    let limits = Limits::default().with_steps(100);
    for (left, right) in [
        ("\\v. W W W v", "W W W"),
        ("f (W W W) (\\v. W W W v)", "f (W W W) (W W W)"),
        ("Y f", "f (f (Y f))"),
        ("Y", "\\f. (\\x. f (x x)) (\\x. f (x x))"),
        ("f (W W W) (K (W W W) a)", "f (W W W) (W W W)"),
        ("B (W W W) I", "W W W"),
    ] {
        let answer = compare(&term(left), &term(right), limits);
        assert!(matches!(answer, Comparison::Equivalent(_)), "{left}: {answer:?}");
    }
    for (left, right) in [("W W W a", "W W W b"), ("\\v. W W W v v", "W W W"), ("Y f", "Y g")] {
        let answer = compare(&term(left), &term(right), limits);
        assert!(matches!(answer, Comparison::Undecided(_)), "{left}: {answer:?}");
    }
}
