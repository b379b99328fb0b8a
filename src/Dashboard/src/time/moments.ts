/** Unix milliseconds by a device's clock, which may be wrong or step. */
export type MeasuredTime = number & { readonly clock: 'measured' };

/** Unix milliseconds by the service's clock. The service calls it received time. */
export type ServiceTime = number & { readonly clock: 'service' };

/** Milliseconds since this page opened, by the clock that nobody can set. It is for waits and paces, and is never shown or sent. */
export type ElapsedTime = number & { readonly clock: 'elapsed' };

type Moment = MeasuredTime | ServiceTime | ElapsedTime;

/** Any moment that has a date, for showing or sending it. */
export type UnixMs = number & { readonly clock?: 'measured' | 'service' };

/** A moment as the API writes it, in ISO 8601. */
export type Iso<T extends MeasuredTime | ServiceTime> = string & { readonly moment: T };

export const LONG_AGO = -Infinity as ElapsedTime;

export const parseTime = <T extends MeasuredTime | ServiceTime>(text: Iso<T>) => Date.parse(text) as T;
export const iso = (time: UnixMs) => new Date(time).toISOString();

/** What a device with a right clock says at that moment. Each use marks a place that trusts a device's clock. */
export const asMeasured = (time: UnixMs) => time as MeasuredTime;

export const plus = <T extends Moment>(time: T, span: number) => (time + span) as T;
export const minus = <T extends Moment>(time: T, span: number) => (time - span) as T;
export const earliest = <T extends Moment>(a: T, b: NoInfer<T>) => Math.min(a, b) as T;
export const latest = <T extends Moment>(a: T, b: NoInfer<T>) => Math.max(a, b) as T;
