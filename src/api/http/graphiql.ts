import express, { Router } from "express";
import { packagePath } from "../../common/packageInfo.js";

const FOLDER = packagePath("dist/graphiql");
const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; font-src data:; img-src 'self' data:; frame-ancestors 'none'";

/** The page for a browser that opens `/graphql`. It holds no data, so it needs no credential. */
export function graphiqlRouter(): Router {
  return Router()
    .get("/graphql", (request, response, next) => {
      if (!request.get("Accept")?.includes("text/html")) return next();
      // The page's addresses are relative, so that it works under a proxy's path too.
      if (request.path.endsWith("/")) return response.redirect("../graphql");
      response.set("Content-Security-Policy", POLICY).vary("Accept").sendFile("index.html", { root: FOLDER });
    })
    .use("/graphiql", express.static(FOLDER, { index: false, redirect: false }));
}
