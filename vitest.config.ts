import { defineConfig } from "vitest/config";

export default defineConfig({
  // Without the alias vitest loads graphql twice, as ESM and as CommonJS, and its instanceof checks fail.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/sharedPostgres.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
