/**
 * Brings a running case's news. A page on disk may not fetch a file, not even its own, but it may load itself in a hidden
 * frame, and that copy can post its data back. A reload would lose the reader's zoom and place.
 */
import type { PageData } from './data.js';
import { element } from './dom.js';

const ownText = (): string => document.getElementById('data')!.textContent;
/** A frame that loads nothing, as while the file is being moved, is tried again after this. */
const patienceSeconds = 15;

export const isFeed = (): boolean => parent !== window && new URLSearchParams(location.search).has('feed');

export function feedParent(): void {
  parent.postMessage(ownText(), location.protocol === 'file:' ? '*' : location.origin);
}

export function follow(show: (data: PageData) => void): void {
  let [text, timer] = [ownText(), 0];
  let frame: HTMLIFrameElement | undefined;
  function ask(): void {
    frame?.remove();
    frame = Object.assign(element('iframe'), { hidden: true, src: `${location.pathname}?feed=${Date.now()}` });
    document.body.append(frame);
    timer = window.setTimeout(take, 1000 * patienceSeconds);
  }
  function take(): void {
    clearTimeout(timer);
    frame?.remove();
    const data = JSON.parse(text) as PageData;
    show(data);
    if (data.state === 'running') timer = window.setTimeout(ask, 1000 * data.refreshSeconds);
  }
  addEventListener('message', ({ source, data }) => {
    if (source !== frame?.contentWindow || typeof data !== 'string') return;
    text = data;
    take();
  });
  take();
}
