//! Values as bytes, for another process of the same version.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub fn packed(value: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(&postcard::to_stdvec(value).map_err(io::Error::other)?)?;
    encoder.finish()
}

pub fn unpacked<T: DeserializeOwned>(bytes: &[u8]) -> io::Result<T> {
    let mut plain = Vec::new();
    ZlibDecoder::new(bytes).read_to_end(&mut plain)?;
    postcard::from_bytes(&plain).map_err(io::Error::other)
}
