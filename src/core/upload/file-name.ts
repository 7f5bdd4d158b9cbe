import { FORMATS, formatOfExtension } from '../../formats/table.ts'
import type { FormatName } from '../../formats/types.ts'

const MAX_NAME_LENGTH = 255

/** The name as the client gave it, without its folders and control characters. */
export function cleanFileName(name: string | null): string | null {
  const base = (name ?? '').split(/[/\\]/).at(-1) ?? ''
  const printable = base
    .toWellFormed()
    .replace(/\p{Cc}/gu, '')
    .trim()
  // curl names standard input "-".
  if (['', '-', '.', '..'].includes(printable)) return null
  return [...printable].slice(0, MAX_NAME_LENGTH).join('')
}

/** A name to save a file under, which ends in an extension that is true of its bytes. */
export function savedFileName(name: string, format: FormatName): string {
  const { extension } = FORMATS[format]
  // Direction marks can make one extension look like another.
  const safe = name.replace(/[/\\\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '_')
  const given = /\.([^.]+)$/.exec(safe)?.[1] ?? ''
  return formatOfExtension(given) === format ? safe : `${safe}.${extension}`
}
