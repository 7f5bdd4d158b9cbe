import { Hono } from 'hono/tiny'
import type { Services } from './core/deps.ts'
import { MEDIA_PATHS, mediaPreflight, serveMedia } from './http/media/serve.ts'
import { problemResponse, reportError } from './http/problem.ts'

/** Serves images itself, and loads the rest on first use, so that a view never waits for it. */
export const app = new Hono<{ Bindings: Services }>({ strict: false })

app.on('GET', MEDIA_PATHS, (c) => serveMedia(c.env, c.req.raw, c.req.param()))
app.on('OPTIONS', MEDIA_PATHS, mediaPreflight)
app.notFound(async (c) => (await import('./site.ts')).site.fetch(c.req.raw, c.env))
app.onError((error, c) => problemResponse(reportError(c.env, error, `${c.req.method} /i`)))
