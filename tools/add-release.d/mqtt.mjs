// As much of MQTT 3.1.1 as a small gateway needs.
import { connect } from "node:net";
import { until } from "./bsn.mjs";

const PACKET = { connect: 1, connack: 2, publish: 3, puback: 4, subscribe: 8, suback: 9 };
const QOS_1 = 0x02;

export class MqttClient {
  /** The first message on each topic. */
  messages = {};
  #answers = [];
  #unread = Buffer.alloc(0);
  #packetId = 0;
  #socket;

  async connect(url, key) {
    const address = new URL(url);
    this.#socket = connect(address.port, address.hostname);
    this.#socket.on("data", (bytes) => this.#read(bytes));
    const levelFlagsAndKeepAlive = Buffer.from([4, 0xc2, 0, 120]);
    this.#write(PACKET.connect, 0, [text("MQTT"), levelFlagsAndKeepAlive, text("release"), text("gateway"), text(key)]);
    await this.#answer("CONNACK", PACKET.connack);
  }

  async subscribe(topic) {
    this.#write(PACKET.subscribe, QOS_1, [uint16(++this.#packetId), text(topic), Buffer.from([0])]);
    await this.#answer(`the SUBACK for ${topic}`, PACKET.suback);
  }

  async publish(topic, payload) {
    this.#write(PACKET.publish, QOS_1, [text(topic), uint16(++this.#packetId), Buffer.from(JSON.stringify(payload))]);
    await this.#answer(`the PUBACK for ${topic}`, PACKET.puback);
  }

  close() {
    this.#socket.destroy();
  }

  #answer(what, type) {
    return until(what, () => this.#answers.shift() === type);
  }

  #write(type, flags, parts) {
    const body = Buffer.concat(parts);
    const head = [(type << 4) | flags];
    let rest = body.length;
    while (rest > 127) {
      head.push((rest & 127) | 128);
      rest >>= 7;
    }
    this.#socket.write(Buffer.concat([Buffer.from([...head, rest]), body]));
  }

  #read(bytes) {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    for (let packet = firstPacket(this.#unread); packet; packet = firstPacket(this.#unread)) {
      this.#unread = packet.rest;
      if (packet.type === PACKET.publish) {
        const topicEnd = 2 + packet.body.readUInt16BE();
        this.messages[packet.body.toString("utf8", 2, topicEnd)] ??= JSON.parse(packet.body.subarray(topicEnd));
      } else {
        this.#answers.push(packet.type);
      }
    }
  }
}

/** Null until it is whole. */
function firstPacket(bytes) {
  const lastLengthByte = bytes.findIndex((byte, index) => index > 0 && byte < 128);
  if (lastLengthByte < 0) {
    return null;
  }
  const start = lastLengthByte + 1;
  const end = start + bytes.subarray(1, start).reduceRight((length, byte) => length * 128 + (byte & 127), 0);
  if (end > bytes.length) {
    return null;
  }
  return { type: bytes[0] >> 4, body: bytes.subarray(start, end), rest: bytes.subarray(end) };
}

function uint16(value) {
  return Buffer.from([value >> 8, value & 255]);
}

function text(value) {
  return Buffer.concat([uint16(Buffer.byteLength(value)), Buffer.from(value)]);
}
