// A program written against the first release. It uses REST, MQTT, the hub and a webhook, and reports all that it was sent.
// The tests run it against today's code, so add to it, but never change what it asks.
import { join } from "node:path";
import { Api, startReceiver, until } from "./bsn.mjs";
import { BusTap } from "./bus.mjs";
import { furnish } from "./home.mjs";
import { HubClient } from "./hub.mjs";
import { MqttClient } from "./mqtt.mjs";
import { framesOf } from "./signal.mjs";

const PARTITIONS = 16;

/** `brokerUrl` may be undefined; the report then says nothing of the bus. */
export async function converse(bsn, scratch, falling, brokerUrl) {
  const storeFlags = ["--data", join(scratch, "client")];
  const tap = new BusTap();
  const busFlags = brokerUrl ? ["--bus", await tap.start(brokerUrl)] : [];
  const key = await bsn.createKey("Rose House", storeFlags);
  const service = await bsn.serve([...storeFlags, ...busFlags, "--set", "Inference:EscalateAfterSeconds=1"]);
  const api = Api.withKey(service.url, key);
  const pager = await startReceiver();
  const home = await furnish(api, pager.url);

  const hub = new HubClient();
  await hub.connect(Api.withKey(service.url, home.keys.reader));
  await hub.invoke("watch", ["alder"]);
  const startMs = (Math.floor(Date.now() / 1000) - falling.length) * 1000;
  const mqtt = await sendOverMqtt(service.mqttUrl, home.keys.gateway, framesOf("alder", falling, startMs));
  const webhooks = await answerTheFall(api, pager, home.webhook);
  await hearEveryCall(api, hub);

  if (brokerUrl) {
    await until("each partition's queue", () => [...tap.names].filter((name) => /^queue .*-\d\d$/.test(name)).length >= PARTITIONS);
  }
  await service.stop();

  const names = [...tap.names].filter((name) => name.includes("bsn-")).sort();
  return { rest: api.replies, mqtt, hub: hub.calls, webhooks, bus: { names, messages: tap.messages } };
}

async function sendOverMqtt(url, key, frames) {
  const mqtt = new MqttClient();
  await mqtt.connect(url, key);
  await mqtt.subscribe("bsn/v1/receipts");
  await mqtt.subscribe("bsn/v1/time");
  await mqtt.publish("bsn/v1/health", { uptimeSeconds: 1 });
  await until("bsn/v1/time", () => mqtt.messages["bsn/v1/time"]);
  await mqtt.publish("bsn/v1/frames", { frames: [...frames, { ...frames[0], subject: "nobody" }] });
  await until("bsn/v1/receipts", () => mqtt.messages["bsn/v1/receipts"]);
  mqtt.close();
  return mqtt.messages;
}

/** Returns the webhook's message of each type. */
async function answerTheFall(api, pager, webhook) {
  const messages = {};
  async function receive(type) {
    const request = await until(`the webhook's ${type}`, () => pager.requests.find(({ body }) => JSON.parse(body).type === type));
    const headers = Object.entries(request.headers).filter(([name]) => name.startsWith("webhook-"));
    messages[type] = { headers: Object.fromEntries(headers), body: JSON.parse(request.body) };
  }

  const fall = await api.alertOf("alder", "fall");
  await receive("alert.raised");
  await receive("alert.escalated");
  await api.post(`alerts/${fall.id}/acknowledge`);
  await receive("alert.acknowledged");
  await api.post(`alerts/${fall.id}/resolve`, { outcome: "false_alarm", note: "A drill." });
  await receive("alert.resolved");
  await api.post(`webhooks/${webhook.id}/test`);
  await receive("test");
  return messages;
}

async function hearEveryCall(api, hub) {
  await until("the hub's resolved alert", () => hub.calls.alert?.[0].state === "resolved");
  await until("the hub's posture", () => hub.calls.posture?.[0].posture);
  await hub.called("heartbeat");
  await api.post("subjects/cedar/readmit");
  await hub.called("subjectsChanged");

  const keys = await api.get("keys");
  await api.send("DELETE", `keys/${keys.items.find((key) => key.name === "Hospital").id}`);
  await hub.called("signedOut");
}
