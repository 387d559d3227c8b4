// Finds the dates in an expectation that are a given moment, to the precision that they show.
//
// Only JavaScript knows how it reads a date, and in which time zone.

const { types } = require('node:util');

const [MINUTE, DAY] = [6e4, 864e5];
/** `new Date(…)` with arguments that are numbers or a plain string. */
const CALL = /new Date\(\s*(?:(['"`])([^'"`\\]*)\1|(-?\d[\d\s,.e-]*))\s*\)/g;
/** A date as ISO 8601 or `toString` writes it, with any time and zone, and perhaps in quotes. */
const TEXT =
  /(?<quote>['"]?)(?:(?<iso>\d{4}-\d\d-\d\d)|(?:(?<weekday>[A-Z][a-z]{2})[a-z]*,? )?(?<day>(?:[A-Z][a-z]{2,8} \d\d?,?|\d\d? [A-Z][a-z]{2,8}) \d{4}))(?:(?:T|,? )(?<time>\d\d:\d\d(?<seconds>:\d\d(?:\.(?<fraction>\d+))?)?)(?: ?(?:GMT|UTC|Z|(?=[+-]\d\d:?\d\d))(?<zone>(?:[+-]\d\d:?\d\d)?)(?: \([\w ]+ Time\))?)?)?\k<quote>/g;
/** A date as Node shows it within a value. */
const SHOWN = /(?<=^|[ [])\d{4}-\d\d-\d\dT[\d:.]{12}Z(?=$|[ ,\]])/g;
const ISO = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;

/** The minutes by which a zone such as `+01:00` is ahead of UTC. @param {string} zone */
function offsetOf(zone) {
  const digits = Number(zone.replace(':', '')) || 0;
  return Math.trunc(digits / 100) * 60 + (digits % 100);
}

/** The time of a date or of a library's object that gives ISO 8601, and its zone's offset. @param {any} value */
function momentOf(value) {
  if (types.isDate(value)) return { time: value.getTime(), offset: -value.getTimezoneOffset() };
  try {
    const [text, zone = ''] = ISO.exec(String(value.toJSON?.())) ?? [];
    return text ? { time: Date.parse(text), offset: offsetOf(zone) } : undefined;
  } catch {
    return;
  }
}

/** @param {Record<string, string | undefined>} parts @param {{time: number, offset: number}} moment */
function isMoment({ iso, weekday, day, time, seconds, fraction, zone }, moment) {
  const clock = time ?? '00:00';
  const written = new Date(iso ? `${iso}T${clock}Z` : `${day} ${clock} GMT`);
  if (weekday && !written.toUTCString().startsWith(weekday)) return false;
  const unit = fraction ? 10 ** (3 - fraction.length) : seconds ? 1000 : time ? MINUTE : DAY;
  const offset = zone === undefined ? moment.offset : offsetOf(zone);
  const late = moment.time + offset * MINUTE - written.getTime();
  return late >= 0 && late < unit;
}

/** The calls of `new Date` in an expectation that make a date. @param {Date} date @param {string} expected */
function callsFor(date, expected) {
  const same = [...expected.matchAll(CALL)].filter(([, , text, numbers]) => {
    const other = Reflect.construct(Date, numbers?.split(',').map(Number) ?? [text]);
    return Object.is(other.getTime(), date.getTime());
  });
  return same.map(([source]) => source);
}

/** The dates in an expectation that an object is. @param {object} value @param {string} expected */
function textsFor(value, expected) {
  const dates = /\d{4}/.test(expected) ? [...expected.matchAll(TEXT)] : [];
  const moment = dates.length > 0 && momentOf(value);
  return dates
    .filter(({ groups = {} }) => moment && isMoment(groups, moment))
    .map(([text]) => text);
}

/**
 * A value's text with its dates in local time, if the expectation's have no zone. A date that was
 * made in local time then reads the same in every zone, so a wrong one is not seen to vary.
 * @param {unknown} value @param {string} shown @param {string} expected
 */
function shownLike(value, shown, expected) {
  if (typeof value !== 'object' || value === null || !/\d{4}/.test(expected)) return shown;
  const [first] = expected.matchAll(TEXT);
  const { zone, day, quote } = first?.groups ?? {};
  const isLocal = first ? zone === undefined : /new Date\(\d{4},/.test(expected);
  if (!isLocal) return shown;
  const local = (/** @type {{time: number, offset: number}} */ { time, offset }) => {
    const clock = new Date(time + offset * MINUTE);
    const [weekday = '', date, month, year] = clock.toUTCString().split(/,? /);
    const [iso, hours] = clock
      .toISOString()
      .replace(/(\.000)?Z$/, '')
      .split('T');
    return day ? `${weekday} ${month} ${date} ${year} ${hours}` : `${iso}T${hours}`;
  };
  const own = first?.index === 0 && momentOf(value);
  if (own && !Number.isNaN(own.time)) return `${quote}${local(own)}${quote}`;
  return shown.replace(SHOWN, (text) => {
    const date = new Date(text);
    return Number.isNaN(date.getTime())
      ? text
      : local({ time: +date, offset: -date.getTimezoneOffset() });
  });
}

module.exports = { callsFor, shownLike, textsFor };
