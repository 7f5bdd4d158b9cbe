import type { Album, Image } from './model.ts'

// The triggers of migrations/0005_purge_outbox.sql queue these same tags.

export const EXPLORE_TAG = 'explore'

/** Tags for a response that shows these images. */
export function imageTags(images: readonly Pick<Image, 'id' | 'ownerId'>[]): string[] {
  return [...new Set(images.flatMap((image) => [`image-${image.id}`, `user-${image.ownerId}`]))]
}

export function albumTags(album: Pick<Album, 'id' | 'ownerId'>): string[] {
  return [`album-${album.id}`, `user-${album.ownerId}`]
}
