/** What to tell the user of a card that will not open, from the words of its runtime. */
import { type Backend, type Card, isStandIn, leaveOut, type Obstacle } from './addon.js';

export function explainRefusal(backend: Backend, card: Card, said: string): Obstacle {
  const device = `device ${card.ordinal}, ${card.name},`;
  const unusable = (remedy: string): Obstacle => ({
    cause: 'no usable device',
    detail: `${device} cannot run the solver (${said})`,
    remedy: `${remedy} ${leaveOut(backend)}`,
  });
  if (/pinning host memory/.test(said)) return unusable('Set ZCFD_DISABLE_PINNED=1.');
  if (/memory is full|too little memory|out ?of ?memory/i.test(said)) {
    const detail = `${device} lacks even the few tens of MB that an empty run needs`;
    return { cause: 'too little memory', detail, remedy: 'See what else is using it.' };
  }
  if (/busy|unavailable|already ?in ?use/i.test(said)) {
    return unusable('See what else is using it: a card in exclusive mode takes one process.');
  }
  if (!isStandIn(backend) && /kernel image|invalid ?device ?function|no ?binary|PTX/i.test(said)) {
    return unusable(`Build for it with 'zcfd_build ${backend} --arch ${card.architecture}'.`);
  }
  if (/Capture|Graph|(recorded|replayed) trial/.test(said)) {
    return unusable('Set ZCFD_DISPATCH_SYNC=1, which does without recorded launches.');
  }
  return unusable("Check the card with the driver's own tool.");
}
