import type { Version } from '@medusa/version';
import { isOlderScope } from './scopes';
import { BATCH_SIZE, isExpired, type Listed, type Store } from './store';

/** A count of entries, and of the bytes of their data. */
export interface CacheUsage {
  entries: number;
  bytes: number;
}

export interface CacheStats extends CacheUsage {
  /** How many of the entries have expired, and wait for `prune`. */
  expired: number;
}

function count(usage: CacheUsage, entries: readonly Listed[]): void {
  usage.entries += entries.length;
  for (const { size } of entries) usage.bytes += size;
}

export async function measure(store: Store): Promise<CacheStats> {
  const stats = { entries: 0, bytes: 0, expired: 0 };
  for await (const batch of store.scan()) {
    count(stats, batch);
    stats.expired += batch.filter(isExpired).length;
  }
  return stats;
}

export async function clear(store: Store, group: string | undefined): Promise<CacheUsage> {
  const removed = { entries: 0, bytes: 0 };
  for await (const batch of store.scan(group)) count(removed, await store.evict(batch));
  await store.sweep?.();
  return removed;
}

function oldestBeyond(entries: Listed[], maxBytes: number): Listed[] {
  let excess = entries.reduce((sum, { size }) => sum + size, -maxBytes);
  const oldest: Listed[] = [];
  for (const entry of entries.sort((a, b) => a.modified - b.modified)) {
    if (excess <= 0) break;
    oldest.push(entry);
    excess -= entry.size;
  }
  return oldest;
}

export async function prune(store: Store, version: Version | undefined, maxBytes: number): Promise<CacheUsage> {
  const olderScopes = new Map<string, boolean>();
  const isOutdated = ({ scope }: Listed): boolean => {
    if (!olderScopes.has(scope)) olderScopes.set(scope, version !== undefined && isOlderScope(scope, version));
    return olderScopes.get(scope) === true;
  };
  const removed = { entries: 0, bytes: 0 };
  const live: Listed[] = [];
  for await (const batch of store.scan()) {
    const dead: Listed[] = [];
    for (const entry of batch) {
      if (isExpired(entry) || isOutdated(entry)) dead.push(entry);
      else if (maxBytes < Infinity) live.push(entry);
    }
    if (dead.length > 0) count(removed, await store.evict(dead));
  }
  const oldest = oldestBeyond(live, maxBytes);
  for (let start = 0; start < oldest.length; start += BATCH_SIZE) {
    count(removed, await store.evict(oldest.slice(start, start + BATCH_SIZE)));
  }
  await store.sweep?.();
  return removed;
}
