import { FORMATS } from './table.ts'
import type { FormatName } from './types.ts'

/**
 * Views of what decides the picture: dimensions, palettes, tables and compressed pixels. Joined,
 * they are equal for files that differ only in metadata, which includes orientation and profile.
 */
export function pictureData(bytes: Uint8Array, format: FormatName): Iterable<Uint8Array> {
  return FORMATS[format].container.pictureData(bytes)
}
