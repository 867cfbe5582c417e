//! Summaries are shared between files, and still no file's findings depend on another's.

use super::check;

fn check_owned(files: &[(String, String)]) {
    check(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, &**text))));
}

#[test]
fn a_cycle_gives_each_file_the_same_answer_wherever_others_enter_it() {
    let module = |own: usize| {
        let next = (own + 1) % 5;
        let code = format!(
            "import {{ step{next} }} from './m{next}.js';
            export function step{own}(n) {{ let next = n; while (next > 9) next = step{next}(next - 1); return n ? step{next}(n - 1) : 'a'; }}
            step{next}(1); //~ discarded-result"
        );
        (format!("m{own}.js"), code)
    };
    check_owned(&Vec::from_iter((0..5).map(module)));
}

#[test]
fn a_chain_longer_than_one_budget_is_followed_from_any_link() {
    let links = (1..4000).map(|n| format!("export function f{n}() {{ return f{}(); }}\n", n - 1));
    let chain =
        format!("export function f0() {{ return fetch('/'); }}\n{}", String::from_iter(links));
    let user = |n| {
        format!(
            "import {{ f{n} }} from './chain.js';\nexport async function run() {{ f{n}(); }} //~ floating-promise"
        )
    };
    check_owned(&[
        ("chain.js".into(), chain),
        ("far.js".into(), user(3999)),
        ("near.js".into(), user(2000)),
    ]);
}

#[test]
fn a_search_that_was_cut_short_does_not_spoil_a_later_question() {
    // One of these functions runs out of budget just as it gets to `load`.
    let wide = |(index, returns): (usize, usize)| {
        format!(
            "function wide{index}(n) {{ {} return load(); }}\nwide{index}().send();\n",
            "if (n) return 1;".repeat(returns)
        )
    };
    let code = format!(
        "const load = () => fetch('/');\n{}export async function run() {{ load(); }} //~ floating-promise",
        String::from_iter((2990..3000).rev().enumerate().map(wide))
    );
    check(&[("a.js", &code)]);
}

#[test]
fn every_module_behind_one_index_finds_what_it_imports() {
    let module = |own: usize| {
        let code = format!(
            "import {{ twice{0} }} from './index.js';\nexport const twice{own} = (n) => n * 2;\ntwice{0}(1); //~ discarded-result",
            39 - own
        );
        (format!("m{own}.js"), code)
    };
    let index = String::from_iter((0..40).map(|n| format!("export * from './m{n}.js';\n")));
    check_owned(&Vec::from_iter((0..40).map(module).chain([("index.js".into(), index)])));
}
