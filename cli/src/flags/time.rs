//! Lengths of time, as people type them.

use std::time::Duration;

const LONGEST: Duration = Duration::from_secs(10 * 366 * 86_400);

/// Reads "90s", "1h 30m" or "0.5h". A bare number is in seconds.
pub fn duration(text: &str) -> Result<Duration, String> {
    let duration = match text.trim().parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    let duration = duration.filter(|duration| !duration.is_zero() && *duration <= LONGEST);
    duration
        .ok_or_else(|| "a time is like 90s, 10m or 1h30m, above 0 and up to 10 years".to_owned())
}
