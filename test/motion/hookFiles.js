// Files of hooks for hooks.test.js. Each pair does the same in both languages.

/** Writes all that the hooks can see to seen.json. The Python is in the manner of zCFD's own files. */
export const surveys = {
  'genericFSI.py': `
import json
import zcfd
from zcfd import MPI
from zcfd.utils import config
from zcfd.solvers.utils.RuntimeLoader import create_generic_fsi

def post_init(self):
    self.rank = MPI.COMM_WORLD.Get_rank()
    self.fsi = create_generic_fsi(self.solverlib, self.parameters['case name'], self.parameters['problem name'], self.parameters)
    self.seen = {'faces': MPI.COMM_WORLD.allreduce(self.fsi.init(self.mesh[0]), op=MPI.SUM), 'calls': []}
    self.fsi.init_morphing(self.mesh[0])
    if self.rank == 0:
        config.logger.info('Coupled to %s', self.parameters['fsi']['user variables']['name'])
    self.seen['names'] = [config.parameters[key] for key in ('case name', 'problem name', 'mesh name')]
    note(self, 'init')

def note(self, hook):
    self.seen['calls'].append([hook, self.total_cycles, self.solve_cycle, self.real_time_cycle, self.real_time_step, self.time])

def look(self):
    fsi, mesh = self.fsi, self.mesh[0]
    return dict(pressures=fsi.get_pressures(self.solver_data[0], mesh), normals=fsi.get_faceNormals(mesh),
        centres=fsi.get_faceCentres(mesh), nodes=fsi.get_fsi_nodes(mesh), faceNodes=fsi.get_fsi_face_nodes(),
        sizes=fsi.get_fsi_face_sizes(), labels=fsi.get_fsi_node_labels(), faceForces=fsi.get_face_forces(),
        nodeForces=fsi.get_node_forces(), displacements=fsi.get_displacements())

def post_solve(self):
    note(self, 'solve')
    self.seen['flat'] = look(self)
    u = [0.0] * len(self.seen['flat']['nodes'])
    u[1::3] = [0.1 * x * z for x, z in zip(self.seen['flat']['nodes'][0::3], self.seen['flat']['nodes'][2::3])]
    for twice in range(2):
        self.fsi.deform_mesh(self.mesh[0], MPI.COMM_WORLD.bcast(u, root=0), self.real_time_step, True)
    self.seen['bent'] = look(self)
    with open('seen.json', 'w') as file:
        json.dump(self.seen, file)

generic_fsi_coupling = {
    'post init hook': post_init,
    'start real time cycle hook': lambda self: note(self, 'start'),
    'post advance hook': lambda self: note(self, 'advance'),
    'post solve hook': post_solve,
}`,
  'genericfsi.ts': `
import { writeFile } from 'node:fs/promises';
import type { GenericFsi, GenericFsiCoupling, HookSolver } from 'zcfd-ts';

let fsi: GenericFsi;
const seen: Record<string, any> = { calls: [] };
const note = (s: HookSolver, hook: string) => seen.calls.push([hook, s.total_cycles, s.solve_cycle, s.real_time_cycle, s.real_time_step, s.time]);
const look = () => ({ pressures: fsi.get_pressures(), normals: fsi.get_faceNormals(), centres: fsi.get_faceCentres(),
  nodes: fsi.get_fsi_nodes(), faceNodes: fsi.get_fsi_face_nodes(), sizes: fsi.get_fsi_face_sizes(), labels: fsi.get_fsi_node_labels(),
  faceForces: fsi.get_face_forces(), nodeForces: fsi.get_node_forces(), displacements: fsi.get_displacements() });

export const generic_fsi_coupling: GenericFsiCoupling = {
  'post init hook'(solver) {
    fsi = solver.create_generic_fsi();
    seen.faces = fsi.init(solver.mesh[0]);
    fsi.init_morphing(solver.mesh[0]);
    console.log('Coupled to', solver.parameters.fsi['user variables'].name);
    seen.names = ['case name', 'problem name', 'mesh name'].map((key) => solver.parameters[key]);
    note(solver, 'init');
  },
  'start real time cycle hook': (solver) => note(solver, 'start'),
  'post advance hook': (solver) => note(solver, 'advance'),
  async 'post solve hook'(solver) {
    note(solver, 'solve');
    const { nodes } = (seen.flat = look());
    const u = Float64Array.from(nodes, (_, k) => (k % 3 === 1 ? 0.1 * nodes[k - 1] * nodes[k + 1] : 0));
    for (const _ of [1, 2]) fsi.deform_mesh(solver.mesh[0], u);
    seen.bent = look();
    await writeFile('seen.json', JSON.stringify(seen));
  },
};`,
};

/** A piston on a spring that is released at `rest` from its place. Steady, it relaxes; unsteady, the trapezoidal rule moves it. */
export const pistons = {
  'genericfsi.py': `
import zcfd

fsi = zcfd.solvers.utils.RuntimeLoader.create_generic_fsi()
given = zcfd.utils.config.parameters['fsi']['user variables']
mass, spring, rest = given['mass'], given['spring'], given['rest']

def push(x):
    return sum(fsi.get_face_forces()[0::3]) - spring * (x - rest)

def move(solver, x):
    solver.state['x'] = x
    fsi.deform_mesh(solver.mesh[0], [[x, 0, 0]] * len(fsi.get_fsi_node_labels()))

def start(solver):
    state, dt = solver.state, solver.real_time_step
    x = state.get('x', 0)
    a = push(x) / mass
    v = state['v'] + dt * (state['a'] + a) / 2 if 'v' in state else 0
    state.update(x0=x, v=v, a=a)
    move(solver, x + dt * v + dt * dt * a / 2)

def advance(solver):
    state, dt = solver.state, solver.real_time_step
    if solver.total_cycles == given.get('fails at'):
        raise OSError('the structure broke')
    x = state.get('x', 0)
    move(solver, state['x0'] + dt * state['v'] + dt * dt * (state['a'] + push(x) / mass) / 4 if dt else x + push(x) / spring / 2)

generic_fsi_coupling = {'start real time cycle hook': start, 'post advance hook': advance,
    'post solve hook': lambda solver: print('Piston at', repr(solver.state['x']))}`,
  'genericfsi.mjs': `
function piston(solver) {
  const fsi = solver.create_generic_fsi();
  const { mass, spring, rest } = solver.parameters.fsi['user variables'];
  const force = fsi.get_face_forces().reduce((sum, part, k) => (k % 3 === 0 ? sum + part : sum), 0);
  const x = solver.state.x ?? 0;
  const move = (to) => fsi.deform_mesh(solver.mesh[0], fsi.get_fsi_node_labels().map(() => [(solver.state.x = to), 0, 0]));
  return { state: solver.state, dt: solver.real_time_step, mass, spring, x, push: force - spring * (x - rest), move };
}
export default {
  'start real time cycle hook'(solver) {
    const { state, dt, mass, x, push, move } = piston(solver);
    const a = push / mass;
    const v = 'v' in state ? state.v + (dt * (state.a + a)) / 2 : 0;
    Object.assign(state, { x0: x, v, a });
    move(x + dt * v + (dt * dt * a) / 2);
  },
  'post advance hook'(solver) {
    if (solver.total_cycles === solver.parameters.fsi['user variables']['fails at']) throw new Error('the structure broke');
    const { state, dt, mass, spring, x, push, move } = piston(solver);
    move(dt ? state.x0 + dt * state.v + (dt * dt * (state.a + push / mass)) / 4 : x + push / spring / 2);
  },
  'post solve hook': ({ state }) => console.log('Piston at', state.x),
};`,
};
