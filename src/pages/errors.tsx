import { AppError } from '../core/error.ts'
import type { SiteContext } from '../http/context.ts'
import { reportRouteError } from '../http/errors.ts'
import { currentPath, goTo, localPath, withQuery } from './navigation.ts'
import { Message } from './parts/message.tsx'
import { sendView } from './view.tsx'

const HEADINGS: Record<number, string> = {
  401: 'You are not signed in',
  403: 'That is not allowed',
  404: 'Nothing here',
  429: 'One moment',
  500: 'Something went wrong',
  503: 'Try again shortly',
}

/** Programs call these, and get problem+json whatever they say they accept. */
const FOR_PROGRAMS = /^\/(api|upload|healthz|oembed|i|static)(\/|$)/

/** Whether a request that no page took is a person's, in a browser. */
export function wantsPage(c: SiteContext): boolean {
  const acceptsHtml = c.req.header('Accept')?.includes('text/html') ?? false
  return acceptsHtml && c.req.method !== 'DELETE' && !FOR_PROGRAMS.test(c.req.path)
}

export function noSuchPage(): never {
  throw new AppError('not_found', 'There is no page at this address. Check the link.')
}

/** A form cannot be sent again after signing in, so the way back is to the page that held it. */
function wayBack(c: SiteContext): string {
  if (c.req.method !== 'POST') return currentPath(c)
  const from = URL.parse(c.req.header('Referer') ?? '')
  return from?.origin === new URL(c.req.url).origin
    ? localPath(from.pathname + from.search, '/')
    : '/'
}

export function answerWithPage(thrown: unknown, c: SiteContext): Response | Promise<Response> {
  const error = reportRouteError(c, thrown)
  const signIn = error.status === 401 && withQuery('/sign-in', { next: wayBack(c) })
  // A form is not redirected: whoever sent it must learn that it did nothing.
  if (signIn && c.req.method !== 'POST' && !c.req.header('Authorization')) return goTo(c, signIn)

  const title = HEADINGS[error.status] ?? 'That did not work'
  const body = (
    <Message title={title} mark={String(error.status)}>
      <p>{error.message}</p>
      <a class="button" href={signIn || '/'}>
        {signIn ? 'Sign in' : 'Go to the upload page'}
      </a>
    </Message>
  )
  return sendView(c, { title, body, shape: 'narrow' }, error)
}
