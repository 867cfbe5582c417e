use super::*;

#[test]
fn scripts_keep_their_places_in_the_page() {
    let text = "<p id=out>é</p><script>a</script><script type=module>import b from 'b'</script>";
    let parsed = assert_valid("a.html", text);
    assert_eq!(names(&parsed, text), ["a", "b"]);
    assert_eq!(
        parsed.scripts.iter().map(|s| s.goal).collect::<Vec<_>>(),
        [Goal::Script, Goal::Module]
    );
    assert_eq!(parsed.element_names, ["out"]);
}

#[test]
fn a_broken_script_does_not_hide_the_others() {
    let text = "<script>a('{{ b }}';</script><script>c</script>";
    let parsed = parse_as("a.html", text);
    assert_eq!((parsed.errors.len(), parsed.is_complete), (1, false));
    assert_eq!(names(&parsed, text), ["c"]);
}

#[test]
fn placeholders_are_not_read_as_code() {
    for code in [
        "a = {{ user | tojson }}; b",
        "{{ extra_js }}\na(b)",
        "{% if debug %} a({{{ level }}}); {% endif %} b",
        "a = \"{{ url_for(\"index\") }}\"; b",
        "<% if (x) { %> a = <%= y %>; <% } %> b",
        "a = <?php echo $x; ?>; b = ${bean.value};",
        "a = %%REPORT%%; b",
        "a = '{{', b = '}}'",
    ] {
        let text = format!("<script>{code}</script>");
        assert_eq!(names(&assert_valid("a.html", &text), &text), ["a", "b"], "{code}");
    }
}

#[test]
fn a_template_that_cannot_be_read_gives_no_error() {
    let parsed = parse_as("a.html", "<script>var a; {% if b %} if (c) { {% endif %}</script>");
    assert_eq!((parsed.errors.len(), parsed.scripts.len(), parsed.unread.len()), (0, 0, 1));
    assert_eq!(parsed.assumed_names, ["a"]);
}

#[test]
fn a_page_assembled_from_parts_is_known_as_a_part() {
    for (markup, is_part) in [
        ("<html>{% extends 'base.html' %}", true),
        ("<html><?php include_once 'head.php' ?>", true),
        ("<html><script src='{{ cdn }}/a.js'></script>", true),
        ("<html><p th:replace='~{parts :: tail}'></p>", true),
        ("<p onclick='go()'></p>", true),
        ("<html>{% if user %}<p>{{ user.template }}</p>{% endif %}", false),
    ] {
        let page = markup::read(&format!("{markup}<script>a</script>"), FileKind::Html);
        assert_eq!((page.scripts.len(), page.is_part), (1, is_part), "{markup}");
    }
}

#[test]
fn a_generators_component_may_have_placeholders() {
    let text = "<script>export default { name: <%= name %>, a }</script>";
    assert_eq!(names(&assert_valid("a.vue", text), text), ["a"]);
}
