import { InputError } from "../../src/common/inputError.js";

export const add = (a, b) => a + b;

export function refuse() {
  throw InputError.of("BAD", "Mend it.", ["lines", 2]);
}

export const die = () => process.exit(1);

const channel = new BroadcastChannel("poolTasks");
channel.postMessage("loaded");
channel.close();
