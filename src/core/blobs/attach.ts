// The upload's half of the protocol that sweep.ts describes.

import type { Services } from '../deps.ts'
import { describeCause, unavailable } from '../error.ts'
import type { FileFacts, Image } from '../model.ts'
import type { Placement, Refusal } from '../ports/library.ts'
import { sweep } from './sweep.ts'

/** How long to wait for a sweep that holds the blob, try by try. */
const WAITS_MS = [0, 100, 200, 400, 800, 1600]
const RETRY_AFTER_SECONDS = 60

export function writeBlob(services: Services, file: FileFacts, bytes: Uint8Array): Promise<void> {
  return services.store.put(file.sha256, bytes, file)
}

/**
 * Adds the row of an image whose bytes `writeBlob` has written, or says why it is refused.
 * `bytes`, if they are still at hand, are written again should a sweep have taken them.
 */
export async function attachImage(
  services: Services,
  image: Image,
  { bytes, ...terms }: Omit<Placement, 'afterClaim'> & { bytes: Uint8Array | null },
): Promise<Exclude<Refusal, 'blob_not_live'> | null> {
  const placement: Placement = { afterClaim: null, ...terms }
  for (const waitMs of WAITS_MS) {
    const refusal = await addRow(services, image, placement)
    if (refusal !== 'blob_not_live') return refusal

    await services.sleep(waitMs)
    const blob = await services.blobs.find(image.sha256)
    if (blob?.state === 'claimed') continue
    if (!(await services.store.head(image.sha256))) {
      if (!bytes) break
      await writeBlob(services, image, bytes)
    }
    placement.afterClaim = blob?.claim ?? null
  }
  throw unavailable(
    'Storage is busy. Upload the file again in a minute.',
    undefined,
    RETRY_AFTER_SECONDS,
  )
}

async function addRow(
  services: Services,
  image: Image,
  placement: Placement,
): Promise<Refusal | null> {
  try {
    return await services.images.add(image, placement)
  } catch (error) {
    // The write may have landed with only its reply lost.
    const [stored] = await services.images.find([image.id], services.now())
    if (stored?.deleteHash === image.deleteHash) return null
    throw error
  }
}

/** Takes back what failed uploads wrote. Should that fail too, the cron finds it later. */
export async function abandonBlobs(services: Services, hashes: string[]): Promise<void> {
  try {
    await sweep(services, hashes)
  } catch (error) {
    services.log('error', { during: 'abandon', cause: describeCause(error) })
  }
}
