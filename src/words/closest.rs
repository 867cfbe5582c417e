//! The known name that a mistyped one most likely stands for.

/// Finds the candidate within about one typo per four letters. Ties go to the first in the
/// alphabet, so the order of `candidates` never shows.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    near_names(name, candidates).min().map(|(_, candidate)| candidate)
}

/// The candidates that [`closest`] chooses among, each with its distance.
pub fn near_names<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> impl Iterator<Item = (usize, &'a str)> {
    let allowed = (name.len() / 4).clamp(1, 3);
    let letters = letters_of(name);
    // One typo adds at most one letter that the name lacks, and loses at most one.
    let may_be_near = move |candidate: &&str| {
        let others = letters_of(candidate);
        [letters & !others, others & !letters].iter().all(|it| it.count_ones() as usize <= allowed)
    };
    let distance = |it: &str| strsim::osa_distance(&name.to_lowercase(), &it.to_lowercase());
    candidates
        .into_iter()
        .filter(move |&candidate| {
            candidate.len().abs_diff(name.len()) <= allowed && candidate != name
        })
        .filter(may_be_near)
        .map(move |candidate| (distance(candidate), candidate))
        .filter(move |&(distance, _)| distance <= allowed && distance * 2 < name.len())
}

/// One bit for each letter of the alphabet, in either case.
fn letters_of(name: &str) -> u32 {
    name.bytes().filter(u8::is_ascii_alphabetic).fold(0, |all, letter| all | 1 << (letter % 32))
}

/// Whether two names are one typo apart. This is quick for those that are not.
pub fn is_mistyped(name: &str, other: &str) -> bool {
    let (one, another) = (name.as_bytes(), other.as_bytes());
    let start = one.iter().zip(another).take_while(|(a, b)| a == b).count();
    let ends = one[start..].iter().rev().zip(another[start..].iter().rev());
    let same = start + ends.take_while(|(a, b)| a == b).count();
    name != other
        && same + 2 >= one.len().max(another.len())
        && likeness(name, other) == Likeness::Mistyped
}

/// One typo leaves one end of a name intact, and this is much cheaper to test than a distance.
pub fn shares_an_end(name: &str, other: &str) -> bool {
    let (name, other) = (name.as_bytes(), other.as_bytes());
    name.first() == other.first() || name.last() == other.last()
}

/// How much a difference between two names looks like a typo.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// They are of one series, and either may exist: `mouseX` and `mouseY`, `x1` and `x2`.
    Sibling,
    /// The difference may be a typo or meant: `user` and `users`, `chart` and `Chart`.
    Related,
    /// Two letters are swapped, one inside is added, lost or wrong, or one inside has the wrong case.
    Mistyped,
}

/// For a pair that is already known to be near, as from [`closest`].
pub fn likeness(name: &str, other: &str) -> Likeness {
    let (name, other) = (Vec::from_iter(name.chars()), Vec::from_iter(other.chars()));
    let (short, long) = if name.len() <= other.len() { (name, other) } else { (other, name) };
    let start = short.iter().zip(&long).take_while(|(a, b)| a == b).count();
    let ends = short[start..].iter().rev().zip(long.iter().rev());
    let end = ends.take_while(|(a, b)| a == b).count();
    let is_inside = start > 0 && end > 0;
    let (one, another) = (&short[start..short.len() - end], &long[start..long.len() - end]);
    let is_mistyped = match (one, another) {
        ([a, b], [c, d]) if a == d && b == c => long.len() >= 4,
        ([], [extra]) => {
            let is_doubled = start > 0 && long[start - 1] == *extra;
            long.len() >= 5 && extra.is_lowercase() && (is_inside || is_doubled)
        }
        (a, b) if a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.eq_ignore_ascii_case(b)) => {
            start > 0
        }
        ([a], [b]) => long.len() >= 7 && is_inside && a.is_lowercase() && b.is_lowercase(),
        _ => false,
    };
    let is_mark = |letter: &char| letter.is_uppercase() && start > 0 || letter.is_numeric();
    if is_mistyped {
        Likeness::Mistyped
    } else if one.iter().chain(another).any(is_mark) {
        Likeness::Sibling
    } else {
        Likeness::Related
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typos_differ_from_related_names() {
        let typos = "ohter/other handlr/handler proces/process textstatus/textStatus \
                     sattings/settings boook/book";
        let related = "user/users Chart/chart touches/touched pop/top val/eval sin/spin";
        let siblings = "mouseX/mouseY item1/item2 bundleJS/bundleCSS";
        for (pairs, expected) in [
            (typos, Likeness::Mistyped),
            (related, Likeness::Related),
            (siblings, Likeness::Sibling),
        ] {
            for (name, other) in pairs.split(' ').filter_map(|pair| pair.split_once('/')) {
                assert_eq!(
                    (likeness(name, other), likeness(other, name)),
                    (expected, expected),
                    "{name}"
                );
            }
        }
    }
}
