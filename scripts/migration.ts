/**
 * Compares the Prisma schema with a database that has had all migrations, without Prisma's native engine.
 *
 *     npm run migration -- add_platforms   writes the difference as the next migration
 *     npm run migration -- --check         fails if there is a difference
 *     npm run migration -- --initial       rewrites the first migration, which is only safe before it is released
 */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import type { DiffTarget, SchemaEngine } from "@prisma/schema-engine-wasm";
import pg from "pg";
import { packagePath } from "../src/common/packageInfo.js";
import { openEmbeddedPostgres } from "../src/store/embedded/embeddedPostgres.js";
import { migrate, MIGRATIONS_FOLDER, readMigrations } from "../src/store/migrate.js";

const schemaFolder = packagePath("prisma");
const files = readdirSync(schemaFolder)
  .filter((name) => name.endsWith(".prisma"))
  .map((path) => ({ path, content: readFileSync(join(schemaFolder, path), "utf8") }));

async function startEngine(pool: pg.Pool): Promise<SchemaEngine> {
  const wasm = readFileSync(new URL("schema_engine_bg.wasm", import.meta.resolve("@prisma/schema-engine-wasm")));
  const { instance } = await WebAssembly.instantiate(wasm, { "./schema_engine_bg.js": bindings });
  Object.assign(globalThis, { PRISMA_WASM_PANIC_REGISTRY: { set_message: console.error } });
  bindings.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start?.();
  const datamodels = files.map(({ path, content }) => [path, content]);
  return bindings.SchemaEngine.new(
    { datamodels },
    () => {},
    bindMigrationAwareSqlAdapterFactory(catalogueAdapter(pool)),
  );
}

/** Prisma's adapter refuses the catalogue's types `"char"` and `name`. This one passes them on as the engine wants them. */
function catalogueAdapter(pool: pg.Pool): PrismaPg {
  const [CHAR, NAME, TEXT] = [18, 19, 25];
  const charColumns = new WeakMap<unknown[], boolean[]>();
  const query = pool.query.bind(pool);
  pool.query = async (...args) => {
    const result = await query(...args);
    const fields: pg.FieldDef[] = result.fields ?? [];
    charColumns.set(
      result.rows,
      fields.map((field) => field.dataTypeID === CHAR),
    );
    for (const field of fields) if ([CHAR, NAME].includes(field.dataTypeID)) field.dataTypeID = TEXT;
    return result;
  };
  const factory = new PrismaPg(pool);
  const connect = factory.connect.bind(factory);
  factory.connect = async () => {
    const adapter = await connect();
    const queryRaw = adapter.queryRaw.bind(adapter);
    adapter.queryRaw = async (statement) => {
      const result = await queryRaw(statement);
      const isChar = charColumns.get(result.rows) ?? [];
      const columnTypes = result.columnTypes.map((type, index) => (isChar[index] ? ColumnTypeEnum.Character : type));
      return { ...result, columnTypes };
    };
    return adapter;
  };
  return factory;
}

/** The SQL that leads to the schema, from nothing or from the migrations. It is empty if they agree. */
async function missingSql(start: "empty" | "migrations"): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "taktwerk-migration-"));
  const postgres = await openEmbeddedPostgres(folder);
  const pool = new pg.Pool({ connectionString: postgres.url });
  try {
    if (start === "migrations") {
      const client = await pool.connect();
      await migrate(client).finally(() => client.release());
    }
    const from: DiffTarget = { tag: "schemaDatasource", files, configDir: schemaFolder };
    const { exitCode, stdout } = await (
      await startEngine(pool)
    ).diff({
      from,
      to: { tag: "schemaDatamodel", files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === 0 ? "" : (stdout ?? "");
  } finally {
    await pool.end();
    await postgres.close();
    rmSync(folder, { recursive: true });
  }
}

function writeMigration(name: string, sql: string): void {
  mkdirSync(join(MIGRATIONS_FOLDER, name), { recursive: true });
  writeFileSync(join(MIGRATIONS_FOLDER, name, "migration.sql"), sql);
  console.log(`Wrote prisma/migrations/${name}.`);
}

const [argument = ""] = process.argv.slice(2);
if (argument === "--initial") {
  writeMigration("0001_initial", await missingSql("empty"));
} else if (argument === "--check") {
  const sql = await missingSql("migrations");
  console.log(sql ? `The migrations lack this. Run "npm run migration -- <name>".\n\n${sql}` : "No drift.");
  process.exitCode = sql ? 1 : 0;
} else if (/^[a-z][a-z0-9_]*$/.test(argument)) {
  const sql = await missingSql("migrations");
  const number = Math.max(...readMigrations().map(({ name }) => parseInt(name, 10))) + 1;
  if (sql) writeMigration(`${String(number).padStart(4, "0")}_${argument}`, sql);
  else console.log("The migrations already match the schema.");
} else {
  console.error("Give a name in snake_case for the next migration, or --check, or --initial.");
  process.exitCode = 2;
}
