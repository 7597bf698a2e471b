// The environment in which `-d emulated-gpu` runs under AddressSanitizer and UBSan.
import { execFileSync } from 'node:child_process';

/** @type {() => Record<string, string>} */
export const sanitizerEnv = () => ({
  ZCFD_EMULATED_SANITIZED: '1',
  // Node itself was built without it. Nor does Node free everything at its exit.
  LD_PRELOAD: execFileSync('g++', ['-print-file-name=libasan.so'], { encoding: 'utf8' }).trim(),
  ASAN_OPTIONS: 'detect_leaks=0',
});
