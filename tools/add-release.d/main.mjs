// Run by tools/add-release: node main.mjs COMMIT SOURCE_FOLDER BSN_DLL RELEASES_FOLDER
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { Bsn } from "./bsn.mjs";
import { converse } from "./client.mjs";
import { configurationKeysOf, helpOf, migrationsOf, openApiOf } from "./interface.mjs";
import { recordingOf, simulate } from "./signal.mjs";
import { fillSpool } from "./spool.mjs";
import { fillStore, finishFalls } from "./store.mjs";

const [commit, source, dll, releases] = process.argv.slice(2);
const bsn = new Bsn(dll);
const scratch = mkdtempSync(join(tmpdir(), "bsn-release-"));
const output = join(scratch, "output");
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** Writes bytes or text as they are, and anything else as JSON. A name that ends in .gz is compressed. */
function keep(name, content) {
  const isRaw = typeof content === "string" || Buffer.isBuffer(content);
  const bytes = Buffer.from(isRaw ? content : JSON.stringify(content, null, 2) + "\n");
  const leaked = [scratch, source, dirname(dll), homedir() + "/"].find((path) => bytes.includes(path));
  if (leaked) {
    throw new Error(`${name} holds the path ${leaked}.`);
  }
  mkdirSync(dirname(join(output, name)), { recursive: true });
  writeFileSync(join(output, name), name.endsWith(".gz") ? gzipSync(bytes, { level: 9 }) : bytes);
}

async function keepSqlite(signal) {
  const folder = join(scratch, "sqlite");
  const storeFlags = ["--data", folder];
  const { record, models } = await fillStore(bsn, storeFlags, signal);
  for (const file of readdirSync(folder).filter((name) => ["bsn.db", "bsn.db-wal"].includes(name))) {
    keep(`sqlite/data/${file}.gz`, readFileSync(join(folder, file)));
  }
  await bsn.run(["admin", "backup", join(scratch, "backup.db"), ...storeFlags]);
  keep("sqlite/backup.db.gz", readFileSync(join(scratch, "backup.db")));
  await finishFalls(bsn, storeFlags, record);
  keep("sqlite/record.json.gz", record);
  return models;
}

async function keepPostgres(signal) {
  const name = `bsn_release_${randomUUID().replaceAll("-", "")}`;
  const storeFlags = ["--database", `${process.env.BSN_TEST_DATABASE};Database=${name}`];
  try {
    const { record } = await fillStore(bsn, storeFlags, signal);
    await bsn.run(["admin", "backup", join(scratch, "backup.dump"), ...storeFlags]);
    keep("postgres/backup.dump.gz", readFileSync(join(scratch, "backup.dump")));
    await finishFalls(bsn, storeFlags, record);
    keep("postgres/record.json.gz", record);
  } finally {
    dropDatabase(name);
  }
}

function dropDatabase(name) {
  const setting = (key) => new RegExp(`(?:^|;)\\s*${key}=([^;]*)`, "i").exec(process.env.BSN_TEST_DATABASE)?.[1];
  const server = { PGHOST: setting("Host"), PGPORT: setting("Port"), PGUSER: setting("Username"), PGPASSWORD: setting("Password") };
  execFileSync("psql", ["-d", "postgres", "-c", `drop database if exists ${name} with (force)`], { env: { ...process.env, ...server } });
}

async function keepModels(models, signal) {
  const recording = "models/recording.csv.gz";
  keep(recording, recordingOf([...signal.sitting, ...signal.walking, ...signal.falling]));
  for (const [decoder, model] of Object.entries(models)) {
    const file = `models/${decoder}.json`;
    keep(file, model);
    const lines = await bsn.run(["decode", join(output, recording), "--json", "--decoder", decoder, "--model", join(output, file)]);
    keep(`models/${decoder}.decoded.jsonl`, lines.replaceAll(join(output, recording), "recording.csv.gz"));
  }
}

const version = (await bsn.run(["--version"])).trim();
const target = join(releases, version);
if (existsSync(target)) {
  throw new Error(`${target} exists. A release's fixtures never change: raise Version in Directory.Build.props.`);
}

console.log("Commands, routes, keys and migrations");
keep("release.json", { version, commit, configurationKeys: configurationKeysOf(source), migrations: migrationsOf(source) });
keep("commands.json", await helpOf(bsn));
keep("openapi.json.gz", await openApiOf(bsn, scratch));

console.log("Simulated people");
const signal = await simulate(bsn);
keep("fall.json", JSON.stringify(signal.falling) + "\n");

console.log("Messages");
keep("messages.json", await converse(bsn, scratch, signal.falling, process.env.BSN_TEST_BUS));

console.log("A spool");
keep("gateway/record.json.gz", await fillSpool(bsn, join(output, "gateway"), scratch, signal));

console.log("SQLite and personal models");
await keepModels(await keepSqlite(signal), signal);

console.log("PostgreSQL");
await keepPostgres(signal);

cpSync(output, target, { recursive: true });
console.log(`Wrote ${target}.`);
process.exit();
