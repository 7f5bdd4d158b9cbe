import type { EdgeCache } from '../../core/ports/edge.ts'

/**
 * Workers Cache stands in front of the Worker and goes by each response's headers. A request that
 * gets this far has missed, so there is nothing to look up or to store.
 */
export function frontCache(context: Pick<CacheContext, 'purge'>): EdgeCache {
  return {
    serve: (_key, _request, produce) => produce(),
    purge: async (tags) => (await context.purge({ tags })).success,
  }
}
