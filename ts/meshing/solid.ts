import type { BuiltMesh } from '../mesh/buildFaces.js';
import { InputError } from '../support/errors.js';
import type { MeshBrief } from './brief.js';
import type { Model } from './model.js';

export function meshSolid({ file }: Model, _brief: MeshBrief): BuiltMesh {
  throw new InputError({ file, message: 'it is not one cell thick', remedy: 'Give a 2D mesh.' });
}
