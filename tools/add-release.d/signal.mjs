// Simulated signal, from the residents of the release's own demo. A second is a list of rows: chest x, y, z and thigh x, y, z.
import { Api, until } from "./bsn.mjs";

const RATE_HZ = 50;
const COLUMNS = ["chest_x", "chest_y", "chest_z", "thigh_x", "thigh_y", "thigh_z"];
const STILL_SECONDS = 20;
const SECONDS_AFTER_FALL = 8;

/** `sitting`, `walking`, and `falling`: a walk of ten seconds, a second with an impact, and lying. */
export async function simulate(bsn) {
  const demo = bsn.start(["demo", "--urls", "http://127.0.0.1:0"]);
  const [, url, email, password] = await demo.printed(/Address: +(\S+)\s+E-mail: +(\S+)\s+Password: +(\S+)\n/);
  const api = await Api.signIn(url, email, password);
  const [sitter, walker] = ["resident-1", "resident-2"];

  await until("the walk", async () => (await secondsOf(api, walker)).length > STILL_SECONDS);
  await api.post("demo/stage", { event: "fall", subject: walker });
  await api.alertOf(walker, "fall");
  const walk = await until("the fall's end", async () => {
    const seconds = await secondsOf(api, walker);
    return seconds.length > impactSecondOf(seconds) + SECONDS_AFTER_FALL && seconds;
  });
  const sitting = await secondsOf(api, sitter);
  await demo.stop();

  const impact = impactSecondOf(walk);
  return {
    sitting: sitting.slice(0, STILL_SECONDS),
    walking: walk.slice(0, STILL_SECONDS),
    falling: walk.slice(impact - 10, impact + SECONDS_AFTER_FALL),
  };
}

/** The second with the chest's greatest acceleration. */
export function impactSecondOf(seconds) {
  const peaks = seconds.map((rows) => Math.max(...rows.map(([x, y, z]) => Math.hypot(x, y, z))));
  return peaks.indexOf(Math.max(...peaks));
}

/** A frame a second. The ankle repeats the thigh, and has a radio link, because some decoders need both. */
export function framesOf(subject, seconds, startMs) {
  return seconds.map((rows, second) => {
    const column = (index) => rows.map((row) => row[index]);
    const node = (name, first) => ({ node: name, x: column(first), y: column(first + 1), z: column(first + 2), battery: 0.8 });
    return {
      subject,
      start: startMs + second * 1000,
      rateHz: RATE_HZ,
      nodes: [node("chest", 0), node("thigh", 3), node("ankle", 3)],
      links: [{ from: "chest", to: "ankle", rssi: [-61, -62] }],
    };
  });
}

/** The same signal as `framesOf`, in the recording format. */
export function recordingOf(seconds) {
  const header = ["time", ...COLUMNS, "ankle_x", "ankle_y", "ankle_z", "rssi:chest:ankle"];
  const rows = seconds.flat().map((row, index) => [index / RATE_HZ, ...row, ...row.slice(3), -61]);
  return [header, ...rows].join("\n") + "\n";
}

async function secondsOf(api, subject) {
  const response = await api.fetch("GET", `/api/v1/subjects/${subject}/samples?from=${Date.now() - 600_000}&to=${Date.now()}`);
  const csv = await response.text();
  const [header, ...lines] = csv.trim().split(/\r?\n/).map((line) => line.split(","));
  const rows = lines.map((cells) => COLUMNS.map((name) => Number(cells[header.indexOf(name)])));
  const seconds = [];
  while (rows.length >= RATE_HZ) {
    seconds.push(rows.splice(0, RATE_HZ));
  }
  return seconds;
}
