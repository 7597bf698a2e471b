// Other people's programs, writing small meshes into a folder.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { inspect, root } from './environment.js';
import { fourShapes } from './foreignFiles.js';

export function writeTrees(folder) {
  const program = join(folder, 'writeTrees');
  execFileSync('g++', ['-Wall', '-Werror', join(root, 'test/formats/writeTrees.cpp'), '-lcgns', '-o', program]);
  execFileSync(program, [folder]);
}

export const writeTau = (folder) =>
  inspect(join(root, 'test/formats/write_tau.py'), [folder, JSON.stringify(fourShapes)]);

/** A unit cube of hexahedra and one of prisms, under tetrahedra that meet the hexahedra through pyramids. */
export const gmshModel = `
Point(1) = {0, 0, 0, 1};
a[] = Extrude {1, 0, 0} { Point{1}; Layers{2}; };
s[] = Extrude {0, 1, 0} { Curve{a[1]}; Layers{2}; Recombine; };
t[] = Extrude {0, -1, 0} { Curve{a[1]}; Layers{2}; };
h[] = Extrude {0, 0, 1} { Surface{s[1], t[1]}; Layers{1}; Recombine; };
v[] = Extrude {0, 0, 1} { Surface{h[0]}; };
Physical Volume("layers", 1) = {h[1], h[7]};
Physical Volume("core", 2) = {v[1]};
Physical Surface("ground wall", 4) = {s[1], t[1]};
rest[] = Abs(CombinedBoundary { Volume{h[1], h[7], v[1]}; });
rest[] -= {s[1], t[1]};
Physical Surface("farfield", 9) = {rest[]};
`;

export const gmsh = (folder, ...words) => execFileSync('gmsh', [...words, '-v', '0'], { cwd: folder });
