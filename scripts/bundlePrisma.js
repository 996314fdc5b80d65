/**
 * Bundles the generated Prisma client in dist with the parts of @prisma/client that it uses. That package holds the
 * query compilers of every database, and would be a third of the install.
 */
import { copyFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

const folder = "dist/store/generated";

rmSync(folder, { recursive: true, force: true });
await build({
  entryPoints: ["src/store/generated/client.ts", "src/store/generated/enums.ts"],
  outdir: folder,
  bundle: true,
  splitting: true,
  platform: "node",
  format: "esm",
  // Prisma's runtime is CommonJS.
  banner: { js: `import { createRequire } from "node:module"; const require = createRequire(import.meta.url);` },
  logLevel: "warning",
});
copyFileSync("node_modules/@prisma/client/LICENSE", `${folder}/LICENSE`);
