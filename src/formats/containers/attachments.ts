import { unlessDamaged } from '../error.ts'
import { MAX_CHILD_COUNT, MAX_EMBEDDED_COUNT } from '../limits.ts'
import type { Range } from '../ranges.ts'
import { find } from '../search.ts'
import { findBox, readBoxes } from './boxes.ts'
import { readSegments } from './jpeg-segments.ts'

/** A failed attempt may have read to the end of the file, so few are allowed. */
const MAX_FALSE_START_COUNT = 4

export interface Attachment extends Range {
  kind: 'jpeg' | 'video'
}

/**
 * The pictures and videos among bytes that follow a picture: gain maps, previews, motion photos.
 * They are found by their own signatures, since the pointers to them are optional and often wrong.
 */
export function findAttachments(bytes: Uint8Array): Attachment[] {
  const attachments: Attachment[] = []
  const next = (signature: string, from: number): number => {
    const at = find(bytes, signature, from)
    return at === -1 ? Infinity : at
  }
  let picture = -1
  let video = -1
  let falseStarts = 0
  for (
    let at = 0;
    attachments.length < MAX_EMBEDDED_COUNT && falseStarts < MAX_FALSE_START_COUNT;
  ) {
    if (picture < at) picture = next('\xff\xd8\xff', at)
    if (video < at) video = next('ftyp', at + 4) - 4
    const start = Math.min(picture, video)
    if (start === Infinity) break
    const kind = start === picture ? 'jpeg' : 'video'
    const measure = kind === 'jpeg' ? jpegLength : videoLength
    const length = unlessDamaged(() => measure(bytes.subarray(start)))
    if (length) attachments.push({ kind, start, end: start + length })
    else falseStarts++
    at = start + (length || 1)
  }
  return attachments
}

function jpegLength(bytes: Uint8Array): number {
  let length = 0
  for (const { role, start, end } of readSegments(bytes)) {
    // By chance, other data has a JPEG's first three bytes, but not a segment after them.
    if (role === 'damaged' || (role === 'stray' && start === 2)) return 0
    length = end
  }
  return length
}

function videoLength(bytes: Uint8Array): number {
  const { boxes } = readBoxes(bytes, MAX_CHILD_COUNT)
  return findBox(boxes, 'moov') ? (boxes.at(-1)?.end ?? 0) : 0
}
