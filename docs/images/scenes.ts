// Landscapes for the screenshots, drawn from a seed, so that the repository holds nobody's photos.

import sharp from 'sharp'

const [WIDTH, HEIGHT] = [1500, 1000]

/** The sky from top to horizon, the sun, and the land from far to near. */
const PALETTES = [
  ['#f2b880', '#fbe3b8', '#fff6dc', '#d98c6a', '#3d2440'],
  ['#7fb5d6', '#e3f0ee', '#ffffff', '#8fb3ad', '#173f3f'],
  ['#1b2450', '#a05c7b', '#fbe9c9', '#6a4473', '#12122b'],
  ['#e9d8a6', '#f7efd2', '#d9532b', '#c9a36a', '#6b3320'],
  ['#9cc5c0', '#f4ecd6', '#fffaf0', '#a3b98a', '#27452d'],
  ['#52709e', '#f3c1a2', '#ffedc9', '#8f86a8', '#1f2a48'],
  ['#d7dfe6', '#f6f3ee', '#e8a087', '#aab8c6', '#34465c'],
] as const

function randomFrom(seed: number): () => number {
  let state = seed * 7919 + 13
  return () => {
    state = (Math.imul(state, 1_103_515_245) + 12_345) >>> 0
    return (state >>> 8) / 2 ** 24
  }
}

function blend(from: string, to: string, share: number): string {
  const channel = (colour: string, at: number): number =>
    Number.parseInt(colour.slice(at, at + 2), 16)
  return `rgb(${[1, 3, 5].map((at) => Math.round(channel(from, at) * (1 - share) + channel(to, at) * share))})`
}

/** Midpoint displacement. Low roughness gives dunes, and high gives crags. */
function ridge(random: () => number, level: number, relief: number, roughness: number): string {
  let heights = [level + (random() - 0.5) * relief, level + (random() - 0.5) * relief]
  for (let pass = 0; pass < 8; pass++) {
    const reach = relief * roughness ** pass
    heights = heights.flatMap((height, at) => {
      const next = heights[at + 1]
      return next === undefined
        ? [height]
        : [height, (height + next) / 2 + (random() - 0.5) * reach]
    })
  }
  const points = heights.map((height, at) => `${(at * WIDTH) / (heights.length - 1)},${height}`)
  return `0,${HEIGHT} ${points.join(' ')} ${WIDTH},${HEIGHT}`
}

export function scene(seed: number): Promise<Buffer> {
  const random = randomFrom(seed)
  const [zenith, horizon, sun, far, near] = PALETTES[seed % PALETTES.length] ?? PALETTES[0]
  const roughness = 0.45 + random() * 0.2
  const ridges = [0, 1, 2, 3, 4].map(
    (layer) =>
      `<polygon fill="${blend(far, near, layer / 4)}" points="${ridge(random, 500 + layer * 100, 330 - layer * 40, roughness)}"/>`,
  )
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">
    <linearGradient id="sky" x2="0" y2="0.55"><stop stop-color="${zenith}"/><stop offset="1" stop-color="${horizon}"/></linearGradient>
    <rect width="100%" height="100%" fill="url(#sky)"/>
    <circle cx="${420 + random() * 660}" cy="${230 + random() * 160}" r="${55 + random() * 70}" fill="${sun}"/>
    ${ridges.join('')}</svg>`
  return sharp(Buffer.from(svg)).jpeg({ quality: 92 }).toBuffer()
}
