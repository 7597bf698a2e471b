/** The child process of rehearsal.ts, which matters only by surviving. */
import { survey } from './addon.js';
import { GpuDevice } from './gpuDevice.js';

const found = survey('hip');
if ('cards' in found) {
  const card = found.cards[Number(process.argv[2]) % found.cards.length];
  new GpuDevice('hip', found.addon, card, { pinned: false, synchronous: true, sharesWithMpi: false }).close();
}
