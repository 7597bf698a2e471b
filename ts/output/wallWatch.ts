/** At the end of a turbulent run, tells the log of walls that have no wall function and are too coarse to do without. */
import type { BoundaryCondition } from '../config/case.js';
import type { Note } from '../config/findings.js';
import { describePatch, type Patch } from '../mesh/localMesh.js';
import { allReduce } from '../parallel/communicator.js';
import type { Moment, Observer, Scene } from './observer.js';
import { FaceSample } from './sample.js';
import { evaluate } from './variableValues.js';

/** Where the viscous sublayer ends, and with it the linear profile that such a wall takes. */
const mostYPlus = 5;

export class WallWatch implements Observer {
  readonly stage = 'reporting';

  constructor(
    private readonly scene: Scene,
    private readonly conditions: readonly BoundaryCondition[],
    private readonly note: (level: Note['level'], text: string) => void,
  ) {}

  begin(): void {
    // It writes no file.
  }

  observe({ last }: Moment): void {
    const { settings, mesh } = this.scene;
    if (!last || !(settings.equations.turbulence ?? settings.equations.set === 'les')) return;
    this.conditions.forEach((condition, k) => {
      if (condition.type !== 'wall' || condition.kind !== 'noslip' || condition.roughness) return;
      const yPlus = this.#meanYPlus(mesh.patches[k]);
      if (!(yPlus > mostYPlus)) return;
      const key = settings.boundaries.find(({ boundary }) => boundary === condition)?.key;
      this.note(
        'warning',
        `${key ? `${key}, ` : ''}${describePatch(mesh.patches[k])}: y+ averages ${Number(yPlus.toPrecision(2))} on a wall with no wall function, ` +
          "so its friction is wrong if the flow has settled. Refine it to y+ 1, or give it 'kind': 'wallfunction'.",
      );
    });
  }

  /** Collective. By area. */
  #meanYPlus(patch: Patch): number {
    const { flow, communicator } = this.scene;
    const face = new FaceSample(this.scene, flow.selectFaces([patch]));
    const values = evaluate('yplus', face);
    const own = [0, 0];
    for (face.index = 0; face.index < face.count; face.index++) {
      if (face.area === 0) continue;
      own[0] += face.area * values[face.index];
      own[1] += face.area;
    }
    const [weighted, area] = allReduce(communicator, 'sum', own);
    return weighted / area;
  }
}
