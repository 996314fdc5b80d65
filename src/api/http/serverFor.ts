import { createServer, IncomingMessage, type Server, ServerResponse } from "node:http";
import type { Express } from "express";

/**
 * Express swaps the prototype of every request and response, and V8 then takes its slow path for all that is done with
 * them. Here they are born with those prototypes, so the swap changes nothing.
 */
export function serverFor(app: Express): Server {
  class Request extends IncomingMessage {}
  class Response extends ServerResponse<Request> {}
  app.request = Object.setPrototypeOf(Request.prototype, app.request) as Express["request"];
  app.response = Object.setPrototypeOf(Response.prototype, app.response) as Express["response"];
  return createServer({ IncomingMessage: Request, ServerResponse: Response as typeof ServerResponse }, app);
}
