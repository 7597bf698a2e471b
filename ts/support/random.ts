/** Seeded random numbers, by Blackman and Vigna's xoshiro128**. Its `state` may be stored and put back. */
export class Random {
  readonly state = new Uint32Array(4);

  constructor(...seeds: readonly number[]) {
    let hash = 0x9e3779b9;
    const stir = (value: number): number => {
      hash = Math.imul(hash ^ (hash >>> 16), 0x21f0aaad) + value + 0x9e3779b9;
      hash = Math.imul(hash ^ (hash >>> 15), 0x735a2d97);
      return hash ^ (hash >>> 15);
    };
    seeds.forEach(stir);
    this.state.set([0, 1, 2, 3].map(stir));
  }

  /** Between 0 and 1, and never either. */
  uniform(): number {
    const { state } = this;
    const scaled = Math.imul(state[1], 5);
    const result = Math.imul((scaled << 7) | (scaled >>> 25), 9) >>> 0;
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return (result + 0.5) / 2 ** 32;
  }

  /** Of unit variance, by Box and Muller's method. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
