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
  measuredAt: string;
  battery: number | null;
}

/** What changes with every frame. The hub's `posture` carries it. */
export interface Status {
  posture: string | null;
  since: string | null;
  measuredAt: string;
  nextTurnAt: string | null;
  sensors: Sensor[];
  missingNodes: string[];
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
  pause: { at: string; until: string; reason: string | null } | null;
  createdAt: string;
  dischargedAt: string | null;
  current: { posture: string; since: string } | null;
  measuredAt: string | null;
  coverage: { falls: boolean; limits: string[] } | null;
}

/** A route of the API about one person. */
export const routeOf = (id: string, rest = '') => `/subjects/${encodeURIComponent(id)}${rest}`;

/** A page of the dashboard about one person. */
export const pageOf = (id: string, section = '') => `/people/${encodeURIComponent(id)}${section && `/${section}`}`;
