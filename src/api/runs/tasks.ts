/** Runs in the pool: a long history takes seconds to pack. */
export { toWorkbook } from "../../formats/spreadsheets/writeSheets.js";
