import { readdirSync, readFileSync } from "node:fs";
import { packagePath } from "../../src/common/packageInfo.js";

export const pages = [
  "README.md",
  ...readdirSync(packagePath("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
].map((path) => ({ path, text: readFileSync(packagePath(path), "utf8") }));

export function codeBlocks(language) {
  return pages.flatMap(({ path, text }) =>
    [...text.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map((match) => ({
      place: `${path}:${text.slice(0, match.index).split("\n").length}`,
      code: match[1],
    })),
  );
}
