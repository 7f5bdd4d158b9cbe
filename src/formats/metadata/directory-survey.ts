import { corrupt, unlessDamaged } from '../error.ts'
import { MAX_DIRECTORY_COUNT, MAX_PART_COUNT } from '../limits.ts'
import { gaps, type Range } from '../ranges.ts'
import { type Directories, type Directory, entryOf } from './directories.ts'

export const GPS_POINTER = 0x8825
export const SUB_DIRECTORIES = 0x014a
/** To EXIF, interoperability, global parameters and reduced pictures. */
const POINTERS = [0x8769, 0xa005, 0x0190, SUB_DIRECTORIES]

/** Pairs of tags: where the data is, and how long. */
export const STRIPS = [0x0111, 0x0117] as const
export const TILES = [0x0144, 0x0145] as const
export const THUMBNAIL = [0x0201, 0x0202] as const

/** Old-style JPEG points at its tables without saying how long they are. */
const JPEG_TABLE_POINTERS = [0x0207, 0x0208, 0x0209]
const MAX_JPEG_TABLE_BYTES = 272

/** Entries and strips in all the directories of one file. */
export const MAX_ENTRY_COUNT = 4 * MAX_PART_COUNT

export interface Survey {
  /** Every directory that can be reached and read, but for those of GPS. */
  directories: Directory[]
  gps: Directory[]
  /** What none of these accounts for: padding, GPS values, damage, and what an editor left behind. */
  slack: Range[]
}

export function dataRanges(
  tiff: Directories,
  directory: Directory,
  [offsetsTag, lengthsTag]: readonly [number, number],
): Range[] {
  const offsets = entryOf(directory, offsetsTag)
  const lengths = entryOf(directory, lengthsTag)
  if (!offsets || !lengths) return []
  checkEntryCount(offsets.count)
  return Array.from({ length: Math.min(offsets.count, lengths.count) }, (_, index) => {
    const start = tiff.numberAt(offsets, index)
    return { start, end: start + tiff.numberAt(lengths, index) }
  })
}

export function checkEntryCount(count: number): void {
  if (count > MAX_ENTRY_COUNT) throw corrupt(`it has more than ${MAX_ENTRY_COUNT} entries`)
}

export function checkDirectoryCount(count: number): void {
  if (count > MAX_DIRECTORY_COUNT) {
    throw corrupt(`it has more than ${MAX_DIRECTORY_COUNT} directories`)
  }
}

/** Damage is passed over, and becomes slack. Only a broken limit throws. */
export function survey(tiff: Directories): Survey {
  const directories: Directory[] = []
  const gps: Directory[] = []
  const covered: Range[] = []
  // A set visits what is added while it is iterated, and each offset once, so loops end.
  const offsets = new Set([tiff.firstOffset])
  let cost = 0
  for (const offset of offsets) {
    const directory = unlessDamaged(() => tiff.read(offset))
    if (!directory) continue
    directories.push(directory)
    covered.push({ start: directory.at, end: directory.end })
    if (directory.next) offsets.add(directory.next)

    for (const entry of directory.entries) {
      if (!tiff.isInBounds(entry)) continue
      covered.push(entry)
      const isTable = JPEG_TABLE_POINTERS.includes(entry.tag)
      const isLarge = [STRIPS[0], TILES[0], THUMBNAIL[0]].some((tag) => tag === entry.tag)
      if (isTable || isLarge || POINTERS.includes(entry.tag)) cost += entry.count
      else continue
      checkEntryCount(cost)
      for (let index = 0; !isLarge && index < entry.count; index++) {
        const start = tiff.numberAt(entry, index)
        if (isTable) covered.push({ start, end: start + MAX_JPEG_TABLE_BYTES })
        else offsets.add(start)
      }
    }
    for (const tags of [STRIPS, TILES, THUMBNAIL]) {
      for (const range of unlessDamaged(() => dataRanges(tiff, directory, tags)) ?? []) {
        covered.push(range)
      }
    }
    const pointer = entryOf(directory, GPS_POINTER)
    const own = pointer && unlessDamaged(() => tiff.read(tiff.numberAt(pointer, 0)))
    if (own) {
      gps.push(own)
      covered.push({ start: own.at, end: own.end })
    }
    cost += directory.entries.length + (own?.entries.length ?? 0)
    checkEntryCount(cost)
    checkDirectoryCount(offsets.size)
  }
  return {
    directories,
    gps,
    slack: gaps(covered, { start: tiff.headerSize, end: tiff.reader.length }),
  }
}
