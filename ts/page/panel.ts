import type { PageData } from './data.js';

/** A part of the page. It keeps the reader's choices and zoom as new data arrive. */
export interface Panel {
  readonly root: HTMLElement;
  /** Answers whether there is anything to show. */
  update(data: PageData): boolean;
}
