import { gif } from './containers/gif.ts'
import { jpeg } from './containers/jpeg.ts'
import { png } from './containers/png.ts'
import { webp } from './containers/webp.ts'
import type { Container, FormatName, MediaKind } from './types.ts'

export interface Format {
  label: string
  /** What goes before the label in a sentence. */
  article: 'a' | 'an'
  extension: string
  contentType: string
  kind: MediaKind
  /** Every current browser shows it inside a page. */
  shownByBrowsers: boolean
  /** Cloudflare Images may take it as input. */
  transformable: boolean
  container: Container
}

const pending: Container = { ...gif, matches: () => false }

/** Signatures are tried in this order. */
export const FORMATS: Record<FormatName, Format> = {
  jpeg: {
    label: 'JPEG',
    article: 'a',
    extension: 'jpg',
    contentType: 'image/jpeg',
    kind: 'raster',
    shownByBrowsers: true,
    transformable: true,
    container: jpeg,
  },
  png: {
    label: 'PNG',
    article: 'a',
    extension: 'png',
    contentType: 'image/png',
    kind: 'raster',
    shownByBrowsers: true,
    transformable: true,
    container: png,
  },
  gif: {
    label: 'GIF',
    article: 'a',
    extension: 'gif',
    contentType: 'image/gif',
    kind: 'raster',
    shownByBrowsers: true,
    transformable: true,
    container: gif,
  },
  webp: {
    label: 'WebP',
    article: 'a',
    extension: 'webp',
    contentType: 'image/webp',
    kind: 'raster',
    shownByBrowsers: true,
    transformable: true,
    container: webp,
  },
  avif: {
    label: 'AVIF',
    article: 'an',
    extension: 'avif',
    contentType: 'image/avif',
    kind: 'raster',
    shownByBrowsers: true,
    transformable: true,
    container: pending,
  },
  heic: {
    label: 'HEIC',
    article: 'a',
    extension: 'heic',
    contentType: 'image/heic',
    kind: 'raster',
    shownByBrowsers: false,
    transformable: true,
    container: pending,
  },
  jxl: {
    label: 'JPEG XL',
    article: 'a',
    extension: 'jxl',
    contentType: 'image/jxl',
    kind: 'raster',
    shownByBrowsers: false,
    transformable: false,
    container: pending,
  },
  bmp: {
    label: 'BMP',
    article: 'a',
    extension: 'bmp',
    contentType: 'image/bmp',
    kind: 'raster',
    shownByBrowsers: true,
    transformable: false,
    container: pending,
  },
  tiff: {
    label: 'TIFF',
    article: 'a',
    extension: 'tiff',
    contentType: 'image/tiff',
    kind: 'raster',
    shownByBrowsers: false,
    transformable: true,
    container: pending,
  },
  ico: {
    label: 'ICO',
    article: 'an',
    extension: 'ico',
    contentType: 'image/x-icon',
    kind: 'raster',
    shownByBrowsers: true,
    transformable: false,
    container: pending,
  },
  svg: {
    label: 'SVG',
    article: 'an',
    extension: 'svg',
    contentType: 'image/svg+xml',
    kind: 'vector',
    shownByBrowsers: true,
    transformable: false,
    container: pending,
  },
  pdf: {
    label: 'PDF',
    article: 'a',
    extension: 'pdf',
    contentType: 'application/pdf',
    kind: 'document',
    shownByBrowsers: false,
    transformable: false,
    container: pending,
  },
  mp4: {
    label: 'MP4',
    article: 'an',
    extension: 'mp4',
    contentType: 'video/mp4',
    kind: 'video',
    shownByBrowsers: true,
    transformable: false,
    container: pending,
  },
  mov: {
    label: 'MOV',
    article: 'a',
    extension: 'mov',
    contentType: 'video/quicktime',
    kind: 'video',
    shownByBrowsers: true,
    transformable: false,
    container: pending,
  },
  webm: {
    label: 'WebM',
    article: 'a',
    extension: 'webm',
    contentType: 'video/webm',
    kind: 'video',
    shownByBrowsers: true,
    transformable: false,
    container: pending,
  },
}

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[]
