import type { Album, Image, Page, PageRequest } from '../model.ts'

export type Refusal = 'id_taken' | 'owner_gone' | 'blocked' | 'quota_exceeded' | 'blob_not_live'

export interface Placement {
  /** The finished sweep after which the bytes were seen in the store, if there was one. */
  afterClaim: string | null
  /** The album to join: the owner's with this id, or with this name, or else this new one. */
  album: Album | null
  /** For an import, which restores what the owner had. */
  ignoreQuota?: boolean | undefined
}

export const SORTS = ['date', 'size', 'name', 'taken'] as const
export type Sort = (typeof SORTS)[number]

export interface ImageQuery extends PageRequest {
  /** Null lists everyone's public images. */
  ownerId: string | null
  withPrivate: boolean
  albumId?: string | undefined
  /** Index keys that every match has, the most telling first. */
  keys: string[]
  /** Strings that every match has in its search text. */
  needles: string[]
  /** Inclusive bounds on the camera's clock, as long as they are precise: `2026-05` will do. */
  takenFrom?: string | undefined
  takenTo?: string | undefined
  sort: Sort
  ascending: boolean
  now: number
}

export interface RenditionRecord {
  state: 'making' | 'made' | 'failed'
  bytes: number
  retryAt: number
}

/** All that serving a link needs, from one query. */
export interface Servable {
  image: Image
  rendition: RenditionRecord | null
  transformationsThisMonth: number
  /** The signature was one of this image's, and has not expired. */
  signed: boolean
}

/** An image that has expired, or whose owner is deleted, is found by none of these. */
export interface ImageIndex {
  /** Null when the image was added. */
  add(image: Image, placement: Placement): Promise<Refusal | null>
  find(ids: string[], now: number): Promise<Image[]>
  findServable(
    id: string,
    extra: { rendition: string | null; signatureHash: string | null },
    now: number,
  ): Promise<Servable | null>
  /** Reads a bounded number of rows, so a page may be short and yet have a cursor. */
  list(query: ImageQuery): Promise<Page<Image>>
  /** Writes each image unless it was edited since it was read. Gives the ids written. */
  update(images: Image[]): Promise<string[]>
  setDisplay(id: string, rendition: string): Promise<void>
  remove(ids: string[]): Promise<void>
  removeExpired(now: number, limit: number): Promise<string[]>
  removeOwnedBy(ownerId: string, limit: number): Promise<string[]>
}

export interface AlbumIndex {
  add(album: Album): Promise<void>
  find(id: string): Promise<Album | null>
  findByName(ownerId: string, name: string): Promise<Album | null>
  list(ownerId: string, page: PageRequest): Promise<Page<Album>>
  update(id: string, changes: Partial<Pick<Album, 'name' | 'visibility'>>): Promise<void>
  remove(id: string): Promise<void>
  removeOwnedBy(ownerId: string, limit: number): Promise<number>
  addImages(id: string, imageIds: string[]): Promise<void>
  /** Adds them, and takes them out of every other album. */
  moveImages(id: string, imageIds: string[]): Promise<void>
  removeImages(id: string, imageIds: string[]): Promise<void>
  /** Removes memberships that a deleted album left behind. */
  clearDeleted(limit: number): Promise<void>
}
