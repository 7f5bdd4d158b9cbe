import type { FormatName } from './table.ts'

export type { FormatName }

export type MediaKind = 'raster' | 'vector' | 'document' | 'video'

export type ColorSpace = 'rgb' | 'gray' | 'cmyk' | 'lab'

/** What a container says about its picture. Null stands for what the format does not state. */
export interface Inspection {
  format: FormatName
  /** As a browser shows the picture, after orientation. */
  width: number | null
  height: number | null
  animated: boolean
  /** The picture may have transparent pixels. */
  hasAlpha: boolean
  /** Bits per channel. */
  bitDepth: number | null
  colorSpace: ColorSpace | null
  dpi: number | null
}

export type MetadataMode = 'no-location' | 'keep' | 'strip'

/** What the camera recorded, and never where. Absent keys were not in the file. */
export interface CameraDetails {
  make?: string
  model?: string
  lens?: string
  /** In seconds. */
  exposureTime?: number
  fNumber?: number
  iso?: number
  /** In millimetres. */
  focalLength?: number
  /** The camera's own clock, `2026-05-01T14:03:22`, with an offset only if the file has one. */
  takenAt?: string
}

/** An inspection as a container reports it: what it leaves out is false or null. */
export type Picture = Partial<Omit<Inspection, 'format'>>

export interface Cleaned {
  /** The input, or a subarray of it. */
  bytes: Uint8Array
  /** A position, or metadata that could not be checked for one, was removed. */
  locationRemoved: boolean
}

export type Compression = 'zlib' | 'deflate' | 'brotli'

/** Decompresses within one file's budget. Null means damaged, or over the budget. */
export type Inflate = (bytes: Uint8Array, method?: Compression) => Uint8Array | null

/** All that is known about one file layout. Any of these may throw a FormatError. */
export interface Container {
  /** Looks at the signature only. */
  matches(bytes: Uint8Array): boolean
  inspect(bytes: Uint8Array): Picture
  /** Views of what decides the picture, the same whatever the metadata. */
  pictureData(bytes: Uint8Array): Iterable<Uint8Array>
  /** The EXIF block, from its TIFF header on. */
  exif?(bytes: Uint8Array, inflate: Inflate): Uint8Array | undefined
  /** Works in place, and changes nothing unless it reports a removal. */
  removeLocation(bytes: Uint8Array, inflate: Inflate): Cleaned
  /** Works in place, on bytes that `removeLocation` has seen. */
  strip(bytes: Uint8Array, inflate: Inflate): Uint8Array
}
