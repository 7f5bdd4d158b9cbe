import apiJs from '../../public/api.js'
import baseCss from '../../public/base.css'
import blocksCss from '../../public/blocks.css'
import cardsCss from '../../public/cards.css'
import codesCss from '../../public/codes.css'
import codesJs from '../../public/codes.js'
import controlsCss from '../../public/controls.css'
import domJs from '../../public/dom.js'
import galleryCss from '../../public/gallery.css'
import iconSvg from '../../public/icon.svg'
import icon192 from '../../public/icon-192.png'
import icon512 from '../../public/icon-512.png'
import passkeysJs from '../../public/passkeys.js'
import popupJs from '../../public/popup.js'
import readingCss from '../../public/reading.css'
import selectionJs from '../../public/selection.js'
import siteJs from '../../public/site.js'
import transferJs from '../../public/transfer.js'
import turnstileJs from '../../public/turnstile.js'
import uploadCss from '../../public/upload.css'
import uploadJs from '../../public/upload.js'
import uploadCardJs from '../../public/upload-card.js'
import uploadJobJs from '../../public/upload-job.js'
import viewerCss from '../../public/viewer.css'
import viewerJs from '../../public/viewer.js'
import { sha256Hex } from '../core/secrets.ts'

export const ASSETS = {
  'site.css': [
    baseCss,
    controlsCss,
    codesCss,
    blocksCss,
    uploadCss,
    cardsCss,
    galleryCss,
    viewerCss,
    readingCss,
  ].join('\n'),
  'site.js': siteJs,
  'api.js': apiJs,
  'dom.js': domJs,
  'codes.js': codesJs,
  'upload.js': uploadJs,
  'upload-job.js': uploadJobJs,
  'upload-card.js': uploadCardJs,
  'transfer.js': transferJs,
  'turnstile.js': turnstileJs,
  'popup.js': popupJs,
  'selection.js': selectionJs,
  'viewer.js': viewerJs,
  'passkeys.js': passkeysJs,
  'icon.svg': iconSvg,
  'icon-192.png': new Uint8Array(icon192),
  'icon-512.png': new Uint8Array(icon512),
}

export type AssetName = keyof typeof ASSETS

let version: string | undefined

/** One version for all, so that scripts can import each other by relative paths. */
export function assetVersion(): string {
  version ??= sha256Hex(Object.values(ASSETS)).slice(0, 12)
  return version
}

export function assetPath(name: AssetName): string {
  return `/static/${assetVersion()}/${name}`
}
