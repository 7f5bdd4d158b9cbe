import { albumTags, imageTags } from '../../core/cache-tags.ts'
import {
  addToAlbum,
  createAlbum,
  deleteAlbum,
  editAlbum,
  removeFromAlbum,
  viewAlbum,
} from '../../core/library/albums.ts'
import { listAlbumImages } from '../../core/library/list.ts'
import { cacheAsPage } from '../caching.ts'
import { type Endpoint, endpoint } from '../endpoint.ts'
import { presentAlbum, presentImage, presentPage } from '../present.ts'
import * as replies from '../schemas/replies.ts'
import * as requests from '../schemas/requests.ts'

export const albumEndpoints: Endpoint[] = [
  endpoint({
    method: 'POST',
    path: '/api/v1/albums',
    summary: 'Make an album',
    access: 'user',
    body: requests.newAlbum,
    status: 201,
    reply: replies.album,
    handle: async ({ deps, origin, caller, body }) =>
      presentAlbum(origin, caller, await createAlbum(deps, caller, body)),
  }),

  endpoint({
    method: 'GET',
    path: '/api/v1/albums',
    summary: "List the caller's albums",
    access: 'user',
    query: requests.page,
    reply: replies.pageOf(replies.album),
    handle: async ({ deps, origin, caller, query }) =>
      presentPage(await deps.albums.list(caller.user.id, query), (album) =>
        presentAlbum(origin, caller, album),
      ),
  }),

  endpoint({
    method: 'GET',
    path: '/api/v1/albums/:id',
    summary: "An album's details",
    access: 'anyone',
    reply: replies.album,
    handle: async ({ deps, origin, caller, params }) =>
      presentAlbum(origin, caller, await viewAlbum(deps, caller, params.id)),
  }),

  endpoint({
    method: 'PATCH',
    path: '/api/v1/albums/:id',
    summary: 'Edit an album',
    access: 'user',
    body: requests.albumChanges,
    reply: replies.album,
    handle: async ({ deps, origin, caller, params, body }) =>
      presentAlbum(origin, caller, await editAlbum(deps, caller, params.id, body)),
  }),

  endpoint({
    method: 'DELETE',
    path: '/api/v1/albums/:id',
    summary: 'Delete an album, and keep its images',
    access: 'user',
    handle: ({ deps, caller, params }) => deleteAlbum(deps, caller, params.id),
  }),

  endpoint({
    method: 'GET',
    path: '/api/v1/albums/:id/images',
    summary: "An album's images, for whoever may see it",
    access: 'anyone',
    query: requests.orderedPage,
    reply: replies.pageOf(replies.image),
    handle({ c, deps, origin, caller, params, query }) {
      async function produce(): Promise<Response> {
        const now = deps.now()
        const album = await viewAlbum(deps, caller, params.id)
        const page = await listAlbumImages(deps, caller, album, query)
        const tags = [...albumTags(album), ...imageTags(page.items)]
        // Without Vary, the owner would be given the view that leaves out private images.
        const headers = caller
          ? {}
          : { ...cacheAsPage(page.items, tags, now), Vary: 'Authorization, Cookie' }
        return Response.json(
          presentPage(page, (image) => presentImage(origin, caller, image)),
          { headers },
        )
      }
      const key = `${c.req.path}?${encodeURIComponent(JSON.stringify(query))}`
      return caller ? produce() : deps.cache.serve(key, c.req.raw, produce)
    },
  }),

  endpoint({
    method: 'POST',
    path: '/api/v1/albums/:id/images',
    summary: "Add some of the caller's images to an album",
    access: 'user',
    body: requests.albumImages,
    reply: replies.album,
    handle: async ({ deps, origin, caller, params, body }) =>
      presentAlbum(origin, caller, await addToAlbum(deps, caller, params.id, body.imageIds)),
  }),

  endpoint({
    method: 'DELETE',
    path: '/api/v1/albums/:id/images/:imageId',
    summary: 'Take an image out of an album',
    access: 'user',
    async handle({ deps, caller, params }) {
      await removeFromAlbum(deps, caller, params.id, [params.imageId])
    },
  }),
]
