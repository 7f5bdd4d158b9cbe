import type { Services } from '../deps.ts'
import { invalidField, unavailable } from '../error.ts'
import type { Caller, Image, Visibility } from '../model.ts'
import { purgeNow } from '../purge.ts'
import { SECOND_MS } from '../units.ts'
import { foldCase } from './search.ts'
import { ownImages } from './view.ts'

export const MAX_TAGS = 30
const MAX_ATTEMPTS = 5

/** What is absent stays as it is; null takes a value away. */
export interface ImageChanges {
  name?: string | null | undefined
  title?: string | null | undefined
  description?: string | null | undefined
  tags?: string[] | undefined
  addTags?: string[] | undefined
  visibility?: Visibility | undefined
  /** Seconds from now. */
  expiresIn?: number | null | undefined
}

export function distinctTags(tags: string[]): string[] {
  return tags.filter(
    (tag, at) => tags.findIndex((other) => foldCase(other) === foldCase(tag)) === at,
  )
}

/** Edits the caller's images, and gives them as they now are. */
export async function editImages(
  services: Services,
  caller: Caller,
  ids: string[],
  changes: ImageChanges,
): Promise<Image[]> {
  const edited: Image[] = []
  let pending = [...new Set(ids)]
  try {
    for (let attempt = 0; pending.length > 0; attempt++) {
      if (attempt === MAX_ATTEMPTS) throw unavailable('Another edit is under way. Try again.')
      const images = await ownImages(services, caller, pending)
      const changed = images.map((image) => applyChanges(image, changes, services.now()))
      const written = new Set(await services.images.update(changed))
      edited.push(...changed.filter((image) => written.has(image.id)))
      pending = pending.filter((id) => !written.has(id))
    }
  } finally {
    if (edited.length > 0) await purgeNow(services)
  }
  return edited
}

export async function editImage(
  services: Services,
  caller: Caller,
  id: string,
  changes: ImageChanges,
): Promise<Image> {
  // It gives every image that it was asked for, or throws.
  return (await editImages(services, caller, [id], changes))[0] as Image
}

function applyChanges(image: Image, changes: ImageChanges, now: number): Image {
  const {
    name = image.name,
    title = image.title,
    description = image.description,
    visibility = image.visibility,
    expiresIn,
  } = changes
  const tags = distinctTags([...(changes.tags ?? image.tags), ...(changes.addTags ?? [])])
  if (tags.length > MAX_TAGS) throw invalidField('tags', `must have at most ${MAX_TAGS} items`)
  const expiresAt =
    expiresIn === undefined ? image.expiresAt : expiresIn && now + expiresIn * SECOND_MS
  return { ...image, name, title, description, tags, visibility, expiresAt }
}
