// Fills a store with the release, records its answers, and stops it while people are falling.
import { Api, startReceiver, until } from "./bsn.mjs";
import { CAREGIVER, furnish } from "./home.mjs";
import { framesOf, impactSecondOf } from "./signal.mjs";

const DAY_MS = 86_400_000;
const TRAINED = ["multimodal-hmm", "threshold", "layered-hmm", "wavelet"];
const DECODERS = ["default", ...TRAINED, "tilt-table"];

// No alert may rise a level between the recording of an answer and the end of the service.
const CALM = ["--set", "Inference:EscalateAfterSeconds=86400"];

/** One organization has history. In the other each decoder has a person, named after it, whose fall is not decided yet. */
export async function fillStore(bsn, storeFlags, signal) {
  const keys = { admin: await bsn.createKey("Rose House", storeFlags), falls: await bsn.createKey("Fall House", storeFlags) };
  const service = await bsn.serve([...storeFlags, ...CALM]);
  const admin = Api.withKey(service.url, keys.admin);
  const fallHouse = Api.withKey(service.url, keys.falls);

  const pager = await startReceiver();
  const home = await furnish(admin, pager.url);
  Object.assign(keys, home.keys);
  const caregiver = await Api.signIn(service.url, CAREGIVER.email, CAREGIVER.password);

  // The day is over in every time zone, so its summary is final.
  const noonMs = (Math.floor(Date.now() / DAY_MS) - 2.5) * DAY_MS;
  const alerts = await liveThroughFalls(admin, caregiver, signal, noonMs);
  await silence(admin, home.webhook);
  const models = await trainEveryDecoder(fallHouse, signal, noonMs);

  const questions = questionsAbout(noonMs, alerts, home.webhook);
  const answers = await answersTo(service.url, keys, questions);
  const falls = await beginFalls(fallHouse, signal);
  await service.stop();

  const webhook = { id: home.webhook.id, secret: home.webhook.secret };
  const cookie = caregiver.headers.cookie;
  return { models, record: { stoppedAt: new Date(), keys, caregiver: { ...CAREGIVER, cookie }, webhook, falls, answers } };
}

/** Lets the release itself carry on, to learn which falls it then decides. This changes the store. */
export async function finishFalls(bsn, storeFlags, record) {
  const service = await bsn.serve(storeFlags);
  const api = Api.withKey(service.url, record.keys.falls);
  await api.sendFrames(record.falls.flatMap((fall) => fall.remainingFrames));
  for (const fall of record.falls) {
    const alert = await api.alertOf(fall.subject, "fall");
    if (new Date(alert.raisedAt) < record.stoppedAt) {
      throw new Error(`The fall of ${fall.subject} was decided before the service stopped. Try again on a quieter machine.`);
    }
    fall.at = alert.at;
  }
  await service.stop();
}

export async function answerTo(url, key, path) {
  const response = await Api.withKey(url, key).fetch("GET", path);
  const mediaType = response.headers.get("content-type").split(";")[0];
  const bytes = Buffer.from(await response.arrayBuffer());
  const body = mediaType === "application/zip" ? bytes.toString("base64") : bytes.toString().replaceAll(url, "{url}");
  return { path, mediaType, body };
}

/** Leaves one fall resolved, one acknowledged and one open. */
async function liveThroughFalls(admin, caregiver, signal, noonMs) {
  const walkAndFall = [...signal.falling, ...signal.walking];
  await admin.sendFrames(framesOf("alder", [...signal.sitting, ...walkAndFall, ...walkAndFall, ...signal.falling], noonMs));
  const falls = await until("three falls", async () => {
    const page = await admin.get("alerts?kind=fall");
    return page.items.length === 3 && page.items;
  });
  falls.sort((one, other) => one.at.localeCompare(other.at));
  await admin.patch("subjects/alder", { monitoring: { noDataSeconds: 20 } });
  await admin.alertOf("alder", "no_data");
  await caregiver.post(`alerts/${falls[0].id}/resolve`, { outcome: "confirmed", note: 'Unhurt, and said "ouch".' });
  await caregiver.post(`alerts/${falls[1].id}/acknowledge`);

  // New settings end the decoder. Otherwise a later release would decide these last seconds again, with its own models.
  await admin.patch("subjects/alder", { nodes: [{ node: "spare", placement: "wrist" }] });

  const settleMs = 40_000;
  await until("the falls' signals to be kept", () => falls.every((fall) => Date.now() - new Date(fall.raisedAt) > settleMs));
  return falls;
}

/** The webhook's port will be somebody else's, so nothing may be left to send. */
async function silence(admin, webhook) {
  await until("the deliveries", async () => {
    const page = await admin.get(`webhooks/${webhook.id}/deliveries`);
    return page.items.length > 0 && page.items.every((delivery) => delivery.state === "delivered");
  });
  await admin.patch(`webhooks/${webhook.id}`, { enabled: false });
}

