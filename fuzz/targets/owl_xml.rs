//! Documents in OWL/XML, and XML catalogs.

#![no_main]

use std::io::Write;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.windows(8).any(|window| window == b"<catalog") {
        let mut catalog = tempfile::NamedTempFile::new().unwrap();
        catalog.write_all(bytes).unwrap();
        drop(abox_fuzz::loader().catalog(catalog.path()).finish());
    } else {
        abox_fuzz::read_and_write(Some(abox_syntax::DocumentSyntax::OwlXml), bytes);
    }
});
