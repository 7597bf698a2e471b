/** The first look at a file that the user named. */
import { accessSync, constants, statSync } from 'node:fs';
import { InputError, messageOf } from '../support/errors.js';

/** The size of a file in bytes, or an `InputError` that says why it cannot be read. */
export function readableSize(file: string): number {
  const refuse = (message: string, remedy: string): InputError => new InputError({ file, message, remedy });
  try {
    accessSync(file, constants.R_OK);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === 'ENOENT'
      ? refuse('there is no such file', 'Check the name and the folder.')
      : refuse(`the file cannot be read (${messageOf(error)})`, 'Check the path and its permissions.');
  }
  const status = statSync(file);
  if (!status.isFile()) {
    throw refuse(status.isDirectory() ? 'this is a folder' : 'this is not an ordinary file', 'Name a file.');
  }
  if (status.size === 0) throw refuse('the file is empty', 'Copy or make the file again.');
  return status.size;
}
