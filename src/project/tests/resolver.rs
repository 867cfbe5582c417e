//! Which file each import names, asked of the resolver itself.

use super::{Options, Tree};
use crate::semantic::ImportStyle;
use crate::source::MAX_FILE_BYTES;

/// `sources` names empty files.
fn tree(configurations: &[(&str, &str)], sources: &str) -> Tree {
    let tree = Tree::new(configurations);
    sources.split_whitespace().for_each(|name| tree.write(name, ""));
    tree
}

/// Each line is `IMPORTER import|require SPECIFIER FILE`, with `-` for no file. The answers must
/// be the same in either order of asking.
#[track_caller]
fn resolves(tree: &Tree, lines: &str) {
    let lines: Vec<_> = lines.lines().map(str::trim).collect();
    for lines in [lines.clone(), lines.into_iter().rev().collect()] {
        let project = tree.project(Options::default());
        for line in lines {
            let words: Vec<_> = line.split(' ').collect();
            let style =
                if words[1] == "require" { ImportStyle::Require } else { ImportStyle::Import };
            let found = project.resolver.resolve(&tree.root.join(words[0]), words[2], style, true);
            assert_eq!(found.map_or("-".into(), |path| tree.name(path)), words[3], "{line}");
        }
    }
}

/// The warnings of a run over two files that import `@/x`, which has to lead to `src/x.ts`.
#[track_caller]
fn warnings(tree: &Tree, verbose: bool) -> Vec<String> {
    tree.write("src/x.ts", "export const twice = (n: number) => n * 2;");
    for name in ["src/a.ts", "src/deep/b.ts"] {
        tree.write(name, "import { twice } from '@/x'; twice(1);");
    }
    let outcome = tree.run("src", Options { verbose, ..Options::default() });
    assert_eq!((tree.marks(&outcome).len(), outcome.problems.len()), (2, 0));
    outcome.warnings.iter().map(|it| format!("{}: {}", tree.name(&it.path), it.message)).collect()
}

const PATHS: &str = r#""compilerOptions": { "paths": { "@/*": ["./src/*"] } }"#;

