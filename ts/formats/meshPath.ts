/** Finds the zCFD mesh that the user named, or says how to make it. */
import { isAbsolute, join, relative } from 'node:path';
import { InputError } from '../support/errors.js';
import { isFile, isFolder } from '../support/paths.js';
import { beginningOf, fileBytes } from './bytes.js';
import { isHdf5 } from './hdf5.js';
import { readableSize } from './inputFile.js';

const foreignEndings =
  'su2 msh cas cgns ccm ugrid b8.ugrid lb8.ugrid r8.ugrid lr8.ugrid grid blk cba p3d p3dfmt p2dfmt xyz'.split(' ');

/** With or without its `.h5`. */
export function findMeshFile(name: string, directory: string): string {
  const path = isAbsolute(name) ? name : join(directory, name);
  if (isFile(`${path}.h5`) && !path.endsWith('.h5')) return `${path}.h5`;
  if (isFile(path) && (path.endsWith('.h5') || startsAsHdf5(path))) return path;
  if (isFile(path) || isFolder(join(path, 'constant/polyMesh')))
    throw new InputError({ file: name, message: 'this is not a zCFD .h5 mesh', remedy: conversion(path) });
  const stem = path.replace(/\.h5$/, '');
  const source = ['h5.gz', ...foreignEndings.flatMap((ending) => [ending, `${ending}.gz`])]
    .map((ending) => `${stem}.${ending}`)
    .find(isFile);
  throw new InputError({
    file: name,
    message: `there is no such mesh (looked for ${/\.(h5|gz)$/i.test(path) || foreignEndings.some((ending) => path.endsWith(`.${ending}`)) ? path : `${path}.h5`})`,
    remedy: source ? conversion(source) : 'Check the name and the folder.',
  });
}

function startsAsHdf5(path: string): boolean {
  readableSize(path);
  const bytes = fileBytes(path, path);
  try {
    return isHdf5(beginningOf(bytes));
  } finally {
    bytes.close();
  }
}

/** The command that makes a `.h5` mesh of a file or an OpenFOAM case. */
export function conversion(path: string): string {
  const near = relative('.', path) || '.';
  const shown = near.startsWith('..') ? path : near;
  if (/\.h5\.gz$/i.test(path)) return `Unpack it first: gunzip -k ${quoted(shown)}`;
  const stem = shown === '.' ? 'mesh' : shown.replace(/(\.(l?[br][48]|ascii8|msh|cas))?(\.\w+)?(\.gz)?\/*$/i, '');
  return `Convert it first: mesh_convert ${quoted(shown)} ${quoted(`${stem}.h5` === shown ? `${stem}_zcfd.h5` : `${stem}.h5`)}`;
}

function quoted(word: string): string {
  return /^[\w./+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
