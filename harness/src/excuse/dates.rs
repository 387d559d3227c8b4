//! Finds the moment that an example takes for the present, as in `// If today is 8 March 2019`.

use regex::{Captures, regex};

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The first date in a text, as seconds since 1970 in UTC. Without a time of day, it is noon.
pub(crate) fn first_moment(text: &str) -> Option<i64> {
    let date = regex!(
        r"(?x)\b (?: (\d{4})-(\d\d)-(\d\d) | (\d\d?)\w*\ ([A-Z]\w+),?\ (\d{4}) | ([A-Z]\w+)\.?\ (\d\d?)\w*,?\ (\d{4}) )
        (?: (?:T|,?\ |\ at\ ) (\d\d?):(\d\d) (?::(\d\d))? )?"
    );
    date.captures_iter(text).find_map(|found| moment(&found))
}

fn moment(found: &Captures<'_>) -> Option<i64> {
    let text = |groups: &[usize]| groups.iter().find_map(|&it| found.get(it)).map(|it| it.as_str());
    let number = |groups: &[usize]| text(groups)?.parse::<i64>().ok();
    let month = number(&[2]).or_else(|| {
        let name = text(&[5, 7])?.to_lowercase();
        (1..).zip(MONTHS).find_map(|(month, start)| name.starts_with(start).then_some(month))
    })?;
    let days = days_since_1970(number(&[1, 6, 9])?, month, number(&[3, 4, 8])?);
    let minutes = (days * 24 + number(&[10]).unwrap_or(12)) * 60 + number(&[11]).unwrap_or(0);
    Some(minutes * 60 + number(&[12]).unwrap_or(0)).filter(|&seconds| seconds >= 0)
}

/// Years are counted from March, so that a leap day comes last.
fn days_since_1970(year: i64, month: i64, day: i64) -> i64 {
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 719_469
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_is_read_in_its_usual_spellings() {
        for text in ["on 2019-03-08", "If today is 8 March 2019:", "Friday, Mar. 8th, 2019"] {
            assert_eq!(first_moment(text), Some(1_552_046_400), "{text}");
        }
        assert_eq!(first_moment("now is 29 February 2000 23:59:58"), Some(951_868_798));
        assert_eq!(first_moment("Chapter 3, 2019 or 1969-01-01"), None);
    }
}
