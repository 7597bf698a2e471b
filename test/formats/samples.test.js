// Files that real programs wrote, against the figures published with them.
import { join } from 'node:path';
import t from 'tap';
import { readSurface } from '../../dist/formats/surfaceFile.js';
import { readZcfdMesh, writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { reportOnSurface } from '../../dist/mesh/surfaceReport.js';
import { air, dictionary, finalCells, largest, soundSpeed, steady } from '../helpers/cases.js';
import { dataPath, needsData, scratch } from '../helpers/environment.js';
import { convert } from '../helpers/foreignMeshes.js';
import { run } from '../helpers/solver.js';

const column = {
  nodes: 260,
  cells: 64,
  faces: 321,
  volume: 2.16e-8,
  zones: [64, 64, 1, 1, 128],
  codes: [12, 12, 3, 3, 7],
};
const pipe = { nodes: 2106, cells: 1584, zones: [832, 64, 64], names: ['PipeWall', 'PipeInlet', 'PipeOutlet'] };
/** Joined blocks share the nodes of the plane between them. */
const twoBlocks = { nodes: 2304 - 12 * 12, cells: 1694 };

// A 2D mesh has its nodes twice over, and two more zones with a face for each cell.
// prettier-ignore
const meshes = {
  'fluent/elbow_tgrid_2d.msh': { nodes: 2 * 537, cells: 918, faces: 1454 + 2 * 918, volume: 1682.93, zones: [100, 8, 4, 8, 34, 918, 918], codes: [3, 4, 4, 5, 3, 7, 7] },
  'fluent/cav_gambit_2d.msh.gz': { nodes: 2 * 3716, cells: 3525, faces: 7240 + 2 * 3525, volume: 0.00031232, zones: [170, 20, 120, 25, 25, 20, 3525, 3525] },
  'fluent/sphere_icem_3d.msh': { nodes: 1887, cells: 1664, faces: 5184, volume: 0.00411787, zones: [384], codes: [5] },
  'fluent/wedge_cylinder.cas': { nodes: 104, cells: 84, faces: 264, volume: 1.78429e-5, zones: [12, 12, 42], codes: [3, 3, 3] },
  'fluent/ansys_meshing_binary_2d.msh': { nodes: 2 * 225, cells: 196, volume: 1e-4, zones: [14, 14, 14, 14, 196, 196] },
  'fluent/hex_binary_3d.msh': { nodes: 343, cells: 216, faces: 756, volume: 3.2768e-5, zones: [216], names: ['WALL_SOLID'] },
  'fluent/mixer_polyhedral.cas.gz': { nodes: 43413, cells: 13935, faces: 67223, volume: 32.0523, zones: [241, 241, 243, 1378], codes: [5, 4, 4, 3] },
  // The intersections of its interfaces have no nodes, and are left out.
  'fluent/vki_periodic.cas.gz': { nodes: 37275, cells: 64800, faces: 173860 - 2 * (1960 + 800), volume: 0.00127071, zones: [340, 340, 3240, 3240, 2720, 360, 780, 460, 1200] },
  'openfoam/column_ascii': column,
  'openfoam/column_binary': column,
  'openfoam/column_gz': column,
  'openfoam/sphere_old_style': { nodes: 1933, cells: 1600, faces: 5100, volume: 4.1439, zones: [600] },
  'openfoam/tank3d_gz': { nodes: 23044, cells: 19166, faces: 61243, volume: 571.67, zones: [3191, 45, 11, 11, 11, 11, 1474, 1640, 44, 78, 255, 157, 35, 60, 55, 116, 24, 121, 182, 14] },
  'openfoam/aorta_snappy': { nodes: 5161, cells: 3701, faces: 12028, volume: 10021.2, zones: [2161, 52, 23, 6, 1, 30] },
  'cgns/tut21_adf.cgns': pipe,
  'cgns/tut21_hdf5.cgns': pipe,
  'cgns/hexa8_v44.cgns': { nodes: 3213, cells: 2560, zones: [128, 128, 960] },
  'cgns/ngon_v45.cgns': { nodes: 1114, cells: 310, zones: [674, 200], names: ['WALLS', 'CYLINDER', 'holes'] },
  'cgns/bend_mixed.cgns': { nodes: 1259, cells: 1288, zones: [35, 25, 210, 101, 249], codes: [4, 5, 7, 3, 3] },
  'cgns/5blocks_structured.cgns': { cells: 1809 },
  'cgns/bump_pointwise_3zones.cgns': { nodes: 3 * 18 - 2 * 6, cells: 12, zones: [2, 6, 6, 12, 12, 2] },
  'cgns/static_mixer_cfx.cgns': { nodes: 2786, cells: 13761, faces: (4 * 13761 + 1630) / 2, names: ['StaticMixer Default', 'in1', 'in2', 'out'] },
  'ugrid/cube.ugrid': { nodes: 111, cells: 314, faces: 724, volume: 1, zones: [32, 32, 32, 32, 32, 32] },
  'ugrid/inviscid_egg.b8.ugrid': { nodes: 1170, cells: 3836, faces: 8441, volume: 0.999126, zones: [368, 38, 38, 38, 38, 36, 130] },
  'ugrid/cigar.lb8.ugrid': { nodes: 50280, cells: 124504, faces: 293313, volume: 79983.3, zones: [140, 178, 178, 178, 178, 140, 858, 860], codes: [9, 9, 9, 9, 9, 9, 3, 3] },
  'su2/cylinder_3d.su2': { nodes: 512, cells: 315, zones: [105, 105, 45, 45, 21, 21] },
  // Its second marker lies between cells.
  'su2/mixed_3d.su2': { nodes: 9161, cells: 11744, zones: [80] },
  'su2/two_zones_3d.su2': { nodes: 1983 + 1984, cells: 8250 + 8288, zones: [422, 422, 844, 878, 844, 844, 880] },
  'su2/square_2d.su2': { nodes: 2 * 81, cells: 128, zones: [8, 8, 8, 8, 128, 128] },
  'ccm/pyramids.ccm': { nodes: 832, cells: 2805, faces: 5171 + 1077, volume: 0.112633, zones: [201, 60, 60, 150, 90, 260, 256] },
  'gmsh/prism_v22.msh': { nodes: 27, cells: 16, zones: [8, 4, 4, 4, 4, 8] },
  'gmsh/hybrid_tetwedge.msh': { nodes: 120, cells: 198, zones: [] },
  'gmsh/pyr_tet.msh': { nodes: 62, cells: 210, zones: [24] },
  'gmsh/mesh-3d-box-innersphere_bin.msh': { nodes: 150, cells: 577, zones: [168] },
  'gmsh/gmsh-3d-binary-64.msh': { nodes: 131, cells: 364, zones: [160] },
  'gmsh/hex_v41.msh': { nodes: 27, cells: 8, zones: [4, 4, 4, 4, 4, 4] },
  'gmsh/square_periodic_bin.msh': { nodes: 2 * 109, cells: 180, zones: [5, 13, 5, 13, 180, 180] },
  'plot3d/multi-ascii.xyz': twoBlocks,
  'plot3d/multi-bin.xyz': twoBlocks,
  'plot3d/multi-bin-2D.xyz': { nodes: 2 * (374 - 17), cells: 320 },
  'plot3d/bluntfinxyz.bin': { cells: 37479 },
};

async function driftOfUniformFlow(t, { mesh, zones }) {
  const directory = scratch(t);
  const path = join(directory, 'mesh.h5');
  await writeZcfdMesh(path, mesh);
  const direction = [2 / 3, 1 / 3, -2 / 3];
  const parameters = dictionary({
    direction,
    BC_1: { zone: zones.map(({ id }) => id), type: 'farfield', kind: 'riemann', condition: 'IC_1' },
    'time marching': steady(2, { cfl: 0.5 }),
  });
  await run({ mesh: path, parameters, directory, threads: 1 });
  return largest(
    (await finalCells(path, directory)).flatMap(({ pressure, velocity }) => [
      pressure / air.pressure - 1,
      ...velocity.map((value, axis) => value / soundSpeed - 0.5 * direction[axis]),
    ]),
  );
}

for (const [name, { volume, ...known }] of Object.entries(meshes)) {
  t.test(`${name} has its published counts, and holds a uniform flow`, needsData, async (t) => {
    const converted = await convert(dataPath(`formats/${name}`));
    const { report, zones } = converted;
    const found = {
      ...report,
      zones: zones.filter(({ name }) => !['untagged', 'holes'].includes(name)).map(({ faces }) => faces),
      codes: zones.map(({ code }) => code),
      names: zones.map(({ name }) => name),
    };
    t.same(Object.fromEntries(Object.keys(known).map((key) => [key, found[key]])), known);
    if (volume) t.ok(Math.abs(report.volume / volume - 1) < 2e-5, `${report.volume} is ${volume}`);
    const drift = await driftOfUniformFlow(t, converted);
    t.ok(drift < 1e-10, `the flow drifts by ${drift}`);
  });
}

t.test('files that hold no volume mesh say so', needsData, async (t) => {
  await t.rejects(convert(dataPath('formats/ugrid/naca0012_2d.lb8.ugrid')), /no volume cells/);
  await t.rejects(convert(dataPath('formats/tau/surface_solution_not_a_grid.pval')), /not a TAU grid.*pointdata/);
  await t.rejects(convert(dataPath('formats/ply/shark.ply')), /read only as surfaces/);
});

t.test('neutral maps name the boundaries of Plot3D grids, in 2D and 3D', needsData, async (t) => {
  const plate = ['subsonic_inflow_pt 4 48', 'back_pressure 5 48', 'symmetry_z_strong 7 12', 'viscous_solid 3 56'];
  for (const ending of ['p2dfmt', 'p3dfmt']) {
    const { outline } = await convert(dataPath(`validation/tmr_flatplate/flatplate_69x49.${ending}.gz`));
    const zones = outline.zones.map((zone) => zone.replace(/^\d+ /, ''));
    t.same([outline.volume, plate.filter((zone) => !zones.includes(zone))], [2.33333, []], ending);
  }
  const step = await convert(dataPath('validation/tmr_backstep/backstep5_4levdn.p3dbin'));
  t.same([step.warnings, [...step.guessedZones]], [[], []], 'four blocks are joined, with no side left over');
});

t.test("Omesh.blk gives the cells of zCFD's own conversion", needsData, async (t) => {
  const [{ mesh: ours }, theirs] = [
    await convert(dataPath('zcfd/Omesh.blk')),
    await readZcfdMesh(dataPath('zcfd/Omesh.h5')),
  ];
  const sizes = ({ cellCount, faceCount, nodes }) => [cellCount, faceCount, nodes.length];
  t.same(sizes(ours), sizes(theirs));
  t.same(ours.faceCode.toSorted(), theirs.faceCode.toSorted());
  const [a, b] = [ours, theirs].map(computeGeometry);
  t.ok(largest(a.cellCentre.map((value, k) => value - b.cellCentre[k])) < 1e-9, 'centres, in the same order');
  t.ok(largest(a.cellVolume.map((value, k) => value / b.cellVolume[k] - 1)) < 1e-9, 'volumes');
});

t.test('surfaces have the counts, areas and extents that VTK finds', needsData, async (t) => {
  for (const [name, points, faces, area, right] of [
    ['ply/cube_blender_uv.ply', 24, 6, 6, 0.5],
    ['ply/fuze_meshlab.ply', 502, 1000, 0.044722, 0.036221],
    ['ply/footbones.ply', 2154, 4204, 107.59, 5.6332],
    ['ply/metadata.ply', 4, 2],
    ['ply/platonic_shelf_big_endian.ply', 50, 50, 43.06, 6.9632],
    ['ply/points_ascii_with_lists.ply', 5, 0, 0],
    ['ply/cube_binary_starts_with_nl.ply', 8, 6, 6, 6.9675],
    ['ply/shark.ply', 2560, 2562, 8444.5, 75.035],
    ['stl/multibody.stl', 20, 32, 0.36724, 0.12524],
    ['stl/two_objects_mixed_case_names.stl', 16, 24, 12, 6],
    ['stl/angle_block.STL', 398, 704, 9.3873, 0.66929],
    ['stl/20mm-xyz-cube.stl', 132, 260, 2499, -27.952],
    ['stl/7_8ths_cube.stl', 14, 24, 9600, 20],
    ['vtk/cow.vtp', 2903, 3263, 108.85, 5.9981],
    ['vtk/SuperQuadric.vtp', 480, 512, 1.8953, 0.5],
    ['vtk/SemiDisk-0.vtp', 611, 600, 0.39252, 36.34],
    ['vtk/Torso.vtp', 12015, 12448, 6.0154e5, 172.01],
    ['vtk/polyhedron2pieces.vtu', 18, 0, 0, 1],
    ['vtk/Hexahedron.vtu', 8, 0, 0, 1],
    ['vtk/big_endian_raw.vtu', 5, 0, 0, 1],
  ]) {
    const found = reportOnSurface(readSurface(dataPath(`formats/${name}`)));
    t.same([found.points, found.faces], [points, faces], name);
    // A warped face's area depends a little on how it is cut into triangles.
    if (area !== undefined) t.ok(Math.abs(found.area - area) <= 0.005 * area, `${found.area} is ${area}`);
    if (right) t.ok(Math.abs(found.bounds.max[0] / right - 1) < 1e-4, `${found.bounds.max[0]} is ${right}`);
  }
});
