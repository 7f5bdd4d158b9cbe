import * as z from 'zod'
import { MAX_USER_NAME_LENGTH } from '../../core/accounts/users.ts'
import {
  byteSize,
  choice,
  clearable,
  flag,
  line,
  list,
  paragraphs,
  seconds,
  wholeNumber,
} from '../../core/fields.ts'
import { albumName, description, tags, title } from '../../core/library/fields.ts'
import { REPORT_STATES, ROLES, SCOPES, VISIBILITIES } from '../../core/model.ts'
import { SORTS, type Sort } from '../../core/ports/library.ts'
import { formatName } from '../../core/settings.ts'
import { cleanFileName } from '../../core/upload/file-name.ts'

export const MAX_PAGE_SIZE = 100
const MAX_SIGNED_LINK_SECONDS = 365 * 86_400

const fileName = line(255).transform(cleanFileName)
const userName = line(MAX_USER_NAME_LENGTH)
const visibility = choice(VISIBILITIES)
const role = choice(ROLES)
const quotaBytes = clearable(byteSize(0)).describe('Null is no limit.')
const note = paragraphs(1000)

export const imageIds = list(line(64), MAX_PAGE_SIZE).refine(
  (ids) => ids.length > 0,
  'must name at least one image',
)

export const uploadOptions = z.object({
  title: title.optional(),
  description: description.optional(),
  tags: tags.optional(),
  album: albumName
    .optional()
    .describe("The id or the name of one of the caller's albums, made if new."),
  visibility: visibility.optional().describe('Unlisted by default.'),
  expiresIn: seconds().optional().describe('Seconds, or a time such as 30m, 12h or 7d.'),
  metadata: choice(['no-location', 'keep', 'strip'])
    .optional()
    .describe('By default only the position is removed.'),
  optimize: flag.optional().describe('Makes `url` a WebP where that is smaller.'),
})

export const singleUploadOptions = uploadOptions.extend({
  name: z.string().optional().describe("The file's name, for a raw body."),
  response: choice(['json', 'text']).optional().describe('`text` answers with the bare link.'),
})

export const remoteUpload = z.strictObject({ url: line(4000), ...singleUploadOptions.shape })

export const page = z.object({
  limit: wholeNumber(1, MAX_PAGE_SIZE).default(50),
  cursor: z.string().optional().describe('The `nextCursor` of the page before.'),
})

export const orderedPage = page.extend({
  order: choice(['asc', 'desc'])
    .optional()
    .describe('Descending by default, but ascending by name.'),
})

/** A bound on the camera's own clock, so an offset is dropped, not applied. */
const cameraTime = z
  .string()
  .transform((text) =>
    text
      .trim()
      .replace(' ', 'T')
      .replace(/(?<=T[\d:]+)(\.\d+)?(Z|[-+ ]\d\d:?\d\d)?$/i, ''),
  )
  .refine((text) => {
    const whole = text + '0000-01-01T00:00:00'.slice(text.length)
    return (
      [4, 7, 10, 16, 19].includes(text.length) &&
      z.iso.datetime({ local: true }).safeParse(whole).success
    )
  }, 'must be a date such as 2026-05-01, or a time such as 2026-05-01T14:03')

const SORT_BY_FIELD = new Map<string, Sort>([
  ['createdat', 'date'],
  ['newest', 'date'],
  ['bytes', 'size'],
  ['takenat', 'taken'],
])

export const libraryFilters = orderedPage.extend({
  q: z
    .string()
    .optional()
    .describe('Words, or their beginnings, in the name, title, description or tags.'),
  tag: tags.optional(),
  album: albumName.optional(),
  format: formatName.optional(),
  visibility: visibility.optional(),
  camera: line(200).optional().describe('Words of the make or the model.'),
  takenFrom: cameraTime.optional(),
  takenTo: cameraTime.optional().describe('Inclusive: a date means to the end of that day.'),
  sort: choice(SORTS, (word) => SORT_BY_FIELD.get(word)).optional(),
})

export const imageChanges = z.strictObject({
  name: clearable(fileName).optional(),
  title: clearable(title).optional(),
  description: clearable(description).optional(),
  tags: tags.optional(),
  visibility: visibility.optional(),
  expiresIn: clearable(seconds()).optional().describe('From now. Null keeps the image for good.'),
})

export const signedLinkTerms = z.strictObject({
  expiresIn: seconds(MAX_SIGNED_LINK_SECONDS).default(3600),
})

export const newAlbum = z.strictObject({ name: albumName, visibility: visibility.optional() })
export const albumChanges = newAlbum.partial()
export const albumImages = z.strictObject({ imageIds })

export const newUser = z.strictObject({
  name: userName,
  role: role.optional(),
  quotaBytes: quotaBytes.optional(),
})
export const userChanges = newUser.partial()
export const ownChanges = userChanges.pick({ name: true })

export const newInvite = newUser.omit({ name: true }).extend({ expiresIn: seconds().optional() })
export const inviteAcceptance = z.strictObject({ name: userName })

export const newToken = z.strictObject({ name: line(100), scope: choice(SCOPES).default('upload') })
export const tokenSignIn = z.strictObject({ token: line(8000) })

const credential = z.looseObject(
  { id: z.string('must have an id') },
  "must be the browser's credential, as JSON",
)
export const newPasskey = z.strictObject({ name: line(100).default('Passkey'), credential })
export const passkeySignIn = z.strictObject({ credential })

export const newReport = z.strictObject({
  reason: paragraphs(1000),
  contact: line(200).optional(),
  signature: line(100).optional().describe("For a private image, its signed link's `sig`."),
})
export const reportFilters = page.extend({ state: choice(REPORT_STATES).default('open') })
export const noted = z.strictObject({ note: note.optional() })
export const takeDownTerms = noted.extend({
  block: flag.optional().describe('Also refuse this picture from now on.'),
})
