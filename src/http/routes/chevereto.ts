import type { MiddlewareHandler } from 'hono'
import { callerForToken } from '../../core/accounts/bearer.ts'
import { AppError } from '../../core/error.ts'
import type { Visitor } from '../../core/rate-limit.ts'
import { KIB } from '../../core/units.ts'
import { admitUpload, spendUploadLimit } from '../../core/upload/admit.ts'
import { missingFile } from '../../core/upload/examine.ts'
import { type Upload, upload } from '../../core/upload/upload.ts'
import { declaredLength } from '../body/body-buffer.ts'
import { type Fields, withRemoteFile } from '../body/upload-body.ts'
import { withCheveretoForm } from '../chevereto/form.ts'
import { cheveretoFields, cheveretoOptions } from '../chevereto/options.ts'
import {
  CheveretoError,
  cheveretoReply,
  type ReplyStyle,
  sendFailure,
  sendSuccess,
} from '../chevereto/replies.ts'
import { resolveSource, sourceInQuery } from '../chevereto/source.ts'
import type { SiteContext, SiteEnv } from '../context.ts'
import { type Endpoint, endpoint } from '../endpoint.ts'
import { reportRouteError } from '../errors.ts'
import { queryFields } from '../input.ts'
import { requireHumanProof } from '../uploads.ts'

const PATH = '/api/1/upload'
/** A body of up to this size costs too little to be worth limiting. */
const SMALL_BODY_BYTES = 256 * KIB

function fieldIn(fields: Fields, name: string): string | undefined {
  return new Map(fields).get(name)?.trim() || undefined
}

async function withKey(c: SiteContext, visitor: Visitor, key?: string): Promise<Visitor> {
  return key ? { ...visitor, caller: await callerForToken(c.var.deps, key) } : visitor
}

/**
 * Admits whoever is known before the body is read. But the key may come last in the body, so a
 * stranger's is read too, and a large one counts against the limit of anonymous uploads.
 */
async function beginAdmission(c: SiteContext): Promise<(fields: Fields) => Promise<Visitor>> {
  const { deps } = c.var
  const key = c.req.header('X-API-Key')?.trim() || fieldIn(queryFields(c), 'key')
  const early = await withKey(c, await c.var.visitor(), key)
  if (early.caller) {
    await admitUpload(deps, early)
    return async () => early
  }
  const isCounted = (declaredLength(c.req.raw) ?? Number.POSITIVE_INFINITY) > SMALL_BODY_BYTES
  if (isCounted) await spendUploadLimit(deps, early)
  return async (fields) => {
    const visitor = await withKey(c, early, fieldIn(fields, 'key'))
    if (!visitor.caller && !deps.settings.PUBLIC_UPLOADS) throw noKey('Uploads')
    if (visitor.caller || !isCounted) await admitUpload(deps, visitor)
    return visitor
  }
}

function noKey(what: string): AppError {
  const message = `No key provided. ${what} need a token, as "key" or in the X-API-Key header.`
  return new AppError('unauthorized', message)
}

/** Fills in `style` as the request reveals it, so that a failure is answered in it too. */
async function receive(c: SiteContext, style: ReplyStyle): Promise<Upload> {
  const { deps } = c.var
  const query = queryFields(c)
  style.format = fieldIn(query, 'format')
  const finishAdmission = await beginAdmission(c)

  const outcome = await withCheveretoForm(deps, c.req.raw, async (form) => {
    const fields = [...query, ...form.fields]
    const source = form.source ?? sourceInQuery(query)
    style.format = fieldIn(fields, 'format')
    style.isImgBb = source?.field === 'image'
    const visitor = await finishAdmission(fields)
    if (!source) throw missingFile('Send source as a file, base64 or a URL.')
    const options = cheveretoOptions(fields)
    const resolved = resolveSource(source)
    const { caller } = visitor
    if ('url' in resolved) {
      if (!caller) throw noKey('Uploads from a URL')
      return { url: resolved.url, caller, options }
    }
    await requireHumanProof(c, visitor, fields)
    const name = source.fileName || (options.name ?? null)
    return upload(deps, caller, { name, bytes: resolved.bytes }, options)
  })
  if (!('url' in outcome)) return outcome
  // Fetched only now that the body's memory is given back.
  const { url, caller, options } = outcome
  return withRemoteFile(deps, url, (file) => upload(deps, caller, file, options))
}

export const cheveretoEndpoint: Endpoint = endpoint({
  method: 'POST',
  path: PATH,
  summary: "Upload through Chevereto's v1 API. Its errors have Chevereto's shape too",
  access: 'anyone',
  files: { count: 'one', fields: cheveretoFields },
  reply: cheveretoReply,
  produces: ['text/plain'],
  async handle({ c }) {
    const style: ReplyStyle = { format: undefined, isImgBb: false }
    try {
      return sendSuccess(c, style, await receive(c, style))
    } catch (error) {
      return sendFailure(style, reportRouteError(c, error))
    }
  },
})

/** Answers a client that was given a wrong address in the shape that it can show. */
export const otherCheveretoCalls: MiddlewareHandler<SiteEnv> = async (c, next) => {
  const version = /^\/api\/(\d+)\//.exec(c.req.path)?.[1]
  if (version === undefined) return next()
  const [number, what] = version === '1' ? [120, 'action'] : [110, 'version']
  const error = new CheveretoError(number, `Invalid API ${what}. Post to ${PATH}.`)
  return sendFailure({ format: undefined, isImgBb: false }, error)
}
