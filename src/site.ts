import { Hono } from 'hono'
import { api } from './http/api.ts'
import { provideContext, type SiteEnv } from './http/context.ts'
import { answerWithProblem, noSuchRoute } from './http/errors.ts'
import { defaultHeaders } from './http/headers.ts'
import { answerWithPage, noSuchPage, wantsPage } from './pages/errors.tsx'
import { pages } from './pages/routes.ts'

/** Everything but the images themselves: the API and the pages. */
export const site = new Hono<SiteEnv>({ strict: false })

site.use(defaultHeaders, provideContext)
site.route('/', api)
site.route('/', pages)
site.notFound((c) => (wantsPage(c) ? noSuchPage() : noSuchRoute()))
site.onError((error, c) => (wantsPage(c) ? answerWithPage : answerWithProblem)(error, c))
