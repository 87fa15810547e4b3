//! A parsed config that can still say where each field stands.

use super::{
    Error, MAX_BYTES, decode_text,
    deserializer::{Deserializer, Pass},
    read_text,
    tree::{Node, Value},
};
use dsp_core::config::{ConfigError, check_version};
use serde::de::DeserializeOwned;
use std::{
    path::{Path, PathBuf},
    str::FromStr,
};

/// The most different misspellings that are mended inside tagged enums. Each costs a pass.
const MAX_RESPELLINGS: usize = 256;

/// JSON from a file or, through [`str::parse`], from text.
///
/// Keep it after [`deserialize`](Self::deserialize), and [`locate`](Self::locate) gives the line
/// of a field that fails validation later.
#[derive(Clone, Debug)]
pub struct Document {
    path: Option<PathBuf>,
    text: String,
    root: Node,
    newest_version: u32,
}

impl Document {
    /// Reads and parses a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let document = Self::new(read_text(path)?).map_err(|error| error.in_file(path))?;
        Ok(Self { path: Some(path.into()), ..document })
    }

    fn new(text: String) -> Result<Self, Error> {
        Ok(Self { path: None, root: Node::parse(&text)?, text, newest_version: 1 })
    }

    /// Sets the newest `version` of the format that the caller reads; 1 by default. A file that
    /// states a later one and does not load is reported as too new, whatever it tripped on.
    #[must_use]
    pub fn with_newest_version(self, newest_version: u32) -> Self {
        Self { newest_version, ..self }
    }

    /// Whether there is a value at a path such as `sections[0].bars`, in any letter case.
    pub fn contains(&self, field: &str) -> bool {
        self.root.follow(field).1
    }

    /// Reads the whole as a `T`.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T, Error> {
        let (spellings, root_fields) = Default::default();
        let mut pass = Pass { text: &self.text, spellings, root_fields };
        let mut passes = 0;
        let fault = loop {
            let fault = match T::deserialize(Deserializer { node: &self.root, pass: &pass }) {
                Ok(value) => return Ok(value),
                Err(fault) => fault.at(&self.root),
            };
            passes += 1;
            if passes > MAX_RESPELLINGS || !self.respell(&fault.respellings, &mut pass) {
                break fault;
            }
        };
        if pass.root_fields.get().is_none_or(|fields| fields.contains(&"version")) {
            self.check_version()?;
        }
        let offset = fault.offset.unwrap_or(0);
        Err(self.error(offset, self.root.field_at(offset), fault.problem))
    }

    /// Gives a validation error or warning its file and line. For a field that was left to its
    /// default, the line is that of the object which lacks it.
    pub fn locate(&self, error: &ConfigError) -> Error {
        let (node, _) = self.root.follow(error.field());
        self.error(node.span.start, error.field().into(), error.problem().into())
    }

    /// Spells the given nodes rightly from now on, and says whether that changes anything.
    ///
    /// The same text under the same key is mended everywhere, so that a long list of tagged
    /// objects costs one pass and not one each.
    fn respell(&self, respellings: &[(usize, &'static str)], pass: &mut Pass<'_>) -> bool {
        let Some(&(offset, right)) = respellings.first() else { return false };
        let (mut nodes, mut last_key) = (Vec::new(), "");
        self.root.walk(&mut |node, is_key| {
            nodes.push((node.span.start, (if is_key { "" } else { last_key }, node.as_str())));
            if is_key {
                last_key = node.as_str();
            }
        });
        let wrong = nodes.iter().find(|node| node.0 == offset).map(|node| node.1);
        let alike = nodes.iter().filter(|node| Some(node.1) == wrong).map(|node| (node.0, right));
        let known = pass.spellings.len();
        pass.spellings.extend(alike.chain(respellings.iter().copied()));
        pass.spellings.len() > known
    }

    fn check_version(&self) -> Result<(), Error> {
        match self.root.follow("version") {
            (&Node { value: Value::Whole(version), .. }, true) if version > 0 => {
                let version = version.try_into().unwrap_or(u32::MAX);
                check_version(version, self.newest_version).map_err(|error| self.locate(&error))
            }
            _ => Ok(()),
        }
    }

    fn error(&self, offset: usize, field: String, problem: String) -> Error {
        Error { path: self.path.clone(), line: None, field, problem }.at(&self.text, offset)
    }
}

impl FromStr for Document {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.len() > MAX_BYTES {
            return Err(Error::new(format!(
                "it is larger than the limit of {} MiB",
                MAX_BYTES >> 20
            )));
        }
        Self::new(decode_text(text.as_bytes())?)
    }
}
