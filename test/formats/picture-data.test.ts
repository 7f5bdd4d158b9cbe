import { expect, it } from 'vitest'
import { pictureData } from '../../src/formats/picture-data.ts'
import { FORMAT_NAMES } from '../../src/formats/table.ts'
import type { FormatName } from '../../src/formats/types.ts'
import { plainBmp, plainIco } from '../fixtures/bitmaps.ts'
import { plainPdf, plainSvg } from '../fixtures/documents.ts'
import { animatedGif, withExtensions, xmpExtension } from '../fixtures/gif.ts'
import { avifWithPosition, heicWithPosition, plainAvif } from '../fixtures/heif.ts'
import { jpegWithPosition, plainJpeg } from '../fixtures/jpeg.ts'
import { jxlWithPosition } from '../fixtures/jxl.ts'
import { pixels } from '../fixtures/pixels.ts'
import { plainPng, pngClaiming, pngWithPosition } from '../fixtures/png.ts'
import { type Make, SAMPLES } from '../fixtures/samples.ts'
import { plainTiff, tiffWithPosition } from '../fixtures/tiff.ts'
import { movWithPosition, mp4WithPosition, plainWebm } from '../fixtures/video.ts'
import { plainWebp } from '../fixtures/webp.ts'
import { xmpPacket } from '../fixtures/xmp.ts'
import { pictureHash } from './judges.ts'

it.each<[FormatName, Make]>([
  ['jpeg', jpegWithPosition],
  ['png', pngWithPosition],
  ['gif', async () => withExtensions(await animatedGif(), xmpExtension())],
  ['webp', () => pixels().withXmp(xmpPacket()).webp().toBuffer()],
  ['avif', avifWithPosition],
  ['heic', heicWithPosition],
  ['jxl', jxlWithPosition],
  ['tiff', tiffWithPosition],
  ['svg', () => plainSvg(`<metadata>${xmpPacket()}</metadata>`)],
  ['mp4', mp4WithPosition],
  ['mov', movWithPosition],
  ['webm', () => plainWebm({ tags: { TITLE: 'Hello' } })],
])('a %s has the same data with metadata as without', async (format, make) => {
  expect(pictureHash(await make(), format)).toBe(pictureHash(await SAMPLES[format](), format))
})

it.each<[FormatName, Make]>([
  ['jpeg', () => plainJpeg({ seed: 2 })],
  ['png', () => plainPng({ seed: 2 })],
  ['gif', () => animatedGif({ seed: 2 })],
  ['webp', () => plainWebp({ seed: 2 })],
  ['avif', () => plainAvif({ seed: 2 })],
  ['bmp', () => plainBmp(2)],
  ['tiff', () => plainTiff({ width: 20, height: 40 })],
  ['ico', async () => plainIco(await plainPng())],
  ['svg', () => plainSvg('<circle r="5"/>')],
  ['pdf', async () => plainPdf({ photo: await plainJpeg() })],
])('another %s has other data', async (format, make) => {
  expect(pictureHash(await make(), format)).not.toBe(pictureHash(await SAMPLES[format](), format))
})

it('counts dimensions, palettes and tables', async () => {
  expect(pictureHash(pngClaiming(1, 2), 'png')).not.toBe(pictureHash(pngClaiming(2, 1), 'png'))
  for (const [format, at] of [
    ['gif', 14],
    ['jpeg', 10],
  ] as const) {
    const file = await SAMPLES[format]()
    const before = pictureHash(file, format)
    file.writeUInt8(file.readUInt8(at) ^ 1, at)
    expect(pictureHash(file, format)).not.toBe(before)
  }
})

it.each(FORMAT_NAMES)('the data of a %s is not copied', async (format) => {
  const file = Uint8Array.from(await SAMPLES[format]())
  const buffers = new Set(
    [...pictureData(file, format)].map(({ buffer }) => buffer === file.buffer),
  )
  expect(buffers).toEqual(new Set([true]))
})
