/** The variables that output files and monitors can hold. */

/** `viscosity`: viscous equations. `stream`: a moving reference state. `resolving`: LES or a hybrid. `turbulence`: a RANS model. */
export type Need =
  | 'viscosity'
  | 'stream'
  | 'averages'
  | 'resolving'
  | 'eddyViscosity'
  | 'turbulence'
  | 'sa'
  | 'sst'
  | 'transition'
  | 'sound';

export interface Variable {
  readonly description: string;
  readonly aliases?: readonly string[];
  readonly surfaceOnly?: true;
  readonly fromGradients?: true;
  readonly needs?: readonly Need[];
}

const onWalls = { surfaceOnly: true, needs: ['viscosity'] } as const;
const fromPressure = { surfaceOnly: true, needs: ['stream'] } as const;
const fromFriction = { surfaceOnly: true, needs: ['viscosity', 'stream'] } as const;

const table = {
  temperature: { aliases: ['T'], description: 'Static temperature (K)' },
  temperaturegrad: { fromGradients: true, description: 'Gradient of temperature, a vector (K/m)' },
  pressure: { aliases: ['p'], description: 'Static pressure (Pa)' },
  pressuregrad: { fromGradients: true, description: 'Gradient of pressure, a vector (Pa/m)' },
  gauge_pressure: { description: "Static pressure less the reference state's (Pa)" },
  potentialtemperature: { description: 'Potential temperature (K)' },
  density: { aliases: ['rho'], description: 'Density (kg/m³)' },
  densitygrad: { fromGradients: true, description: 'Gradient of density, a vector (kg/m⁴)' },
  velocity: { aliases: ['V'], description: 'Velocity, a vector (m/s)' },
  velocitygradient: {
    fromGradients: true,
    aliases: ['velocitygrad'],
    description: 'Gradient of velocity, a tensor (1/s)',
  },
  cp: { needs: ['stream'], description: 'Pressure coefficient' },
  totalcp: { needs: ['stream'], description: 'Total pressure coefficient' },
  mach: { aliases: ['m'], description: 'Mach number' },
  viscosity: { aliases: ['mu'], needs: ['viscosity'], description: 'Dynamic viscosity (Pa s)' },
  kinematicviscosity: { aliases: ['nu'], needs: ['viscosity'], description: 'Kinematic viscosity (m²/s)' },
  vorticity: { fromGradients: true, description: 'Curl of velocity, a vector (1/s)' },
  qcriterion: { fromGradients: true, description: 'Q criterion, positive where rotation outweighs strain (1/s²)' },
  helicity: { fromGradients: true, description: 'Dot product of velocity and vorticity (m/s²)' },
  enstrophy: { fromGradients: true, description: 'Half the squared vorticity (1/s²)' },
  ek: { description: 'Kinetic energy per unit volume (J/m³)' },
  eddy: { needs: ['eddyViscosity'], description: 'Eddy viscosity (Pa s)' },
  reynoldsstress: {
    needs: ['eddyViscosity'],
    aliases: ['reynoldstress'],
    description: "Reynolds stress by Boussinesq's relation, without QCR, a tensor (Pa)",
  },
  nuTilde: { needs: ['sa'], description: "Spalart and Allmaras's working viscosity (m²/s)" },
  turbulencekineticenergy: { needs: ['sst'], description: 'k (J/kg)' },
  turbulenceeddyfrequency: { needs: ['sst'], aliases: ['turbulenceddyfrequency'], description: 'ω (1/s)' },
  turbulenceintensity: { needs: ['sst'], aliases: ['ti'], description: '√(2k/3) over the local speed, a fraction' },
  menterf1: { needs: ['sst'], aliases: ['menterfl'], description: "Menter's blending function F1" },
  intermittency: { needs: ['transition'], description: 'Ours: γ, from 0.02 in a laminar layer to 1' },
  onsetreynolds: { needs: ['transition'], description: 'Ours: the momentum-thickness Reynolds number of onset' },
  lesregion: { needs: ['resolving'], description: 'From 0 where the model acts as RANS to 1 where it acts as LES' },
  V_avg: { needs: ['averages'], description: 'Mean velocity over time, a vector (m/s)' },
  V_rms: { needs: ['averages'], description: "Root mean square of each component's fluctuation (m/s)" },
  p_avg: { needs: ['averages'], description: 'Mean pressure (Pa)' },
  p_rms: { needs: ['averages'], description: 'Root mean square of its fluctuation (Pa)' },
  T_avg: { needs: ['averages'], description: 'Mean temperature (K)' },
  T_rms: { needs: ['averages'], description: 'Root mean square of its fluctuation (K)' },
  centre: { description: 'Centre of the cell, a vector (m)' },
  viscouslengthscale: { description: "The cell's smallest dimension (m)" },
  cellvolume: { description: 'Volume of the cell (m³)' },
  cellzone: { description: "Id of the cell's zone" },
  cellorder: { description: "The degree of the cell's polynomials; 0 for finite volumes" },
  walldistance: { aliases: ['walldist'], description: 'Distance to the nearest wall (m)' },
  cell_velocity: { description: "Velocity of the mesh, or of the cell's frame, a vector (m/s)" },
  overset: { description: 'The role of the cell: 1 solved, -1 fringe, -2 covered by another mesh, 0 in a hole' },
  timestep: { description: "The cell's time step (s)" },
  sponge: { needs: ['sound'], description: "The sponge's damping, from 0 to 'damping factor'" },
  acousticsource: { needs: ['sound'], description: 'Ours: the acceleration that makes sound, a vector (m/s²)' },
  meanvelocity: { needs: ['sound'], description: 'Ours: velocity of the flow that carries sound, a vector (m/s)' },
  meanpressure: { needs: ['sound'], description: 'Ours: its pressure (Pa)' },
  meandensity: { needs: ['sound'], description: 'Ours: its density (kg/m³)' },
  meantemperature: { needs: ['sound'], description: 'Ours: its temperature (K)' },
  var_1: { description: 'Density, non-dimensional' },
  var_2: { description: 'x momentum per unit volume, non-dimensional' },
  var_3: { description: 'y momentum per unit volume, non-dimensional' },
  var_4: { description: 'z momentum per unit volume, non-dimensional' },
  var_5: { description: 'Total energy per unit volume, non-dimensional' },
  var_6: { needs: ['turbulence'], description: 'Density times ν̃ or k, non-dimensional' },
  var_7: { needs: ['sst'], description: 'Density times ω, non-dimensional' },
  var_8: { needs: ['transition'], description: 'Density times γ, non-dimensional' },
  var_9: { needs: ['transition'], description: 'Density times the Reynolds number of onset, non-dimensional' },
  resvar_1: { description: 'Residual of mass, non-dimensional' },
  resvar_2: { description: 'Residual of x momentum, non-dimensional' },
  resvar_3: { description: 'Residual of y momentum, non-dimensional' },
  resvar_4: { description: 'Residual of z momentum, non-dimensional' },
  resvar_5: { description: 'Residual of energy, non-dimensional' },
  resvar_6: { needs: ['turbulence'], description: 'Residual of ν̃ or k, non-dimensional' },
  resvar_7: { needs: ['sst'], description: 'Residual of ω, non-dimensional' },
  resvar_8: { needs: ['transition'], description: 'Residual of γ, non-dimensional' },
  resvar_9: { needs: ['transition'], description: 'Residual of the Reynolds number of onset, non-dimensional' },

  pressureforce: {
    ...fromPressure,
    description: 'Force of the gauge pressure on the face, a vector, over the reference dynamic pressure and 1 m²',
  },
  pressuremoment: { ...fromPressure, description: 'Moment of `pressureforce` about the origin, a vector, over 1 m' },
  pressuremomentx: { ...fromPressure, description: 'x component of `pressuremoment`' },
  pressuremomenty: { ...fromPressure, description: 'y component of `pressuremoment`' },
  pressuremomentz: { ...fromPressure, description: 'z component of `pressuremoment`' },
  frictionforce: {
    ...fromFriction,
    description: 'Viscous force on the face, a vector, over the reference dynamic pressure and 1 m²',
  },
  frictionmoment: { ...fromFriction, description: 'Moment of `frictionforce` about the origin, a vector, over 1 m' },
  frictionmomentx: { ...fromFriction, description: 'x component of `frictionmoment`' },
  frictionmomenty: { ...fromFriction, description: 'y component of `frictionmoment`' },
  frictionmomentz: { ...fromFriction, description: 'z component of `frictionmoment`' },
  yplus: { ...onWalls, description: 'Distance of the first cell centre from the wall, in wall units' },
  zone: { surfaceOnly: true, description: "Id of the face's zone" },
  cf: { ...fromFriction, description: 'Skin friction coefficient, a vector' },
  facecentre: { surfaceOnly: true, description: 'Centre of the face, a vector (m)' },
  frictionvelocity: { ...onWalls, aliases: ['ut'], description: 'Friction velocity (m/s)' },
  heatflux: { ...onWalls, description: 'Heat that flows from the fluid into a wall (W/m²)' },
  roughness: { ...onWalls, description: "Height of a wall's sand grains (m)" },
} as const satisfies Record<string, Variable>;

