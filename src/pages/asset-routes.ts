import { Hono } from 'hono'
import { notFound } from '../core/error.ts'
import type { SiteEnv } from '../http/context.ts'
import { ASSETS, type AssetName, assetVersion } from './assets.ts'

const CONTENT_TYPES: Record<string, string> = {
  css: 'text/css; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  svg: 'image/svg+xml',
  png: 'image/png',
}

const FOR_GOOD = 'public, max-age=31536000, immutable'

function sendAsset(name: string, cacheControl: string): Response {
  const type = CONTENT_TYPES[name.split('.').at(-1) ?? '']
  if (!type || !Object.hasOwn(ASSETS, name)) throw notFound('file')
  const headers = { 'Content-Type': type, 'Cache-Control': cacheControl }
  return new Response(ASSETS[name as AssetName], { headers })
}

export const assetRoutes = new Hono<SiteEnv>()

// A page from before a deploy asks for an old version. It gets today's file, which nobody may keep.
assetRoutes.get('/static/:version/:name', (c) =>
  sendAsset(c.req.param('name'), c.req.param('version') === assetVersion() ? FOR_GOOD : 'no-store'),
)
