//! Columns of strings, by the Arrow PyCapsule interface.

use arrow_buffer::{Buffer, NullBuffer};
use arrow_data::ArrayData;
use arrow_data::ffi::FFI_ArrowArray;
use arrow_schema::ffi::FFI_ArrowSchema;
use arrow_schema::{ArrowError, DataType, Field};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

fn strings<'a>(texts: impl Iterator<Item = Option<&'a str>> + Clone) -> Result<ArrayData, ArrowError> {
    let mut bytes = Vec::with_capacity(texts.clone().flatten().map(str::len).sum());
    let (mut ends, valid) = (vec![0_i64], NullBuffer::from_iter(texts.clone().map(|text| text.is_some())));
    for text in texts {
        bytes.extend_from_slice(text.unwrap_or_default().as_bytes());
        ends.push(bytes.len() as i64);
    }
    let array = ArrayData::builder(DataType::LargeUtf8).len(valid.len()).nulls(Some(valid));
    array.buffers(vec![Buffer::from_vec(ends), Buffer::from_vec(bytes)]).build()
}

/// The schema and the array of a struct with a field for each column.
pub fn export<'py, 'a>(
    py: Python<'py>,
    count: usize,
    columns: impl Iterator<Item = (&'a str, impl Iterator<Item = Option<&'a str>> + Clone)> + Send,
) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
    let exported = py.detach(|| {
        let fields = columns.map(|(name, texts)| Ok((Field::new(name, DataType::LargeUtf8, true), strings(texts)?)));
        let (fields, children): (Vec<_>, Vec<_>) = fields.collect::<Result<_, ArrowError>>()?;
        let array = ArrayData::builder(DataType::Struct(fields.into())).len(count).child_data(children).build()?;
        Ok::<_, ArrowError>((FFI_ArrowSchema::try_from(array.data_type())?, FFI_ArrowArray::new(&array)))
    });
    let (schema, array) = exported.map_err(|error| PyValueError::new_err(error.to_string()))?;
    Ok((PyCapsule::new_with_value(py, schema, c"arrow_schema")?, PyCapsule::new_with_value(py, array, c"arrow_array")?))
}
