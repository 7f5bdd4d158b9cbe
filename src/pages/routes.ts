import { Hono } from 'hono'
import type { SiteEnv } from '../http/context.ts'
import { assetRoutes } from './asset-routes.ts'
import { answerWithPage } from './errors.tsx'
import { deleteLinkRoutes } from './image/delete-link.tsx'
import { imageRoutes } from './image/page.tsx'
import { linkRoutes } from './sign-in/links.tsx'
import { signInRoutes } from './sign-in/page.tsx'
import { uploadRoutes } from './upload/routes.tsx'

/** The web app. Its errors are pages. */
export const pages = new Hono<SiteEnv>()

for (const routes of [
  assetRoutes,
  uploadRoutes,
  imageRoutes,
  deleteLinkRoutes,
  signInRoutes,
  linkRoutes,
])
  pages.route('/', routes)
pages.onError(answerWithPage)
