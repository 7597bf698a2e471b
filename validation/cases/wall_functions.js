import { within } from '../checks.js';
import { logLaw, plateDrag } from '../problems/wallLaws.js';

export const description =
  "The drag of a turbulent plate with wall functions, against that of a resolved wall at y+ 0.1. Then the shift that sand grains give the log law of turbulent Couette flow, against Nikuradse's ln(ks+)/0.41 - 3.";

export async function validate(directory) {
  const [checks, series] = [[], []];
  for (const model of ['sa', 'sst']) {
    const drag = async (yPlus, kind) => (await plateDrag(directory, model, yPlus, { kind })).last.wall_Fx;
    const resolved = await drag(0.1, 'noslip');
    const points = [];
    for (const yPlus of [1, 5, 10, 30, 100, 300]) {
      const found = await drag(yPlus);
      points.push([Math.log10(yPlus), found / resolved]);
      if (yPlus !== 5) checks.push(within(`CD at y+ ${yPlus}, ${model}`, found, resolved, yPlus === 10 ? 0.18 : 0.08));
    }
    series.push({ label: model, points });
    for (const yPlus of [1, 30, 300]) {
      const smooth = await logLaw(directory, model, yPlus, 0);
      for (const size of [1.6e-3, 6.3e-3]) {
        const { constant, grain } = await logLaw(directory, model, yPlus, size);
        const name = `Shift at ks+ ${Math.round(grain)} and y+ about ${yPlus}, ${model}`;
        checks.push(within(name, smooth.constant - constant, Math.log(grain) / 0.41 - 3, 0.1));
      }
    }
  }
  return { checks, figure: { x: { label: 'log₁₀ y+' }, y: { label: 'CD over the resolved' }, series } };
}
