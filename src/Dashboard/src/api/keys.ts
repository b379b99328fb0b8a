import { serviceNow } from '../time/clock';
import { parseTime, type Iso, type ServiceTime } from '../time/moments';

export interface GatewayHealth {
  version?: string | null;
  spoolFrames?: number;
  droppedFrames?: number;
  clockOffsetMs?: number | null;
  problems?: string[];
}

export interface Key {
  id: string;
  name: string;
  role: string;
  prefix: string;
  subject: string | null;
  createdAt: Iso<ServiceTime>;
  expiresAt: Iso<ServiceTime> | null;
  revokedAt: Iso<ServiceTime> | null;
  lastContactAt: Iso<ServiceTime> | null;
  lastRejection: string | null;
  lastRejectionAt: Iso<ServiceTime> | null;
  health: GatewayHealth | null;
}

export interface NewKey extends Key {
  key: string;
}

export const hasExpired = (key: Key) => key.expiresAt !== null && parseTime(key.expiresAt) <= serviceNow();
