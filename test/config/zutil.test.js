import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import t from 'tap';
import { root } from '../helpers/environment.js';
import { near } from './support.js';

const root3 = Math.sqrt(3);

const expected = {
  'to_kelvin(540)': 540 * 0.555555555,
  'feet_to_meters(10)': 3.048,
  // The standard atmosphere has 22632 Pa at 11 km.
  'round(pressure_from_alt(11000))': 22632,
  'vector_from_angle(30, 0, 2)': [root3, 0, 1],
  'vector_from_angle(60, 30, mag=4)': [root3, 2, 3],
  'angle_from_vector(vector_from_angle(-20, -10, 3))': [20, -10],
  'rotate_vector(vector_from_angle(20, 10, 3), 20, 10)': [3, 0, 0],
  'rotate_vector([0, 0, 2], 30, 0)': [1, 0, root3],
  'rotate_vector([2, 0, 0], 0, 30)': [root3, -1, 0],
  'vector_from_wind_dir(270, 5)': [5, 0, 0],
  'wind_direction(-1, -1)': 45,
  'trapezoid([0, 1, 3], [0, 2, 6])': 9,
  'polygon_area([1, 3, 3, 1], [1, 1, 4, 4])': 6,
  'polygon_area([0, 0, 1, 0], [0, 1, 0, 0])': -0.5,
  '[dot([1, 2, 3], [4, 5, 6]), mag([2, 3, 6])]': [32, 7],
  'unit_vector([0, 3, 4])': [0, 0.6, 0.8],
  'angle_between([1, 0, 0], [1, 1, 0])': Math.PI / 4,
  'rotate([1, 0, 0], [1, 1, 1], 2 * pi / 3)': [0, 1, 0],
  'rotation_matrix([0, 0, 2], pi / 2)[0]': [0, -1, 0],
  'vector_vector_rotate([2, 1, 5], [0, 0, 1], [1, 1, 0], pi / 2)': [1, 2, 5],
  'transform.rotate([0, 0, 1], 90, transform.translate([1, 0, 0], [3, 0, 0]))[1]': [1, 0, 0, 2],
  'transform.scale([2, 3, 4], A2B=transform.translate([0, 0, 0], [1, 1, 1]))[2:]': [0, 0, 4, 4, 0, 0, 0, 1],
  'ABL.friction_velocity(10, e, 1)': 4.1,
  'ABL.wind_speed(2 * e, 0.8, 2, kappa=0.4)': 2,
  '1e5 * ABL.coriolis_parameter(30)': 7.2722,
  'ABL.ekman_layer_height(0.6, 1e-4)': 1000,
  'int(find_next_zone({"FZ_1": 0, "fz_2": 0, "BC_3": 0}, "FZ").replace("FZ_", ""))': 3,
};

t.test('values from geometry and the standard atmosphere', async (t) => {
  const program = `import json\nfrom math import e, pi\nfrom zutil import *\nprint(json.dumps([${Object.keys(expected)}]))`;
  const env = { ...process.env, PYTHONPATH: join(root, 'python') };
  const found = JSON.parse(execFileSync('python3', ['-B', '-c', program], { env, encoding: 'utf8' }));
  Object.entries(expected).forEach(([call, value], index) => near(t, found[index], value, call));
});
