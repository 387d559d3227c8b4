//! The clock and the time zone under which a document is run again. Any new process has a new seed.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{SystemTime, UNIX_EPOCH};

/// About 17 months, chosen so that the year, month, day, weekday, hour, minute and second all change.
const SHIFT: i64 = ((528 * 24 + 16) * 60 + 8) * 60 + 17;

/// A time zone, and the texts by which a result shows it.
struct Zone {
    name: &'static str,
    signs: &'static [&'static str],
}

const NEPAL: Zone =
    Zone { name: "Asia/Kathmandu", signs: &["+0545", "+05:45", "Kathmandu", "Katmandu"] };
/// Its name is also a POSIX rule, so it needs no database of zones.
const MOUNTAIN: Zone =
    Zone { name: "MST7MDT", signs: &["MST", "MDT", "-06:00", "-07:00", "-0600", "-0700"] };

/// What an engine is told through its environment. See `docs/protocol.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Conditions {
    /// The seconds that are added to the clock.
    shift: i64,
    zone: &'static str,
}

impl Conditions {
    /// Those of a second run.
    pub fn second() -> Self {
        Self { shift: SHIFT, zone: other_zone().name }
    }

    /// Those of further runs, in turn before and after the present.
    pub fn further() -> impl Iterator<Item = Self> {
        [-13, 2, -5, 3, -9, 4, -2].into_iter().map(|n| Self { shift: n * SHIFT, ..Self::second() })
    }

    /// A clock that shows a moment in UTC, given in seconds since 1970.
    pub fn at(moment: i64) -> Self {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
        Self { shift: moment - now.cast_signed(), zone: "UTC" }
    }

    /// Whether a text shows the time zone of a second run.
    pub fn is_zone_in(text: &str) -> bool {
        other_zone().signs.iter().any(|sign| text.contains(sign))
    }

    pub(super) fn apply(self, process: &mut Command) {
        process.env("SEMEQ_CLOCK_SHIFT", self.shift.to_string()).env("TZ", self.zone);
    }
}

/// A time zone that this machine knows, and is not in.
fn other_zone() -> Zone {
    let own = std::env::var_os("TZ").map(Into::into).or(std::fs::read_link("/etc/localtime").ok());
    let is_own = own.is_some_and(|own: PathBuf| own.ends_with(NEPAL.name));
    let is_known = Path::new("/usr/share/zoneinfo").join(NEPAL.name).exists();
    if is_known && !is_own { NEPAL } else { MOUNTAIN }
}
