//! Users' text, made safe to show.

/// Whether it can steer a terminal, break a line, or turn the direction of the text around it.
pub fn is_steering(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2066}'..='\u{2069}')
}

/// With U+FFFD for each character that steers.
pub fn plain(text: &str) -> String {
    text.replace(is_steering, "\u{fffd}")
}

/// As [`plain`], but newlines and tabs stay.
pub fn plain_lines(text: &str) -> String {
    text.replace(|c| is_steering(c) && c != '\n' && c != '\t', "\u{fffd}")
}

/// Lines with JSON's `\uXXXX` for each character that steers, so that JSON keeps its meaning.
pub fn escaped(lines: &str) -> String {
    let mut text = String::with_capacity(lines.len());
    for c in lines.chars() {
        if is_steering(c) && c != '\n' {
            text += &format!("\\u{:04x}", u32::from(c));
        } else {
            text.push(c);
        }
    }
    text
}

/// Seconds since 1970, in RFC 3339.
pub fn timestamp(seconds: i64) -> String {
    /// The last second that it can write.
    const END_OF_9999: i64 = 253_402_300_799;
    let time = std::time::UNIX_EPOCH
        + std::time::Duration::from_secs(seconds.clamp(0, END_OF_9999) as u64);
    humantime::format_rfc3339_seconds(time).to_string()
}

/// A strategy for people, with any group as its order and cycles.
pub fn strategy_name(text: &str) -> String {
    let strategy = text.parse::<cwc_search::Strategy>().ok();
    if let Some(rules) = strategy.as_ref().and_then(cwc_search::Strategy::rules) {
        return format!("ruled: {}", rules.phrase());
    }
    let Some(group) = strategy.as_ref().and_then(cwc_search::Strategy::group) else {
        return text.to_owned();
    };
    format!("group of order {}: {}", group.order(), group.to_string().replace('\n', ", "))
}
