use super::{Options, Tree, check};

#[test]
fn eslint_comments_silence_the_matching_rules() {
    let code = "a(); // eslint-disable-line no-undef, no-console -- known
        b(); // eslint-disable-line no-console //~ undefined-variable
        /* oxlint-disable-next-line */
        c();
        /* eslint-disable no-undef */
        d();
        Array.prototype.last = null; //~ native-extension
        /* eslint-enable */
        e(); //~ undefined-variable
        // eslint-disable-next-line no-undef";
    check(&[
        ("a.js", code),
        ("b.js", "/* eslint semi: 2, no-undef: [\"off\"] */\na();"),
        ("c.js", "/* eslint-disable */\na(;) //~ syntax-error"),
    ]);
}

#[test]
fn every_kind_of_line_end_ends_a_line() {
    for end in ["\r\n", "\r"] {
        let tree = Tree::new(&[]);
        tree.write("a.js", ["// jsvet-ignore free", "a();", "b();"].join(end));
        assert_eq!(tree.marks(&tree.run(".", Options::default())), ["a.js:3 undefined-variable"]);
    }
}

#[test]
fn a_comment_is_not_unused_if_its_rule_did_not_run() {
    let tree = Tree::new(&[("a.js", "a(); // jsvet-ignore undefined-variable")]);
    let options = Options { ignore: vec!["undefined-variable".into()], ..Options::default() };
    assert!(tree.run(".", options).files.is_empty());
    check(&[("a.js", "a(); // jsvet-ignore undefined-variable\nb(;) //~ syntax-error")]);
}
