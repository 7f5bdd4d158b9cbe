// What goes into one ZIP. A larger download comes in parts, each of which names the next.

import type { Deps } from '../deps.ts'
import type { Album, Caller, Image } from '../model.ts'
import { spendRateLimit, type Visitor } from '../rate-limit.ts'
import { MIB } from '../units.ts'
import { viewAlbum } from './albums.ts'
import { listAlbumImages } from './list.ts'
import { ownImages } from './view.ts'

/** Each is one R2 read, of the 1,000 that the Free plan allows a request. */
export const MAX_PART_IMAGES = 250
/** Every byte costs CPU time for its CRC. This leaves a wide margin in the Paid plan's 30 seconds. */
export const MAX_PART_BYTES = 256 * MIB

/** How many of the first images fit. No file is as large as a part, so one always does. */
function countThatFits(images: Image[]): number {
  let bytes = 0
  const firstOver = images.findIndex((image) => {
    bytes += image.bytes
    return bytes > MAX_PART_BYTES
  })
  return firstOver === -1 ? images.length : firstOver
}

/** Oldest first, so that what is added between two parts is in the last. */
export async function albumPart(
  deps: Deps,
  visitor: Visitor,
  albumId: string,
  cursor: string | undefined,
): Promise<{ album: Album; images: Image[]; nextCursor: string | null }> {
  await spendRateLimit(deps, 'zip', visitor)
  const album = await viewAlbum(deps, visitor.caller, albumId)
  const list = (limit: number) =>
    listAlbumImages(deps, visitor.caller, album, { limit, cursor, order: 'asc' })
  const page = await list(MAX_PART_IMAGES)
  const count = countThatFits(page.items)
  // Listed again for the cursor that follows the shorter page.
  const { items, nextCursor } = count < page.items.length ? await list(count) : page
  return { album, images: items, nextCursor }
}

export async function selectionPart(
  deps: Deps,
  visitor: Visitor & { caller: Caller },
  ids: string[],
): Promise<{ images: Image[]; remainingIds: string[] }> {
  await spendRateLimit(deps, 'zip', visitor)
  const images = await ownImages(deps, visitor.caller, ids)
  const count = countThatFits(images)
  return { images: images.slice(0, count), remainingIds: images.slice(count).map(({ id }) => id) }
}
