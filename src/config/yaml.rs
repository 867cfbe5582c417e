//! The little of YAML that lists in configurations need.

/// The items of a top-level list, written either as `[a, b]` or on lines that start with `-`.
pub fn yaml_list<'t>(text: &'t str, key: &str) -> Vec<&'t str> {
    let lines = text.split(['\n', '\r']).map(|line| line.split(" #").next().unwrap_or(line));
    let lines = lines.filter(|line| !line.starts_with('#'));
    let mut lines = lines.skip_while(|line| !line.starts_with(key));
    let first = lines.next().map(|line| &line[key.len()..]);
    let rest = lines.take_while(|line| !line.starts_with(char::is_alphabetic));
    let items =
        first.into_iter().chain(rest).flat_map(|line| match line.trim().strip_prefix("- ") {
            Some(item) => vec![item],
            None => line.trim().trim_start_matches('[').trim_end_matches(']').split(", ").collect(),
        });
    let items = items.map(|item| item.trim_matches([' ', ',', '"', '\'']));
    items.filter(|item| !item.is_empty()).collect()
}
