import type { Alert } from '../api/alerts';
import type { Person } from '../api/people';
import { urgencyOf } from '../live/alerts';
import { naturalOrder } from '../text/words';

/** After everybody who has an alert. */
const NO_NEED = 99;

/** The smaller, the sooner. Of two equally urgent alerts, one that nobody has answered comes first. */
function needOf(alert: Alert) {
  const whileOpen = urgencyOf(alert) * 2;
  return alert.state === 'open' ? whileOpen : whileOpen + 1;
}

/** Those without a room come last. */
function byRoom(a: Person, b: Person) {
  if (a.room && b.room) {
    return naturalOrder(a.room, b.room);
  }
  return Number(!a.room) - Number(!b.room);
}

/** A person's most urgent alert decides, then the room, then the name. */
export function inBoardOrder(shown: Person[], alerts: Map<string, Alert[]>): Person[] {
  function greatestNeedOf(person: Person) {
    const theirs = alerts.get(person.id) ?? [];
    return Math.min(NO_NEED, ...theirs.map(needOf));
  }

  return shown.toSorted((a, b) => greatestNeedOf(a) - greatestNeedOf(b) || byRoom(a, b) || naturalOrder(a.name, b.name));
}
