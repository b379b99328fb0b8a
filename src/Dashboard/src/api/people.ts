import type { Iso, MeasuredTime, ServiceTime } from '../time/moments';

export interface Ward {
  id: string;
  name: string;
}

export interface Hours {
  from: string;
  to: string;
}

export interface Monitoring {
  longLieMinutes: number;
  noDataSeconds: number;
  notWornMinutes: number;
  lowBatteryLevel: number;
  bedExit: Hours | null;
  turnEveryMinutes: number | null;
  inactivityMinutes: number | null;
  inactivityHours: Hours | null;
}

export interface NodeSetup {
  node: string;
  placement: string;
  mounting: string | null;
}

export interface Sensor {
  node: string;
  placement: string | null;
  measuredAt: Iso<MeasuredTime>;
  battery: number | null;
}

/** What a person's sensors can tell at present. */
export interface Coverage {
  falls: boolean;
  limits: string[];
}

/** What changes with every frame. The hub's `posture` carries it. */
export interface Status {
  posture: string | null;
  since: Iso<MeasuredTime> | null;
  measuredAt: Iso<MeasuredTime>;
  nextTurnAt: Iso<MeasuredTime> | null;
  sensors: Sensor[];
  missingNodes: string[];
  coverage: Coverage | null;
}

export interface Pause {
  at: Iso<ServiceTime>;
  until: Iso<ServiceTime>;
  reason: string | null;
}

/** The API's subject. */
export interface Person extends Omit<Status, 'posture' | 'since' | 'measuredAt'> {
  id: string;
  name: string;
  timeZone: string;
  ward: string | null;
  room: string | null;
  identifiers: { system: string; value: string }[];
  decoder: string;
  mounting: string;
  nodes: NodeSetup[];
  modelVersion: number | null;
  monitoring: Monitoring;
  pause: Pause | null;
  createdAt: Iso<ServiceTime>;
  dischargedAt: Iso<ServiceTime> | null;
  current: { posture: string; since: Iso<MeasuredTime> } | null;
  measuredAt: Iso<MeasuredTime> | null;
}

/** A route of the API about one person. */
export const routeOf = (id: string, rest = '') => `/subjects/${encodeURIComponent(id)}${rest}`;

/** A page of the dashboard about one person. */
export function pageOf(id: string, section = '') {
  const page = `/people/${encodeURIComponent(id)}`;
  return section ? `${page}/${section}` : page;
}
