import type { Services } from './deps.ts'
import { describeCause } from './error.ts'
import { MINUTE_MS } from './units.ts'

const TAGS_PER_PURGE = 100

/**
 * A miss can read a row, be overtaken by a delete and its purge, and then fill the cache. So each
 * tag is purged once more, when such requests have ended.
 */
export const SECOND_PURGE_DELAY_MS = MINUTE_MS

/** Sends tags from the outbox, in at most `maxCalls` calls. What is refused stays there. */
export async function sendPurges(services: Services, maxCalls: number): Promise<number> {
  let sent = 0
  for (let call = 0; call < maxCalls; call++) {
    const due = await services.purges.due(services.now(), TAGS_PER_PURGE)
    if (due.length === 0 || !(await services.cache.purge(due.map(({ tag }) => tag)))) break
    await services.purges.settle(due, services.now() + SECOND_PURGE_DELAY_MS)
    sent += due.length
    if (due.length < TAGS_PER_PURGE) break
  }
  return sent
}

/** Follows a change that is already stored, so it never fails: the cron sends what is left. */
export async function purgeNow(services: Services): Promise<void> {
  try {
    await sendPurges(services, 3)
  } catch (error) {
    services.log('error', { during: 'purge', cause: describeCause(error) })
  }
}
