import { atMost, within } from '../checks.js';
import { ambiguousPlate } from '../problems/plates.js';
import { wakeEddyViscosity } from '../problems/unsteadyFlows.js';

export const description =
  'The skin friction near the end of a plate at Re 1e6, whose cells are a fifth as long as its layer is thick, against that of RANS. Then the eddy viscosity over ten diameters of the wake of a cylinder that sheds at Re 1e5, in 2D, where eddies cannot break down and SAS does least.';

export async function validate(directory) {
  const [solve, checks, series] = [ambiguousPlate(directory), [], []];
  for (const model of ['sa-neg', 'sst']) {
    const friction = async (les) => {
      const result = await solve(model, les);
      if (model === 'sa-neg')
        series.push({ label: les === 'none' ? 'SA' : `SA-${les}`, points: result.friction.slice(4) });
      return result.frictionAt(0.95);
    };
    const rans = await friction('none');
    checks.push(atMost(`Cf of DES over that of RANS, ${model}`, (await friction('DES')) / rans, 0.9));
    checks.push(within(`Cf of DDES, ${model}`, await friction('DDES'), rans, 0.03));
    if (model === 'sst') checks.push(within('Cf of SAS', await friction('SAS'), rans, 0.005));
  }
  const [sas, sst] = [await wakeEddyViscosity(directory, 'sas'), await wakeEddyViscosity(directory, 'sst')];
  checks.push(atMost("SAS's eddy viscosity in the wake, over SST's", sas / sst, 0.9));
  return { checks, figure: { x: { label: 'x' }, y: { label: 'Cf' }, series } };
}
