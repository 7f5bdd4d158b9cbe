import { crc32 } from 'node:zlib'
import sharp from 'sharp'
import { describe, expect, it } from 'vitest'
import { inspect } from '../../src/formats/inspect.ts'
import { box } from '../fixtures/boxes.ts'
import { be, concat, noise } from '../fixtures/bytes.ts'
import { plainPdf, plainSvg } from '../fixtures/documents.ts'
import { exifBlock } from '../fixtures/exif.ts'
import { animatedGif, commentExtension, withExtensions } from '../fixtures/gif.ts'
import { plainHeic } from '../fixtures/heif.ts'
import {
  exifSegment,
  jpegWithPosition,
  motionPhoto,
  plainJpeg,
  segment,
  ultraHdrJpeg,
  withSegments,
  xmpSegment,
} from '../fixtures/jpeg.ts'
import { ANIMATION, pixels } from '../fixtures/pixels.ts'
import { animatedPng, chunk, plainPng, rawProfile, withChunks, xmpChunk } from '../fixtures/png.ts'
import { tiffWithPosition } from '../fixtures/tiff.ts'
import { movWithPosition, mp4WithPosition, plainWebm } from '../fixtures/video.ts'
import { animatedWebpWithPosition } from '../fixtures/webp.ts'
import { AUTHOR, xmpPacket } from '../fixtures/xmp.ts'
import { cleaned, decoded, tagsNamed, useExiftool } from './judges.ts'

const exiftool = useExiftool()

describe.each(['no-location', 'keep', 'strip'] as const)('in %s mode', (mode) => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])(
    'orientation %i is shown the same way up',
    async (orientation) => {
      const file = await jpegWithPosition({ orientation })
      const { bytes } = cleaned(file, 'jpeg', mode)
      expect(await decoded(bytes)).toEqual(await decoded(file))
      expect(inspect(bytes, ['jpeg'])).toMatchObject(
        orientation >= 5 ? { width: 20, height: 40 } : { width: 40, height: 20 },
      )
    },
  )

  it('PNG, WebP and TIFF keep their orientation', async () => {
    const exif = exifBlock({ orientation: 6 })
    for (const [format, file] of [
      ['png', withChunks(await plainPng(), chunk('eXIf', exif))],
      ['png', withChunks(await plainPng(), rawProfile('exif', exif))],
      ['webp', await animatedWebpWithPosition(exif)],
      ['tiff', tiffWithPosition({ orientation: 6 })],
    ] as const) {
      expect((await exiftool(cleaned(file, format, mode).bytes))['IFD0:Orientation']).toBe(6)
    }
  })

  it('a Display P3 profile in several segments is unchanged', async () => {
    const { icc = concat() } = await sharp(
      await pixels().withIccProfile('p3').jpeg().toBuffer(),
    ).metadata()
    const parts = [0, 1, 2].map((index) =>
      segment(
        0xe2,
        'ICC_PROFILE\0',
        [index + 1, 3],
        icc.subarray(200 * index, index < 2 ? 200 * (index + 1) : undefined),
      ),
    )
    const { bytes } = cleaned(withSegments(await jpegWithPosition(), ...parts), 'jpeg', mode)
    expect(icc.length).toBeGreaterThan(400)
    expect((await sharp(bytes).metadata()).icc).toEqual(icc)
  })

  it("a PNG's profile is unchanged", async () => {
    const file = withChunks(await pixels().withIccProfile('p3').png().toBuffer(), xmpChunk())
    const { icc } = await sharp(file).metadata()
    expect(icc).toBeDefined()
    expect((await sharp(cleaned(file, 'png', mode).bytes).metadata()).icc).toEqual(icc)
  })

  it('a CMYK JPEG keeps its Adobe marker', async () => {
    const file = withSegments(await pixels().toColourspace('cmyk').jpeg().toBuffer(), exifSegment())
    const at = file.indexOf('Adobe') - 4
    const { bytes } = cleaned(file, 'jpeg', mode)
    expect(bytes.includes(file.subarray(at, at + 16))).toBe(true)
    expect(await decoded(bytes)).toEqual(await decoded(file))
  })

  it('an animated WebP keeps its timing, and states its size rightly', async () => {
    const { bytes } = cleaned(await animatedWebpWithPosition(), 'webp', mode)
    expect(await sharp(bytes).metadata()).toMatchObject({ pages: 3, ...ANIMATION })
    expect(bytes.readUInt32LE(4)).toBe(bytes.length - 8)
    expect(bytes.readUInt8(20) & 0x0c).toBe(mode === 'strip' ? 0 : 0x0c)
  })

  it('an APNG keeps every frame, and every checksum is right', async () => {
    const file = withChunks(animatedPng(), chunk('eXIf', exifBlock()), xmpChunk(undefined, true))
    const { bytes } = cleaned(file, 'png', mode)
    expect(bytes.includes(animatedPng().subarray(33))).toBe(true)
    for (let at = 8; at < bytes.length; at += bytes.readUInt32BE(at) + 12) {
      const end = at + 8 + bytes.readUInt32BE(at)
      expect(bytes.readUInt32BE(end)).toBe(crc32(bytes.subarray(at + 4, end)))
    }
  })

  it.each([undefined, mp4WithPosition()])(
    'Ultra HDR keeps a gain map that both its indexes find',
    async (video) => {
      const file = await ultraHdrJpeg(video)
      const gainMapOf = async (bytes: Buffer) => {
        const tags = await exiftool(bytes)
        const [start, length] = ['Start', 'Length'].map((name) =>
          Number(tags[tagsNamed(tags, new RegExp(`^MPImage2:.*MPImage${name}`))[0] ?? '']),
        )
        expect(tags['XMP-hdrgm:Version']).toBe(1)
        expect(bytes.includes(`Item:Length="${length}"`)).toBe(true)
        return bytes.subarray(start, Number(start) + Number(length))
      }
      const { bytes } = cleaned(file, 'jpeg', mode)
      const gainMap = await gainMapOf(bytes)
      expect(await decoded(gainMap)).toEqual(await decoded(await gainMapOf(file)))
      expect((await exiftool(gainMap))['XMP-hdrgm:GainMapMax']).toBe(2)
      expect(await sharp(bytes).metadata()).toHaveProperty('gainMap')
      expect(bytes.includes('MotionPhoto')).toBe(bytes.includes('ftyp'))
      expect(bytes.includes(AUTHOR)).toBe(mode !== 'strip')
    },
  )

  it('a motion photo points to its video exactly when it has one', async () => {
    const { bytes } = cleaned(await motionPhoto(), 'jpeg', mode)
    expect(bytes.includes('ftyp')).toBe(mode !== 'strip')
    expect(bytes.includes('MotionPhoto')).toBe(mode !== 'strip')
  })
})

