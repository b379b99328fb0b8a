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
  createdAt: string;
  expiresAt: string | null;
  revokedAt: string | null;
  lastContactAt: string | null;
  lastRejection: string | null;
  lastRejectionAt: string | null;
  health: GatewayHealth | null;
}

export interface NewKey extends Key {
  key: string;
}
