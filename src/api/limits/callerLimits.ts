/** Limits for each caller, counted in this process. */
import { LRUCache } from "lru-cache";
import { Refusal } from "../refusal.js";

const MOST_CALLERS_REMEMBERED = 10_000;

/** A token bucket that holds one second's worth. The function counts a request, or throws. */
export function rateLimit(perSecond: number, now = (): number => performance.now()): (callerId: string) => void {
  const buckets = new LRUCache<string, { tokens: number; at: number }>({ max: MOST_CALLERS_REMEMBERED });
  return (callerId) => {
    const at = now();
    const before = buckets.get(callerId) ?? { tokens: perSecond, at };
    const tokens = Math.min(perSecond, before.tokens + ((at - before.at) / 1000) * perSecond);
    if (tokens < 1) {
      const message = `You have passed the limit of ${perSecond} requests a second (TAKTWERK_MAX_REQUESTS_PER_SECOND). Try again in a second.`;
      throw new Refusal("RATE_LIMITED", message);
    }
    buckets.set(callerId, { tokens: tokens - 1, at });
  };
}

/** The function counts a subscription until its signal is aborted, or throws. */
export function subscriptionLimit(most: number): (callerId: string, signal: AbortSignal) => void {
  const counts = new Map<string, number>();
  const count = (callerId: string, change: number): void => {
    const total = (counts.get(callerId) ?? 0) + change;
    if (total === 0) counts.delete(callerId);
    else counts.set(callerId, total);
  };
  return (callerId, signal) => {
    if ((counts.get(callerId) ?? 0) >= most) {
      const message = `You have reached the limit of ${most} subscriptions (TAKTWERK_MAX_SUBSCRIPTIONS). End one first.`;
      throw new Refusal("TOO_MANY_SUBSCRIPTIONS", message);
    }
    if (signal.aborted) return;
    count(callerId, 1);
    signal.addEventListener("abort", () => count(callerId, -1));
  };
}
