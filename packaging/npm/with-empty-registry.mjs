// For checks: runs a command with npm pointed at a registry on loopback that has no packages, and
// appends each request that it gets to a file.
//     node with-empty-registry.mjs LOG COMMAND [ARGUMENT...]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync } from "node:fs";
import { createServer } from "node:http";
import process from "node:process";

const [log, command, ...args] = process.argv.slice(2);

const registry = createServer((request, response) => {
  appendFileSync(log, `${request.method} ${request.url}\n`);
  response.writeHead(404).end("{}");
});
await once(registry.listen(0, "127.0.0.1"), "listening");
const { port } = /** @type {import("node:net").AddressInfo} */ (registry.address());

const inherited = Object.entries(process.env).filter(([name]) => !/^npm_config_registry$/i.test(name));
const env = {
  ...Object.fromEntries(inherited),
  npm_config_registry: `http://127.0.0.1:${port}/`,
  npm_config_noproxy: "127.0.0.1",
  // npm makes these two requests on its own behalf, whatever it installs.
  npm_config_audit: "false",
  npm_config_update_notifier: "false",
};
const [status] = await once(spawn(command, args, { env, stdio: "inherit" }), "exit");
process.exit(status ?? 1);
