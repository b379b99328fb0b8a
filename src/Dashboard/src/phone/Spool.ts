import { HOUR, SECOND } from '../time/units';
import type { Piece } from './Resampler';

const STORE = 'pieces';

/** Six hours, about 15 MB. */
const MOST_PIECES = (6 * HOUR) / SECOND;

const done = <T>(request: IDBRequest<T>) =>
  new Promise<T>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('The phone’s storage failed.'));
  });

/** Signal that the service has not acknowledged. It is held in memory, and copied to storage to outlive a reload. */
export class Spool {
  pieces: Piece[] = [];
  dropped = 0;
  private database?: IDBDatabase;

  /** Each person has their own store, so that a phone that changes hands cannot send one's signal as another's. */
  async open(subject: string) {
    try {
      const opening = indexedDB.open(`bsn.phone.${subject}`);
      opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: 'start' });
      const database = await done(opening);
      const store = database.transaction(STORE).objectStore(STORE);
      const kept = (await done(store.getAll())) as Piece[];
      this.pieces = [...kept, ...this.pieces];
      this.database = database;
    } catch {
      // A private window may have no storage. Memory still bridges an outage.
    }
  }

  add(piece: Piece) {
    this.pieces.push(piece);
    this.store((store) => {
      store.put(piece);
    });
    if (this.pieces.length <= MOST_PIECES) {
      return;
    }
    this.remove(this.pieces.slice(0, 1));
    this.dropped++;
  }

  remove(pieces: Piece[]) {
    const gone = new Set(pieces);
    this.pieces = this.pieces.filter((piece) => !gone.has(piece));
    this.store((store) => {
      for (const piece of pieces) {
        store.delete(piece.start);
      }
    });
  }

  private store(change: (store: IDBObjectStore) => void) {
    try {
      if (this.database) {
        change(this.database.transaction(STORE, 'readwrite').objectStore(STORE));
      }
    } catch {
      this.database = undefined;
    }
  }
}
