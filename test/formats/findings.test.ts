import { expect, it } from 'vitest'
import { inspect } from '../../src/formats/inspect.ts'
import { concat, le } from '../fixtures/bytes.ts'
import { animatedGif, withExtensions, xmpExtension } from '../fixtures/gif.ts'
import { plainHeic } from '../fixtures/heif.ts'
import { exifSegment, plainJpeg, withSegments } from '../fixtures/jpeg.ts'
import { plainTiff } from '../fixtures/tiff.ts'
import { plainMp4, plainWebm } from '../fixtures/video.ts'
import { checkInvariants } from './invariants.ts'
import { cleaned } from './judges.ts'

// What fuzzing has found, each made as small as it can be.

it('a TIFF with no bits to a sample states no depth', () => {
  const file = plainTiff({ fields: [[258, { short: [0] }]] })
  expect(inspect(file, ['tiff']).bitDepth).toBeNull()
})

it('EXIF whose directories overlap by the thousand is dropped, not walked', async () => {
  const offsets = Array.from({ length: 1000 }, (_, index) => 4026 + 2 * index)
  const first = concat('II*\0', le(4, 8), le(2, 1, 0x014a, 4), le(4, 1000, 26, 0, ...offsets))
  const block = concat(first, Buffer.alloc(6000, le(2, 200)))
  const { bytes } = cleaned(withSegments(await plainJpeg(), exifSegment(block)), 'jpeg')
  expect(bytes.includes(le(2, 200, 200))).toBe(false)
})

it('an empty compressed item is not reported as a position', () => {
  const file = plainHeic({ items: [{ type: 'mime', contentType: 'text/xml\0deflate', data: '' }] })
  expect(cleaned(file, 'heic')).toEqual({ bytes: file, locationRemoved: false })
})

it('a HEIC whose picture begins in the header of its box is not cut inside that box', () => {
  const file = plainHeic()
  const extentAt = file.indexOf('iloc') + 18
  file.writeUInt32BE(file.indexOf('mdat'), extentAt)
  file.writeUInt32BE(4, extentAt + 4)
  expect(checkInvariants(file)).toBe('accepted')
  expect(cleaned(file, 'heic', 'strip').bytes).toHaveLength(file.length)
})

it('a track of positions that points at the header of its video is refused', () => {
  const file = plainMp4({ tracks: [{ handler: 'meta', codec: 'camm', sample: 'position' }] })
  file.writeUInt32BE(file.indexOf('moov') - 4, file.lastIndexOf('stco') + 12)
  expect(() => cleaned(file, 'mp4')).toThrow(/overlaps/)
})

it("a GIF's XMP is dropped, not blanked, if the ramp after it is damaged", async () => {
  const gif = await animatedGif()
  const extension = xmpExtension()
  // A reader of sub-blocks jumps from the text into the ramp, and from there to the end.
  let landing = 2
  while (landing < extension.length - 258) landing += extension.readUInt8(landing) + 1
  extension.fill(0xff, landing + 1, extension.length - 1)
  expect(cleaned(withExtensions(gif, extension), 'gif')).toEqual({
    bytes: gif,
    locationRemoved: true,
  })
})

it('a WebM whose last frame reaches past its segment is refused', async () => {
  const file = await plainWebm()
  const sizeAt = file.indexOf('18538067', 0, 'hex') + 4
  file.writeUInt32BE(file.readUInt32BE(sizeAt) - 6, sizeAt)
  expect(() => inspect(file, ['webm'])).toThrow(/damaged/)
})
