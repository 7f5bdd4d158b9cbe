import { unlessDamaged } from '../error.ts'
import { startsWith } from '../search.ts'
import { Directories, type Directory } from './directories.ts'

export const EXIF_PREFIX = 'Exif\0\0'

const ORIENTATION = 0x0112
const X_RESOLUTION = 0x011a
const RESOLUTION_UNIT = 0x0128

/** What EXIF says about how to show a picture. */
export interface Display {
  orientation: number
  dpi?: number
}

/** PNG and WebP call for a bare TIFF header, but many writers keep JPEG's prefix. */
export function withoutExifPrefix(bytes: Uint8Array): Uint8Array {
  return startsWith(bytes, EXIF_PREFIX) ? bytes.subarray(EXIF_PREFIX.length) : bytes
}

export function displayOf(tiff: Directories, directory: Directory): Display {
  const orientation = tiff.number(directory, ORIENTATION) ?? 1
  const resolution = tiff.number(directory, X_RESOLUTION)
  const unit = tiff.number(directory, RESOLUTION_UNIT) ?? 2
  return {
    orientation: Number.isInteger(orientation) && orientation <= 8 ? orientation || 1 : 1,
    dpi: resolution && unit > 1 ? resolution * (unit === 3 ? 2.54 : 1) : undefined,
  }
}

export function readDisplay(exif: Uint8Array | undefined): Display {
  const read = (bytes: Uint8Array): Display => {
    const tiff = new Directories(bytes)
    return displayOf(tiff, tiff.read(tiff.firstOffset))
  }
  return (exif && unlessDamaged(() => read(exif))) ?? { orientation: 1 }
}

/** Orientations 5 to 8 turn a picture on its side. */
export function orient(
  width: number,
  height: number,
  orientation: number,
): { width: number; height: number } {
  return orientation >= 5 ? { width: height, height: width } : { width, height }
}

/**
 * Overwrites a block with one that holds only its orientation, followed by zeros.
 * Returns the new length, or 0 if the picture is upright and needs no EXIF.
 */
export function reduceExif(exif: Uint8Array): number {
  const { orientation } = readDisplay(exif)
  const header = [0x4d, 0x4d, 0, 42, 0, 0, 0, 8]
  const entries =
    orientation === 1 ? [0, 0] : [0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0]
  const block = [...header, ...entries, 0, 0, 0, 0].slice(0, exif.length)
  exif.fill(0).set(block)
  return orientation === 1 ? 0 : block.length
}
