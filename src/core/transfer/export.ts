import type { Services } from '../deps.ts'
import { AppError } from '../error.ts'
import { findImage } from '../library/view.ts'
import type { Page, PageRequest } from '../model.ts'
import { FORMAT_VERSION, type Kind, type LibrarySummary } from './kinds.ts'
import { writeRecord } from './records.ts'

export async function summarize(services: Services): Promise<LibrarySummary> {
  const [{ databaseCreatedAt }, { imageCount }] = await Promise.all([
    services.blobs.orphanSearch(),
    services.counters.totals(services.now()),
  ])
  const createdAt = new Date(databaseCreatedAt).toISOString()
  return { version: FORMAT_VERSION, databaseCreatedAt: createdAt, imageCount }
}

export async function exportRecords(
  services: Services,
  kind: Kind,
  page: PageRequest,
): Promise<Page<Record<string, unknown>>> {
  const { transfer } = services
  const now = services.now()
  const { items, nextCursor } = await (kind === 'images'
    ? transfer.listImages(page, now)
    : transfer.list(kind, page, now))
  return { items: items.map((record) => writeRecord(kind, record)), nextCursor }
}

/** Those of the ids that no image has, or has any more. */
export async function goneAmong(services: Services, ids: string[]): Promise<string[]> {
  const alive = new Set((await services.images.find(ids, services.now())).map(({ id }) => id))
  return ids.filter((id) => !alive.has(id))
}

/** Anyone's original, private ones too. */
export async function exportFile(services: Services, id: string): Promise<ReadableStream> {
  const image = await findImage(services, id)
  const body = await services.store.get(image.sha256)
  // Not a 503: asking again will not bring it back.
  if (!body) throw new AppError('conflict', "The image's file is missing from the host's bucket.")
  return body
}
