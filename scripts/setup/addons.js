// Builds the GPU addons of a checkout.

/**
 * Those of `backends` whose compilers are present. In CI a warning is an error.
 * @param {readonly import('../../dist/device/gpu/addon.js').Backend[]} backends
 */
export async function buildAddons(backends) {
  // It exists only once the TypeScript has been compiled.
  const { buildGpu, findCompiler } = await import('../../dist/cli/addons/gpu.js');
  for (const backend of backends.filter(findCompiler)) {
    console.error(`Building the ${backend} addon`);
    try {
      buildGpu(backend, { strict: Boolean(process.env.CI) });
    } catch (error) {
      console.error(error instanceof Error ? error.message : error);
      process.exit(1);
    }
  }
}
