import { eraseNextDeletedUser } from './accounts/users.ts'
import { sweepOrphans } from './blobs/orphans.ts'
import { sweepUnreferenced } from './blobs/sweep.ts'
import type { Services } from './deps.ts'
import { describeCause } from './error.ts'
import { sendPurges } from './purge.ts'

const IMAGES_PER_RUN = 200
const ROWS_PER_RUN = 1000
/** Cloudflare takes five a minute. One is left for a delete that someone is waiting on. */
const PURGE_CALLS_PER_RUN = 4

async function removeExpiredImages(services: Services): Promise<void> {
  for (const id of await services.images.removeExpired(services.now(), IMAGES_PER_RUN)) {
    services.log('delete', { id, reason: 'expired' })
  }
}

const STEPS: Record<string, (services: Services) => Promise<unknown>> = {
  expire: removeExpiredImages,
  users: eraseNextDeletedUser,
  purge: (services) => sendPurges(services, PURGE_CALLS_PER_RUN),
  sweep: sweepUnreferenced,
  orphans: sweepOrphans,
  albums: (services) => services.albums.clearDeleted(ROWS_PER_RUN),
  tickets: (services) => services.tickets.removeExpired(services.now(), ROWS_PER_RUN),
  invites: (services) => services.invites.removeExpired(services.now(), ROWS_PER_RUN),
}

/** Does a bounded batch of each kind of upkeep. A step that fails does not hold up the rest. */
export async function runCron(services: Services): Promise<{ failed: string[] }> {
  const failed: string[] = []
  for (const [name, step] of Object.entries(STEPS)) {
    try {
      await step(services)
    } catch (error) {
      failed.push(name)
      services.log('error', { during: `cron ${name}`, cause: describeCause(error) })
    }
  }
  return { failed }
}
