import { tinyPng } from '../../support/tiny-png.ts'

export const png = (options = {}) => Buffer.from(tinyPng({ width: 64, height: 48, ...options }))

/** As Playwright takes a file. */
export const file = (name, buffer = png(), mimeType = 'image/png') => ({ name, mimeType, buffer })

/** The width that the browser decoded, or 0 where it could not. */
export const decodedWidth = (picture) =>
  picture.evaluate((img) =>
    img.decode().then(
      () => img.naturalWidth,
      () => 0,
    ),
  )
