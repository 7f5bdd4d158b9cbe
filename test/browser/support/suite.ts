import { afterAll, afterEach, beforeAll, describe, expect } from 'vitest'
import { findBrowser, HOW_TO_GET_ONE } from './find-browser.ts'
import { launchBrowser, startSite } from './launch.ts'

const PATIENCE_MS = 45_000
/** Chromium logs every status of 400 or more, and several tests ask for one. */
const REFUSED = /^Failed to load resource: the server responded with a status of 4/

/** Like `expect.poll`, with time enough for a busy machine. */
export const eventually = (read) => expect.poll(read, { timeout: PATIENCE_MS })

export const clipboard = async (page) =>
  (await page.evaluate(() => navigator.clipboard.readText())).replaceAll('\r\n', '\n')

export const button = (within, name) => within.getByRole('button', { name, exact: true })
export const link = (within, name) => within.getByRole('link', { name, exact: true })

/** Waits for the text, and for the rest of its page and its scripts. */
export async function shows(within, text) {
  const found = within.getByText(text).first()
  await found.waitFor()
  await found.page().waitForLoadState()
}

/**
 * A suite with a host and a browser. Each of its tests also fails on a console error, which is how
 * a broken script or a breach of the CSP shows. Without a browser it is skipped, except in CI.
 */
export function inBrowser(title, vars, define) {
  if (!findBrowser() && !process.env.CI) {
    console.warn(`Skipping "${title}". ${HOW_TO_GET_ONE}`)
    return describe.skip(title, () => define({}))
  }
  describe(title, () => {
    const contexts = []
    let browser
    const world = {
      site: undefined,
      errors: [],
      /** A page in a profile of its own, signed in if there is a `token`. */
      async open(path, { token, ...options } = {}) {
        const context = await browser.newContext({
          baseURL: world.site.url,
          permissions: ['clipboard-read', 'clipboard-write'],
          ...options,
        })
        contexts.push(context)
        context.setDefaultTimeout(PATIENCE_MS)
        context.on('weberror', (error) => world.errors.push(String(error.error())))
        context.on('console', (message) => {
          const isExpected =
            REFUSED.test(message.text()) && !/\/static\//.test(message.location().url)
          if (message.type() === 'error' && !isExpected) world.errors.push(message.text())
        })
        if (token) await world.site.signIn(context, token)
        const page = await context.newPage()
        await page.goto(path)
        return page
      },
    }

    beforeAll(async () => {
      browser = await launchBrowser()
      world.site = await startSite(vars)
    })
    afterEach(async () => {
      const errors = world.errors.splice(0)
      await Promise.all(contexts.splice(0).map((context) => context.close()))
      world.errors.length = 0
      expect(errors).toEqual([])
    })
    afterAll(() => Promise.all([browser?.close(), world.site?.stop()]))
    define(world)
  })
}
