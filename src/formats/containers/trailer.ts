import { unlessDamaged } from '../error.ts'
import { blankOpaque } from '../metadata/opaque.ts'
import { anyOf, gaps, view } from '../ranges.ts'
import { type Attachment, findAttachments } from './attachments.ts'
import { blankSegments } from './jpeg-metadata.ts'
import { readSegments } from './jpeg-segments.ts'
import { blankMovie } from './movie-clean.ts'

/**
 * Removes positions from bytes that the container does not describe, such as those after its end.
 * Pictures and videos in them stay usable. Anything else that shows a position is zeroed.
 */
export function blankTrailer(bytes: Uint8Array): boolean {
  const attachments = findAttachments(bytes)
  const between = gaps(attachments, { start: 0, end: bytes.length })
  const inAttachments = anyOf(attachments, (item) => blankAttachment(view(bytes, item), item.kind))
  return anyOf(between, (gap) => blankOpaque(view(bytes, gap))) || inAttachments
}

function blankAttachment(bytes: Uint8Array, kind: Attachment['kind']): boolean {
  const found = unlessDamaged(() =>
    kind === 'jpeg' ? blankSegments(bytes, [...readSegments(bytes)]) : blankMovie(bytes),
  )
  if (found === undefined) bytes.fill(0)
  return found ?? true
}
