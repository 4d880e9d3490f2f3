//! Chooses a media type by the `Accept` header.

/// How much `accept` wants a type, by the range that fits it most closely, and how closely that is.
fn quality(accept: &str, offer: &str) -> Option<(u16, u8)> {
    let offer = essence(offer);
    let rate = |range: &str| {
        let closeness = match essence(range) {
            "*/*" | "*" => 0,
            range if range.strip_suffix('*').is_some_and(|family| offer.starts_with(family)) => 1,
            range if range.eq_ignore_ascii_case(offer) => 2,
            _ => return None,
        };
        let weight = range.split(';').skip(1).find_map(|part| part.trim().strip_prefix("q=")?.parse::<f32>().ok());
        Some(((weight.unwrap_or(1.0) * 1000.0) as u16, closeness))
    };
    accept.split(',').filter_map(rate).max_by_key(|rating| rating.1).filter(|rating| rating.0 > 0)
}

/// A media type without its parameters.
pub fn essence(media_type: &str) -> &str {
    media_type.split(';').next().unwrap_or_default().trim()
}

/// Of two offers that are wanted alike, the first wins.
pub fn choose<T: Copy>(accept: &str, offers: &[(&'static str, T)]) -> Option<(&'static str, T)> {
    let accept = if accept.trim().is_empty() { "*/*" } else { accept };
    let rated = offers.iter().rev().filter_map(|&offer| Some((quality(accept, offer.0)?, offer)));
    rated.max_by_key(|entry| entry.0).map(|entry| entry.1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_closest_range_gives_the_weight() {
        let choose =
            |accept| super::choose(accept, &[("a/x", 1), ("b/y; charset=utf-8", 2), ("b/z", 3)]).map(|it| it.1);
        let accepts = ["", "*/*", "b/*", "*/*, B/Z", "a/x;q=0.2, b/z; q=0.5", "b/*, b/y;q=0", "c/x", "a/x;q=0"];
        assert_eq!(accepts.map(choose), [Some(1), Some(1), Some(2), Some(3), Some(3), Some(3), None, None]);
    }
}
