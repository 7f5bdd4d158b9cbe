import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'

const SCEDITOR = new URL('../../../node_modules/sceditor/minified/', import.meta.url)
const TYPES = { js: 'text/javascript', css: 'text/css', png: 'image/png' }

/** Someone else's site, on a second loopback origin. It also serves the real SCEditor. */
export async function startOtherSite() {
  const pages = []
  const server = createServer(({ url }, response) => {
    const [, folder, name] = /^\/(\w+)\/([\w/.-]+)$/.exec(url) ?? []
    if (folder === 'sceditor')
      response
        .setHeader('Content-Type', TYPES[name.split('.').at(-1)])
        .end(readFileSync(new URL(name, SCEDITOR)))
    else response.setHeader('Content-Type', 'text/html; charset=utf-8').end(pages[name])
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const origin = `http://127.0.0.1:${server.address().port}`
  return {
    origin,
    /** Publishes a page, and gives its address. */
    page: (html) =>
      `${origin}/pages/${pages.push(`<!doctype html><title>Forum</title>${html}`) - 1}`,
    stop: () => server.close().closeAllConnections(),
  }
}
