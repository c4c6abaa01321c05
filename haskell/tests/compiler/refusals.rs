//! Programs that are refused. In `refusals.txt` each has `«` and `»` round the place of its error,
//! and is followed by `=> ` and words that the message or the help must have. GHC rejects them all,
//! but for those whose words are "not supported".

use zxski_haskell::{IntBits, check};

#[test]
fn each_is_refused_at_its_place_in_its_words() {
    let mut wrong = Vec::new();
    for case in include_str!("refusals.txt").split("\n\n") {
        let (marked, words) = case.trim_end().rsplit_once("\n=> ").unwrap();
        let source = marked.replace(['«', '»'], "");
        let Err(error) = check(&source, IntBits::Sixteen) else {
            wrong.push(format!("{marked}\nis accepted"));
            continue;
        };
        let (mut found, span) = (source.clone(), error.span().unwrap_or_default());
        found.insert(span.end, '»');
        found.insert(span.start, '«');
        let said = format!("{error}; {}", error.help().unwrap_or_default());
        if found != marked || !said.contains(words) {
            wrong.push(format!("{found}\n=> {said}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}
