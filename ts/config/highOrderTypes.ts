/** The settings of the discontinuous Galerkin solver. */
import type { ZoneReference } from './conditionTypes.js';

export type LineNodes = 'legendre' | 'lobatto' | 'even';
export type SimplexNodes = 'shunnHam' | 'even';

/** Where the solution is stored in each shape. Hexahedra take the line's, and prisms the triangle's and the line's. */
export interface NodalSets {
  readonly line: LineNodes;
  readonly triangle: SimplexNodes;
  readonly tetrahedron: SimplexNodes;
  readonly pyramid: LineNodes;
}

export const usualNodes: NodalSets = {
  line: 'legendre',
  triangle: 'shunnHam',
  tetrahedron: 'shunnHam',
  pyramid: 'legendre',
};

export interface ShockSensing {
  readonly variable: 'density' | 'temperature' | 'mach' | 'turbulence';
  /** Half of the band over which the viscosity comes on, in powers of ten of the sensor. */
  readonly width: number;
  readonly viscosityScale: number;
}

export interface HighOrder {
  /** The degree of the polynomials, from 0 to 4. */
  readonly order: number;
  readonly nodes: NodalSets;
  readonly freezesDiffusion: boolean;
  /** `c11 stability parameter` and `ldg upwind parameter`. */
  readonly penalty: number;
  readonly bias: number;
  readonly shocks?: ShockSensing;
  readonly curvedZones: readonly ZoneReference[];
}
