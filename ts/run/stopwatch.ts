import type { StageTime } from '../output/logLines.js';

export function stopwatch(): StageTime {
  return { seconds: 0, count: 0 };
}

export function timed<Result>(stage: StageTime, action: () => Result): Result {
  const began = performance.now();
  const result = action();
  stage.seconds += (performance.now() - began) / 1000;
  return result;
}
