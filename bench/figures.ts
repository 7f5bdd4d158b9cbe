/** One line of the report. */
export interface Figure {
  name: string
  measured: string
  target?: { text: string; isMet: boolean }
}

export function atLeast(value: number, limit: number): NonNullable<Figure['target']> {
  return { text: `at least ${limit}`, isMet: value >= limit }
}

export function atMost(value: number, limit: number, unit = ''): NonNullable<Figure['target']> {
  return { text: `at most ${limit}${unit}`, isMet: value <= limit }
}

function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b)
  return sorted[Math.round((sorted.length - 1) * share)] ?? Number.NaN
}

export function median(values: number[]): number {
  return quantile(values, 0.5)
}

export interface Comparison {
  /** The median, over the rounds, of the first's time divided by the second's. */
  ratio: number
  /** The ratio, with the range of the middle half of the rounds. */
  text: string
  firstMs: number
  secondMs: number
}

export function comparisonOf(rounds: [firstMs: number, secondMs: number][]): Comparison {
  const ratios = rounds.map(([first, second]) => first / second)
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratios, share).toFixed(2))
  return {
    ratio: median(ratios),
    text: `${middle} (${low} to ${high})`,
    firstMs: median(rounds.map(([first]) => first)),
    secondMs: median(rounds.map(([, second]) => second)),
  }
}

/** So that the compilers have done their work. */
export const WARM_UP_ROUNDS = 4

type Timed = () => Promise<number>

/** Times the two in turn, changing which goes first, so that a busy spell falls on both. */
export async function compare(rounds: number, first: Timed, second: Timed): Promise<Comparison> {
  const times: [number, number][] = []
  for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
    const early = round % 2 === 0 ? await second() : null
    times.push([await first(), early ?? (await second())])
  }
  return comparisonOf(times.slice(WARM_UP_ROUNDS))
}
