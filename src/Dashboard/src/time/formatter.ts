import type { UnixMs } from './moments';

/** Making a formatter is slow, so each zone's is kept. Without a zone, times are the browser's. */
export function formatter(options: Intl.DateTimeFormatOptions, locale = 'en-GB') {
  const byZone = new Map<string | undefined, Intl.DateTimeFormat>();
  return (time: UnixMs | string, zone?: string) => {
    let format = byZone.get(zone);
    if (!format) {
      format = new Intl.DateTimeFormat(locale, { ...options, hourCycle: 'h23', timeZone: zone });
      byZone.set(zone, format);
    }
    return format.format(typeof time === 'string' ? Date.parse(time) : time);
  };
}
