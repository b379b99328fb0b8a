import type { Iso, MeasuredTime, ServiceTime } from '../time/moments';

export type AlertKind =
  'fall' | 'long_lie' | 'bed_exit' | 'turn_due' | 'inactivity' | 'no_data' | 'node_silent' | 'sensor_fault' | 'not_worn' | 'low_battery';
export type Priority = 'high' | 'medium' | 'low';
export type AlertState = 'open' | 'acknowledged' | 'resolved';

export interface Alert {
  id: string;
  /** Null for a notice about a whole gateway, which names its people in `subjects`. */
  subject: string | null;
  subjectName: string | null;
  room: string | null;
  ward: string | null;
  subjects: string[];
  kind: AlertKind;
  technical: boolean;
  priority: Priority;
  state: AlertState;
  at: Iso<MeasuredTime>;
  raisedAt: Iso<ServiceTime>;
  updatedAt: Iso<ServiceTime>;
  late: boolean;
  cause: string | null;
  node: string | null;
  impactG: number | null;
  direction: string | null;
  postureBefore: string | null;
  gotUpAt: Iso<MeasuredTime> | null;
  escalationLevel: number;
  acknowledgedAt: Iso<ServiceTime> | null;
  acknowledgedBy: string | null;
  resolvedAt: Iso<ServiceTime> | null;
  resolvedBy: string | null;
  outcome: 'confirmed' | 'false_alarm' | null;
  note: string | null;
}

export interface AlertStatistics {
  total: number;
  acknowledged: number;
  medianSecondsToAcknowledge: number | null;
  p90SecondsToAcknowledge: number | null;
  confirmed: number;
  falseAlarms: number;
}
