//! The JSON files that this tool writes and reads back, each marked with its format and version.

use std::io::Read;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::error::{Error, Result};

#[derive(Clone, Copy, Serialize)]
pub struct Format {
    #[serde(rename = "format")]
    pub name: &'static str,
    pub version: u64,
}

pub fn read<T: DeserializeOwned>(input: impl Read, format: Format) -> Result<T> {
    let document = serde_json::from_str(&crate::input::bytes::encoding::whole_text(input)?)
        .map_err(|error| Error::input(format!("not a {} file: {error}", format.name)))?;
    from_value(document, format)
}

/// One or more documents, as jobs append them to a file.
#[cfg(feature = "cli")]
pub fn read_all<T: DeserializeOwned>(input: impl Read, format: Format) -> Result<Vec<T>> {
    let text = crate::input::bytes::encoding::whole_text(input)?;
    let documents = serde_json::Deserializer::from_str(&text).into_iter();
    let parse = |document: serde_json::Result<_>| {
        from_value(
            document.map_err(|error| Error::input(format!("not a {} file: {error}", format.name)))?,
            format,
        )
    };
    let all = documents.map(parse).collect::<Result<Vec<_>>>()?;
    if all.is_empty() { Err(Error::input("the file holds no partial result")) } else { Ok(all) }
}

pub fn from_value<T: DeserializeOwned>(document: Value, Format { name, version }: Format) -> Result<T> {
    if document["format"] != name {
        return Err(Error::input(format!("not a {name} file")));
    }
    if document["version"] != version {
        let found = &document["version"];
        return Err(Error::input(format!(
            "this {name} file has version {found}, and this release reads version {version}"
        )));
    }
    serde_json::from_value(document)
        .map_err(|error| Error::input(format!("a malformed {name} file: {error}")))
}

#[derive(Serialize)]
#[cfg(feature = "cli")]
struct Marked<'a, T> {
    #[serde(flatten)]
    format: Format,
    #[serde(flatten)]
    content: &'a T,
}

#[cfg(feature = "cli")]
pub fn to_value(content: &impl Serialize, format: Format) -> Value {
    serde_json::json!(Marked { format, content })
}

/// The same bytes for the same content.
#[cfg(feature = "cli")]
pub fn to_bytes(content: &impl Serialize, format: Format) -> Vec<u8> {
    format!("{:#}\n", to_value(content, format)).into_bytes()
}

pub fn is_sha256(text: &str) -> bool {
    text.len() == 64 && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'))
}
