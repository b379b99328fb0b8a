// Leaves frames in the release's gateway spool, and records what they are once delivered.
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Api, startReceiver, until } from "./bsn.mjs";
import { framesOf } from "./signal.mjs";
import { answerTo } from "./store.mjs";

const SUBJECT = "spooled";

// Every setting is named, also where it has no use here, because the gateway refuses one that it does not know.
const SETTINGS = {
  server: null,
  key: null,
  keyFile: null,
  ca: null,
  spool: "spool",
  spoolLimitMb: 64,
  inputs: [
    {
      ...{ stdin: true, serial: null, baud: 115200, broker: null, topic: null, username: null, password: null, ca: null },
      ...{ subject: SUBJECT, format: "text", localClock: false },
      ...{ columns: null, placement: null, nodes: null, unit: null, rateHz: null, timeUnit: null, nodeIds: {} },
    },
  ],
  subjects: [
    {
      ...{ id: "other", edge: false, decoder: "default", model: null, mounting: "body" },
      nodes: [{ node: "a1", placement: "chest", mounting: "auto" }],
    },
  ],
};

export async function fillSpool(bsn, folder, scratch, signal) {
  mkdirSync(folder);
  writeFileSync(join(folder, "gateway.json"), JSON.stringify(SETTINGS, null, 2) + "\n");
  const startMs = (Math.floor(Date.now() / 1000) - 60) * 1000;
  const frames = framesOf(SUBJECT, signal.walking.slice(0, 10), startMs);

  const away = await startReceiver(503);
  const gateway = bsn.start(["gateway", "--config", join(folder, "gateway.json"), "--server", away.url, "--key", "none"]);
  gateway.input.write(JSON.stringify({ frames }) + "\n");
  await until("the gateway to try again", () => away.requests.length >= 4);
  await gateway.stop();
  rmSync(join(folder, "spool", "lock"));

  const copy = join(scratch, "gateway");
  cpSync(folder, copy, { recursive: true });
  const samples = await deliver(bsn, copy, `from=${startMs}&to=${startMs + 60_000}`);
  const rows = samples.body.trim().split("\n").length - 1;
  if (rows !== frames.length * frames[0].rateHz) {
    throw new Error(`The spool gave back only ${rows} rows.`);
  }
  return { stoppedAt: new Date(), subject: SUBJECT, samples };
}

async function deliver(bsn, folder, range) {
  const storeFlags = ["--data", join(folder, "store")];
  const key = await bsn.createKey("Rose House", storeFlags);
  const service = await bsn.serve(storeFlags);
  await Api.withKey(service.url, key).post("subjects", { id: SUBJECT });
  await bsn.run(["gateway", "--config", join(folder, "gateway.json"), "--server", service.url, "--key", key]);
  const samples = await answerTo(service.url, key, `/api/v1/subjects/${SUBJECT}/samples?${range}`);
  await service.stop();
  return samples;
}