it('a video that had to be dropped is no longer pointed to', async () => {
  const { bytes } = cleaned(await motionPhoto({ video: mp4WithPosition().subarray(0, -1) }), 'jpeg')
  expect(['ftyp', 'MotionPhoto'].filter((text) => bytes.includes(text))).toEqual([])
})

describe('strip', () => {
  it("removes a GIF's comment, and keeps its frames, delays and loop", async () => {
    const gif = await animatedGif()
    const { bytes } = cleaned(withExtensions(gif, commentExtension('Hello')), 'gif', 'strip')
    expect(bytes).toEqual(gif)
    expect(await sharp(bytes).metadata()).toMatchObject({ pages: 3, ...ANIMATION })
  })

  it('leaves nothing of what was added to a JPEG, a PNG or a HEIC', async () => {
    const [jpeg, png] = [await plainJpeg(), await plainPng()]
    const segments = [exifSegment(), xmpSegment(), segment(0xfe, 'Hello'), segment(0xe7, noise(50))]
    expect(cleaned(concat(withSegments(jpeg, ...segments), jpeg), 'jpeg', 'strip').bytes).toEqual(
      jpeg,
    )
    expect(
      cleaned(concat(withChunks(png, chunk('tIME', noise(7)), xmpChunk()), 'x'), 'png', 'strip')
        .bytes,
    ).toEqual(png)
    expect(
      cleaned(concat(plainHeic(), box('mpvd', mp4WithPosition())), 'heic', 'strip').bytes,
    ).toEqual(plainHeic())
  })

  it('removes names from documents and videos', async () => {
    for (const [format, file, name] of [
      ['svg', plainSvg(`<metadata>${xmpPacket()}</metadata>`), AUTHOR],
      ['pdf', plainPdf(), AUTHOR],
      ['mov', movWithPosition(), 'Tintype'],
      ['webm', await plainWebm({ tags: { ARTIST: AUTHOR } }), AUTHOR],
    ] as const) {
      expect(cleaned(file, format).bytes.includes(name)).toBe(true)
      expect(cleaned(file, format, 'strip').bytes.includes(name)).toBe(false)
    }
  })

  it("keeps the headroom of an older iPhone's gain map, and no more of its maker note", async () => {
    const entries = [concat(be(2, 17, 2), be(4, 8, 44)), concat(be(2, 33, 10), be(4, 1, 52))]
    const note = concat(
      'Apple iOS\0\0\x01MM',
      be(2, 2),
      ...entries,
      be(4, 0),
      'PHOTO-1\0',
      be(4, 3, 2),
    )
    const gainMap = withSegments(
      await plainJpeg(),
      xmpSegment(xmpPacket('xmlns:HDRGainMap="http://ns.apple.com/HDRGainMap/1.0/"')),
    )
    const file = concat(await jpegWithPosition({ photo: [[0x927c, note]] }), gainMap)
    const { bytes } = cleaned(file, 'jpeg', 'strip')
    expect((await exiftool(bytes))['Apple:HDRHeadroom']).toBe(1.5)
    expect(bytes.includes('PHOTO-1')).toBe(false)
  })
})
