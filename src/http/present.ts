import type * as z from 'zod'
import { ownsIt } from '../core/accounts/access.ts'
import type { Album, Caller, Image, Page, User } from '../core/model.ts'
import { displayWarnings } from '../core/renditions/display.ts'
import type { Upload } from '../core/upload/upload.ts'
import { FORMATS } from '../formats/table.ts'
import { embedCodes } from './embed.ts'
import { albumLink, deleteLink, imageLinks } from './links.ts'
import type * as replies from './schemas/replies.ts'

export type ImageReply = z.output<typeof replies.image>

export function isoTime(time: number): string {
  return new Date(time).toISOString()
}

export function dated<Thing extends { createdAt: number }>(
  thing: Thing,
): Omit<Thing, 'createdAt'> & { createdAt: string } {
  return { ...thing, createdAt: isoTime(thing.createdAt) }
}

export function presentPage<Item, Reply>(
  page: Page<Item>,
  present: (item: Item) => Reply,
): Page<Reply> {
  return { items: page.items.map(present), nextCursor: page.nextCursor }
}

export function presentImage(origin: string, viewer: Caller | null, image: Image): ImageReply {
  const links = imageLinks(origin, image)
  const warnings = displayWarnings(image)
  return {
    id: image.id,
    url: links.url,
    originalUrl: links.original,
    pageUrl: links.page,
    thumbnailUrl: links.sized('thumb'),
    name: ownsIt(viewer, image) ? image.name : null,
    title: image.title,
    description: image.description,
    tags: image.tags,
    format: image.format,
    contentType: FORMATS[image.format].contentType,
    bytes: image.bytes,
    sha256: image.sha256,
    width: image.width,
    height: image.height,
    animated: image.animated,
    bitDepth: image.bitDepth,
    colorSpace: image.colorSpace,
    dpi: image.dpi,
    exif: image.exif,
    locationRemoved: image.locationRemoved,
    visibility: image.visibility,
    createdAt: isoTime(image.createdAt),
    expiresAt: image.expiresAt === null ? null : isoTime(image.expiresAt),
    ...(warnings.length > 0 && { warnings }),
    embed: embedCodes(image, links),
  }
}

/** Whoever has just sent the file knows its name, with or without an account. */
export function presentUpload(
  origin: string,
  { image, deleteToken }: Upload,
): ImageReply & { deleteUrl: string } {
  return {
    ...presentImage(origin, null, image),
    name: image.name,
    deleteUrl: deleteLink(origin, image.id, deleteToken),
  }
}

export function presentAlbum(
  origin: string,
  viewer: Caller | null,
  album: Album,
): z.output<typeof replies.album> {
  const { id, name, visibility, createdAt } = dated(album)
  const imageCount = album.imageCount - (ownsIt(viewer, album) ? 0 : album.privateCount)
  return { id, name, url: albumLink(origin, album), visibility, imageCount, createdAt }
}

export function presentUser({ state, ...user }: User): z.output<typeof replies.user> {
  return { ...dated(user), suspended: state === 'suspended' }
}
