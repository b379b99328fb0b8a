// The bsn command and its REST API, from outside.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

const PATIENCE_MS = 90_000;
const running = new Set();

process.on("exit", () => running.forEach((child) => child.kill("SIGKILL")));
process.on("SIGINT", () => process.exit(130));
process.on("SIGTERM", () => process.exit(143));

/** The first truthy result of `read`. */
export async function until(what, read) {
  const deadline = Date.now() + PATIENCE_MS;
  while (Date.now() < deadline) {
    const value = await read();
    if (value) {
      return value;
    }
    await sleep(100);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** An HTTP server on loopback that keeps every request, and answers with `status`. */
export async function startReceiver(status = 200) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    requests.push({ path: request.url, headers: request.headers, body });
    response.writeHead(status).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

export class Bsn {
  constructor(dll) {
    this.dll = dll;

    // An operator's BSN_DATABASE must never get simulated people.
    const isHarmless = ([name]) => name === "BSN_PG_BIN" || !/^(BSN|OTEL)_/.test(name);
    this.env = Object.fromEntries(Object.entries(process.env).filter(isHarmless));
  }

  /** Runs a command to its end, and returns its output. */
  async run(args, input = "") {
    const finished = promisify(execFile)("dotnet", [this.dll, ...args], { env: this.env });
    finished.child.stdin.end(input);
    return (await finished).stdout;
  }

  async createKey(organization, storeFlags) {
    const key = await this.run(["admin", "create-key", "--organization", organization, "--role", "admin", ...storeFlags]);
    return key.trim();
  }

  /** Starts a command that runs until it is stopped. */
  start(args) {
    const child = spawn("dotnet", [this.dll, ...args], { env: this.env });
    const exited = once(child, "exit");
    let output = "";
    running.add(child);
    child.stdout.on("data", (text) => (output += text));
    child.stderr.on("data", (text) => (output += text));
    return {
      input: child.stdin,
      printed: (pattern) =>
        until(`bsn ${args[0]} to print ${pattern}`, () => {
          if (child.exitCode !== null) {
            throw new Error(`bsn ${args[0]} has ended: ${output}`);
          }
          return pattern.exec(output);
        }),
      async stop() {
        child.kill("SIGTERM");
        await exited;
        running.delete(child);
      },
    };
  }

  async serve(flags) {
    const loopback = ["--urls", "http://127.0.0.1:0", "--mqtt", "mqtt://127.0.0.1:0", "--set", "Webhooks:AllowedNetworks=127.0.0.1"];
    const service = this.start(["serve", ...loopback, ...flags]);
    const [, url, mqttUrl] = await service.printed(/Listening on (\S+) and (\S+)\n/);
    return { url, mqttUrl, stop: service.stop };
  }
}

/** Every call must succeed. */
export class Api {
  /** The first reply to each method and path, with ids left out of the path. */
  replies = {};

  constructor(url, headers) {
    this.url = url;
    this.headers = headers;
  }

  static withKey(url, key) {
    return new Api(url, { authorization: `Bearer ${key}` });
  }

  static async signIn(url, email, password) {
    const response = await new Api(url, {}).fetch("POST", "/api/v1/session", { email, password });
    const cookie = response.headers.getSetCookie()[0].split(";")[0];
    const session = await response.json();
    return new Api(url, { cookie, "x-csrf-token": session.csrfToken });
  }

  async fetch(method, path, body) {
    const headers = { ...this.headers, "content-type": "application/json" };
    const response = await fetch(this.url + path, { method, headers, body: JSON.stringify(body) });
    if (!response.ok) {
      throw new Error(`${method} ${path}: ${response.status} ${await response.text()}`);
    }
    return response;
  }

  /** `path` is under /api/v1. */
  async send(method, path, body) {
    const response = await this.fetch(method, `/api/v1/${path}`, body);
    const text = await response.text();
    const reply = text === "" ? null : JSON.parse(text);
    if (method !== "GET") {
      const route = path.replace(/[0-9a-f-]{36}/, "{id}");
      this.replies[`${method} ${route} ${response.status}`] ??= reply;
    }
    return reply;
  }

  get(path) {
    return this.send("GET", path);
  }

  post(path, body) {
    return this.send("POST", path, body);
  }

  patch(path, body) {
    return this.send("PATCH", path, body);
  }

  async sendFrames(frames) {
    const receipt = await this.post("frames", { frames });
    if (receipt.accepted !== frames.length) {
      throw new Error(`Not every frame was accepted: ${JSON.stringify(receipt)}`);
    }
  }

  alertOf(subject, kind) {
    return until(`${subject}'s ${kind} alert`, async () => {
      const page = await this.get(`alerts?subject=${subject}&kind=${kind}`);
      return page.items[0];
    });
  }
}
