use super::{Options, Tree, check};

#[test]
fn a_page_says_which_scripts_share_a_scope() {
    check(&[
        (
            "shop.html",
            "<script src='/js/cart.js?v=2'></script><script src='js/my%20shop.js'></script>",
        ),
        ("admin.html", "<script src='js/admin.js'></script><p id=panel><script>var role;</script>"),
        ("js/cart.js", "var cart = [];\nwindow.currency = 'EUR';"),
        ("js/my shop.js", "alert(cart + currency);\nalert(role); //~ undefined-variable"),
        ("js/admin.js", "alert(role + panel);\nalert(cart); //~ undefined-variable"),
    ]);
}

#[test]
fn scripts_of_a_page_stay_classic_in_a_package_of_modules() {
    check(&[
        ("package.json", r#"{ "type": "module" }"#),
        ("index.html", "<script src='a.js'></script><script src='b.js'></script>"),
        ("a.js", "function greet() { alert(1); }"),
        ("b.js", "greet();"),
        ("public/a.js", "function wave() { alert(1); }"),
        ("public/b.js", "wave();"),
        ("src/a.js", "wave(); //~ undefined-variable"),
    ]);
}

#[test]
fn where_no_page_says_classic_scripts_of_one_package_share() {
    check(&[
        ("jsvet.toml", "exclude = ['vendor']"),
        ("vendor/grid.js", "function Grid() {}"),
        ("vendor/chart.min.js", "!function(t){(t=t||self).Chart=function(){}}(this)"),
        ("a.js", "var shared = [Grid, Chart];\nleaked = 1; //~ implicit-global"),
        ("b.js", "shared = leaked;\nalert(inner); //~ undefined-variable"),
        ("c.js", "leaked = 2; //~ implicit-global"),
        ("d.cjs", "var inner = shared; //~ undefined-variable"),
        ("cli.js", "#!/usr/bin/env node\nconsole.log(shared); //~ undefined-variable"),
        ("other/package.json", "{}"),
        ("other/a.js", "var inner = shared; //~ undefined-variable"),
    ]);
}

#[test]
fn declarations_and_assignments_to_the_global_object_reach_modules() {
    check(&[
        ("package.json", r#"{ "devDependencies": { "@types/maps": "1" } }"#),
        ("node_modules/@types/maps/index.d.ts", "declare namespace atlas { const zoom: 1 }"),
        ("env.d.ts", "declare const BUILD: string;"),
        ("augment.ts", "export {};\ndeclare global { var flags: string[] }"),
        ("local.d.ts", "export declare const hidden: string;"),
        ("setup.mjs", "globalThis.logger = console;"),
        ("a.mjs", "logger.log(BUILD, flags, atlas);\nlogger.log(hidden); //~ undefined-variable"),
    ]);
}

#[test]
fn loaded_scripts_count_even_if_ignored() {
    check(&[
        (".gitignore", "build"),
        ("build/first.js", "importScripts('second.js');"),
        ("build/second.js", "importScripts('first.js');\nvar deep;"),
        ("worker.js", "importScripts('build/first.js');\npostMessage(deep);"),
        ("other.js", "postMessage(deep); //~ undefined-variable"),
    ]);
}

#[test]
fn a_script_that_cannot_be_read_excuses_all_but_typos() {
    let page = "<script src='https://cdn.example/charts.js'></script><script src='a.js'></script>
        <script>drawChart(totals);
        drawChart(totasl); //~ undefined-variable
        </script>";
    let known = "<script src='//cdn.example/jquery-3.js'></script><script>$('a');
        drawChart(); //~ undefined-variable
        </script>";
    let tree = Tree::new(&[("a.html", page), ("b.html", known), ("a.js", "var totals;")]);
    tree.assert_one_answer();
    let outcome = tree.run("a.html", Options::default());
    assert!(outcome.files[0].diagnostics[0].help.as_ref().unwrap().contains("`totals`"));
}

#[test]
fn a_half_typed_script_still_defines_its_names() {
    check(&[("a.js", "function greet() { alert(; } //~ syntax-error"), ("b.js", "greet();")]);
}

#[test]
fn a_universal_library_defines_what_it_exports() {
    let library = "(function () { var Slider = {};
        if (typeof module === 'object') module.exports = Slider; else install(Slider);
        function install(value) { open()['Sli' + 'der'] = value; } })();";
    check(&[("slider.js", library), ("page.js", "Slider.start();")]);
}

#[test]
fn the_projects_own_polyfill_counts() {
    check(&[
        ("jsvet.toml", "target = ['browser', 'es5']"),
        ("shim.js", "if (!Array.prototype.includes) Array.prototype.includes = function () {};"),
        ("a.js", "alert([1].includes(1));\nalert([1].flat()); //~ unsupported-builtin"),
    ]);
}

#[test]
fn a_project_learns_of_a_changed_file_when_told_to_forget_it() {
    let tree = Tree::new(&[("a.js", "alert(late);"), ("b.js", "")]);
    let mut project = tree.project(Options::default());
    for (text, findings) in [("", 1), ("var late;", 0), ("", 1)] {
        tree.write("b.js", text);
        project.forget(&tree.root.join("b.js"));
        assert_eq!(project.check(&[tree.root.join("a.js")], &|| ()).files.len(), findings);
    }
}

#[test]
fn a_loaded_script_has_the_globals_of_its_loaders_engine() {
    check(&[
        ("resize.jsx", "#target photoshop\n#include 'lib/layers.js'\ncount();"),
        ("lib/layers.js", "function count() { $.writeln(app.documents.length); }"),
        ("job.js", "Java.type('java.io.File');\nload('lib/stop.js');"),
        ("lib/stop.js", "quit();\nalert(app); //~ undefined-variable"),
    ]);
}
