import { hasRole, ownsIt } from '../accounts/access.ts'
import type { Services } from '../deps.ts'
import { notFound } from '../error.ts'
import type { Caller, Image } from '../model.ts'
import { takeDown } from '../moderation.ts'
import { purgeNow } from '../purge.ts'
import { matchesHash } from '../secrets.ts'
import { findImage, ownImages, requireOwn, viewImage } from './view.ts'

// Only the row goes here. The cron sweeps the bytes once no image points at them.
async function remove(services: Services, images: Image[], reason: string): Promise<void> {
  await services.images.remove(images.map((image) => image.id))
  for (const { id, ownerId } of images) services.log('delete', { id, owner: ownerId, reason })
  await purgeNow(services)
}

export async function deleteOwnImages(
  services: Services,
  caller: Caller,
  ids: string[],
): Promise<void> {
  await remove(services, await ownImages(services, caller, ids), 'owner')
}

/** A moderator's delete of someone else's image is a take-down, and is recorded as one. */
export async function deleteImage(services: Services, caller: Caller, id: string): Promise<void> {
  const image = await viewImage(services, caller, id)
  if (!ownsIt(caller, image) && hasRole(caller, 'moderator'))
    await takeDown(services, caller, id, {})
  else await remove(services, [requireOwn(caller, image)], 'owner')
}

export async function findByDeleteLink(
  services: Services,
  id: string,
  token: string,
): Promise<Image> {
  const image = await findImage(services, id)
  if (!matchesHash(token, image.deleteHash)) throw notFound('image')
  return image
}

export async function deleteByLink(services: Services, id: string, token: string): Promise<void> {
  await remove(services, [await findByDeleteLink(services, id, token)], 'link')
}
