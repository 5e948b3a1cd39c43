/** A count with more digits than this is rounded. */
const SHOWN_DIGITS = 15;

/** Such as `36,122`. */
export function withCommas(count: number | bigint): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Such as `1 node` or `36,122 nodes`, for a caption. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${withCommas(count)} ${count === 1 ? one : many}`;
}

/** Such as `1 rule` or `5517 rules`, for output that a script may read. */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** Such as `about 2.28e56`, or nothing for a count that is short enough to show in full. */
export function approximately(digits: string): string | undefined {
  return digits.length > SHOWN_DIGITS ? `about ${digits[0]}.${digits.slice(1, 3)}e${digits.length - 1}` : undefined;
}
