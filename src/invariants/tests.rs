use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;
use crate::source::{Disk, FileKind};

struct Fixture {
    name: String,
    target: Option<String>,
    text: String,
}

/// The source files under a folder of the repository, in a fixed order.
fn fixtures_in(folder: &str) -> Vec<Fixture> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let walk = ignore::WalkBuilder::new(folder).sort_by_file_name(Ord::cmp).build();
    let load = |path: PathBuf| {
        let text = Disk.read(&path).unwrap().text().to_owned();
        let target =
            text.split_once("--target ").and_then(|(_, rest)| rest.split_whitespace().next());
        let name = path.file_name().unwrap().to_str().unwrap().to_owned();
        Fixture { name, target: target.map(str::to_owned), text }
    };
    let paths = walk.map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.is_file() && FileKind::of(path).is_some()).map(load).collect()
}

static FIXTURES: LazyLock<Vec<Fixture>> = LazyLock::new(|| fixtures_in("fixtures"));
static MARKUP: LazyLock<Vec<Fixture>> = LazyLock::new(|| {
    ["fixtures/markup", "fixtures/templates"].into_iter().flat_map(fixtures_in).collect()
});

/// What tends to upset a reader: openers without closers, wide characters, odd line ends.
const FRAGMENTS: [&str; 37] = [
    "}}",
    "\"",
    "<!--",
    "</template>",
    "{/if}",
    "{% else %}",
    "@",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "'",
    "`",
    "${",
    "/",
    "/*",
    "/** @type {",
    "\\",
    "<",
    "</script>",
    "{{",
    "#",
    ".",
    "..",
    ",",
    ";",
    "=>",
    "é",
    "😀",
    "\r",
    "\u{2028}",
    " function (a) ",
    " each ",
    " yield ",
    "<<A\n",
];

#[derive(Clone, Debug)]
enum Mutation {
    Insert(&'static str),
    Delete { bytes: usize },
    DeleteLine,
    CopyFrom { start: Index, bytes: usize },
    Truncate,
}

fn mutation() -> impl Strategy<Value = Mutation> {
    prop_oneof![
        3 => select(&FRAGMENTS[..]).prop_map(Mutation::Insert),
        3 => (1..8usize).prop_map(|bytes| Mutation::Delete { bytes }),
        3 => Just(Mutation::DeleteLine),
        2 => (any::<Index>(), 1..40usize).prop_map(|(start, bytes)| Mutation::CopyFrom { start, bytes }),
        1 => Just(Mutation::Truncate),
    ]
}

fn mutate(text: &mut String, place: Index, mutation: Mutation) {
    let offset = |index: Index| text.floor_char_boundary(index.index(text.len() + 1));
    let stretch = |start: usize, bytes: usize| start..text.floor_char_boundary(start + bytes);
    let at = offset(place);
    let (range, replacement) = match mutation {
        Mutation::Insert(fragment) => (at..at, fragment),
        Mutation::Delete { bytes } => (stretch(at, bytes), ""),
        Mutation::DeleteLine => {
            let start = text[..at].rfind('\n').unwrap_or(0);
            (start..text[at..].find('\n').map_or(text.len(), |length| at + length), "")
        }
        Mutation::CopyFrom { start, bytes } => (at..at, &text[stretch(offset(start), bytes)]),
        Mutation::Truncate => (at..text.len(), ""),
    };
    *text = [&text[..range.start], replacement, &text[range.end..]].concat();
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        // `PROPTEST_CASES` asks for a longer run.
        cases: ProptestConfig::default().cases.max(1_500),
        ..ProptestConfig::default()
    })]

    #[test]
    fn mutated_fixtures_keep_the_invariants(
        fixture in any::<Index>(),
        mutations in prop::collection::vec((any::<Index>(), mutation()), 0..3),
    ) {
        let Fixture { name, target, text } = fixture.get(&FIXTURES);
        let mut text = text.clone();
        mutations.into_iter().for_each(|(place, mutation)| mutate(&mut text, place, mutation));
        assert_invariants(name, target.as_deref(), &text);
    }

    #[test]
    fn mutated_markup_keeps_the_invariants(
        fixture in any::<Index>(),
        mutations in prop::collection::vec((any::<Index>(), mutation()), 1..6),
    ) {
        let Fixture { name, text, .. } = fixture.get(&MARKUP);
        let mut text = text.clone();
        mutations.into_iter().for_each(|(place, mutation)| mutate(&mut text, place, mutation));
        assert_invariants(name, None, &text);
    }
}
