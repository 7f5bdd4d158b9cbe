import { ownsIt } from '../accounts/access.ts'
import type { Services } from '../deps.ts'
import { AppError, notFound } from '../error.ts'
import type { Album, Caller, Visibility } from '../model.ts'
import { purgeNow } from '../purge.ts'
import { newId } from '../secrets.ts'
import { ownImages } from './view.ts'

export function newAlbum(
  ownerId: string,
  name: string,
  visibility: Visibility,
  now: number,
): Album {
  return {
    id: newId(),
    ownerId,
    name,
    visibility,
    imageCount: 0,
    privateCount: 0,
    coverId: null,
    createdAt: now,
  }
}

export async function createAlbum(
  services: Services,
  caller: Caller,
  { name, visibility = 'unlisted' }: { name: string; visibility?: Visibility | undefined },
): Promise<Album> {
  const album = newAlbum(caller.user.id, name, visibility, services.now())
  await services.albums.add(album)
  return album
}

/** To all but its owner, a private album does not exist. */
export async function viewAlbum(
  services: Services,
  caller: Caller | null,
  id: string,
): Promise<Album> {
  const album = await services.albums.find(id)
  if (!album || (album.visibility === 'private' && !ownsIt(caller, album))) throw notFound('album')
  return album
}

export async function ownAlbum(services: Services, caller: Caller, id: string): Promise<Album> {
  const album = await viewAlbum(services, caller, id)
  if (!ownsIt(caller, album))
    throw new AppError('forbidden', 'Only the owner of this album can do that.')
  return album
}

export async function findOwnAlbumByIdOrName(
  services: Services,
  caller: Caller,
  idOrName: string,
): Promise<Album | null> {
  const album = await services.albums.find(idOrName)
  return album && ownsIt(caller, album)
    ? album
    : services.albums.findByName(caller.user.id, idOrName)
}

async function changeAlbum(
  services: Services,
  caller: Caller,
  id: string,
  change: () => Promise<void>,
): Promise<Album> {
  await ownAlbum(services, caller, id)
  await change()
  await purgeNow(services)
  return viewAlbum(services, caller, id)
}

export function editAlbum(
  services: Services,
  caller: Caller,
  id: string,
  changes: Partial<Pick<Album, 'name' | 'visibility'>>,
): Promise<Album> {
  return changeAlbum(services, caller, id, () => services.albums.update(id, changes))
}

/** An album holds only its owner's images. */
export function addToAlbum(
  services: Services,
  caller: Caller,
  id: string,
  imageIds: string[],
): Promise<Album> {
  return changeAlbum(services, caller, id, async () => {
    await ownImages(services, caller, imageIds)
    await services.albums.addImages(id, imageIds)
  })
}

/** Afterwards the images are in this album and in no other. */
export function moveToAlbum(
  services: Services,
  caller: Caller,
  id: string,
  imageIds: string[],
): Promise<Album> {
  return changeAlbum(services, caller, id, async () => {
    await ownImages(services, caller, imageIds)
    await services.albums.moveImages(id, imageIds)
  })
}

export function removeFromAlbum(
  services: Services,
  caller: Caller,
  id: string,
  imageIds: string[],
): Promise<Album> {
  return changeAlbum(services, caller, id, () => services.albums.removeImages(id, imageIds))
}

/** Its images stay in the library. */
export async function deleteAlbum(services: Services, caller: Caller, id: string): Promise<void> {
  await ownAlbum(services, caller, id)
  await services.albums.remove(id)
  await purgeNow(services)
}
