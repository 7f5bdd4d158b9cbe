import { unlessDamaged } from '../error.ts'
import { anyOf, checkRanges, clamp, type Range, view } from '../ranges.ts'
import { startsWith } from '../search.ts'
import { Directories, type Directory, type Entry, hasTiffHeader } from './directories.ts'
import { dataRanges, GPS_POINTER, survey, THUMBNAIL } from './directory-survey.ts'
import { reduceExif } from './exif-strip.ts'
import { blankOpaque, showsPosition } from './opaque.ts'
import { blankPhotoshop } from './photoshop.ts'
import { blankPositionText } from './position-text.ts'
import { blankXmp } from './xmp-location.ts'

/** Latitude and longitude, of the camera and of its subject (EXIF 3.0, section 4.6.7). */
const COORDINATE_TAGS = [0x02, 0x04, 0x14, 0x16]
/** GeoTIFF's tie points and transformation. */
const MAP_TAGS = [0x8482, 0x85d8]
/** The maker note, and DNG's copy of it. */
const PRIVATE_TAGS = [0x927c, 0xc634]
const ICC_PROFILE = 0x8773
const [BYTE, ASCII, UNDEFINED] = [1, 2, 7]

/** Values that can lose a position and keep the rest. */
const EDITORS: Record<number, (value: Uint8Array) => boolean> = {
  700: blankXmp,
  33723: blankPositionText, // IPTC
  34377: blankPhotoshop,
  37510: blankPositionText, // user comment
  40092: blankPositionText, // Windows comment
  40094: blankPositionText, // Windows keywords
}

/** Removes the position from an EXIF block, whatever state that is in. Its length stays. */
export function blankExif(exif: Uint8Array): boolean {
  if (!hasTiffHeader(exif)) return blankOpaque(exif)
  const found = unlessDamaged(() => blankDirectories(new Directories(exif)))
  if (found !== undefined) return found
  reduceExif(exif)
  return true
}

/** The same for a TIFF file, but it throws where the directories break a limit. */
export function blankDirectories(tiff: Directories): boolean {
  const { bytes } = tiff.reader
  const { directories, gps, slack } = survey(tiff)
  const entries = directories.flatMap((directory) => directory.entries)
  const removed = new Set<Entry>()
  const wiped: Range[] = []

  const gpsEntries = gps.flatMap((directory) => directory.entries)
  const hasCoordinates = gpsEntries.some((entry) => isCoordinate(tiff, entry))

  const thumbnails = directories.map((directory) => thumbnailOf(tiff, directory))
  const values = entries.filter((entry) => tiff.isInBounds(entry) && mayHoldPosition(entry))
  // The pages of a file often share one value, which is read once.
  const distinct = [
    ...new Map(values.map((value) => [`${value.start}+${value.end}`, value])).values(),
  ]
  checkRanges(bytes, [...distinct, ...thumbnails])

  const edited = anyOf(distinct, (entry) => editorOf(entry)?.(tiff.value(entry)) ?? false)
  for (const entry of distinct.filter((value) => !editorOf(value))) {
    if (MAP_TAGS.includes(entry.tag) || showsPosition(tiff.value(entry))) removed.add(entry)
  }
  thumbnails.forEach((thumbnail, index) => {
    if (!showsPosition(view(bytes, thumbnail))) return
    wiped.push(thumbnail)
    for (const entry of directories[index]?.entries ?? []) {
      if (THUMBNAIL.some((tag) => tag === entry.tag)) removed.add(entry)
    }
  })
  // A GPS directory that is damaged, or that an editor only unlinked, lies in the slack.
  const found =
    hasCoordinates ||
    edited ||
    removed.size > 0 ||
    slack.some((gap) => showsPosition(view(bytes, gap)))
  if (!found) return false

  for (const entry of entries) {
    if (entry.tag === GPS_POINTER || isUnreadableNote(tiff, entry)) removed.add(entry)
  }
  for (const { at, end } of gps) wiped.push({ start: at, end })
  for (const entry of [...removed, ...gpsEntries]) if (tiff.isInBounds(entry)) wiped.push(entry)
  checkRanges(bytes, wiped)
  for (const { start, end } of [...wiped, ...slack]) bytes.fill(0, start, end)
  for (const directory of directories) tiff.removeEntries(directory, removed)
  if (directories.length === 0) reduceExif(bytes)
  return true
}

/** Cameras without a fix write a GPS directory too, with no coordinates or with 0/0. */
function isCoordinate(tiff: Directories, entry: Entry): boolean {
  if (!COORDINATE_TAGS.includes(entry.tag) || entry.count === 0) return false
  return !tiff.isInBounds(entry) || entry.count > 3 || tiff.value(entry).some(Boolean)
}

function mayHoldPosition({ tag, type }: Entry): boolean {
  if (tag in EDITORS || MAP_TAGS.includes(tag)) return true
  return tag !== ICC_PROFILE && [BYTE, ASCII, UNDEFINED].includes(type)
}

function editorOf({ tag, type }: Entry): ((value: Uint8Array) => boolean) | undefined {
  return EDITORS[tag] ?? (type === ASCII ? blankPositionText : undefined)
}

function thumbnailOf(tiff: Directories, directory: Directory): Range {
  const [range = { start: 0, end: 0 }] =
    unlessDamaged(() => dataRanges(tiff, directory, THUMBNAIL)) ?? []
  return clamp(tiff.reader.bytes, range)
}

/** A camera that knew where it was may say so again in its note. Apple's holds the HDR headroom. */
function isUnreadableNote(tiff: Directories, entry: Entry): boolean {
  return PRIVATE_TAGS.includes(entry.tag) && !startsWith(tiff.value(entry), 'Apple iOS\0')
}
