//! Declarations that a fixture cannot hold: ignored, broken or edited ones.

use super::{Options, Tree, check};

#[test]
fn ignored_declarations_count_where_a_configuration_reaches_them() {
    check(&[
        ("package.json", r#"{ "dependencies": { "nitropack": "2.0.0" } }"#),
        (".gitignore", "generated\nstale\n.nitro"),
        ("tsconfig.json", r#"{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }"#),
        ("tsconfig.app.json", r#"{ "include": ["**/*.ts"], "exclude": ["stale"] }"#),
        ("generated/deep/names.d.ts", "export {};\ndeclare global { const fresh: 1; }"),
        ("stale/names.d.ts", "declare const outdated: 1;"),
        (".nitro/types/nitro-imports.d.ts", "declare global { const fromModule: 1; }\nexport {};"),
        (
            "a.ts",
            "export const a = [fresh, fromModule];\nexport const b = outdated; //~ undefined-variable",
        ),
    ]);
}

#[test]
fn a_broken_base_is_named_and_the_rest_still_counts() {
    let tree = Tree::new(&[
        (".eslintrc.json", r#"{ "extends": ["./broken.json", "./a.json"] }"#),
        ("broken.json", "{ globals"),
        ("a.json", r#"{ "extends": "./b.json", "globals": { "ONE": false } }"#),
        ("b.json", r#"{ "extends": "./a.json", "globals": { "TWO": false } }"#),
        ("main.js", "console.log(ONE, TWO);"),
    ]);
    let outcome = tree.run(".", Options::default());
    let named = Vec::from_iter(outcome.warnings.iter().map(|it| tree.name(&it.path)));
    assert_eq!((tree.marks(&outcome), named), (Vec::new(), vec!["broken.json".to_owned()]));
}

#[test]
fn an_edit_changes_what_is_imported_automatically() {
    let tree = Tree::new(&[
        ("package.json", r#"{ "dependencies": { "nuxt": "4.0.0" } }"#),
        ("utils/sums.ts", "export const total = 1;"),
        ("page.ts", "export default average;"),
    ]);
    let (mut project, page) = (tree.project(Options::default()), [tree.root.join("page.ts")]);
    assert_eq!(tree.marks(&project.check(&page, &|| ())), ["page.ts:1 undefined-variable"]);
    tree.write("utils/sums.ts", "export const average = 1;");
    project.forget(&tree.root.join("utils/sums.ts"));
    assert_eq!(tree.marks(&project.check(&page, &|| ())), [""; 0]);
}

#[cfg(unix)]
#[test]
fn patterns_stay_inside_the_project() {
    let tree = Tree::new(&[
        ("site/package.json", "{}"),
        ("site/nuxt.config.ts", "export default { imports: { dirs: ['../other', 'own/**'] } };"),
        ("site/own/inner.ts", "export const inside = 1;"),
        ("site/page.ts", "export default [inside,\noutside]; //~ undefined-variable"),
        ("other/outer.ts", "export const outside = 1;"),
    ]);
    std::os::unix::fs::symlink(tree.root.join("other"), tree.root.join("site/own/link")).unwrap();
    assert_eq!(tree.marks(&tree.run("site/page.ts", Options::default())), tree.expected);
}
