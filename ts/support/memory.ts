import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

let collect: (() => void) | undefined;

/**
 * Gives dead arrays back to the system now. A rank's set-up allocates few objects and large ones, so the collector
 * would otherwise keep them until after the solver's own memory is in use, and the peak would be their sum.
 */
export function releaseGarbage(): void {
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  // The second pass waits for the first one's arrays, which are freed in the background.
  collect();
  collect();
}
