// SignalR's JSON protocol over server-sent events.
import { until } from "./bsn.mjs";

const SEPARATOR = "\x1e";
const INVOCATION = 1;
const COMPLETION = 3;

export class HubClient {
  /** The arguments of the latest call of each method by the server. */
  calls = {};
  #completion;
  #api;
  #path;

  async connect(api) {
    const negotiation = await api.fetch("POST", "/hubs/live/negotiate?negotiateVersion=1");
    this.#api = api;
    this.#path = `/hubs/live?id=${(await negotiation.json()).connectionToken}`;
    const events = await fetch(api.url + this.#path, { headers: { ...api.headers, accept: "text/event-stream" } });

    // The server ends the stream abruptly after signedOut.
    this.#listen(events.body).catch(() => {});
    await this.#send({ protocol: "json", version: 1 });
  }

  async invoke(target, ...args) {
    this.#completion = null;
    await this.#send({ type: INVOCATION, invocationId: "1", target, arguments: args });
    const completion = await until(`the answer to ${target}`, () => this.#completion);
    if (completion.error) {
      throw new Error(completion.error);
    }
  }

  called(target) {
    return until(`the hub to call ${target}`, () => this.calls[target]);
  }

  #send(message) {
    return fetch(this.#api.url + this.#path, { method: "POST", headers: this.#api.headers, body: JSON.stringify(message) + SEPARATOR });
  }

  async #listen(stream) {
    let unread = "";
    for await (const text of stream.pipeThrough(new TextDecoderStream())) {
      const records = (unread + text).split(SEPARATOR);
      unread = records.pop();
      for (const record of records) {
        this.#receive(JSON.parse(record.slice(record.indexOf("{"))));
      }
    }
  }

  #receive(message) {
    if (message.type === INVOCATION) {
      this.calls[message.target] = message.arguments;
    } else if (message.type === COMPLETION) {
      this.#completion = message;
    }
  }
}
