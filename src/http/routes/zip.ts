import * as z from 'zod'
import { wholeNumber } from '../../core/fields.ts'
import {
  albumPart,
  MAX_PART_BYTES,
  MAX_PART_IMAGES,
  selectionPart,
} from '../../core/library/archive.ts'
import { formatBytes } from '../../core/units.ts'
import type { SiteContext } from '../context.ts'
import { type Endpoint, endpoint } from '../endpoint.ts'
import * as requests from '../schemas/requests.ts'
import { NEXT_PART_FILE, sendZip } from '../zip/send.ts'

const MAX_PART_NUMBER = 1_000_000
const IN_PARTS = `a Link header and "${NEXT_PART_FILE}" inside lead to the next part`

const part = wholeNumber(1, MAX_PART_NUMBER).default(1).describe("Only numbers the file's name.")

function nextPartUrl(c: SiteContext, number: number, rest: Record<string, string>): string {
  return `${c.var.origin}${c.req.path}?${new URLSearchParams({ ...rest, part: String(number + 1) })}`
}

export const zipEndpoints: Endpoint[] = [
  endpoint({
    method: 'GET',
    path: '/api/v1/albums/:id/zip',
    summary: `An album as a ZIP. Past ${MAX_PART_IMAGES} images or ${formatBytes(MAX_PART_BYTES)}, ${IN_PARTS}`,
    access: 'anyone',
    query: z.object({ cursor: z.string().optional().describe('From the part before.'), part }),
    produces: ['application/zip'],
    async handle({ c, deps, caller, params, query }) {
      const visitor = await c.var.visitor()
      const { album, images, nextCursor } = await albumPart(deps, visitor, params.id, query.cursor)
      return sendZip(deps, c.req.method, {
        title: album.name,
        number: query.part,
        images,
        viewer: caller,
        nextUrl: nextCursor && nextPartUrl(c, query.part, { cursor: nextCursor }),
      })
    },
  }),

  endpoint({
    method: 'GET',
    path: '/api/v1/images.zip',
    summary: `Up to ${requests.MAX_PAGE_SIZE} of the caller's images as a ZIP. Past ${formatBytes(MAX_PART_BYTES)}, ${IN_PARTS}`,
    access: 'user',
    query: z.object({ ids: requests.imageIds, part }),
    produces: ['application/zip'],
    async handle({ c, deps, caller, query }) {
      const visitor = { ...(await c.var.visitor()), caller }
      const { images, remainingIds } = await selectionPart(deps, visitor, query.ids)
      const ids = remainingIds.join(',')
      return sendZip(deps, c.req.method, {
        title: 'Images',
        number: query.part,
        images,
        viewer: caller,
        nextUrl: ids ? nextPartUrl(c, query.part, { ids }) : null,
      })
    },
  }),
]
