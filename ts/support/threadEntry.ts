/** Runs a thread's bundle from the bytecode that the build left. V8 passes over any that another Node.js made. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

const filename = process.argv[2];
const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData: readFileSync(`${filename}.cache`) });
const start = script.runInThisContext() as (require: NodeJS.Require, bundleUrl: string) => void;
start(createRequire(filename), pathToFileURL(filename).href);
