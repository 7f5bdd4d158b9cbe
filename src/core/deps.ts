import type {
  InviteIndex,
  ModerationDesk,
  PasskeyIndex,
  TicketIndex,
  TokenIndex,
  UserIndex,
} from './ports/accounts.ts'
import type { EdgeCache, ObjectStore, RateLimiter, Transformer } from './ports/edge.ts'
import type { BlobLedger, Counters, PurgeOutbox, RenditionLedger } from './ports/ledgers.ts'
import type { AlbumIndex, ImageIndex } from './ports/library.ts'
import type { TransferIndex } from './ports/transfer.ts'
import type { Settings } from './settings.ts'

/** The world outside, as the use cases see it. */
export interface Services {
  store: ObjectStore
  cache: EdgeCache
  /** Null where there is no Images binding. */
  transformer: Transformer | null
  limiter: RateLimiter

  images: ImageIndex
  albums: AlbumIndex
  blobs: BlobLedger
  renditions: RenditionLedger
  purges: PurgeOutbox
  counters: Counters
  users: UserIndex
  tokens: TokenIndex
  passkeys: PasskeyIndex
  invites: InviteIndex
  tickets: TicketIndex
  moderation: ModerationDesk
  transfer: TransferIndex

  now(): number
  sleep(ms: number): Promise<void>
  fetch(url: string, init?: RequestInit): Promise<Response>
  log(event: string, fields: Record<string, unknown>): void
  /** Loaded on demand: serving an image needs no setting, so no bad one can break a link. */
  loadSettings(): Promise<Settings>
}

export interface Deps extends Services {
  settings: Settings
}

export async function withSettings(services: Services): Promise<Deps> {
  return { ...services, settings: await services.loadSettings() }
}
