//! Names as people type them: the one rule by which dspkit matches keys, choices and built-ins.
//!
//! ```
//! use dsp_core::name;
//!
//! assert!(name::same("FirstExchange", "FIRST_EXCHANGE"));
//! assert_eq!(name::find("kick808", ["kick", "kick_808"]), Some("kick_808"));
//! assert_eq!(name::nearest("acdi", ["acid", "dark"]), Some("acid"));
//! ```

#[cfg(feature = "alloc")]
use alloc::{format, string::String, vec::Vec};

/// No name is this long, and comparing costs the product of the lengths.
const MAX_COMPARED: usize = 100;
/// A shorter name is inside too many others for that to be a hint.
const MIN_PART: usize = 3;
/// Longer lists of choices are cut short in a message.
#[cfg(feature = "alloc")]
const MAX_LISTED: usize = 40;

/// The characters that tell a name from others, in lower case.
fn letters(name: &str) -> impl Iterator<Item = char> {
    let is_sign = |at: usize| {
        !name[..at].ends_with(char::is_alphanumeric)
            && name[at + 1..].starts_with(|c: char| c.is_ascii_digit())
    };
    let counts = move |&(at, c): &(usize, char)| match c {
        '-' => is_sign(at),
        _ => c != '_' && !c.is_whitespace(),
    };
    name.char_indices().filter(counts).flat_map(|(_, c)| c.to_lowercase())
}

/// Whether two names differ only in letter case, `_`, `-` and spaces.
///
/// The sign of a number counts: `kick-808` is `kick808`, but `-2` is not `2`.
pub fn same(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

/// The one of `names` that `typed` means: itself, or else the first that is the [`same`].
pub fn find<N: AsRef<str>>(typed: &str, names: impl IntoIterator<Item = N>) -> Option<N> {
    let matches = names.into_iter().filter(|name| same(typed, name.as_ref()));
    matches.min_by_key(|name| name.as_ref() != typed)
}

/// The index of what [`find`] finds.
pub fn position(typed: &str, names: impl IntoIterator<Item = impl AsRef<str>>) -> Option<usize> {
    let matches = names.into_iter().enumerate().filter(|(_, name)| same(typed, name.as_ref()));
    matches.min_by_key(|(_, name)| name.as_ref() != typed).map(|(index, _)| index)
}

/// The one of `names` that `typed` is most likely a slip for, if any is close: about a third of
/// the letters are wrong at most, or one name is a part of the other.
pub fn nearest<N: AsRef<str>>(typed: &str, names: impl IntoIterator<Item = N>) -> Option<N> {
    let mut buffers = [['\0'; MAX_COMPARED]; 2];
    let [typed_buffer, name_buffer] = &mut buffers;
    let typed = spell(typed, typed_buffer);
    let if_close = |name: N| {
        let known = spell(name.as_ref(), name_buffer);
        let (short, long) = if typed.len() < known.len() { (typed, known) } else { (known, typed) };
        let edits = edit_distance(short, long);
        let is_slip = edits <= (long.len() + 1) / 3;
        let is_part = short.len() >= MIN_PART && long.windows(short.len()).any(|w| w == short);
        (is_slip || is_part).then_some((edits, name))
    };
    names.into_iter().filter_map(if_close).min_by_key(|(edits, _)| *edits).map(|(_, name)| name)
}

/// The end of a message about a wrong name: "did you mean \`acid\`?" if one of `names` is
/// [`nearest`], and a list of them if none is.
#[cfg(feature = "alloc")]
pub fn suggest(typed: &str, names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let names: Vec<_> = names.into_iter().collect();
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    match (nearest(typed, &names), &names[..]) {
        (Some(name), _) => format!("did you mean `{name}`?"),
        (_, []) => "there are none to choose from".into(),
        (_, [only]) => format!("use {only}"),
        _ if names.len() > MAX_LISTED => {
            format!("use one of {}, …", names[..MAX_LISTED].join(", "))
        }
        _ => format!("use one of {}", names.join(", ")),
    }
}

/// The whole message about a wrong name, where `what` is the kind of thing that it names.
///
/// ```
/// let message = dsp_core::name::unknown("style", "acdi", ["acid", "dark"]);
/// assert_eq!(message, "unknown style `acdi`; did you mean `acid`?");
/// ```
#[cfg(feature = "alloc")]
pub fn unknown(
    what: &str,
    typed: &str,
    names: impl IntoIterator<Item = impl AsRef<str>>,
) -> String {
    format!("unknown {what} `{typed:.60}`; {}", suggest(typed, names))
}

/// As many of a name's [`letters`] as fit.
fn spell<'a>(name: &str, buffer: &'a mut [char; MAX_COMPARED]) -> &'a [char] {
    let mut len = 0;
    for (place, letter) in buffer.iter_mut().zip(letters(name)) {
        *place = letter;
        len += 1;
    }
    &buffer[..len]
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`:
/// the optimal string alignment distance, with three rows of its table.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut row: [u8; MAX_COMPARED + 1] = core::array::from_fn(|j| j as u8);
    let mut above = row;
    for i in 0..a.len() {
        let two_above = core::mem::replace(&mut above, row);
        row[0] = i as u8 + 1;
        for j in 0..b.len() {
            let replaced = above[j] + u8::from(a[i] != b[j]);
            row[j + 1] = replaced.min(above[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                row[j + 1] = row[j + 1].min(two_above[j - 1] + 1);
            }
        }
    }
    row[b.len()].into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    #[test]
    fn case_and_separators_are_free_but_signs_are_not() {
        for (a, b) in [("kick808", "Kick-808"), ("kick 808", "kick_808"), (" ÉCHO\t", "écho")] {
            assert!(same(a, b), "{a}");
        }
        for (a, b) in [("-2", "2"), ("octave -1", "octave 1"), ("kick", "kick808"), ("", "a")] {
            assert!(!same(a, b), "{a}");
        }
    }

    #[test]
    fn the_exact_spelling_comes_before_the_first_match() {
        let names = ["sub_bass", "M", "m"];
        let typed = ["subBass", "m", " m", "sub"];
        assert_eq!(typed.map(|t| find(t, names)), [Some("sub_bass"), Some("m"), Some("M"), None]);
        assert_eq!(typed.map(|t| position(t, names)), [Some(0), Some(2), Some(1), None]);
    }

    #[test]
    fn edits_are_counted_as_in_the_textbook() {
        let chars = |text: &str| text.chars().collect::<Vec<_>>();
        for (a, b, edits) in
            [("kitten", "sitting", 3), ("acid", "acdi", 1), ("ca", "abc", 3), ("", "ab", 2)]
        {
            assert_eq!(edit_distance(&chars(a), &chars(b)), edits, "{a}");
            assert_eq!(edit_distance(&chars(b), &chars(a)), edits, "{b}");
        }
    }

    #[test]
    fn a_slip_or_a_part_finds_the_nearest_name() {
        let names = ["acid", "dark", "hardgroove"];
        let found = ["ACDI", "groove", "polka", "", &"é".repeat(999)].map(|t| nearest(t, names));
        assert_eq!(found, [Some("acid"), Some("hardgroove"), None, None, None]);
    }

    #[cfg(feature = "alloc")]
    #[test]
    fn nonsense_gets_the_list() {
        assert_eq!(suggest("polka", ["acid", "dark"]), "use one of acid, dark");
        assert_eq!(unknown("style", "polka", ["acid"]), "unknown style `polka`; use acid");
        assert!(suggest("polka", ["acid"; 41]).ends_with("acid, …"));
    }
}
