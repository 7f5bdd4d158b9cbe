import { join } from 'node:path'
import { expect, it } from 'vitest'
import { findBrowser } from './support/find-browser.ts'

it.each([
  [{ PATH: 'bin' }, join('bin', 'google-chrome')],
  [{}, join('/Applications', 'Google Chrome.app/Contents/MacOS/Google Chrome')],
  [{ 'PROGRAMFILES(X86)': 'Programs' }, join('Programs', 'Microsoft/Edge/Application/msedge.exe')],
  [{ BROWSER_PATH: 'mine' }, 'mine'],
])('finds the browser of %j', (env, installed) => {
  expect(findBrowser(env, (path) => path === installed)).toBe(installed)
  expect(findBrowser(env, () => false)).toBeUndefined()
})
