import * as z from 'zod'
import { type ErrorCode, STATUS_BY_CODE } from '../../core/error.ts'
import { MODERATION_ACTIONS, REPORT_STATES, ROLES, SCOPES, VISIBILITIES } from '../../core/model.ts'
import { FORMAT_NAMES } from '../../formats/table.ts'

const time = z.iso.datetime()
const link = z.url()
const count = z.int().nonnegative()

export function pageOf<Item extends z.ZodType>(item: Item) {
  const nextCursor = z
    .string()
    .nullable()
    .describe('Null after the last page. A page before it may be short, or empty.')
  return z.object({ items: z.array(item), nextCursor })
}

export const problem = z
  .object({
    status: z.int(),
    title: z.string(),
    code: z.enum(Object.keys(STATUS_BY_CODE) as ErrorCode[]),
    detail: z.string(),
    error: z.string().describe('The same sentence as `detail`.'),
    errors: z.record(z.string(), z.string()).optional().describe('A sentence for each bad field.'),
  })
  .meta({ id: 'Problem' })

export const image = z
  .object({
    id: z.string(),
    url: link.describe('The link to paste.'),
    originalUrl: link.describe('Serves the stored bytes.'),
    pageUrl: link,
    thumbnailUrl: link,
    deleteUrl: link.optional().describe('Only in the reply to the upload.'),
    name: z.string().nullable().describe('Null for all but the owner.'),
    title: z.string().nullable(),
    description: z.string().nullable(),
    tags: z.array(z.string()),
    format: z.enum(FORMAT_NAMES),
    contentType: z.string(),
    bytes: count,
    sha256: z.string(),
    width: count.nullable(),
    height: count.nullable(),
    animated: z.boolean(),
    bitDepth: count.nullable(),
    colorSpace: z.string().nullable(),
    dpi: z.number().nullable(),
    exif: z
      .object({
        make: z.string(),
        model: z.string(),
        lens: z.string(),
        exposureTime: z.number(),
        fNumber: z.number(),
        iso: z.number(),
        focalLength: z.number(),
        takenAt: z
          .string()
          .describe("The camera's own clock, with an offset only if the file has one."),
      })
      .partial()
      .nullable(),
    locationRemoved: z.boolean(),
    visibility: z.enum(VISIBILITIES),
    createdAt: time,
    expiresAt: time.nullable(),
    warnings: z.array(z.string()).optional().describe('Present where browsers cannot show `url`.'),
    embed: z.object({
      bbcode: z.string(),
      bbcodeThumbnail: z.string(),
      bbcodeLarge: z.string(),
      markdown: z.string(),
      html: z.string(),
    }),
  })
  .meta({ id: 'Image' })

export const batch = z.object({
  items: z.array(
    z.union([z.object({ image }), z.object({ error: problem, name: z.string().nullable() })]),
  ),
})

export const expiringLink = z.object({ url: link, expiresAt: time })
export const signedLink = expiringLink.extend({ pageUrl: link, thumbnailUrl: link })

export const album = z
  .object({
    id: z.string(),
    name: z.string(),
    url: link,
    visibility: z.enum(VISIBILITIES),
    imageCount: count,
    createdAt: time,
  })
  .meta({ id: 'Album' })

export const user = z
  .object({
    id: z.string(),
    name: z.string(),
    role: z.enum(ROLES),
    suspended: z.boolean(),
    usedBytes: count,
    quotaBytes: count.nullable(),
    imageCount: count,
    createdAt: time,
  })
  .meta({ id: 'User' })

export const token = z.object({
  id: z.string(),
  name: z.string(),
  scope: z.enum(SCOPES),
  createdAt: time,
})
export const secretToken = { token: z.string().describe('Shown this once.') }

export const passkey = z.object({ id: z.string(), name: z.string(), createdAt: time })
export const webAuthnOptions = z
  .custom<object>()
  .meta({ type: 'object', description: 'For navigator.credentials, as JSON.' })

export const invite = z.object({
  id: z.string(),
  role: z.enum(ROLES),
  quotaBytes: count.nullable(),
  createdAt: time,
  expiresAt: time,
})

export const report = z.object({
  id: z.string(),
  imageId: z.string(),
  reason: z.string(),
  contact: z.string().nullable(),
  state: z.enum(REPORT_STATES),
  createdAt: time,
})

export const reportWithImage = report.extend({
  ownerId: z.string().nullable().describe('Null once the image is gone.'),
  image: image.nullable().describe('Null if it is gone or private.'),
})

export const moderationEntry = z.object({
  actorId: z.string(),
  actorName: z.string(),
  action: z.enum(MODERATION_ACTIONS),
  target: z.string(),
  note: z.string().nullable(),
  createdAt: time,
})

export const stats = z.object({
  imageCount: count,
  blobCount: count,
  storedBytes: count.describe('Originals, each counted once.'),
  savedBytes: count.describe('What storing equal files once has saved.'),
  renditionCount: count,
  renditionBytes: count,
  transformationsThisMonth: count,
  days: z.array(z.object({ day: z.iso.date(), uploads: count, storedBytes: z.int() })),
})
