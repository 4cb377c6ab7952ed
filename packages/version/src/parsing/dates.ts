const DATE =
  /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[ T](\d\d:\d\d)(?:(:\d\d)(?:\.\d+)?)? ?(?:Z|UTC|GMT|([+-]\d\d)(?::?(\d\d))?)?)?$/;

/** UNIX seconds, or `undefined` if the text is no real date. A time with no zone is UTC, as in CVS. */
export function parseDate(text: string): number | undefined {
  const match = DATE.exec(text);
  if (!match) return undefined;
  const [, year, month, day, time = '00:00', seconds = ':00', zoneHours = '+00', zoneMinutes = '00'] = match;
  const local = `${year}-${month}-${day}T${time}${seconds}`;
  const milliseconds = Date.parse(`${local}${zoneHours}:${zoneMinutes}`);
  // Date.parse would roll 30 February over into March.
  const isReal = !Number.isNaN(milliseconds) && new Date(`${local}Z`).toISOString().startsWith(local);
  return isReal ? milliseconds / 1000 : undefined;
}
