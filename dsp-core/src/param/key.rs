//! A parameter's name, held without a heap.

use core::{fmt, ops::Deref};

/// A key such as `cutoff_hz`, or `comp.ratio` within a named part. It is used as a `str`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ParamKey {
    bytes: [u8; Self::MAX_LEN],
    len: u8,
}

impl ParamKey {
    /// The longest key in bytes. The rest of a longer one is cut off.
    pub const MAX_LEN: usize = 63;

    /// A key of this text.
    pub const fn new(key: &str) -> Self {
        Self { bytes: [0; Self::MAX_LEN], len: 0 }.followed_by(key)
    }

    /// This key as that of a part called `name`: `name.key`.
    #[must_use]
    pub fn under(self, name: &str) -> Self {
        Self::new(name).followed_by(".").followed_by(&self)
    }

    /// The text.
    pub const fn as_str(&self) -> &str {
        match str::from_utf8(self.bytes.split_at(self.len as usize).0) {
            Ok(key) => key,
            Err(_) => "",
        }
    }

    const fn followed_by(mut self, text: &str) -> Self {
        let room = self.bytes.split_at_mut(self.len as usize).1;
        let len = text.floor_char_boundary(room.len());
        room.split_at_mut(len).0.copy_from_slice(text.as_bytes().split_at(len).0);
        self.len += len as u8;
        self
    }
}

impl Deref for ParamKey {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for ParamKey {
    fn as_ref(&self) -> &str {
        self
    }
}

impl PartialEq<&str> for ParamKey {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl fmt::Display for ParamKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for ParamKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for ParamKey {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}