/** The labels are wrong on purpose, so that a personal model can be told from the shipped one by what it says. */
async function trainEveryDecoder(api, signal, noonMs) {
  const at = (seconds) => new Date(noonMs + seconds * 1000);
  const lesson = [...signal.sitting, ...signal.walking];
  for (const decoder of DECODERS) {
    await api.post("subjects", { id: decoder, decoder });
  }

  for (const decoder of TRAINED) {
    await api.sendFrames(framesOf(decoder, lesson, noonMs));
    const [first, second] = decoder === "layered-hmm" ? ["knitting", "dancing"] : ["walking", "sitting"];
    await api.post(`subjects/${decoder}/labels`, { start: at(0), end: at(signal.sitting.length), posture: first });
    await api.post(`subjects/${decoder}/labels`, { start: at(signal.sitting.length), end: at(lesson.length), posture: second });
    await api.post(`subjects/${decoder}/jobs`, { kind: "train", from: at(0), to: at(lesson.length) });
    await until(`${decoder}'s training`, async () => {
      const [job] = (await api.get(`subjects/${decoder}/jobs`)).items;
      if (job.state === "failed") {
        throw new Error(`Training ${decoder} failed: ${job.result}`);
      }
      return job.state === "done";
    });
    await api.send("PUT", `subjects/${decoder}/model`, { version: 1 });
  }

  const table = JSON.stringify(await api.get("subjects/tilt-table/tilt-table"));
  await api.send("PUT", "subjects/tilt-table/tilt-table", JSON.parse(table.replaceAll('"standing"', '"sitting"')));

  const models = {};
  for (const decoder of [...TRAINED, "tilt-table"]) {
    const response = await api.fetch("GET", `/api/v1/subjects/${decoder}/models/1`);
    models[decoder] = await response.text();
  }
  return models;
}

/** Paths to ask, by the name of the key that asks. */
function questionsAbout(noonMs, alerts, webhook) {
  const range = `from=${noonMs}&to=${noonMs + 300_000}`;
  const date = new Date(noonMs).toISOString().slice(0, 10);
  const ofAlder = [
    ...["postures", "postures.csv", "segments", "segments.csv"].map((track) => `${track}?${range}`),
    `buckets?${range}&minutes=1`,
    `signal?${range}&points=100`,
    `samples?from=${noonMs}&to=${noonMs + 30_000}`,
    `summary?date=${date}`,
    `summaries?from=${date}&to=${date}`,
    `summaries.csv?from=${date}&to=${date}`,
    "export?signal=false",
  ];
  const ofHome = ["subjects?status=all", "subjects/elm", "wards", "alerts", "alerts.csv?kind=fall", "alerts/statistics?kind=fall"];
  const ofAlerts = [`alerts/${alerts[0].id}`, `alerts/${alerts[0].id}/signal`];
  const ofAdministration = ["users", "keys", "gateways", "webhooks", `webhooks/${webhook.id}/deliveries`, `audit?to=${Date.now()}`];
  const ofTraining = TRAINED.flatMap((id) => ["labels", "jobs", "models", "models/1"].map((part) => `subjects/${id}/${part}`));
  const rest = (paths) => paths.map((path) => `/api/v1/${path}`);
  return {
    admin: rest([...ofAlder.map((path) => `subjects/alder/${path}`), ...ofHome, ...ofAlerts, ...ofAdministration]),
    reader: ["/fhir/Patient", "/fhir/Device", "/fhir/Observation"],
    falls: rest([...ofTraining, "subjects/tilt-table/tilt-table"]),
  };
}

async function answersTo(url, keys, questions) {
  const answers = [];
  for (const [key, paths] of Object.entries(questions)) {
    for (const path of paths) {
      answers.push({ key, ...(await answerTo(url, keys[key], path)) });
    }
  }
  return answers;
}

/** Sends each person's signal up to a second past that of the impact. A fall is decided 2.4 s after it. */
async function beginFalls(api, signal) {
  const startMs = (Math.floor(Date.now() / 1000) - signal.falling.length) * 1000;
  const cut = impactSecondOf(signal.falling) + 2;
  const scenes = DECODERS.map((subject) => ({ subject, frames: framesOf(subject, signal.falling, startMs) }));
  await api.sendFrames(scenes.flatMap((scene) => scene.frames.slice(0, cut)));
  await until("the decoders to reach the impact", async () => {
    const page = await api.get("subjects");
    const isDecoded = (subject) => subject.sensors.some((sensor) => new Date(sensor.measuredAt) >= startMs + (cut - 1) * 1000);
    return page.items.every(isDecoded);
  });
  return scenes.map((scene) => ({ subject: scene.subject, remainingFrames: scene.frames.slice(cut) }));
}
