import { corrupt, truncated } from '../error.ts'
import { checkPartCount } from '../limits.ts'
import { Reader } from '../reader.ts'
import { startsWith } from '../search.ts'

// ITU-T T.81, annex B.

export const SOI = 0xd8
export const EOI = 0xd9
export const SOS = 0xda
export const DQT = 0xdb
export const APP0 = 0xe0
export const APP15 = 0xef
export const COM = 0xfe
/** Stands for bytes between segments, which decoders skip. */
export const STRAY = -1

const XMP_PREFIX = 'http://ns.adobe.com/xap/1.0/\0'
const EXTENDED_XMP_PREFIX = 'http://ns.adobe.com/xmp/extension/\0'

/** Role, APPn, signature, and the length of the header if that is more than the signature. */
const APPLICATIONS = [
  ['jfif', 0, 'JFIF\0'],
  ['exif', 1, 'Exif\0', 6],
  ['xmp', 1, XMP_PREFIX],
  ['extended-xmp', 1, EXTENDED_XMP_PREFIX, EXTENDED_XMP_PREFIX.length + 40],
  ['colour', 2, 'ICC_PROFILE\0'],
  ['mpf', 2, 'MPF\0'],
  ['gain-map', 2, 'urn:iso:std:iso:ts:21496:-1'],
  ['colour', 2, 'AROT\0'],
  ['colour', 10, 'AROT\0'],
  ['photoshop', 13, 'Photoshop 3.0\0'],
  ['colour', 14, 'Adobe'],
] as const

export type Role = (typeof APPLICATIONS)[number][0] | 'picture' | 'comment' | 'vendor' | 'stray'

export interface Segment {
  marker: number
  role: Role
  start: number
  /** For a scan, past its entropy-coded data. */
  end: number
  /** What follows the length and, for a known role, the signature. */
  data: Uint8Array
}

export function isJpeg(bytes: Uint8Array): boolean {
  return startsWith(bytes, '\xff\xd8\xff')
}

export function isFrameHeader(marker: number): boolean {
  return marker >= 0xc0 && marker <= 0xcf && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc
}

/** Every byte from SOI to EOI. What follows the last segment is the trailer. */
export function* readSegments(bytes: Uint8Array): Generator<Segment> {
  const reader = new Reader(bytes)
  const bare = (marker: number, start: number): Segment => {
    return { marker, role: 'picture', start, end: start + 2, data: reader.slice(start, 0) }
  }
  yield bare(SOI, 0)
  for (let at = 2, count = 2; ; count++) {
    checkPartCount(count)
    const start = nextMarker(bytes, at)
    if (start > at) {
      yield { marker: STRAY, role: 'stray', start: at, end: start, data: bytes.subarray(at, start) }
    }
    const marker = reader.u8(start + 1)
    if (marker === EOI) return yield bare(EOI, start)
    const length = reader.u16(start + 2)
    if (marker === SOI || length < 2) throw corrupt('a JPEG marker is out of place')
    const data = reader.slice(start + 4, length - 2)
    at = marker === SOS ? nextMarker(bytes, start + 2 + length) : start + 2 + length
    yield identify(marker, start, at, data)
  }
}

function identify(marker: number, start: number, end: number, data: Uint8Array): Segment {
  if (marker < APP0) return { marker, role: 'picture', start, end, data }
  for (const [role, number, signature, headerLength = signature.length] of APPLICATIONS) {
    if (marker === APP0 + number && startsWith(data, signature)) {
      return { marker, role, start, end, data: data.subarray(headerLength) }
    }
  }
  return { marker, role: marker === COM ? 'comment' : 'vendor', start, end, data }
}

/** Stuffed zeros, restart markers, fill bytes and reserved codes open no segment. */
function isMarkerAt(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== 0xff) return false
  const code = bytes[at + 1] ?? 0
  return code >= 0xc0 && code !== 0xff && (code & 0xf8) !== 0xd0
}

function nextMarker(bytes: Uint8Array, from: number): number {
  for (let at = from; at < bytes.length; at++) if (isMarkerAt(bytes, at)) return at
  throw truncated()
}
