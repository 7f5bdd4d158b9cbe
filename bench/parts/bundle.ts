import { gzipSync } from 'node:zlib'
import type { WorkerModule } from '../../src/cli/serve/bundle.ts'
import { buildWorker } from '../build.ts'
import { atMost, type Figure } from '../figures.ts'

export const MAX_GZIPPED_BYTES = 400_000

/** What serving an image has no use for, by where its files are. */
export const NOT_FOR_IMAGES = {
  zod: 'node_modules/zod/',
  WebAuthn: 'node_modules/@simplewebauthn/',
  jose: 'node_modules/jose/',
  exifreader: 'node_modules/exifreader/',
  pages: 'src/pages/',
  'the API': 'src/http/routes/',
}

/** As wrangler counts it: every module, compressed together. */
export function gzippedBytes(modules: WorkerModule[]): number {
  return gzipSync(Buffer.concat(modules.map(({ contents }) => Buffer.from(contents)))).length
}

export function needlessAmong(files: string[]): string[] {
  return Object.entries(NOT_FOR_IMAGES)
    .filter(([, folder]) => files.some((file) => file.includes(folder)))
    .map(([name]) => name)
}

export async function bundleSize(): Promise<Figure[]> {
  const { modules, files, startUpFiles } = await buildWorker('src/index.ts')
  const kilobytes = gzippedBytes(modules) / 1000
  const needless = needlessAmong(startUpFiles)
  return [
    {
      name: 'The bundle, gzipped',
      measured: `${Math.round(kilobytes)} KB`,
      target: atMost(kilobytes, MAX_GZIPPED_BYTES / 1000, ' KB'),
    },
    {
      name: `Needless at start-up, which runs ${startUpFiles.length} of ${files.length} files`,
      measured: needless.join(', ') || 'nothing',
      target: { text: 'nothing', isMet: needless.length === 0 },
    },
  ]
}
