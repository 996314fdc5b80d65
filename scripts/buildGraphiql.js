/** Bundles the GraphiQL page into dist/graphiql. */
import { build } from "esbuild";

await build({
  entryPoints: ["src/viewer/graphiql/main.ts", "src/viewer/graphiql/index.html"],
  outdir: "dist/graphiql",
  loader: { ".html": "copy" },
  bundle: true,
  minify: true,
  format: "esm",
  legalComments: "linked",
  logLevel: "warning",
});
