//! Names as people type them.

/// Longer lists of choices are cut short in a message.
const MAX_LISTED: usize = 40;
/// No name is this long, and comparing costs the product of the lengths.
const MAX_COMPARED: usize = 100;

/// Lower case, without the separators between words: `Sub-Bass` and `sub_bass` agree.
fn fold(name: &str) -> impl Iterator<Item = char> {
    let name = name.trim();
    let joins_words = |at: usize| at > 0 && name[at + 1..].starts_with(char::is_alphabetic);
    let kept = name.char_indices().filter(move |&(at, c)| !("_- ".contains(c) && joins_words(at)));
    kept.flat_map(|(_, c)| c.to_lowercase())
}

pub(super) fn same_name(a: &str, b: &str) -> bool {
    fold(a).eq(fold(b))
}

/// The one of `names` that `typed` means: itself, or else the first that differs only in letter
/// case and in `_`, `-` or space between words.
pub fn find_name<N: AsRef<str>>(typed: &str, names: impl IntoIterator<Item = N>) -> Option<N> {
    let matches = names.into_iter().filter(|name| same_name(typed, name.as_ref()));
    matches.min_by_key(|name| name.as_ref() != typed)
}

/// The one of `names` that `typed` is most likely a slip for, if any is close.
pub fn nearest_name<N: AsRef<str>>(typed: &str, names: impl IntoIterator<Item = N>) -> Option<N> {
    let typed: String = fold(typed).take(MAX_COMPARED).collect();
    let distance = |name: N| {
        let folded: String = fold(name.as_ref()).collect();
        let edits = strsim::osa_distance(&typed, &folded);
        let is_slip = edits <= (typed.len().max(folded.len()) + 1) / 3;
        let is_part = typed.len().min(folded.len()) >= 3
            && (folded.contains(&typed) || typed.contains(&folded));
        (is_slip || is_part).then_some((edits, name))
    };
    names.into_iter().filter_map(distance).min_by_key(|(edits, _)| *edits).map(|(_, name)| name)
}

/// The end of a message about a wrong name: "did you mean \`acid\`?" if one of `names` is near,
/// and a list of them if not.
pub fn suggest_name(typed: &str, names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| name.as_ref().into()).collect();
    match (nearest_name(typed, &names), &names[..]) {
        (Some(name), _) => format!("did you mean `{name}`?"),
        (_, []) => "there are none to choose from".into(),
        (_, [only]) => format!("use {only}"),
        _ if names.len() > MAX_LISTED => {
            format!("use one of {}, …", names[..MAX_LISTED].join(", "))
        }
        _ => format!("use one of {}", names.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_separators_are_free_but_signs_are_not() {
        let names = ["sub_bass", "M", "m", "2"];
        let found = [" Sub-Bass", "subBass", "m", "-2"].map(|typed| find_name(typed, names));
        assert_eq!(found, [Some("sub_bass"), Some("sub_bass"), Some("m"), None]);
    }

    #[test]
    fn a_slip_gets_the_nearest_name_and_nonsense_the_list() {
        let names = ["acid", "dark", "hardgroove"];
        assert_eq!(suggest_name("ACDI", names), "did you mean `acid`?");
        assert_eq!(suggest_name("groove", names), "did you mean `hardgroove`?");
        assert_eq!(suggest_name("polka", names), "use one of acid, dark, hardgroove");
    }
}
