import { Hono } from 'hono'
import { albumTags, imageTags } from '../../core/cache-tags.ts'
import { viewAlbum } from '../../core/library/albums.ts'
import { listAlbumImages } from '../../core/library/list.ts'
import type { Album, Caller, Image, Page } from '../../core/model.ts'
import { counted } from '../../core/units.ts'
import { cacheAsPage } from '../../http/caching.ts'
import type { SiteContext, SiteEnv } from '../../http/context.ts'
import { albumLink } from '../../http/links.ts'
import { presentAlbum } from '../../http/present.ts'
import { cardPicture, Unfurl } from '../image/unfurl.tsx'
import type { View } from '../layout.tsx'
import { withQuery } from '../navigation.ts'
import { Codes, codesOf } from '../parts/codes.tsx'
import { Gallery } from '../parts/gallery.tsx'
import { Icon } from '../parts/icon.tsx'
import { Empty } from '../parts/message.tsx'
import { Paged, pageRequest } from '../parts/paging.tsx'
import { callerOrNobody, sendSharedView, sendView } from '../view.tsx'

export const sharedAlbumRoutes = new Hono<SiteEnv>()

sharedAlbumRoutes.get('/a/:id', (c) => {
  const { deps } = c.var
  const id = c.req.param('id')
  const request = pageRequest(c)
  const path = withQuery(`/a/${encodeURIComponent(id)}`, { cursor: request.cursor })
  return deps.cache.serve(path, c.req.raw, async () => {
    const now = deps.now()
    const found = await deps.albums.find(id)
    const isShared = found !== null && found.visibility !== 'private'
    const caller = isShared ? null : await callerOrNobody(c)
    const album = isShared ? found : await viewAlbum(deps, caller, id)
    // An album tells a story, so it runs from its oldest image.
    const page = await listAlbumImages(deps, caller, album, { ...request, order: 'asc' })
    const view = albumView(c, caller, album, path, page)
    if (!isShared) return sendView(c, view)
    return sendSharedView(
      c,
      view,
      cacheAsPage(page.items, [...albumTags(album), ...imageTags(page.items)], now),
    )
  })
})

function albumView(
  c: SiteContext,
  caller: Caller | null,
  album: Album,
  path: string,
  page: Page<Image>,
): View {
  const { origin, deps } = c.var
  const count = counted(presentAlbum(origin, caller, album).imageCount, 'image')
  const isPrivate = album.visibility === 'private'
  const head = !isPrivate && (
    <Unfurl
      origin={origin}
      siteName={deps.settings.SITE_NAME}
      url={albumLink(origin, album)}
      title={album.name}
      description={`An album of ${count}`}
      image={page.items.find(cardPicture)}
    />
  )
  const body = (
    <>
      <div class="heading">
        <div>
          <h1 dir="auto">{album.name}</h1>
          <p>{isPrivate ? `${count}. Only you can see this album.` : count}</p>
        </div>
        {page.items.length > 0 && (
          <a class="button" rel="nofollow" href={`/api/v1/albums/${album.id}/zip`}>
            <Icon name="download" />
            Download all
          </a>
        )}
      </div>
      <Paged path={path} page={page} empty={<Empty title="This album is empty" icon="album" />}>
        <Gallery images={page.items} />
        <details class="panel">
          <summary>Links and codes for these images</summary>
          <Codes sets={page.items.map((image) => codesOf(origin, image))} many />
        </details>
      </Paged>
    </>
  )
  return {
    title: album.name,
    head,
    body,
    scripts: ['viewer.js'],
    indexed: album.visibility === 'public',
  }
}
