import baseCss from '../../public/base.css'
import iconSvg from '../../public/icon.svg'
import { sha256Hex } from '../core/secrets.ts'

export const ASSETS = {
  'site.css': [baseCss].join('\n'),
  'icon.svg': iconSvg,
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
