import { instantOf } from '../time/calendar';
import { iso } from '../time/moments';

/** What was typed into a form, by the fields' names. */
export class Entries {
  constructor(private readonly data: FormData) {}

  all = (name: string) => this.data.getAll(name).filter((value) => typeof value === 'string');
  exact = (name: string) => this.all(name)[0] ?? '';
  text = (name: string) => this.exact(name).trim();
  optional = (name: string) => this.text(name) || null;
  number = (name: string) => Number(this.text(name));
  has = (name: string) => this.data.has(name);

  /** A `DateTimeInput`, as the API takes it. */
  moment = (name: string, zone: string) => iso(instantOf(this.text(name), zone));
}
