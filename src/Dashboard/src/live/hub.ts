import { HttpTransportType, HubConnectionBuilder, LogLevel } from '@microsoft/signalr';
import type { Status } from '../api/people';
import { credential } from '../api/client';
import { receiveAlert, reloadAlerts } from './alerts';
import { after, setClock } from './clock';
import { lastLiveAt, noteDisconnected, PATIENCE, receiveHeartbeat, type Heartbeat } from './link';
import { findMissed } from './missed';
import { peopleVersion, receiveStatus, reloadPeople } from './people';
import { watched } from './watch';

/** WebSockets without negotiation need no sticky sessions. Polling is for a proxy that lets none through. */
const WEB_SOCKETS = { transport: HttpTransportType.WebSockets, skipNegotiation: true };
const POLLING = { transport: HttpTransportType.LongPolling };

/** Runs one connection until it ends, and says whether it ever opened. */
export async function runConnection(polling: boolean, signedOut: Promise<void>): Promise<boolean> {
  const hub = new HubConnectionBuilder()
    .withUrl('/hubs/live', { ...(polling ? POLLING : WEB_SOCKETS) })
    .withServerTimeout(PATIENCE)
    .configureLogging(LogLevel.None)
    .build();
  let [opened, ended, hasAlerts] = [false, false, false];
  let end = () => {};
  const closed = new Promise<void>((resolve) => (end = resolve));
  const on = <T>(method: string, handle: (message: T) => void) => hub.on(method, (message: T) => void (ended || handle(message)));

  hub.onclose(end);
  on('alert', receiveAlert);
  on('posture', (status: Status & { subject: string }) => receiveStatus(status.subject, status));
  on('signedOut', () => credential.onRefused());
  on('heartbeat', (beat: Heartbeat) => {
    setClock(beat.serverTime);
    receiveHeartbeat(beat, hasAlerts);
  });
  on('subjectsChanged', () => {
    peopleVersion.value++;
    Promise.all([reloadPeople(), reloadAlerts()]).catch(end);
  });

  /** Reads after connecting, so that nothing falls between the two. While the database is down, the heartbeats say so. */
  async function catchUp() {
    const since = lastLiveAt.peek();
    while (!ended && !hasAlerts) {
      try {
        await Promise.all([reloadAlerts(), reloadPeople(), since && findMissed(since)]);
        hasAlerts = true;
        peopleVersion.value++;
      } catch {
        await after(2000);
      }
    }
  }

  const starting = hub.start().then(() => (opened = true), end);
  await Promise.race([starting, after(PATIENCE), signedOut]);
  if (opened) {
    const unwatch = watched.subscribe((ids) => void hub.send('watch', ids).catch(end));
    void catchUp();
    await Promise.race([closed, signedOut]);
    unwatch();
  }
  ended = true;
  noteDisconnected();
  hub.stop().catch(() => {});
  return opened;
}
