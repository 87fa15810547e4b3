//! Names in configs, by the rule of [`dsp_core::name`].

use dsp_core::name;

/// People switch a key off by writing `_gain` or `-gain`, so that must not pass for `gain`.
fn is_switched_off(name: &str) -> bool {
    name.trim_start().starts_with(['_', '-'])
}

/// The one of `names` that `typed` means: itself, or else the first that differs only in letter
/// case and in `_`, `-` or space between words.
pub fn find_name<N: AsRef<str>>(typed: &str, names: impl IntoIterator<Item = N>) -> Option<N> {
    let is_alike = |name: &N| is_switched_off(name.as_ref()) == is_switched_off(typed);
    name::find(typed, names.into_iter().filter(is_alike))
}

/// The one of `names` that `typed` is most likely a slip for, if any is close.
pub fn nearest_name<N: AsRef<str>>(typed: &str, names: impl IntoIterator<Item = N>) -> Option<N> {
    name::nearest(typed, names)
}

/// The end of a message about a wrong name: "did you mean \`acid\`?" if one of `names` is near,
/// and a list of them if not.
pub fn suggest_name(typed: &str, names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    name::suggest(typed, names)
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
    fn a_number_is_a_word_and_a_key_that_is_switched_off_stays_so() {
        assert_eq!(find_name("kick_808", ["kick808"]), Some("kick808"));
        assert_eq!(["_gain", "-gain"].map(|typed| find_name(typed, ["gain"])), [None; 2]);
    }

    #[test]
    fn a_slip_gets_the_nearest_name_and_nonsense_the_list() {
        let names = ["acid", "dark", "hardgroove"];
        assert_eq!(suggest_name("ACDI", names), "did you mean `acid`?");
        assert_eq!(suggest_name("groove", names), "did you mean `hardgroove`?");
        assert_eq!(suggest_name("polka", names), "use one of acid, dark, hardgroove");
    }
}
