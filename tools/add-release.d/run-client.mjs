// Prints the client's report on a binary: node run-client.mjs BSN_DLL FALL_JSON SCRATCH_FOLDER [AMQP_URL]
import { readFileSync } from "node:fs";
import { Bsn } from "./bsn.mjs";
import { converse } from "./client.mjs";

const [dll, fallFile, scratch, brokerUrl] = process.argv.slice(2);
const report = await converse(new Bsn(dll), scratch, JSON.parse(readFileSync(fallFile)), brokerUrl);
process.stdout.write(JSON.stringify(report), () => process.exit());
