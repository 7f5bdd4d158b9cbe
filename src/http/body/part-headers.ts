import { decodeExtended } from 'content-disposition'

export interface PartHeaders {
  name: string
  fileName: string | null
  contentType: string | null
}

// A quote ends a value only before the next parameter or the line's end. ShareX escapes nothing,
// and old browsers send `C:\folder\a.png`, so a strict parser would lose names.
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"(.*?)"(?=\s*(?:;\s*[\w*-]+\s*=|;?\s*$))|([^;]*))/gs

export function parsePartHeaders(bytes: Uint8Array): PartHeaders {
  const lines = decodeText(bytes)
    .replace(/\r?\n[ \t]+/g, ' ')
    .split(/\r?\n/)
  const header = (name: string): string | null =>
    lines
      .find((line) => line.toLowerCase().startsWith(`${name}:`))
      ?.slice(name.length + 1)
      .trim() ?? null

  const parameters = new Map<string, string>()
  for (const [, key = '', quoted, bare = ''] of (header('content-disposition') ?? '').matchAll(
    PARAMETER,
  )) {
    parameters.set(key.toLowerCase(), quoted ?? bare.trim())
  }
  const plain = parameters.get('filename')
  const fileName =
    decodeExtended(parameters.get('filename*') ?? '') ??
    (plain === undefined ? null : unescapeName(plain))
  return { name: parameters.get('name') ?? '', fileName, contentType: header('content-type') }
}

/** UTF-8, or else the Windows code page in which older clients send names and fields. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: false }).decode(bytes)
  } catch {
    return new TextDecoder('windows-1252').decode(bytes)
  }
}

/** Browsers and curl write a quote as %22, others as \", and .NET uses RFC 2047's encoded word. */
function unescapeName(name: string): string {
  const encodedWord = /^=\?utf-8\?B\?([A-Za-z0-9+/=]*)\?=$/i.exec(name)?.[1]
  if (encodedWord !== undefined) return Buffer.from(encodedWord, 'base64').toString()
  return name.replace(/\\"|%22/g, '"').replace(/%0[AD]/g, '')
}
