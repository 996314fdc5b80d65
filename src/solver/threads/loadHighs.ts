import highsModule, { type Highs } from "highs";

/** The package's types describe its CommonJS build, whose loader is one level further in than that of its ES module. */
export const loadHighs = highsModule as unknown as () => Promise<Highs>;
