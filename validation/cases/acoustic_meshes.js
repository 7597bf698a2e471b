import { join } from 'node:path';
import { readZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { reportOnMesh } from '../../dist/mesh/meshReport.js';
import { density, largest, soundSpeed } from '../../test/helpers/cases.js';
import { command, dataPath } from '../../test/helpers/environment.js';
import { atMost, between, near, within } from '../checks.js';
import { march, writeSpheres, zmesh } from '../problems/acousticMeshes.js';
import { heard, pulseAt, rise, tone } from '../problems/sound.js';

export const needsData = true;
export const description =
  "Meshes by `zmesh` at order 3. A sphere one wavelength across pulsates at the mesh's own frequency, in an octant with curved walls, against the exact amplitude. The ONERA M6 wing (mesh: a FUN3D tutorial's, of 13,576 tetrahedra) is meshed for 500 Hz, and carries a pulse of 1 Pa for 300 of the printed steps. Steps are those that the solver lists.";

const order = 3;
const inspect = async (directory, file) => reportOnMesh(await readZcfdMesh(join(directory, file)));
const wallArea = ({ zones }) => zones.find(({ code }) => code === 3).area;

async function pulsate(directory, radius, distances) {
  writeSpheres(join(directory, 'octant.stl'), { ball: { radius } }, { isOctant: true });
  const flags = `--frequency ${soundSpeed} --order ${order} --distance 1.5`;
  const { step, settings } = zmesh(directory, 'octant.stl', 'octant.h5', flags);
  const inPeriod = Math.ceil(1 / (soundSpeed * step));
  const push = (x, y, z, time) => rise((soundSpeed * time) / 2) * Math.sin(2 * Math.PI * soundSpeed * time);
  await march(directory, 'octant.h5', order, {
    ...settings,
    step: 1 / (soundSpeed * inPeriod),
    steps: 6 * inPeriod,
    points: distances.map((distance) => [6, 3, 2].map((part) => (part * distance) / 7)),
    keys: { 'curved zones': ['ball'] },
    BC_1: { zone: ['ball'], type: 'wall', 'normal velocity': push },
  });
  return distances.map((distance, k) => [distance, tone(heard(directory, k + 1), soundSpeed).amplitude]);
}

export async function validate(directory) {
  const radius = 0.5;
  writeSpheres(join(directory, 'ball.stl'), { ball: { radius } });
  zmesh(directory, 'ball.stl', 'ball.h5', `--frequency ${soundSpeed} --order ${order}`);
  const ball = await inspect(directory, 'ball.h5');
  const ours = await pulsate(directory, radius, [0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2]);
  const ka = 2 * Math.PI * radius;
  const exact = (distance) => (density * soundSpeed * radius * ka) / (distance * Math.hypot(1, ka));

  command('mesh_convert', [dataPath('validation/onera_m6/om6inviscid.su2.gz'), 'flow.h5'], { cwd: directory });
  const flags = `--frequency 500 --order ${order} --distance 0.7 --sponge 0.7`;
  const { step, settings } = zmesh(directory, 'flow.h5', 'wing.h5', flags);
  const [flow, wing] = [await inspect(directory, 'flow.h5'), await inspect(directory, 'wing.h5')];
  const pulse = {
    initial: pulseAt([0.6, 1, 0], 0.15, 3),
    points: [[0.6, 1.05, 0.02]],
    keys: { 'curved zones': ['wing'] },
  };
  const before = await march(directory, 'flow.h5', order, { step: 1e-12, steps: 1 });
  const straight = await march(directory, 'wing.h5', order, { step, steps: 1 });
  const curved = await march(directory, 'wing.h5', order, { ...settings, ...pulse, step, steps: 300 });
  const limit = Math.min(straight.limit, curved.limit);
  const gain = (name, value) => ({ ...atMost(name, value, Infinity), limit: '≥ 5', pass: value >= 5 });
  return {
    checks: [
      near(`Sphere: faults in ${ball.cells} cells`, ball.faults.length, 0, 0),
      within('Sphere: area of its flat faces', wallArea(ball), 4 * Math.PI * radius ** 2, 0.04),
      atMost('Sphere: largest relative error in amplitude', largest(ours.map(([r, p]) => p / exact(r) - 1)), 0.03),
      near(`M6: faults in ${wing.cells} cells`, wing.faults.length, 0, 0),
      within("M6: the wing's area, against the flow mesh's", wallArea(wing), wallArea(flow), 0.02),
      gain("M6: stable step over the flow mesh's", straight.limit / before.limit),
      gain('M6: the same, with the new wall curved', curved.limit / before.limit),
      between("M6: printed step over the solver's limit", step / limit, 1, 0.98, 1),
      atMost('M6: largest pressure beside the tip, in Pa', largest(heard(directory, 1).p), 1),
    ],
    figure: {
      x: { label: "Distance from the sphere's centre (wavelengths)" },
      y: { label: 'Amplitude (Pa), for 1 m/s at the wall' },
      series: [
        { label: 'Ours', dots: true, points: ours },
        {
          label: 'Exact',
          reference: true,
          points: Array.from({ length: 31 }, (_, k) => [0.5 + k / 20, exact(0.5 + k / 20)]),
        },
      ],
    },
  };
}
