/** A place in a text. Lines and columns count from 1, and a column counts UTF-16 code units, as editors do. */
export interface Location {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** Turns offsets into lines and columns, in logarithmic time after one pass over the text. */
export class LineIndex {
  private readonly starts = [0];

  constructor(text: string) {
    for (const end of text.matchAll(/\r\n?|\n/g)) this.starts.push(end.index + end[0].length);
  }

  locate(offset: number): Location {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { offset, line: low + 1, column: offset - this.starts[low] + 1 };
  }
}

/** The line and column of one offset. For many offsets in one text, keep a `LineIndex`. */
export function locate(text: string, offset: number): Location {
  return new LineIndex(text.slice(0, offset)).locate(offset);
}

/** The lines of a text, which end in LF, CR LF or CR. */
export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}
