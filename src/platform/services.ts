import type { Services } from '../core/deps.ts'
import type { RateLimitName } from '../core/ports/edge.ts'
import type { Settings } from '../core/settings.ts'
import { cacheApi } from './cache/cache-api.ts'
import { frontCache } from './cache/front-cache.ts'
import { albumIndex } from './d1/albums.ts'
import { blobLedger } from './d1/blobs.ts'
import { counters } from './d1/counters.ts'
import { inviteIndex, passkeyIndex, ticketIndex, tokenIndex } from './d1/credentials.ts'
import { Database } from './d1/database.ts'
import { imageIndex } from './d1/images.ts'
import { moderationDesk } from './d1/moderation.ts'
import { purgeOutbox } from './d1/purges.ts'
import { renditionLedger } from './d1/renditions.ts'
import { transferIndex } from './d1/transfer.ts'
import { userIndex } from './d1/users.ts'
import { imagesTransformer } from './images-transformer.ts'
import { r2Store } from './r2-store.ts'

const RATE_LIMIT_BINDINGS = {
  anonymousUpload: 'ANONYMOUS_UPLOAD_LIMIT',
  memberUpload: 'MEMBER_UPLOAD_LIMIT',
  signIn: 'SIGN_IN_LIMIT',
  report: 'REPORT_LIMIT',
  zip: 'ZIP_LIMIT',
} as const satisfies Record<RateLimitName, string>

/** The bindings of wrangler.toml. The settings come beside them, as strings. */
export interface Env extends Record<(typeof RATE_LIMIT_BINDINGS)[RateLimitName], RateLimit> {
  DB: D1Database
  BUCKET: R2Bucket
  IMAGES?: ImagesBinding
}

export type Runtime = Pick<Services, 'now' | 'sleep' | 'fetch' | 'log'>

const WORKERS_RUNTIME: Runtime = {
  now: () => Date.now(),
  sleep: (ms) => scheduler.wait(ms),
  fetch: (url, init) => fetch(url, init),
  log: (event, fields) =>
    console[event === 'error' ? 'error' : 'log'](JSON.stringify({ event, ...fields })),
}

const settingsByEnv = new WeakMap<Env, Settings>()

async function loadSettings(env: Env): Promise<Settings> {
  const settings =
    settingsByEnv.get(env) ?? (await import('../core/settings.ts')).parseSettings(env)
  settingsByEnv.set(env, settings)
  return settings
}

function createTables(db: Database) {
  return {
    images: imageIndex(db),
    albums: albumIndex(db),
    blobs: blobLedger(db),
    renditions: renditionLedger(db),
    purges: purgeOutbox(db),
    counters: counters(db),
    users: userIndex(db),
    tokens: tokenIndex(db),
    passkeys: passkeyIndex(db),
    invites: inviteIndex(db),
    tickets: ticketIndex(db),
    moderation: moderationDesk(db),
    transfer: transferIndex(db),
  } satisfies Partial<Services>
}

/** They hold nothing of a request, and making them anew was a good part of a cache hit's time. */
const tablesByDatabase = new WeakMap<D1Database, ReturnType<typeof createTables>>()

export function createServices(
  env: Env,
  context: Pick<ExecutionContext, 'waitUntil' | 'cache'>,
  runtime: Runtime = WORKERS_RUNTIME,
): Services {
  const tables = tablesByDatabase.get(env.DB) ?? createTables(new Database(env.DB))
  tablesByDatabase.set(env.DB, tables)
  return {
    ...runtime,
    ...tables,
    loadSettings: () => loadSettings(env),
    store: r2Store(env.BUCKET, runtime.sleep),
    cache: context.cache
      ? frontCache(context.cache, runtime)
      : cacheApi(caches.default, context, runtime.now),
    transformer: env.IMAGES ? imagesTransformer(env.IMAGES) : null,
    limiter: {
      allows: async (limit, key) => (await env[RATE_LIMIT_BINDINGS[limit]].limit({ key })).success,
    },
  }
}
