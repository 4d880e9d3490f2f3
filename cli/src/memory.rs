//! The limit on memory. It is kept by looking at the resident size from time to time, so allocation costs nothing more.

use std::fmt;
use std::str::FromStr;

use crate::failure::{Failure, Status};

/// An amount of memory, as it was written.
#[derive(Clone, Debug)]
pub struct Size {
    bytes: u64,
    text: String,
}

/// How many bytes the process holds, if the system says so.
pub fn resident() -> Option<u64> {
    memory_stats::memory_stats().map(|usage| usage.physical_mem as u64)
}

impl Size {
    pub fn of_megabytes(count: u64) -> Self {
        Self { bytes: count << 20, text: format!("{count}M") }
    }

    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Fails if the process holds more than this, or if the system does not say how much it holds.
    pub fn require_room(&self) -> Result<(), Failure> {
        match resident() {
            Some(held) if held <= self.bytes => Ok(()),
            Some(_) => Err(Failure::new(Status::Limit, format_args!("the memory limit of {self} was reached"))),
            None => Err(Failure::at("--max-memory", "this system does not tell how much memory a process uses")),
        }
    }
}

/// The units are those of the GNU tools: `M` and `MiB` count in powers of 1024, and `MB` in powers of 1000.
impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.trim_end_matches(char::is_alphabetic);
        let unit = text[number.len()..].to_ascii_lowercase();
        let scaled = |(power, prefix)| match unit.strip_prefix(prefix)? {
            "" | "ib" => Some(1024_f64.powi(power)),
            "b" => Some(1000_f64.powi(power)),
            _ => None,
        };
        let is_bytes = matches!(&*unit, "" | "b");
        let scale = if is_bytes { Some(1.0) } else { (1..).zip(['k', 'm', 'g', 't']).find_map(scaled) };
        let bytes = scale.zip(number.trim().parse::<f64>().ok()).map(|(scale, number)| scale * number);
        let bytes = bytes.filter(|&bytes| bytes >= 1.0).ok_or("expected a size such as 512M, 4G or 1.5GiB")? as u64;
        Ok(Self { bytes, text: if is_bytes { format!("{bytes} bytes") } else { text.into() } })
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::Size;

    #[test]
    fn sizes_have_binary_and_decimal_units() {
        let bytes = |text: &str| text.parse::<Size>().ok().map(|size| size.bytes);
        let good = ["512M", "4g", "1.5GiB", "2 MB", "1kB", "1T", "77", "77B"];
        assert_eq!(good.map(bytes), [512 << 20, 4 << 30, 3 << 29, 2_000_000, 1000, 1 << 40, 77, 77].map(Some));
        for bad in ["", "M", "0", "0G", "-1G", "1X", "1Mi", "1iB", "inf", "NaN", "1,5G", "1é"] {
            assert_eq!(bytes(bad), None, "{bad}");
        }
    }
}