#[test]
fn require_follows_nodes_order_before_any_other() {
    let manifests = [
        ("main/package.json", r#"{ "module": "m.js" }"#),
        (
            "package.json",
            r##"{ "imports": { "#s": { "module-sync": "./say.mjs", "default": "./only.ts" } } }"##,
        ),
    ];
    resolves(
        &tree(
            &manifests,
            "say.mjs say.ts say/index.js data.json data.ts only.ts main/m.js main/index.js",
        ),
        "a.js require ./say say/index.js
         a.js require ./say/ say/index.js
         a.js import ./say say.mjs
         a.js require ./data -
         a.js require ./only only.ts
         a.js require ./main main/index.js
         a.js require #s say.mjs",
    );
}

#[test]
fn typescript_takes_declarations_and_javascript_takes_code() {
    resolves(
        &tree(&[], "lib.js lib.d.ts m.mjs m.d.mts u.jsx cli cli.ts types.d.ts c#/x.ts View.vue"),
        "a.ts import ./lib lib.d.ts
         a.ts import ./lib.js lib.d.ts
         a.ts import ./m.mjs m.d.mts
         a.js import ./lib.js lib.js
         a.js require ./lib lib.js
         a.js import ./types types.d.ts
         a.ts import ./u.js u.jsx
         a.js import ./u.js u.jsx
         a.ts import ./cli cli.ts
         a.ts import ./cli.ts cli.ts
         a.ts import ./View.vue View.vue
         c#/a.ts import ./x c#/x.ts",
    );
}

#[test]
fn typescript_searches_a_package_for_types_before_code() {
    let files = [
        ("package.json", r#"{ "workspaces": ["*"] }"#),
        ("a/package.json", r#"{ "name": "a", "types": "t.d.ts", "main": "m.js" }"#),
        ("b/package.json", r#"{ "name": "b", "main": "m.js" }"#),
        ("c/package.json", r#"{ "name": "c", "types": "gone.d.ts", "main": "m.js" }"#),
    ];
    resolves(
        &tree(&files, "a/t.ts a/m.js b/m.js b/index.d.ts c/m.js"),
        "x.ts import a a/t.ts
         x.js import a a/m.js
         x.ts import b b/index.d.ts
         x.ts import ./b b/m.js
         x.ts import c c/m.js",
    );
}

#[test]
fn compiler_options_decide_between_files() {
    let tsconfig = r#"{ "compilerOptions": { "moduleResolution": "nodenext", "baseUrl": "src",
        "moduleSuffixes": [".ios", ""], "rootDirs": ["src", "made"], "customConditions": ["dev"],
        "paths": { "*": ["none/*", "*"], "~/*": ["*"], "~/deep/*": ["../made/*"] } } }"#;
    let manifest = r##"{ "imports": { "#c": { "dev": "./src/dev.ts", "default": "./src/b.ts" },
        "#f": { "import": "./src/dev.ts", "require": "./made/g.ts" } } }"##;
    resolves(
        &tree(
            &[("tsconfig.json", tsconfig), ("package.json", manifest)],
            "src/b.ts src/b.ios.ts src/dev.ts made/g.ts",
        ),
        "src/a.ts import ./b src/b.ios.ts
         src/a.ts import ./b.js src/b.ios.ts
         src/a.ts import ./g made/g.ts
         src/a.js import ./g made/g.ts
         src/a.ts import dev src/dev.ts
         src/a.ts import ~/deep/g made/g.ts
         src/a.ts import #c src/dev.ts
         src/a.ts import #f made/g.ts
         src/a.mts import #f src/dev.ts",
    );
}

#[test]
fn each_file_gets_the_project_that_has_it() {
    let project = |rest: &str, to: &str| {
        format!(r#"{{ {rest}, "compilerOptions": {{ "paths": {{ "@": ["./{to}"] }} }} }}"#)
    };
    let files = [
        (
            "tsconfig.json",
            r#"{ "files": [], "references": [{ "path": "./app.json" }, { "path": "spec.json" }, { "path": "gone" }] }"#,
        ),
        ("app.json", &project(r#""include": ["src"], "exclude": ["**/*.spec.ts"]"#, "app")),
        (
            "spec.json",
            &project(r#""include": ["src/**/*.spec.ts"], "references": [{ "path": "." }]"#, "spec"),
        ),
        ("js/jsconfig.json", &project(r#""include": ["**/*.js"]"#, "x")),
        ("entry/tsconfig.json", &project(r#""files": ["main.ts"]"#, "x")),
        ("other/package.json", "{}"),
    ];
    resolves(
        &tree(&files, "app.ts spec.ts js/x.js entry/x.ts"),
        "src/a.ts import @ app.ts
         src/a.vue import @ app.ts
         src/a.spec.ts import @ spec.ts
         js/deep/a.js import @ js/x.js
         entry/reached.ts import @ entry/x.ts
         other/a.ts import @ -",
    );
}

#[test]
fn paths_start_from_the_base_that_has_them() {
    let files = [
        ("package.json", r#"{ "workspaces": ["*"] }"#),
        ("base/package.json", r#"{ "name": "base" }"#),
        ("base/first.json", r#"{ "compilerOptions": { "paths": { "@": ["./wrong"] } } }"#),
        (
            "base/tsconfig.json",
            r#"{ "compilerOptions": { "paths": { "@": ["./x"], "~": ["${configDir}/x"] } } }"#,
        ),
        ("app/tsconfig.json", r#"{ "extends": ["base/first", "base"] }"#),
    ];
    resolves(
        &tree(&files, "base/x.ts base/wrong.ts app/x.ts"),
        "app/a.ts import @ base/x.ts
         app/a.ts import ~ app/x.ts",
    );
}

#[test]
fn what_a_fresh_checkout_lacks_is_told_only_on_request() {
    for rest in [
        r#""extends": "@house/style/base.json""#,
        r#""extends": "./.generated/tsconfig.json""#,
        r#""references": [{ "path": "./gone" }]"#,
    ] {
        let tree = tree(&[("tsconfig.json", &format!("{{ {rest}, {PATHS} }}"))], "");
        assert_eq!((warnings(&tree, false).len(), warnings(&tree, true).len()), (0, 1), "{rest}");
    }
}

#[test]
fn a_broken_configuration_is_told_once_and_the_rest_applies() {
    let deep = "[".repeat(100_000);
    for (text, expected) in [
        (
            format!(r#"{{ "strict": true {PATHS} }}"#),
            "tsconfig.json: line 1, column 18: invalid JSON",
        ),
        (format!("\u{feff}{{\r\n// é\r\n{PATHS},\r\n'é': \"é"), "tsconfig.json: line 4"),
        (format!(r#"{{ {PATHS}, "deep": {deep}"#), "tsconfig.json: line 1"),
        (format!(r#"{{ "extends": "./bsae", {PATHS} }}"#), "tsconfig.json: extends `./bsae`"),
        (
            format!(r#"{{ "extends": "./base", {PATHS} }}"#),
            "base.json: extends `./tsconfig`, which leads",
        ),
    ] {
        let tree = tree(&[("base.json", r#"{ "extends": "./tsconfig" }"#)], "");
        tree.write("tsconfig.json", text);
        let said = warnings(&tree, false);
        assert!(said.len() == 1 && said[0].starts_with(expected), "{said:?}");
    }
    let huge =
        tree(&[("tsconfig.json", &format!(r#"{{ "extends": "./huge.json", {PATHS} }}"#))], "");
    std::fs::File::create(huge.root.join("huge.json"))
        .unwrap()
        .set_len(MAX_FILE_BYTES + 1)
        .unwrap();
    assert_eq!(warnings(&huge, false).len(), 1);
    let tsconfig = format!(r#"{{ "extends": "./empty.json", {PATHS} }}"#);
    for broken in
        [("package.json", "{ name"), ("vite.config.js", "export default { define: 1, alias: {")]
    {
        let tree = tree(&[("tsconfig.json", &tsconfig), broken], "empty.json");
        assert_eq!(warnings(&tree, false).len(), 1, "{broken:?}");
    }
}

#[test]
fn values_of_the_wrong_type_are_passed_over() {
    let tsconfig = r#"{ "extends": [1, ""], "references": [null, { "path": "" }], "include": 3,
        "compilerOptions": { "paths": { "*": 1, "a*b*": ["**"] }, "rootDirs": {}, "outDir": [] } }"#;
    let files = [
        ("tsconfig.json", tsconfig),
        ("package.json", "[]"),
        ("deno.json", r#"{ "imports": { "": 1 } }"#),
    ];
    resolves(
        &tree(&files, "b.ts"),
        "a.ts import ./b b.ts\na.ts import b -\na.ts import  -\na.ts import # -",
    );
}

#[test]
fn output_that_is_not_built_leads_to_its_source() {
    let files = [
        ("package.json", r##"{ "workspaces": ["p/*"], "imports": { "#*": "./out/*.js" } }"##),
        ("tsconfig.json", r#"{ "compilerOptions": { "rootDir": "lib", "outDir": "out" } }"#),
        ("p/a/package.json", r#"{ "name": "a", "main": "dist/index.js" }"#),
        (
            "p/a/tsconfig.build.json",
            r#"{ "include": ["code"], "compilerOptions": { "outDir": "dist" } }"#,
        ),
        (
            "p/b/package.json",
            r#"{ "name": "b", "exports": { "./*": { "types": "./t/*.d.mts" }, "./no": null } }"#,
        ),
        ("p/b/tsconfig.json", r#"{ "compilerOptions": { "declarationDir": "t" } }"#),
        ("p/c/package.json", r#"{ "name": "c", "main": "dist/c.js", "source": "c.js" }"#),
    ];
    resolves(
        &tree(
            &files,
            "lib/x.ts lib/y.ts out/y.js p/a/code/index.ts p/b/src/x.mts p/b/src/no.mts p/c/c.js",
        ),
        "lib/a.ts import #x lib/x.ts
         lib/a.ts import #y lib/y.ts
         a.js import #y out/y.js
         a.js require a p/a/code/index.ts
         lib/a.ts import b/x p/b/src/x.mts
         lib/a.ts import b/no -
         a.js import c p/c/c.js",
    );
}

#[test]
fn a_workspace_needs_no_links() {
    for declaration in [
        ("package.json", r#"{ "workspaces": { "packages": ["packages/**", "!**/test/**"] } }"#),
        (
            "pnpm-workspace.yaml",
            "packages:\r\n  # ours\r\n  - 'packages/*' # all\r\ncatalog:\r\n  - x",
        ),
        ("lerna.json", "{}"),
        ("deno.json", r#"{ "workspace": ["./packages/lib"] }"#),
    ] {
        let files = [
            declaration,
            ("packages/lib/package.json", r#"{ "name": "@s/lib", "version": "2.0.0" }"#),
            ("packages/lib/test/package.json", r#"{ "name": "fixture" }"#),
            (
                "old/package.json",
                r#"{ "dependencies": { "@s/lib": "^1.0.0", "l": "file:../packages/lib" } }"#,
            ),
        ];
        let sources = "packages/lib/index.js packages/lib/x.js packages/lib/test/index.js own/node_modules/@s/lib/index.js";
        resolves(
            &tree(&files, sources),
            "packages/app/a.js import @s/lib packages/lib/index.js
             packages/app/a.js require @s/lib/x packages/lib/x.js
             packages/app/a.js import fixture -
             own/a.js import @s/lib -
             old/a.js import @s/lib -
             old/a.js import l packages/lib/index.js",
        );
    }
}

#[test]
fn bundlers_aliases_are_read_however_their_paths_are_built() {
    let vite = r"import { fileURLToPath, URL } from 'node:url';
        import { dirname, resolve } from 'node:path';
        const here = dirname(fileURLToPath(import.meta.url));
        export default defineConfig(() => ({ test: { alias: { real: '/src/x' } }, resolve: { alias: [
            { find: '@', replacement: fileURLToPath(new URL('./src', import.meta.url)) },
            { find: /^~\/(.*)$/, replacement: resolve(here, 'src/$1') },
            { find: /^one$/, replacement: `${import.meta.dirname}/src/x.js` },
            { find: 'root', replacement: '/src' },
            { find: 'either', replacement: dev ? '/src/x' : '/src/y' },
        ] } }));";
    let webpack = "const path = require('path'), at = (way) => path.join(__dirname, way);
        const shared = { lib: at('src') };
        module.exports = [
            { resolve: { alias: { ...shared, x$: path.resolve('src', 'x.js'), host: at('src/x') } } },
            { resolve: { alias: { ...shared, host: at('src/y') } } },
        ];";
    let files = [
        ("tsconfig.json", &*format!("{{ {PATHS} }}")),
        ("v/vite.config.ts", vite),
        ("v/inner/package.json", "{}"),
        ("w/webpack.config.js", webpack),
    ];
    resolves(
        &tree(&files, "src/x.js v/src/x.js w/src/x.js w/src/y.js"),
        "v/a.js import @/x v/src/x.js
         v/a.js import @x -
         v/a.js import ~/x v/src/x.js
         v/a.js import one v/src/x.js
         v/a.js import root/x v/src/x.js
         v/a.js import either -
         v/a.js import real -
         v/inner/a.js import root/x -
         w/a.js require lib/y w/src/y.js
         w/a.js import x w/src/x.js
         w/a.js import x/y -
         w/a.js import host -",
    );
}

#[test]
fn sveltekit_and_deno_have_their_own_aliases() {
    let files = [
        ("a/package.json", r#"{ "devDependencies": { "@sveltejs/kit": "2" } }"#),
        (
            "b/svelte.config.js",
            "export default { kit: { files: { lib: 'l' }, alias: { '$c/*': 'l/*' } } };",
        ),
        (
            "d/deno.jsonc",
            r#"{ "imports": { "@/": "./", "@/x/": "./y/", "std": "jsr:@std/x" },
            "scopes": { "./old/": { "std": "./m.ts" } } }"#,
        ),
        ("e/deno.json", r#"{ "importMap": "maps/m.json" }"#),
        ("e/maps/m.json", r#"{ "imports": { "m": "../m.ts" } }"#),
    ];
    resolves(
        &tree(&files, "a/src/lib/index.ts b/l/x.js d/m.ts d/y/m.ts e/m.ts"),
        "a/src/p.svelte import $lib a/src/lib/index.ts
         b/p.js import $lib/x b/l/x.js
         b/p.js import $c/x b/l/x.js
         p.js import $lib -
         d/a.ts import @/m.ts d/m.ts
         d/a.ts import @/x/m.ts d/y/m.ts
         d/a.ts import std -
         d/old/a.ts import std d/m.ts
         e/a.ts import m e/m.ts",
    );
}

#[test]
fn nuxt_has_aliases_for_its_sources_and_its_root() {
    let files = [
        ("old/nuxt.config.js", "module.exports = {};"),
        ("new/nuxt.config.ts", "export default f({ nitro: { alias: { '~': '/' } } });"),
        ("own/nuxt.config.ts", "export default { srcDir: 'web/', alias: { '@': '/lib' } };"),
        ("open/nuxt.config.ts", "export default { srcDir: process.env.SOURCES };"),
    ];
    let others = "old/x.js old/app/x.js new/x.js new/app/x.js new/app/pages/index.vue \
        own/x.js own/web/x.js own/lib/x.js open/x.js new/shared/x.js";
    resolves(
        &tree(&files, others),
        "old/a.js import @/x old/x.js
         old/a.js import ~/x old/x.js
         new/app/a.vue import ~/x new/app/x.js
         new/server/a.ts import ~~/x new/x.js
         new/app/a.vue import #shared/x new/shared/x.js
         new/app/a.vue import @scope/x -
         own/web/a.js import ~/x own/web/x.js
         own/web/a.js import @/x own/lib/x.js
         own/web/a.js import @@/x own/x.js
         open/a.js import ~/x -
         a.js import ~/x -",
    );
}

#[test]
fn an_edit_to_a_bundlers_configuration_is_noticed() {
    let tree = tree(&[], "x.js vite.config.js");
    let mut project = tree.project(Options::default());
    let importer = tree.root.join("a.js");
    assert_eq!(project.resolver.resolve(&importer, "x", ImportStyle::Import, false), None);
    tree.write("vite.config.js", "export default { resolve: { alias: { x: '/x.js' } } };");
    project.forget(&tree.root.join("vite.config.js"));
    assert!(project.resolver.resolve(&importer, "x", ImportStyle::Import, false).is_some());
}

#[test]
fn javascript_reads_no_configuration_for_a_path() {
    let tree = tree(&[("tsconfig.json", "{}")], "b.js vite.config.js");
    resolves(&tree, "a.js import ./b b.js");
    assert_eq!(tree.take_reads(), [""; 0]);
}

#[cfg(unix)]
#[test]
fn a_linked_file_imports_from_where_it_really_is() {
    let tree = Tree::new(&[
        ("real/a.js", "import { f } from './b.js'; f(1);"),
        ("real/b.js", "export function f(n) { console.log(n); }"),
        ("app/b.js", "export const f = (n) => n * 2;"),
    ]);
    std::os::unix::fs::symlink("../real/a.js", tree.root.join("app/a.js")).unwrap();
    resolves(&tree, "app/a.js import ./b.js real/b.js");
    assert_eq!(tree.marks(&tree.run("app", Options::default())), tree.expected);
}

#[cfg(unix)]
#[test]
fn a_folder_that_is_opened_through_a_link_keeps_its_spelling() {
    let mut tree = tree(&[], "real/lib/index.js real/node_modules/.keep");
    std::os::unix::fs::symlink("real", tree.root.join("link")).unwrap();
    std::os::unix::fs::symlink("../lib", tree.root.join("real/node_modules/lib")).unwrap();
    tree.root.push("link");
    resolves(&tree, "a.js import lib lib/index.js");
}
