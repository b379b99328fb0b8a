import { HttpTransportType, HubConnectionBuilder, LogLevel, type HubConnection } from '@microsoft/signalr';
import { credential } from '../api/client';
import type { Status } from '../api/people';
import { after, setClock } from '../time/clock';
import { parseTime } from '../time/moments';
import { SECOND } from '../time/units';
import { receiveAlert, reloadAlerts } from './alerts';
import { Latch } from './Latch';
import { lastLiveAt, noteDisconnected, PATIENCE, receiveHeartbeat, type Heartbeat } from './link';
import { findMissed } from './missed';
import { peopleVersion, receiveStatus, reloadPeople } from './people';
import { watched } from './watch';

/** WebSockets without negotiation need no sticky sessions. Polling is for a proxy that lets none through. */
const TRANSPORTS = {
  webSockets: { transport: HttpTransportType.WebSockets, skipNegotiation: true },
  polling: { transport: HttpTransportType.LongPolling },
};

const CATCH_UP_AGAIN_AFTER = 2 * SECOND;

/** One connection to the hub, from its start to its end. */
export class HubLink {
  private readonly hub: HubConnection;
  private readonly broken = new Latch();
  private opened = false;
  private hasAlerts = false;
  private ended = false;

  constructor(transport: keyof typeof TRANSPORTS) {
    // A copy, because SignalR writes into its options.
    const options = { ...TRANSPORTS[transport] };
    this.hub = new HubConnectionBuilder()
      .withUrl('/hubs/live', options)
      .withServerTimeout(PATIENCE)
      .configureLogging(LogLevel.None)
      .build();
  }

  /** Runs until the connection ends, and says whether it ever opened. */
  async run(signedOut: Promise<void>): Promise<boolean> {
    this.listen();
    await Promise.race([this.open(), after(PATIENCE), signedOut]);
    if (this.opened) {
      const unwatch = watched.subscribe((ids) => this.breakOnFailure(this.hub.send('watch', ids)));
      void this.catchUp();
      await Promise.race([this.broken.whenSet, signedOut]);
      unwatch();
    }
    this.ended = true;
    noteDisconnected();
    this.hub.stop().catch(() => {});
    return this.opened;
  }

  private async open() {
    try {
      await this.hub.start();
      this.opened = true;
    } catch {
      this.broken.set();
    }
  }

  private listen() {
    this.hub.onclose(() => this.broken.set());
    this.on('alert', receiveAlert);
    this.on('posture', (status: Status & { subject: string }) => receiveStatus(status.subject, status));
    this.on('signedOut', () => credential.onRefused());
    this.on('heartbeat', (beat: Heartbeat) => {
      setClock(parseTime(beat.serverTime));
      receiveHeartbeat(beat, this.hasAlerts);
    });
    this.on('subjectsChanged', () => {
      peopleVersion.value++;
      this.breakOnFailure(Promise.all([reloadPeople(), reloadAlerts()]));
    });
  }

  private on<T>(method: string, handle: (message: T) => void) {
    this.hub.on(method, (message: T) => {
      if (!this.ended) {
        handle(message);
      }
    });
  }

  private breakOnFailure(work: Promise<unknown>) {
    work.catch(() => this.broken.set());
  }

  /** Reads after connecting, so that nothing falls between the two. While the database is down, the heartbeats say so. */
  private async catchUp() {
    const since = lastLiveAt.peek();
    while (!this.ended && !this.hasAlerts) {
      try {
        const reads = [reloadAlerts(), reloadPeople()];
        if (since) {
          reads.push(findMissed(since));
        }
        await Promise.all(reads);
        this.hasAlerts = true;
        peopleVersion.value++;
      } catch {
        await after(CATCH_UP_AGAIN_AFTER);
      }
    }
  }
}
