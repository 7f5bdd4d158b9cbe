import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { decodedWidth, png } from './support/files.ts'
import { button, clipboard, eventually, inBrowser, link, shows } from './support/suite.ts'

const titles = (page) => page.locator('.tile-title').allTextContents()

inBrowser('the library and albums', {}, (world) => {
  async function member(names, options = {}) {
    const { token } = await world.site.addUser()
    const images = []
    for (const title of names)
      images.push(await world.site.upload(png(), { token, title, ...options }))
    return { token, images, api: (path) => world.site.api('GET', path, { token }) }
  }

  describe.each([true, false])('with JavaScript %s', (javaScriptEnabled) => {
    it('searches, filters, pages and edits', async () => {
      const { token, images, api } = await member(['Gull one', 'Tern', 'Gull two'])
      const page = await world.open('/library?limit=2', { token, javaScriptEnabled })
      await link(page, 'Next page').click()
      await eventually(() => titles(page)).toEqual(['Gull one'])
      await page.getByRole('searchbox').fill('gul')
      await page.getByText('Filter and sort').click()
      await page.getByLabel('Sort by').selectOption('name')
      await button(page, 'Apply').click()
      await eventually(() => titles(page)).toEqual(['Gull one', 'Gull two'])

      await link(page, 'Gull two').click()
      await page.getByLabel('Caption').fill('Skua')
      await page.getByLabel('Tags').fill('x'.repeat(60))
      await button(page, 'Save').click()
      await shows(page, 'must be at most 50 characters')
      await page.getByLabel('Tags').fill('bird, sea')
      await button(page, 'Save').click()
      await shows(page, 'Saved.')
      expect(await api(`images/${images[2].id}`)).toMatchObject({
        title: 'Skua',
        tags: ['bird', 'sea'],
      })
    })

    it('acts on a selection', async () => {
      const { token, images, api } = await member(['A', 'B', 'C'])
      const page = await world.open('/library', { token, javaScriptEnabled })
      expect(await button(page, 'Delete').isVisible()).toBe(false)
      async function choose(action) {
        for (const title of ['A', 'C'])
          await page.getByLabel(`Select ${title}`, { exact: true }).check()
        await button(page, action).click()
      }
      async function finish(verb, notice) {
        await button(page, verb).click()
        await shows(page, notice)
      }
      await choose('Tag')
      await page.getByLabel('Tags to add').fill('chosen')
      await finish('Add the tags', 'The tags were added')
      await choose('Move to album')
      await page.getByLabel('Album').fill('Pair')
      await finish('Move', 'Moved to the album')
      await choose('Visibility')
      await page.getByLabel('Visibility').selectOption('private')
      await finish('Save', 'Saved.')
      const changed = { tags: ['chosen'], visibility: 'private' }
      expect((await api('images?album=Pair')).items).toMatchObject([
        { title: 'C', ...changed },
        { title: 'A', ...changed },
      ])

      const download = page.waitForEvent('download')
      await choose('Download')
      expect(readFileSync(await (await download).path(), 'latin1').match(/IHDR/g)).toHaveLength(2)
      await choose('Copy codes')
      expect(await page.getByLabel('Direct link').inputValue()).toBe(
        `${images[2].url}\n${images[0].url}`,
      )
      await link(page, 'Back').click()
      await choose('Delete')
      await shows(page, 'Delete 2 images?')
      await finish('Delete', 'Deleted.')
      expect(await titles(page)).toEqual(['B'])
    })
  })

  it('selects a range and all, and copies their codes', async () => {
    const { token, images } = await member(['A', 'B', 'C', 'D'])
    const page = await world.open('/library', { token })
    await page.getByLabel('Select D').click()
    await page.getByLabel('Select B').click({ modifiers: ['Shift'] })
    await shows(page, '3 selected')
    await page.getByLabel('Select all').click()
    await shows(page, '4 selected')
    await button(page, 'Copy codes').click()
    await page.waitForURL(/selection/)
    await button(page, 'Copy all: Markdown').click()
    await eventually(() => clipboard(page)).toBe(
      images
        .map(({ embed }) => embed.markdown)
        .toReversed()
        .join('\n'),
    )
  })

  it('shows an album by arrow keys and by swipes, and gives the focus back', async () => {
    const { api } = await member(['One', 'Two', 'Three'], { album: 'Trip' })
    const [album] = (await api('albums')).items
    const page = await world.open(album.url, {
      hasTouch: true,
      viewport: { width: 360, height: 640 },
    })
    const picture = page.getByRole('dialog').getByRole('img')
    const isShowing = (title) => eventually(() => picture.getAttribute('alt')).toBe(title)
    await link(page, 'One').press('Enter')
    await page.keyboard.press('ArrowLeft')
    await isShowing('One')
    await page.keyboard.press('ArrowRight')
    await isShowing('Two')
    expect(await decodedWidth(picture)).toBe(64)

    const touch = await page.context().newCDPSession(page)
    async function swipe(from, to) {
      const send = (type, touchPoints) =>
        touch.send('Input.dispatchTouchEvent', { type, touchPoints })
      await send('touchStart', [{ x: from, y: 300 }])
      await send('touchMove', [{ x: to, y: 305 }])
      await send('touchEnd', [])
    }
    await swipe(280, 80)
    await isShowing('Three')
    await swipe(80, 280)
    await isShowing('Two')
    await page.keyboard.press('Escape')
    await eventually(() => page.locator(':focus').textContent()).toBe('Two')
  })

  it('closes the viewer on Back, and leaves no step behind when it is closed otherwise', async () => {
    const { api } = await member(['One', 'Two'], { album: 'Trip' })
    const page = await world.open('/explore')
    await page.goto((await api('albums')).items[0].url)
    const viewer = page.getByRole('dialog')
    const isClosedAt = (title) =>
      eventually(() =>
        page.evaluate(() => [history.state, document.activeElement.textContent]),
      ).toEqual([null, title])
    await link(page, 'One').click()
    await page.keyboard.press('ArrowRight')
    await page.goBack()
    await isClosedAt('Two')
    expect(await viewer.count()).toBe(0)

    await page.goForward()
    await viewer.getByRole('img', { name: 'Two' }).waitFor()
    await page.reload()
    await viewer.getByRole('img', { name: 'Two' }).waitFor()
    await page.keyboard.press('Escape')
    await isClosedAt('Two')
    await page.goBack()
    await page.waitForURL('/explore')
  })

  it('shows a page when a download is refused', async () => {
    const { token, images } = await member(['A'])
    const page = await world.open(`/library/${images[0].id}`, { token })
    await page.context().clearCookies()
    await link(page, 'Download').click()
    await page.getByLabel('Token').fill(token)
    await button(page, 'Sign in with the token').click()
    await page.waitForURL(`/library/${images[0].id}`)
  })

  it('carries the viewer on to the next page of a long album', async () => {
    const { api } = await member(
      Array.from({ length: 49 }, (_, at) => `No ${at + 1}`),
      { album: 'Long' },
    )
    const page = await world.open('/robots.txt')
    // The thumbnails are beside the point, and slow to make.
    await page.route('**/thumb.jpg', (route) => route.fulfill({ body: png() }))
    await page.goto((await api('albums')).items[0].url)
    await link(page, 'No 48').click()
    await page.keyboard.press('ArrowRight')
    await page.getByRole('dialog').getByRole('img', { name: 'No 49' }).waitFor()
    await page.goBack()
    await page.getByRole('dialog').waitFor({ state: 'hidden' })
  })

  it('lists only public images in Explore, which lead to their pages without JavaScript', async () => {
    await member(['Unlisted'])
    await member(['Public'], { visibility: 'public' })
    const page = await world.open('/explore', { javaScriptEnabled: false })
    expect(await titles(page)).toEqual(['Public'])
    await link(page, 'Public').click()
    await page.getByRole('heading', { name: 'Public' }).waitFor()
  })
})
