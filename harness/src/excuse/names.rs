//! Tells a placeholder, such as `your_list`, from a mistake in a name that exists.

/// Whether `name` is a slip for `bound`: `totl` for `total`, or `parseUrl` for `parseURL`. An instance
/// beside its class, a plural and a numbered variable are other names.
pub(super) fn is_misspelling(name: &str, bound: &str) -> bool {
    let letters = |name: &str| name.to_lowercase().replace(['_', '-'], "");
    let stem =
        |name: &'_ str| name.trim_end_matches(|c: char| c == 's' || c.is_numeric()).to_owned();
    let (one, other) = (letters(name), letters(bound));
    if name == bound
        || name.chars().next() != bound.chars().next()
        || one.len().min(other.len()) < 4
    {
        return false;
    }
    // Short words often differ in one letter, as `data` and `date` do.
    let is_other_word = one.len() < 6 && strsim::hamming(&one, &other) == Ok(1);
    one == other
        || stem(&one) != stem(&other) && !is_other_word && strsim::osa_distance(&one, &other) == 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_is_told_from_another_name() {
        let slips = [
            ("totl", "total"),
            ("slgu", "slug"),
            ("parseUrl", "parseURL"),
            ("to_json", "toJson"),
            ("normalise", "normalize"),
        ];
        let others = [
            ("client", "Client"),
            ("users", "user"),
            ("item2", "item1"),
            ("data", "date"),
            ("text", "next"),
            ("ys", "xs"),
        ];
        for (name, bound) in slips {
            assert!(is_misspelling(name, bound), "{name}");
        }
        for (name, bound) in others {
            assert!(!is_misspelling(name, bound), "{name}");
        }
    }
}
