import { ownsIt } from '../accounts/access.ts'
import { findTicket, issueTicket } from '../accounts/tickets.ts'
import type { Services } from '../deps.ts'
import { AppError, notFound } from '../error.ts'
import type { Caller, Image } from '../model.ts'
import { SECOND_MS } from '../units.ts'

export async function findImage(services: Services, id: string): Promise<Image> {
  const [image] = await services.images.find([id], services.now())
  if (!image) throw notFound('image')
  return image
}

/** To all but its owner and the holder of a signed link, a private image does not exist. */
export async function viewImage(
  services: Services,
  caller: Caller | null,
  id: string,
  signature?: string,
): Promise<Image> {
  const image = await findImage(services, id)
  if (image.visibility !== 'private' || ownsIt(caller, image)) return image
  const ticket = signature ? await findTicket(services, 'signed_link', signature) : null
  if (ticket?.subject !== id) throw notFound('image')
  return image
}

/** The caller's own images, in the order asked for. Fails whole if one is not theirs. */
export async function ownImages(
  services: Services,
  caller: Caller,
  ids: string[],
): Promise<Image[]> {
  const found = await services.images.find(ids, services.now())
  const byId = new Map(found.map((image) => [image.id, image]))
  return [...new Set(ids)].map((id) => requireOwn(caller, byId.get(id)))
}

export async function ownImage(services: Services, caller: Caller, id: string): Promise<Image> {
  return requireOwn(caller, await findImage(services, id))
}

export function requireOwn(caller: Caller, image: Image | undefined): Image {
  if (image && ownsIt(caller, image)) return image
  if (!image || image.visibility === 'private') throw notFound('image')
  throw new AppError('forbidden', 'Only the owner of this image can do that.')
}

export async function signLink(
  services: Services,
  caller: Caller,
  id: string,
  lifeSeconds: number,
): Promise<{ image: Image; signature: string; expiresAt: number }> {
  const image = await ownImage(services, caller, id)
  const ticket = await issueTicket(services, 'signed_link', id, lifeSeconds * SECOND_MS)
  return { image, signature: ticket.secret, expiresAt: ticket.expiresAt }
}
