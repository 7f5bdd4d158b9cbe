import { jpegWithPosition, plainJpeg, segment } from '../test/fixtures/jpeg.ts'

const COMMENT_MARKER = 0xfe
const SAMPLE_SIDE = 400

/** A JPEG of noise, a little under `bytes`, with a camera and a position in EXIF and XMP. */
export async function photoOf(bytes: number): Promise<Buffer> {
  const sample = await plainJpeg({ width: SAMPLE_SIDE, height: SAMPLE_SIDE })
  let pixels = (bytes / sample.length) * SAMPLE_SIDE ** 2
  for (;;) {
    const side = Math.floor(Math.sqrt(pixels))
    const photo = await jpegWithPosition({ width: side, height: side })
    if (photo.length < bytes - 100) return photo
    pixels *= (0.995 * bytes) / photo.length
  }
}

let copies = 0

/** The photo in pieces, with a comment that makes it a file that no host has seen. */
export function freshCopy(photo: Buffer): Uint8Array[] {
  const comment = segment(COMMENT_MARKER, String(++copies).padStart(12, '0'))
  return [Buffer.concat([photo.subarray(0, 2), comment]), photo.subarray(2)]
}
