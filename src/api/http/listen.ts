import { once } from "node:events";
import type { Server } from "node:http";
import { type AddressInfo, isIPv6, type Socket } from "node:net";
import { InputError } from "../../common/inputError.js";

export interface Listening {
  /** An address at which this machine reaches the server. */
  url: string;
  /** Takes no new connections, and cuts those that outlast a few seconds. */
  close: () => Promise<void>;
}

const GRACE_MILLISECONDS = 3000;
/** Longer than the minute for which proxies keep idle connections, so that none is closed just as it is reused. */
const KEEP_ALIVE_MILLISECONDS = 65_000;
/** Enough for a large upload on a slow line. */
const LONGEST_REQUEST_MILLISECONDS = 3_600_000;

export async function listen(http: Server, { host, port }: { host: string; port: number }): Promise<Listening> {
  // Node's own list leaves out the connections that have become WebSockets.
  const sockets = new Set<Socket>();
  http.on("connection", (socket) => sockets.add(socket.on("close", () => sockets.delete(socket))));
  http.keepAliveTimeout = KEEP_ALIVE_MILLISECONDS;
  http.requestTimeout = LONGEST_REQUEST_MILLISECONDS;
  await once(http.listen(port, host), "listening").catch((error: NodeJS.ErrnoException) => {
    throw explain(error, host, port);
  });
  const reachable = { "0.0.0.0": "127.0.0.1", "::": "::1" }[host] ?? host;
  return {
    url: `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${(http.address() as AddressInfo).port}`,
    async close() {
      const idle = setInterval(() => http.closeIdleConnections(), 50);
      const late = setTimeout(() => sockets.forEach((socket) => socket.destroy()), GRACE_MILLISECONDS);
      await once(http.close(), "close");
      clearInterval(idle);
      clearTimeout(late);
    },
  };
}

function explain(error: NodeJS.ErrnoException, host: string, port: number): Error {
  const notHere = `HOST is ${host}, which is no address of this machine. Give one, or 0.0.0.0 for all of them.`;
  const message = {
    EADDRINUSE: `Port ${port} is in use. Stop the program that uses it, or set PORT to another.`,
    EACCES: `This user may not listen on port ${port}. Set PORT to 1024 or more.`,
    EADDRNOTAVAIL: notHere,
    ENOTFOUND: notHere,
    EAI_AGAIN: notHere,
  }[error.code ?? ""];
  return message ? InputError.of("INVALID_SETTING", message) : error;
}