export type VariableName = keyof typeof table;

export type SurfaceOnlyName = {
  [Name in VariableName]: (typeof table)[Name] extends { surfaceOnly: true } ? Name : never;
}[VariableName];

export type VolumeName = Exclude<VariableName, SurfaceOnlyName>;

export const variables: Readonly<Record<VariableName, Variable>> = table;

export const averageNames = (Object.keys(variables) as VariableName[]).filter((name) =>
  variables[name].needs?.includes('averages'),
);

/** Interpolation may not take these below zero, which they come near at a wall. */
export const neverNegative: ReadonlySet<VariableName> = new Set([
  'mach',
  'ek',
  'enstrophy',
  'eddy',
  'walldistance',
  'turbulencekineticenergy',
  'turbulenceeddyfrequency',
  'turbulenceintensity',
] as const);

/** What an acoustic run has of the flow's variables. Those of the state are its perturbations. */
export const heardVariables: ReadonlySet<VariableName> = new Set([
  'pressure',
  'gauge_pressure',
  'velocity',
  'density',
  'temperature',
  'V_avg',
  'V_rms',
  'p_avg',
  'p_rms',
  'centre',
  'cellvolume',
  'cellzone',
  'cellorder',
  'walldistance',
  'timestep',
  'zone',
  'facecentre',
] as const);

const spellings = (Object.keys(variables) as VariableName[]).flatMap((name) =>
  [name, ...(variables[name].aliases ?? [])].map((spelling) => [spelling, name] as const),
);

/** Every name and alias that a control file may use. */
export const variableSpellings: readonly string[] = spellings.map(([spelling]) => spelling);

export function findVariable(spelt: string): VariableName | undefined {
  return spellings.find(([spelling]) => spelling.toLowerCase() === spelt.toLowerCase())?.[1];
}
