import { corrupt, truncated } from '../error.ts'
import { checkRanges, sparingPicture, view } from '../ranges.ts'
import { startsWith } from '../search.ts'
import type { Container, Picture } from '../types.ts'
import { findBox, readBoxes, readBrands } from './boxes.ts'
import { blankMovie, stripMovie } from './movie-clean.ts'
import { displaySize, isPlayed, readTracks } from './movie-tracks.ts'
import { blankTrailer } from './trailer.ts'

const MP4_BRAND = /^(?:iso.|mp4.|avc1|dash|M4V.|MSNV|XAVC|3g[p2].|mmp4|f4v )/
/** Sound, and Canon's raw photos, also list the brands of MP4. */
const OTHER_BRAND = /^(?:M4[ABP] |crx )/
/** QuickTime files from before `ftyp` begin with one of these. */
const FIRST_BOXES = ['moov', 'mdat', 'wide', 'free']

const movie: Omit<Container, 'matches'> = {
  inspect,
  pictureData,
  removeLocation: (bytes) =>
    sparingPicture(
      () => pictureData(bytes),
      () => {
        const { boxes, rest } = readBoxes(bytes)
        return {
          bytes,
          locationRemoved: [blankMovie(bytes, boxes), blankTrailer(rest)].includes(true),
        }
      },
    ),
  strip: (bytes) =>
    sparingPicture(
      () => pictureData(bytes),
      () => {
        const { boxes, rest } = readBoxes(bytes)
        stripMovie(bytes, boxes)
        rest.fill(0)
        return bytes.subarray(0, bytes.length - rest.length)
      },
    ),
}

export const mp4: Container = {
  ...movie,
  matches: (bytes) => {
    const brands = readBrands(bytes)
    const [major = ''] = brands
    return (
      major !== 'qt  ' && !OTHER_BRAND.test(major) && brands.some((name) => MP4_BRAND.test(name))
    )
  },
}

export const mov: Container = {
  ...movie,
  matches: (bytes) =>
    readBrands(bytes)[0] === 'qt  ' ||
    ((bytes[0] ?? 0) < 0x20 && FIRST_BOXES.some((type) => startsWith(bytes, type, 4))),
}

function inspect(bytes: Uint8Array): Picture {
  const { boxes, rest } = readBoxes(bytes)
  const isCut = ['mdat', 'moof', 'moov'].some((type) => startsWith(rest, type, 4))
  if (isCut || !findBox(boxes, 'moov') || !findBox(boxes, 'mdat')) throw truncated()
  const tracks = readTracks(boxes)
  checkRanges(
    bytes.subarray(0, bytes.length - rest.length),
    tracks.flatMap(({ chunks }) => chunks),
  )
  const video = tracks.find(({ handler }) => handler === 'vide')
  if (!video) throw corrupt('it holds no video track')
  return { ...displaySize(video), animated: true }
}

function* pictureData(bytes: Uint8Array): Generator<Uint8Array> {
  const { boxes } = readBoxes(bytes)
  for (const { description, chunks } of readTracks(boxes).filter(isPlayed)) {
    if (description) yield description.whole
    for (const chunk of chunks) yield view(bytes, chunk)
  }
  if (findBox(boxes, 'moof')) for (const { type, data } of boxes) if (type === 'mdat') yield data
}
