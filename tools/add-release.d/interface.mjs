// What the release offers: commands, the OpenAPI description, configuration keys, and its migrations.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The help of a command and of all those under it, by their words. */
export async function helpOf(bsn, words = []) {
  const text = await bsn.run([...words, "--help"]);
  const help = { [words.join(" ")]: text.trimEnd().split("\n") };
  const listed = /^Commands:\n((?: .*\n)+)/m.exec(text)?.[1] ?? "";
  for (const [, name] of listed.matchAll(/^ {2}(\S+)/gm)) {
    Object.assign(help, await helpOf(bsn, [...words, name]));
  }
  return help;
}

export async function openApiOf(bsn, scratch) {
  const service = await bsn.serve(["--data", join(scratch, "openapi")]);
  const response = await fetch(`${service.url}/openapi/v1.json`);
  const description = await response.json();
  await service.stop();
  delete description.servers;
  return description;
}

/** A key is promised when the manual names it: anywhere as `Section:Key`, or at the start of a row in the table of keys. */
export function configurationKeysOf(source) {
  const read = (page) => readFileSync(join(source, "docs", page), "utf8");
  const pages = readdirSync(join(source, "docs")).filter((name) => name.endsWith(".md"));
  const nested = pages.flatMap((page) => [...read(page).matchAll(/`((?:[A-Z]\w+:)+[A-Z]\w+)[`=]|--set (\w+:\w+)=/g)]);
  const topLevel = [...read("operating.md").matchAll(/^\| `([A-Z][a-z]+)` \|/gm)];
  const keys = [...topLevel, ...nested].map((match) => match[1] ?? match[2]);
  return [...new Set(keys)].sort();
}

/** SHA-256 by path. The model snapshots, whose names have no date, change with every migration. */
export function migrationsOf(source) {
  const folder = "src/Storage/Migrations";
  const files = readdirSync(join(source, folder), { recursive: true }).filter((file) => /\/\d{14}_.*\.cs$/.test(file));
  const hashOf = (file) => createHash("sha256").update(readFileSync(join(source, folder, file))).digest("hex");
  return Object.fromEntries(files.sort().map((file) => [`${folder}/${file}`, hashOf(file)]));
}
