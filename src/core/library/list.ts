import type { FormatName } from '../../formats/types.ts'
import { ownsIt } from '../accounts/access.ts'
import type { Services } from '../deps.ts'
import { notFound } from '../error.ts'
import type { Album, Caller, Image, Page, PageRequest, Visibility } from '../model.ts'
import type { ImageQuery, Sort } from '../ports/library.ts'
import { findOwnAlbumByIdOrName } from './albums.ts'
import { compileSearch } from './search.ts'

const MAX_DUPLICATES = 100

export interface OrderedPageRequest extends PageRequest {
  order?: 'asc' | 'desc' | undefined
}

export interface LibraryFilters extends OrderedPageRequest {
  q?: string | undefined
  /** An image must have them all. */
  tag?: string[] | undefined
  album?: string | undefined
  format?: FormatName | undefined
  visibility?: Visibility | undefined
  camera?: string | undefined
  takenFrom?: string | undefined
  takenTo?: string | undefined
  sort?: Sort | undefined
}

function query(
  services: Services,
  page: OrderedPageRequest,
  terms: Partial<ImageQuery>,
): Promise<Page<Image>> {
  return services.images.list({
    ownerId: null,
    withPrivate: false,
    keys: [],
    needles: [],
    sort: 'date',
    ascending: page.order ? page.order === 'asc' : terms.sort === 'name',
    limit: page.limit,
    cursor: page.cursor,
    now: services.now(),
    ...terms,
  })
}

export async function listOwnImages(
  services: Services,
  caller: Caller,
  filters: LibraryFilters,
): Promise<Page<Image>> {
  const album = filters.album ? await findOwnAlbumByIdOrName(services, caller, filters.album) : null
  if (filters.album && !album) throw notFound('album')
  const {
    q = '',
    tag: tags,
    format,
    camera,
    visibility,
    takenFrom,
    takenTo,
    sort = 'date',
  } = filters
  return query(services, filters, {
    ownerId: caller.user.id,
    withPrivate: true,
    albumId: album?.id,
    ...compileSearch(q, { tags, format, camera, visibility }),
    takenFrom,
    takenTo,
    sort,
  })
}

/** Takes an album that `viewAlbum` gave to this caller. */
export function listAlbumImages(
  services: Services,
  caller: Caller | null,
  album: Album,
  page: OrderedPageRequest,
): Promise<Page<Image>> {
  const { id: albumId, ownerId } = album
  return query(services, page, { ownerId, albumId, withPrivate: ownsIt(caller, album) })
}

export function listPublicImages(services: Services, page: PageRequest): Promise<Page<Image>> {
  return query(services, page, {})
}

/** For moderators: what a user has uploaded, less what is private. */
export function listImagesOfUser(
  services: Services,
  ownerId: string,
  page: PageRequest,
): Promise<Page<Image>> {
  return query(services, page, { ownerId })
}

/** Takes an image that `ownImage` gave: the list holds its owner's private images too. */
export async function listDuplicates(
  services: Services,
  { id, ownerId, pictureHash }: Image,
): Promise<Image[]> {
  const terms = { ownerId, withPrivate: true, ...compileSearch('', { pictureHash }) }
  const { items } = await query(services, { limit: MAX_DUPLICATES + 1 }, terms)
  return items.filter((image) => image.id !== id).slice(0, MAX_DUPLICATES)
}
