export type FormatName =
  | 'jpeg'
  | 'png'
  | 'gif'
  | 'webp'
  | 'avif'
  | 'heic'
  | 'jxl'
  | 'bmp'
  | 'tiff'
  | 'ico'
  | 'svg'
  | 'pdf'
  | 'mp4'
  | 'mov'
  | 'webm'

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
