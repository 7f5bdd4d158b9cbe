// What may be said of an image or an album, in a request and in an export alike. A limit here can
// only rise, or an older export would no longer import.

import { line, list, paragraphs } from '../fields.ts'
import { distinctTags, MAX_TAGS } from './edit.ts'

export const title = line(200)
export const description = paragraphs(2000)
export const albumName = line(100)

const tag = line(50).refine((text) => !text.includes(','), 'must not hold a comma')
export const tags = list(tag, MAX_TAGS).transform(distinctTags)
