/** A surface of boundary faces, or above order 0 of their points. */
import { heightOver } from '../../../acoustics/panels.js';
import { describePatch, type Patch } from '../../../mesh/localMesh.js';
import { scale, subtract, type Vector } from '../../../support/vector.js';
import { FaceSample } from '../../sample.js';
import type { Bounds, Surroundings } from './bounds.js';
import { type Air, meansOf, type SampledSurface, sourcesOf, type State } from './sources.js';

const none: Vector = [0, 0, 0];

export function solidSurface(
  { scene, site, refuse, note }: Surroundings,
  zones: readonly number[],
  { flat }: Bounds,
  air: Air,
): SampledSurface {
  const { mesh, flow, polynomials, settings } = scene;
  const typeOf = (patch: Patch): string => site.conditions[mesh.patches.indexOf(patch)].type;
  const patches = mesh.patches.filter((patch) => zones.includes(patch.zone) && !flow.isPlane(patch));
  const remedy = "List walls, inflows and outflows, or give a 'box' or a 'surface'.";
  const stray = patches.find((patch) => !['wall', 'inflow', 'outflow'].includes(typeOf(patch)));
  if (stray) refuse(`${describePatch(stray)} has the type '${typeOf(stray)}'`, remedy);
  if (patches.length === 0) refuse("its zones are only the 2D case's planes", remedy);
  const other = mesh.patches.find(
    (patch) => typeOf(patch) === 'wall' && !flow.isPlane(patch) && !patches.includes(patch),
  );
  if (other) note('warning', `it leaves out the wall ${describePatch(other)}, whose sound and echoes are not heard.`);
  const { frpm, volumeSource, recording } = settings.equations.acoustics ?? {};
  if (frpm?.length || (volumeSource ?? recording ?? (frpm && settings.initial.func)))
    note('warning', "walls give only what they scatter, and not the sources' own sound. A 'box' round both gives all.");

  const listed = polynomials?.means.pointsOf(patches) ?? patches;
  const selection = (polynomials?.means.nodes ?? flow).selectFaces(listed);
  const isWall = listed.flatMap(({ begin, end }, k) => Array<boolean>(end - begin).fill(typeOf(patches[k]) === 'wall'));
  const shapes = new FaceSample(scene, selection);
  const panels = isWall.map((_, index) => {
    shapes.index = index;
    const { faceCentre, normal, area } = shapes;
    const position = flat ? subtract(faceCentre, scale(flat.normal, heightOver(flat, faceCentre))) : faceCentre;
    return { position, normal: scale(normal, -1), area: area / (flat?.depth ?? 1) };
  });
  const means = flow.isPerturbation ? meansOf(shapes) : undefined;
  return {
    panels,
    sources() {
      const sample = new FaceSample(scene, selection);
      const stateAt = (index: number): State => {
        sample.index = index;
        const friction = isWall[index] ? (means ? none : sample.friction) : undefined;
        return { pressure: sample.pressure, velocity: sample.velocity, friction };
      };
      return sourcesOf(panels, air, stateAt, means);
    },
  };
}
