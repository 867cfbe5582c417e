//! The known name that a mistyped one most likely stands for.

/// Finds the candidate within about one slip per four letters. Ties go to the first in the
/// alphabet, so the order of `candidates` never shows.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (name.len() / 4).clamp(1, 3);
    let lowercase = name.to_lowercase();
    candidates
        .into_iter()
        .filter(|&candidate| candidate != name && candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&lowercase, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance * 2 < name.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// One slip leaves one end of a name intact, and this is much cheaper to test than a distance.
pub fn shares_an_end(name: &str, other: &str) -> bool {
    let (name, other) = (name.as_bytes(), other.as_bytes());
    name.first() == other.first() || name.last() == other.last()
}
