import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

export const HOW_TO_GET_ONE =
  'Install Chromium, Chrome or Edge (on Debian, "apt-get install chromium"), or set BROWSER_PATH to one.'

const ON_PATH = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
]
const ON_MACOS = ['Chromium', 'Google Chrome', 'Microsoft Edge']
const ON_WINDOWS = [
  'Chromium/Application/chrome.exe',
  'Google/Chrome/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
]

export function findBrowser(env = process.env, exists = existsSync) {
  if (env.BROWSER_PATH) return exists(env.BROWSER_PATH) ? env.BROWSER_PATH : undefined
  const within = (folders, names) =>
    names.flatMap((name) => folders.filter(Boolean).map((folder) => join(folder, name)))
  return [
    ...within((env.PATH ?? '').split(delimiter), ON_PATH),
    ...within(
      ['/Applications', env.HOME && join(env.HOME, 'Applications')],
      ON_MACOS.map((name) => `${name}.app/Contents/MacOS/${name}`),
    ),
    ...within([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA], ON_WINDOWS),
  ].find((path) => exists(path))
}
