import { Hono } from 'hono'
import { AppError } from '../core/error.ts'
import type { SiteEnv } from './context.ts'
import { type Endpoint, endpoint } from './endpoint.ts'
import { answerWithProblem } from './errors.ts'
import { apiCors } from './headers.ts'
import { openApiDocument } from './openapi.ts'
import { accountEndpoints } from './routes/account.ts'
import { albumEndpoints } from './routes/albums.ts'
import { cheveretoEndpoint, otherCheveretoCalls } from './routes/chevereto.ts'
import { clientEndpoints } from './routes/clients.ts'
import { hostEndpoints } from './routes/host.ts'
import { imageEndpoints } from './routes/images.ts'
import { moderationEndpoints } from './routes/moderation.ts'
import { sessionEndpoints } from './routes/sessions.ts'
import { transferEndpoints } from './routes/transfer.ts'
import { uploadEndpoints } from './routes/upload.ts'
import { userEndpoints } from './routes/users.ts'
import { zipEndpoints } from './routes/zip.ts'

const describeApi = endpoint({
  method: 'GET',
  path: '/api/v1/openapi.json',
  summary: 'This description, as OpenAPI 3.1',
  access: 'unchecked',
  produces: ['application/json'],
  handle: async ({ c, deps, origin }) =>
    c.json(openApiDocument(SECTIONS, { name: deps.settings.SITE_NAME, origin })),
})

/** Every route of the API, under its heading in the reference. */
export const SECTIONS: Record<string, Endpoint[]> = {
  Uploading: uploadEndpoints,
  Images: imageEndpoints,
  Albums: albumEndpoints,
  Downloads: zipEndpoints,
  Account: accountEndpoints,
  Clients: [...clientEndpoints, cheveretoEndpoint],
  'Signing in': sessionEndpoints,
  Users: userEndpoints,
  Moderation: moderationEndpoints,
  Backups: transferEndpoints,
  Host: [...hostEndpoints, describeApi],
}

export const api = new Hono<SiteEnv>()

const endpoints = Object.values(SECTIONS).flat()

api.use('/api/*', apiCors)
api.use('/upload/*', apiCors)
api.use('/d/*', apiCors)
for (const { method, path, respond } of endpoints) api.on(method, path, respond)

// The delete link is left out, because its other methods are pages.
for (const [path, same] of Map.groupBy(endpoints, ({ path }) => path)) {
  if (path.startsWith('/d/')) continue
  const Allow = same.map(({ method }) => method).join(', ')
  api.all(path, (c) => {
    const response = answerWithProblem(
      new AppError('method_not_allowed', `This address takes only ${Allow}.`),
      c,
    )
    response.headers.set('Allow', Allow)
    return response
  })
}
api.use('/api/*', otherCheveretoCalls)
