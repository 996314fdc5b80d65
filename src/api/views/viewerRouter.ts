import express, { Router } from "express";
import { packagePath } from "../../common/packageInfo.js";

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** The viewer's files. They hold no data, so they need no credential. */
export function viewerRouter(): Router {
  const root = packagePath("dist/viewer");
  return Router()
    .get("/", (_, response) => response.set("Content-Security-Policy", POLICY).sendFile("index.html", { root }))
    .use("/viewer", express.static(root, { index: false, redirect: false }));
}
