import type { FormatName } from '../../formats/types.ts'

export interface ByteRange {
  offset: number
  length: number
}

export interface StoredObject {
  key: string
  bytes: number
  uploadedAt: number
  /** The checksum that the store verified on writing, if it was given one. */
  sha256: string | null
}

export interface ObjectStore {
  /** Resolves once the object is there. A key's bytes never change, so any writer will do. */
  put(key: string, bytes: Uint8Array, about: { sha256: string; format: FormatName }): Promise<void>
  get(key: string, range?: ByteRange): Promise<ReadableStream<Uint8Array> | null>
  head(key: string): Promise<StoredObject | null>
  delete(keys: string[]): Promise<void>
  /** Objects in key order, from just past `after`. Null as `last` means that none follow. */
  list(
    after: string | null,
    limit: number,
  ): Promise<{ objects: StoredObject[]; last: string | null }>
}

export interface Transformation {
  /** Null keeps the size. Neither fit enlarges. */
  box: { side: number; fit: 'crop' | 'scale-down' } | null
  format: 'jpeg' | 'png' | 'webp' | 'avif'
  animated: boolean
  /** The result is held in memory, so a larger one is given up. */
  maxBytes: number
}

export interface Transformer {
  /** Null when this source will never give a result. Throws for what may pass. */
  transform(source: ReadableStream<Uint8Array>, to: Transformation): Promise<Uint8Array | null>
}

export interface EdgeCache {
  /** Answers from the cache, or from `produce`, whose response is kept if it is `public`. */
  serve(key: string, request: Request, produce: () => Promise<Response>): Promise<Response>
  /** False when the purge was refused. */
  purge(tags: string[]): Promise<boolean>
}

export type RateLimitName = 'anonymousUpload' | 'memberUpload' | 'signIn' | 'report' | 'zip'

export interface RateLimiter {
  allows(limit: RateLimitName, key: string): Promise<boolean>
}
