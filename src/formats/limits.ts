import { corrupt } from './error.ts'

export const MAX_PIXEL_COUNT = 300_000_000

/** Segments, chunks, boxes or extents in one list. A 100 MB PNG has about 12,000. */
export const MAX_PART_COUNT = 65_536

/** What all the compressed metadata of one file may inflate to. */
export const MAX_INFLATED_BYTES = 8 * 1024 * 1024

/** The largest block of metadata that is copied in order to be read in one piece. */
export const MAX_JOINED_BYTES = 8 * 1024 * 1024

/** Directories in one TIFF file or EXIF block. */
export const MAX_DIRECTORY_COUNT = 4096

/** Pictures and videos after a picture's end, icons in an ICO file, tracks in a video. */
export const MAX_EMBEDDED_COUNT = 64

/** Boxes within boxes. */
export const MAX_NESTING_DEPTH = 16

export function checkPartCount(count: number): void {
  if (count > MAX_PART_COUNT) throw corrupt(`it is split into more than ${MAX_PART_COUNT} parts`)
}
