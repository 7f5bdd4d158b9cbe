import type { RenditionRecord } from './library.ts'

export interface BlobRecord {
  state: 'live' | 'claimed' | 'swept'
  /** The id of the last sweep that claimed it. */
  claim: string | null
}

export interface Claim {
  id: string
  at: number
  /** Older claims may be taken over. */
  lapsedBefore: number
}

export interface OrphanSearch {
  cursor: string | null
  searchedAt: number | null
  databaseCreatedAt: number
}

export interface BlobLedger {
  find(sha256: string): Promise<BlobRecord | null>
  /** Those of the hashes that have no row, or whose row says that they were swept. */
  unknownAmong(hashes: string[]): Promise<string[]>
  listUnreferenced(lapsedBefore: number, limit: number): Promise<string[]>
  /** Claims those that no image points at and no other sweep holds. */
  claim(hashes: string[], claim: Claim): Promise<{ sha256: string; renditions: string[] }[]>
  markSwept(hashes: string[], claimId: string): Promise<void>
  forgetSwept(before: number, limit: number): Promise<void>
  orphanSearch(): Promise<OrphanSearch>
  saveOrphanSearch(cursor: string | null, now: number): Promise<void>
  addGap(beganAt: number, endedAt: number): Promise<void>
  /** Those of the times that lie in a gap. */
  inGaps(times: number[]): Promise<number[]>
}

export interface RenditionId {
  sha256: string
  name: string
}

export interface RenditionLedger {
  find(id: RenditionId): Promise<RenditionRecord | null>
  /** True for the one caller that may make it, and then counted against the month's cap. */
  reserve(id: RenditionId, terms: { now: number; until: number; cap: number }): Promise<boolean>
  /** False when the blob was claimed by a sweep in the meantime. */
  markMade(id: RenditionId, bytes: number): Promise<boolean>
  /** The wait is four times as long for each earlier failure, up to `maxWaitMs`. */
  markFailed(
    id: RenditionId,
    retry: { now: number; waitMs: number; maxWaitMs: number },
  ): Promise<void>
  /** For a rendition that is recorded as made and is not in the store. */
  forget(id: RenditionId): Promise<void>
}

export interface PendingPurge {
  tag: string
  nonce: string
}

export interface PurgeOutbox {
  /** First purges come before second ones. */
  due(now: number, limit: number): Promise<PendingPurge[]>
  /** A first purge becomes due again at `repeatAt`; a second is dropped. */
  settle(purges: PendingPurge[], repeatAt: number): Promise<void>
}

export interface Totals {
  imageCount: number
  blobCount: number
  storedBytes: number
  savedBytes: number
  renditionCount: number
  renditionBytes: number
  transformationsThisMonth: number
}

export interface Counters {
  totals(now: number): Promise<Totals>
  /** Only the days on which something happened. */
  daysSince(day: string): Promise<{ day: string; uploads: number; bytesAdded: number }[]>
}
