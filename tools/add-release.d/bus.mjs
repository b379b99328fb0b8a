// Stands between the service and RabbitMQ, and notes the names that the service uses.
import { once } from "node:events";
import { connect, createServer } from "node:net";

const PROTOCOL_HEADER_BYTES = 8;
const FRAME_HEAD_BYTES = 7;
const FRAME = { method: 1, body: 3 };

// AMQP's class and method numbers. The first argument of each is a name.
const DECLARE_EXCHANGE = 0x0028_000a;
const DECLARE_QUEUE = 0x0032_000a;
const PUBLISH = 0x003c_0028;

export class BusTap {
  /** Lines such as `queue bsn-{store}-frames-00`, and `URN to EXCHANGE`. */
  names = new Set();

  /** The first message of each URN. */
  messages = {};

  /** Returns the URL to give to the service. */
  async start(brokerUrl) {
    const broker = new URL(brokerUrl);
    const server = createServer((service) => {
      const upstream = connect(broker.port || 5672, broker.hostname);
      service.on("error", () => upstream.destroy());
      upstream.on("error", () => service.destroy());
      service.pipe(upstream).pipe(service);
      this.#watch(service);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const tapped = new URL(brokerUrl);
    tapped.host = `127.0.0.1:${server.address().port}`;
    return tapped.href;
  }

  #watch(service) {
    const publishing = new Map();
    let unread = Buffer.alloc(0);
    let start = PROTOCOL_HEADER_BYTES;
    service.on("data", (bytes) => {
      unread = Buffer.concat([unread, bytes]);
      while (unread.length >= start + FRAME_HEAD_BYTES) {
        const end = start + FRAME_HEAD_BYTES + unread.readUInt32BE(start + 3);
        if (unread.length <= end) {
          return;
        }
        this.#note(unread[start], unread.readUInt16BE(start + 1), unread.subarray(start + FRAME_HEAD_BYTES, end), publishing);
        unread = unread.subarray(end + 1);
        start = 0;
      }
    });
  }

  /** `publishing` holds the exchange that each channel last published to. */
  #note(type, channel, payload, publishing) {
    if (type === FRAME.body) {
      const envelope = JSON.parse(payload);
      for (const urn of envelope.messageType) {
        this.names.add(`${urn} to ${publishing.get(channel)}`);
        this.messages[urn] ??= envelope.message;
      }
    }
    if (type !== FRAME.method) {
      return;
    }

    const method = payload.readUInt32BE();
    if (method === PUBLISH) {
      publishing.set(channel, nameIn(payload));
    } else if (method === DECLARE_EXCHANGE) {
      this.names.add(`exchange ${nameIn(payload)}`);
    } else if (method === DECLARE_QUEUE) {
      this.names.add(`queue ${nameIn(payload)}`);
    }
  }
}

/** With placeholders for what differs from run to run. */
function nameIn(payload) {
  const name = payload.toString("utf8", 7, 7 + payload[6]);
  return name.replace(/^bsn-[0-9a-f]+-/, "bsn-{store}-").replace(/[0-9a-f]{32}$/, "{process}");
}
