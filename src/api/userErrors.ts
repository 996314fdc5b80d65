import { type Fault, InputError } from "../common/inputError.js";

/** Runs a mutation's work, and turns an `InputError` into `userErrors`. `empty` fills the payload's non-null fields then. */
export async function withUserErrors<Payload extends object, Empty extends object = object>(
  work: () => Promise<Payload>,
  empty?: Empty,
): Promise<(Payload | Empty) & { userErrors: Fault[] }> {
  try {
    return { ...(await work()), userErrors: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...(empty as Empty), userErrors: [...error.faults] };
  }
}
