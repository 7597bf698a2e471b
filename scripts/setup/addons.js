// Builds the GPU addons of a checkout.

/**
 * Those of `backends` whose compilers are present. In CI a warning is an error, and CUDA is built for only the oldest and
 * newest usual cards, since each takes most of a minute.
 * @param {readonly import('../../dist/device/gpu/addon.js').Backend[]} backends
 */
export async function buildAddons(backends) {
  // It exists only once the TypeScript has been compiled.
  const { buildGpu, findCompiler } = await import('../../dist/cli/addons/gpu.js');
  for (const backend of backends.filter(findCompiler)) {
    console.error(`Building the ${backend} addon`);
    try {
      const strict = Boolean(process.env.CI);
      buildGpu(backend, { strict, architectures: strict && backend === 'cuda' ? ['sm_75', 'sm_90'] : undefined });
    } catch (error) {
      console.error(error instanceof Error ? error.message : error);
      process.exit(1);
    }
  }
}
